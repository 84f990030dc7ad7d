import { placeIn, type Model, type RegionModel } from '../discretisation/model';
import type { CellAddress } from '../elements/sides';
import { constant, negative, product, substitute } from '../problem/algebra';
import { evaluator } from '../problem/evaluate';
import { nodesOf, type Expression } from '../problem/expression';
import type { Finding } from '../problem/findings';
import type { Query, Statistic } from '../problem/problem';
import { maximum } from './extrema';
import { inRegion, sidesAt, valuesAt, type KernelField } from './point-values';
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
      return { value: peak.value, sites: [peak] };
    }
    case 'min': {
      const peak = maximum(field, negative(query.value), zonesOf(field.model, query.selection));
      return { value: 0 - peak.value, sites: [peak] };
    }
    case 'integral':
      return { value: integral(field, query.value, query.selection) };
    case 'mean': {
      const extent = integral(field, constant(1), query.selection);
      return { value: integral(field, query.value, query.selection) / extent, extent };
    }
  }
}

/** Integrals are over the body of revolution where there is one. A thickness plays no part. */
export function weightOfIntegrals({ physics }: Model, { law }: RegionModel): Expression {
  return physics.declaration.axisymmetric ? law.depth : constant(1);
}

function integral(field: KernelField, integrand: Expression, selection?: number): number {
  const { model, integrator, values } = field;
  return zonesOf(model, selection).reduce((total, { region, zone }) => {
    const weighted = product(inRegion(region, integrand), weightOfIntegrals(model, region));
    const degree = integrator.degreeToResolve(zone, [integrand]);
    return total + integrator.integrate(zone, weighted, values, degree);
  }, 0);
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
    `${placeIn(model, point)} lies on a slit or between two materials, and the value differs on ` +
    'the two sides. One of them is shown, that of the later material. Move the point into the ' +
    'side that you mean.';
  return { severity: 'warning', code: 'ambiguous-point', message, source };
}
