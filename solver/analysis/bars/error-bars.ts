// The error bars of reports, from those of the queries that they read.
import { operation } from '../../problem/algebra';
import { nodesOf, variablesOf, type Expression } from '../../problem/expression';
import type { Query } from '../../problem/problem';
import { maximum } from '../../results/extrema';
import {
  answerQuery,
  queriesUnder,
  valueOf,
  withKnownAnswers,
  type Answer,
  type QueryContext,
} from '../../results/queries';
import { zonesOf } from '../../results/zones';
import type { Blowup } from '../singular/blowup';
import { Blowups } from '../singular/blowups';
import type { GrowthMemory } from '../singular/growth';
import type { SolvedMesh } from '../step/step';
import { addTo, type Bar } from './bar';
import { integratesAJump, readsNormal } from './expressions';
import { barOfQuery, improvedContext } from './query-bar';

/** Works out a bar when it is first asked for. */
export class ErrorBars {
  private readonly bars = new Map<number, Bar>();
  private readonly queries: Query[];
  private readonly blowups: Blowups;

  constructor(
    private readonly solved: SolvedMesh,
    private readonly context: QueryContext,
    private readonly answers: Answer[],
    memory: GrowthMemory,
  ) {
    this.queries = context.field.model.problem.queries.map((one) => withKnownAnswers(one, answers));
    this.blowups = new Blowups(solved, () => improvedContext(solved).field, memory);
  }

  /** The first query under the expressions that has no finite limit. */
  blowupIn(expressions: Expression[]): Blowup | undefined {
    for (const index of this.under(expressions)) {
      const [query, answer] = [this.queries[index], this.answers[index]];
      const blowup = !this.solved.layers?.hide(query, answer) && this.blowups.of(query, answer);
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
    return this.under(expressions).some((index) => {
      const query = this.queries[index];
      return query.kind === 'statistic' && query.name !== 'energy';
    });
  }

  /** Whether the expressions read a layer that is thinner than the cells. */
  readsALayer(expressions: Expression[]): boolean {
    return this.under(expressions).some((index) =>
      this.solved.layers?.hide(this.queries[index], this.answers[index]),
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

  private under(expressions: Expression[]): number[] {
    return queriesUnder(this.context.field.model.problem.queries, expressions);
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
    const query = this.queries[index];
    if (query.kind === 'statistic') return 0;
    if (query.kind === 'reaction') return this.solved.reactions().scale / 2;
    const size = operation('abs', query.value);
    if (query.kind === 'integral')
      return answerQuery(this.context, { ...query, value: size }).value;
    const faces = query.kind !== 'at' && readsNormal(size) ? query.selection : undefined;
    return maximum(field, size, zonesOf(field.model, faces)).value;
  }

  private workOut(index: number): Bar {
    const { solved, answers } = this;
    const [query, answer] = [this.queries[index], answers[index]];
    if (!hasHonestBar(solved, query)) return { error: NaN };
    const bar = barOfQuery(solved, this.blowups, query, answer);

    // The queries that this one reads have bars too.
    const given = solved.field.model.problem.queries[index];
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

function hasHonestBar({ singularities, field }: SolvedMesh, query: Query): boolean {
  if (query.kind === 'statistic') return query.name === 'energy';
  if (query.kind === 'reaction') return true;
  const read = variablesOf([query.value]);
  const readsUnknown = field.model.unknowns.some((unknown) => read.has(unknown));
  if (readsUnknown && singularities.shiftTheBody) return false;
  return !integratesAJump(query);
}
