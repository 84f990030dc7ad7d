import { placeIn, type Model } from '../discretisation/model';
import type { CellAddress } from '../elements/sides';
import { constant, negative, substitute } from '../problem/algebra';
import { evaluator } from '../problem/evaluate';
import { nodesOf, type Expression } from '../problem/expression';
import type { Finding } from '../problem/findings';
import type { Query, Statistic } from '../problem/problem';
import { maximum, type Peak } from './extrema';
import { integral } from './integrals';
import { sidesAt, valuesAt, type KernelField } from './point-values';
import type { Reactions } from './reactions';
import { zonesOf } from './zones';

export interface QueryContext {
  field: KernelField;
  reactions(): Pick<Reactions, 'total'>;
  statistic(name: Statistic): number;
}

export interface Site extends CellAddress {
  reference: number[];
  face?: number;
}

export interface Answer {
  value: number;
  /** Where a point value or an extremum was read: it is the mean over these. */
  sites?: Site[];
  /** Of an extremum, with the sign that makes it a maximum. */
  peak?: Peak;
  /** What a mean was divided by. */
  extent?: number;
  finding?: Finding;
}

/** The values on the two sides of a point may differ by this share before it is worth a warning. */
const AMBIGUITY = 0.05;

export function answerQueries(context: QueryContext): Answer[] {
  const answers: Answer[] = [];
  for (const query of context.field.model.problem.queries) {
    answers.push(answerQuery(context, withKnownAnswers(query, answers)));
  }
  return answers;
}

/** The queries that the expressions read, directly or through other queries. */
export function queriesUnder(queries: Query[], expressions: Expression[]): number[] {
  const direct = nodesOf(expressions).flatMap((node) => (node.kind === 'query' ? node.index : []));
  const indirect = direct.flatMap((index) => {
    const query = queries[index];
    return 'value' in query ? queriesUnder(queries, [query.value]) : [];
  });
  return [...new Set([...direct, ...indirect])];
}

/** The query with the earlier ones that it reads replaced by their values. */
export function withKnownAnswers(query: Query, answers: Answer[]): Query {
  return 'value' in query ? { ...query, value: withAnswers(query.value, answers) } : query;
}

function withAnswers(expression: Expression, answers: Answer[]): Expression {
  return substitute([expression], (leaf) =>
    leaf.kind === 'query' ? constant(answers[leaf.index].value) : undefined,
  )[0];
}

export function valueOf(expression: Expression, answers: Answer[]): number {
  return evaluator(withAnswers(expression, answers))([]);
}

export function answerQuery(context: QueryContext, query: Query): Answer {
  const { field } = context;
  switch (query.kind) {
    case 'statistic':
      return { value: context.statistic(query.name) };
    case 'reaction': {
      const selected = field.model.body.selected[query.selection];
      return { value: context.reactions().total(selected)[query.component] };
    }
    case 'at':
      return pointValue(field, query);
    case 'max': {
      const peak = maximum(field, query.value, zonesOf(field.model, query.selection));
      return { value: peak.value, sites: [peak], peak };
    }
    case 'min': {
      const peak = maximum(field, negative(query.value), zonesOf(field.model, query.selection));
      return { value: 0 - peak.value, sites: [peak], peak };
    }
    case 'integral':
      return { value: integral(field, query.value, query.selection) };
    case 'mean': {
      const extent = integral(field, constant(1), query.selection);
      return { value: integral(field, query.value, query.selection) / extent, extent };
    }
  }
}

function pointValue(field: KernelField, { value, point, source }: Query & { kind: 'at' }): Answer {
  const sides = valuesAt(field, value, point);
  return {
    value: sides[0] ?? NaN,
    sites: sidesAt(field, point)[0],
    finding: ambiguityAt(field.model, sides, point, source),
  };
}

/** `sides` are the values on the sides of the point. */
export function ambiguityAt(
  model: Model,
  sides: number[],
  point: number[],
  source: number,
): Finding | undefined {
  const spread = Math.max(...sides) - Math.min(...sides);
  if (!(spread > AMBIGUITY * Math.max(...sides.map(Math.abs)))) return undefined;
  const message =
    `${placeIn(model, point)} lies on a slit or an interface, and the value differs on ` +
    'the two sides. One of them is shown, that of the later material. Move the point into the ' +
    'side that you mean.';
  return { severity: 'warning', code: 'ambiguous-point', message, source };
}
