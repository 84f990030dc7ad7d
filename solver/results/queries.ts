import { placeIn, type Model } from '../discretisation/model';
import { constant, negative, product, substitute } from '../problem/algebra';
import { evaluator } from '../problem/evaluate';
import type { Expression } from '../problem/expression';
import type { Finding } from '../problem/findings';
import type { Query, Statistic } from '../problem/problem';
import { maximum } from './extrema';
import { inRegion, valuesAt, type KernelField } from './point-values';
import type { Reactions } from './reactions';
import { zonesOf } from './zones';

export interface QueryContext {
  field: KernelField;
  reactions(): Reactions;
  statistic(name: Statistic): number;
}

export interface Answer {
  value: number;
  /** Where a point value or an extremum was read. */
  position?: number[];
  finding?: Finding;
}

/** The values on the two sides of a point may differ by this share before it is worth a warning. */
const AMBIGUITY = 0.05;

export function answerQueries(context: QueryContext): Answer[] {
  const answers: Answer[] = [];
  for (const query of context.field.model.problem.queries) {
    const known = 'value' in query ? { ...query, value: withAnswers(query.value, answers) } : query;
    answers.push(answer(context, known));
  }
  return answers;
}

export function withAnswers(expression: Expression, answers: Pick<Answer, 'value'>[]): Expression {
  return substitute([expression], (leaf) =>
    leaf.kind === 'query' ? constant(answers[leaf.index].value) : undefined,
  )[0];
}

export function valueOf(expression: Expression, answers: Pick<Answer, 'value'>[]): number {
  return evaluator(withAnswers(expression, answers))([]);
}

function answer(context: QueryContext, query: Query): Answer {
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
    case 'max':
      return maximum(field, query.value, zonesOf(field.model, query.selection));
    case 'min': {
      const peak = maximum(field, negative(query.value), zonesOf(field.model, query.selection));
      return { value: 0 - peak.value, position: peak.position };
    }
    case 'integral':
      return { value: integral(field, query.value, query.selection) };
    case 'mean': {
      const extent = integral(field, constant(1), query.selection);
      return { value: integral(field, query.value, query.selection) / extent };
    }
  }
}

/** Over the body of revolution where there is one. A plate's thickness plays no part. */
function integral(field: KernelField, integrand: Expression, selection?: number): number {
  const { model, integrator, values } = field;
  return zonesOf(model, selection).reduce((total, { region, zone }) => {
    const weight = model.physics.declaration.axisymmetric ? region.law.depth : 1;
    return total + integrator.integrate(zone, product(inRegion(region, integrand), weight), values);
  }, 0);
}

function pointValue(field: KernelField, { value, point, source }: Query & { kind: 'at' }): Answer {
  const sides = valuesAt(field, value, point);
  const spread = Math.max(...sides) - Math.min(...sides);
  const isAmbiguous = spread > AMBIGUITY * Math.max(...sides.map(Math.abs));
  return {
    value: sides[0] ?? NaN,
    position: point,
    finding: isAmbiguous ? ambiguousPoint(field.model, point, source) : undefined,
  };
}

function ambiguousPoint(model: Model, point: number[], source: number): Finding {
  const message =
    `${placeIn(model, point)} lies on a slit or between two materials, and the value differs on ` +
    'the two sides. One of them is shown, that of the later material. Move the point into the ' +
    'side that you mean.';
  return { severity: 'warning', code: 'ambiguous-point', message, source };
}
