// The error bar of each query. The improved solution and the dual solution together predict the
// error with its sign; the bar is a multiple of that, plus a guard for the case that the cells'
// contributions cancel by chance. docs/accuracy.md has the reasoning.
import type { Surplus } from '../../estimators/surplus';
import { withArena } from '../../kernels/arena';
import { operation } from '../../problem/algebra';
import { nodesOf, variablesOf, type Expression } from '../../problem/expression';
import type { Operator } from '../../problem/operators';
import type { Query } from '../../problem/problem';
import { largestChange, maximum } from '../../results/extrema';
import { functionalOf } from '../../results/functionals';
import {
  answerQuery,
  queriesUnder,
  valueOf,
  withKnownAnswers,
  type Answer,
  type QueryContext,
} from '../../results/queries';
import { Reactions } from '../../results/reactions';
import { zonesOf } from '../../results/zones';
import type { SolvedMesh } from '../step/step';
import { weighByDual } from './dual';
import {
  cornersBeside,
  findBlowup,
  isBesideBlowup,
  type Blowup,
  type BlowupMemory,
} from './singular';

export interface Bar {
  /** The half-width. NaN where no honest one is known, and infinite until the mesh is finer. */
  error: number;
  /** Where the error comes from, cell by cell, up to a common factor. */
  contributions?: Float64Array;
}

/** At a crack tip the next order removes only 40 % of the error in a result. */
const SAFETY = 2.5;
const GUARD = 0.4;
/** Stands for an infinite bar where bars are only weighed against each other. */
const UNBOUNDED = 1e100;
const ROUNDING = 1e-12;
const JUMPING: Operator[] = ['if', 'sign', 'floor', 'ceil', 'mod', 'less', 'lessOrEqual', 'equal'];

/** Works out a bar when it is first asked for. */
export class ErrorBars {
  private readonly bars = new Map<number, Bar>();
  private knownImproved?: QueryContext;

  constructor(
    private readonly solved: SolvedMesh,
    private readonly context: QueryContext,
    private readonly answers: Answer[],
    private readonly memory: BlowupMemory,
  ) {}

  private get improved(): QueryContext {
    return (this.knownImproved ??= improvedContext(this.solved.surplus));
  }

  /** The first query under the expressions that has no finite limit. */
  blowupIn(expressions: Expression[]): Blowup | undefined {
    const { queries } = this.context.field.model.problem;
    for (const index of queriesUnder(queries, expressions)) {
      const query = withKnownAnswers(queries[index], this.answers);
      if (this.solved.layers?.hide(query, this.answers[index])) continue;
      const blowup = findBlowup(
        this.solved,
        this.improved.field,
        query,
        this.answers[index],
        this.memory,
      );
      if (blowup) return blowup;
    }
    return undefined;
  }

  /** The bar that holds for every component. */
  ofVector(components: Expression[]): Bar {
    const bars = components.map((one) => this.propagate(one, (answers) => valueOf(one, answers)));
    const total: Bar = { error: 0 };
    for (const bar of bars) addTo(total, bar);
    return { ...total, error: Math.max(...bars.map(({ error }) => error)) };
  }

  /** Whether the expressions read a figure such as `iterations`, which is what it is. */
  describesTheSolve(expressions: Expression[]): boolean {
    const { queries } = this.context.field.model.problem;
    return queriesUnder(queries, expressions).some((index) => {
      const query = queries[index];
      return query.kind === 'statistic' && query.name !== 'energy';
    });
  }

  /** Whether the expressions read a layer that is thinner than the cells. */
  readsALayer(expressions: Expression[]): boolean {
    const { queries } = this.context.field.model.problem;
    return queriesUnder(queries, expressions).some((index) =>
      this.solved.layers?.hide(queries[index], this.answers[index]),
    );
  }

  /** How far the expressions would move if each query moved by the size of the field it reads. */
  scaleOf(expressions: Expression[]): number {
    const sized = (index: number): Bar => ({ error: this.scaleOfQuery(index) });
    const moves = expressions.map((one) =>
      this.propagate(one, (answers) => valueOf(one, answers), sized),
    );
    return Math.max(...moves.map(({ error }) => error));
  }

  private of(index: number): Bar {
    const bar = this.bars.get(index) ?? this.workOut(index);
    this.bars.set(index, bar);
    return bar;
  }

  /**
   * How far a value can move when each query that it reads moves to either end of its bar. These
   * add up, since the errors of different queries need not be independent.
   */
  private propagate(
    expression: Expression,
    valueFor: (answers: Answer[]) => number,
    barOf = (index: number): Bar => this.of(index),
  ): Bar {
    const centre = valueFor(this.answers);
    const total: Bar = { error: 0 };
    for (const node of nodesOf([expression])) {
      if (node.kind !== 'query') continue;
      const { error, contributions } = barOf(node.index);
      const answer = this.answers[node.index];
      const [low, high] = [-error, error].map((shift) =>
        valueFor(this.answers.with(node.index, { ...answer, value: answer.value + shift })),
      );
      const moves = [low, high].map((end) => Math.abs(end - centre));
      // An end may lie outside a function's domain, as for the root of a small number.
      const move = !Number.isFinite(error)
        ? error
        : Math.max(...moves.map((one, at) => one || moves[1 - at]));
      addTo(total, { error: move, contributions });
    }
    return total;
  }

