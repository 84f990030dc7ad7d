// Error bars on a shell, from the change of each result on the grid with every cell halved.
import { distance } from '../../elements/small-matrices';
import { DISPLACEMENTS } from '../../physics/elasticity/declaration';
import { operation } from '../../problem/algebra';
import { nodesOf, type Expression } from '../../problem/expression';
import type { Query, Statistic } from '../../problem/problem';
import { queriesUnder, valueOf, withKnownAnswers } from '../../results/queries';
import { latticeOn, peakOf } from '../../shells/extrema';
import { integrate, readerOf, total } from '../../shells/sampling';
import type { Spot } from '../../shells/selection';
import { cellEnergies } from '../../shells/stiffness';
import { loadSize } from './point-forces';
import { answerShellQueries, zonesOf, type ShellAnswer } from './queries';
import { blowupOf, liesIn, readsAny, STRESSES } from './singular';
import type { SolvedGrid } from './step';

/** The change is the error times 1 - q, if halving the cells leaves the share q. This is for 0.6. */
const SAFETY = 2.5;
/** The change at one point may vanish by chance, so this share of the largest in its cell is added. */
const NEARBY = 0.8;
/** Above this estimate the finer grid may be as far off as the coarser one. */
export const TRUSTED = 0.3;
const ROUNDING = 1e-11;

export class ShellBars {
  readonly answers: ShellAnswer[];
  private knownFinerAnswers?: ShellAnswer[];
  private readonly queries: Query[];
  private readonly bars = new Map<number, number>();
  private readonly blowups = new Map<number, string | undefined>();

  constructor(private readonly solved: SolvedGrid) {
    this.answers = answerShellQueries(solved.field, (name) => this.statistic(name));
    this.queries = solved.space.model.problem.queries;
  }

  /** Not a number if no honest bar is known. */
  errorOf(components: Expression[]): number {
    return this.propagate(components, (index) => {
      if (!this.bars.has(index)) this.bars.set(index, this.barOf(index));
      return this.bars.get(index) ?? NaN;
    });
  }

  /** The size that the fields behind a result reach. */
  scaleOf(components: Expression[]): number {
    const { field } = this.solved;
    return this.propagate(components, (index) => {
      const query = this.known(index);
      if (!('value' in query)) return query.kind === 'reaction' ? loadSize(field) : 0;
      const size = operation('abs', query.value);
      if (query.kind === 'integral')
        return integrate(field, size, zonesOf(field.space, query.selection));
      return peakOf(field, size, zonesOf(field.space, undefined), 1).value;
    });
  }

  blowupIn(components: Expression[]): string | undefined {
    const causes = queriesUnder(this.queries, components).map((index) => {
      if (!this.blowups.has(index)) {
        this.blowups.set(index, blowupOf(this.solved, this.known(index), this.answers[index]));
      }
      return this.blowups.get(index);
    });
    return causes.find(Boolean);
  }

  /** Whether it reads only figures of the solver, which have no error. */
  describesTheSolve(components: Expression[]): boolean {
    const read = queriesUnder(this.queries, components).map((index) => this.queries[index]);
    return read.every((query) => query.kind === 'statistic' && query.name !== 'energy');
  }

  /** Where a result is read. */
  spotsOf(components: Expression[]): Spot[] {
    return queriesUnder(this.queries, components).flatMap(
      (index) => this.answers[index].spot ?? [],
    );
  }

  private get finerAnswers(): ShellAnswer[] {
    const { check } = this.solved;
    return (this.knownFinerAnswers ??= answerShellQueries(check, (name) =>
      name === 'energy' ? total(cellEnergies(check)) : this.statistic(name),
    ));
  }

  private known(index: number): Query {
    return withKnownAnswers(this.queries[index], this.answers);
  }

  /** Adds up what each query can do to the result by being off either way. */
  private propagate(components: Expression[], widthOf: (query: number) => number): number {
    const { answers } = this;
    const valuesFor = (all: ShellAnswer[]): number[] =>
      components.map((each) => valueOf(each, all));
    const values = valuesFor(answers);
    const read = nodesOf(components).flatMap((node) => (node.kind === 'query' ? node.index : []));
    return [...new Set(read)].reduce((sum, index) => {
      const width = widthOf(index);
      const shifts = [-width, width].map((shift) =>
        distance(values, valuesFor(answers.with(index, { value: answers[index].value + shift }))),
      );
      return sum + Math.max(...shifts);
    }, 0);
  }

  private barOf(index: number): number {
    const query = this.known(index);
    if (query.kind === 'statistic' && query.name !== 'energy') return 0;
    if (this.solved.estimate > TRUSTED || this.convergesTooSlowly(query)) return NaN;
    const { value, spot } = this.answers[index];
    const change = Math.abs(this.finerAnswers[index].value - value);
    const nearby = spot && 'value' in query ? this.largestChange(query.value, spot) : 0;
    const bar = spot ? (SAFETY - NEARBY) * change + NEARBY * nearby : SAFETY * change;
    return bar + ROUNDING * Math.abs(value);
  }

  /** A support that stretches the shell gives way, and a stress next to such a force is barely summable. */
  private convergesTooSlowly(query: Query): boolean {
    const { space, pointForces } = this.solved;
    if (!('value' in query)) return false;
    const stretching = pointForces.all.filter(({ stretches }) => stretches);
    const isMoving = readsAny(query.value, [...DISPLACEMENTS, 'un']);
    if (isMoving && stretching.some(({ isSupport }) => isSupport)) return true;
    if ((query.kind !== 'integral' && query.kind !== 'mean') || !readsAny(query.value, STRESSES))
      return false;
    const sites = stretching.flatMap(({ point }) => space.grid.sitesAt(point));
    return zonesOf(space, query.selection).some((zone) => sites.some((site) => liesIn(zone, site)));
  }

  private largestChange(expression: Expression, { cell, face }: Spot): number {
    const { field, check } = this.solved;
    const [coarse, fine] = [field, check].map((each) => readerOf(each, expression, face));
    const changes = latticeOn({ cells: [cell], face }).map((local) => {
      const inside = local.map((share) => 0.1 + 0.8 * share);
      const child = check.space.grid.cellAround(field.space.grid.pointAt({ cell, local: inside }));
      const site = check.space.grid.siteIn(child, field.space.grid.pointAt({ cell, local }));
      return Math.abs(fine(site) - coarse({ cell, local }));
    });
    return Math.max(0, ...changes.filter(Number.isFinite));
  }

  private statistic(name: Statistic): number {
    const { linear } = this.solved;
    if (name === 'levels') return Math.max(1, linear.choice.levels.length);
    if (name === 'condition') return linear.condition;
    return name === 'true_error' ? NaN : this.solved.summary()[name];
  }
}