  private scaleOfQuery(index: number): number {
    const { field } = this.context;
    const query = withKnownAnswers(field.model.problem.queries[index], this.answers);
    if (query.kind === 'statistic') return 0;
    if (query.kind === 'reaction') return this.solved.reactions().scale / 2;
    const size = operation('abs', query.value);
    if (query.kind === 'integral')
      return answerQuery(this.context, { ...query, value: size }).value;
    if (usesNormal(query.value)) return answerQuery(this.context, { ...query, value: size }).value;
    return maximum(field, size, zonesOf(field.model)).value;
  }

  /** In a cell at a corner, the next order may be no better at any one point. */
  private besideCorners(query: Query, answer: Answer): number {
    const corners = cornersBeside(this.solved, answer);
    if (corners.length === 0 || !('value' in query)) return 0;
    const { solved, improved, memory } = this;
    if (isBesideBlowup(solved, improved.field, query.value, corners, memory)) return Infinity;
    const changes = (answer.sites ?? []).map((site) =>
      largestChange(solved.field, improved.field, query.value, site),
    );
    return Math.max(...changes);
  }

  private workOut(index: number): Bar {
    const { solved, answers } = this;
    const { model } = solved.discretisation;
    const given = model.problem.queries[index];
    const query = withKnownAnswers(given, answers);
    if (!hasHonestBar(solved, query)) return { error: NaN };

    const answer = answers[index];
    const weights =
      query.kind === 'reaction'
        ? solved.reactions().weights(model.body.selected[query.selection], query.component)
        : undefined;
    const load = functionalOf(model, query, answer);
    const { correction, remainder, products } = weighByDual(solved, { load, weights });
    const predicted = answerQuery(this.improved, query).value - answer.value + correction;
    const chance = Math.sqrt(products.reduce((sum, product) => sum + product * product, 0));
    let unseen = 0;
    solved.unseen.forEach((factor, cell) => (unseen += (factor - 1) * products[cell]));
    const safety = SAFETY * (solved.layers?.safety ?? 1);
    const bar: Bar = {
      error:
        safety * (Math.abs(predicted) + Math.abs(remainder) + unseen) +
        this.besideCorners(query, answer) +
        GUARD * chance +
        ROUNDING * Math.abs(answer.value),
      contributions: products,
    };
    if (solved.layers?.hide(query, answer)) return { ...bar, error: Infinity };
    if ('value' in given) {
      const valueFor = (moved: Answer[]): number =>
        moved === answers
          ? answer.value
          : answerQuery(this.context, withKnownAnswers(given, moved)).value;
      addTo(bar, this.propagate(given.value, valueFor));
    }
    return bar;
  }
}

/** Adds the errors, and the contributions in proportion to them. */
function addTo(total: Bar, part: Bar): void {
  const scaled = ({ error, contributions }: Bar): Float64Array | undefined => {
    const sum = contributions?.reduce((all, one) => all + one, 0);
    return sum && error > 0
      ? contributions?.map((one) => (one * Math.min(error, UNBOUNDED)) / sum)
      : undefined;
  };
  if (part.error === 0) return;
  const [first, second] = [scaled(total), scaled(part)];
  total.contributions =
    first && second ? first.map((one, at) => one + second[at]) : (first ?? second);
  total.error += part.error;
}

function usesNormal(expression: Expression): boolean {
  return [...variablesOf([expression])].some((name) => name.startsWith('normal.'));
}

function hasHonestBar({ singularities, field }: SolvedMesh, query: Query): boolean {
  if (query.kind === 'statistic') return query.name === 'energy';
  if (query.kind === 'reaction') return true;
  const read = variablesOf([query.value]);
  const readsUnknown = field.model.unknowns.some((unknown) => read.has(unknown));
  if (readsUnknown && singularities.shiftTheBody) return false;
  return !integratesAJump(query);
}

/** Quadrature errs by an unknown amount in the cells that a jump of the integrand runs through. */
export function integratesAJump(query: Query): boolean {
  if (query.kind !== 'integral' && query.kind !== 'mean') return false;
  return nodesOf([query.value]).some(
    (node) => node.kind === 'operation' && JUMPING.includes(node.operator),
  );
}

function improvedContext({ enriched, improved }: Surplus): QueryContext {
  const { model, space, integrator } = enriched;
  let reactions: Reactions | undefined;
  return {
    field: { model, space, integrator, values: improved },
    reactions: () =>
      (reactions ??= withArena(
        (arena) => new Reactions(enriched, improved, enriched.assembleLoad(arena)),
      )),
    statistic: () => enriched.energyOf(improved),
  };
}
