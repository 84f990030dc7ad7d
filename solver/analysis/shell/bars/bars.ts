// Error bars on a shell, from the change of each result on the grid with every cell halved.
import { distance } from '../../../elements/small-matrices';
import { sumOfEntries } from '../../../linalg/vectors';
import { DISPLACEMENTS } from '../../../physics/elasticity/declaration';
import { operation, product } from '../../../problem/algebra';
import { nodesOf, type Expression } from '../../../problem/expression';
import type { Query, Statistic } from '../../../problem/problem';
import { queriesUnder, valueOf, withKnownAnswers } from '../../../results/queries';
import { gapOf } from '../../../shells/surface/jumps';
import { integrate, liesIn } from '../../../shells/assembly/sampling';
import type { Spot } from '../../../shells/model/selection';
import { cellEnergies } from '../../../shells/assembly/stiffness';
import { changesOf, largestChangeAt } from './changes';
import type { Corners } from './corners';
import { loadSize } from '../point-forces';
import { answerShellQueries, zonesOf, type ShellAnswer } from '../queries';
import { integratesAPole } from './poles';
import { reachOf } from './reach';
import { blowupOf, isBesideRoughCorner, readsAny, STRESSES } from './singular';
import type { SolvedGrid } from '../step';

type FieldQuery = Query & { value: Expression };

/** The change is the error times 1 - q, if halving the cells leaves the share q. This is for 0.6. */
const SAFETY = 2.5;
/** A corner's q is measured on few rings, so the factor that follows from it is raised by this. */
const CORNER_MARGIN = 1.3;
/** The change at one point may vanish by chance, so this share of the largest in its cell is added. */
const NEARBY = 0.8;
/** A force between the vertices lies elsewhere in its cell on each grid, so errors fall unevenly. */
const OFF_VERTEX = 2;
/** Above this estimate the finer grid may be as far off as the coarser one. */
const TRUSTED = 0.3;
/** The same in one cell, where a field changes by this share of its largest value anywhere. */
const UNRESOLVED = 0.25;
/** The least relative error of any result. */
const ROUNDING = 1e-11;
/** So many of the cells that may hold a higher peak are refined. */
const REFINED_RIVALS = 4;

export class ShellBars {
  readonly answers: ShellAnswer[];
  private knownFinerAnswers?: ShellAnswer[];
  private knownSafety?: number;
  private readonly queries: Query[];
  private readonly bars = new Map<number, number>();
  /** For an extremum, the other cells whose values might yet pass it. */
  private readonly rivals = new Map<number, Spot[]>();
  private readonly reaches = new Map<Expression, number>();
  private readonly blowups = new Map<number, string | undefined>();

  constructor(
    private readonly solved: SolvedGrid,
    private readonly corners: Corners,
  ) {
    this.answers = answerShellQueries(solved.field, (name) => this.statistic(name));
    this.queries = solved.space.model.problem.queries;
  }

  /** Infinite if this grid is too coarse for a bar, and not a number if no grid would give one. */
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
      if (query.kind === 'integral')
        return integrate(
          field,
          operation('abs', query.value),
          zonesOf(field.space, query.selection),
        );
      return this.reachOf(query.value);
    });
  }

  blowupIn(components: Expression[]): string | undefined {
    const causes = queriesUnder(this.queries, components).map((index) => {
      if (!this.blowups.has(index)) {
        this.blowups.set(
          index,
          blowupOf(this.solved, this.corners, this.known(index), this.answers[index]),
        );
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

  /** Where a result is read, or may come to be. */
  spotsOf(components: Expression[]): Spot[] {
    return queriesUnder(this.queries, components).flatMap((index) =>
      [this.answers[index].spot ?? [], this.rivals.get(index) ?? []].flat(),
    );
  }

  private get finerAnswers(): ShellAnswer[] {
    const { check } = this.solved;
    return (this.knownFinerAnswers ??= answerShellQueries(check, (name) =>
      name === 'energy' ? sumOfEntries(cellEnergies(check)) : this.statistic(name),
    ));
  }

  /** Larger where a corner rules the error and halving helps little, as in a skew plate. */
  private get safety(): number {
    if (this.knownSafety) return this.knownSafety;
    const { indicators, space } = this.solved;
    const largest = indicators.reduce((most, indicator) => Math.max(most, indicator));
    const ruling = this.corners.points.find((point) =>
      space.grid.sitesAt(point).some(({ cell }) => indicators[cell] === largest),
    );
    const shareLeft = ruling ? this.corners.shareLeftAt(ruling) : 0;
    return (this.knownSafety = Math.max(SAFETY, CORNER_MARGIN / (1 - shareLeft)));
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
      if (!Number.isFinite(width)) return sum + width;
      const shifts = [-width, width].map((shift) =>
        distance(values, valuesFor(answers.with(index, { value: answers[index].value + shift }))),
      );
      return sum + Math.max(...shifts);
    }, 0);
  }

  private barOf(index: number): number {
    const query = this.known(index);
    if (query.kind === 'statistic' && query.name !== 'energy') return 0;
    const { estimate, rounding, space, isChecked } = this.solved;
    if (
      space.model.layout.hasCutData ||
      jumpsInCells(query) ||
      this.convergesTooSlowly(query) ||
      integratesAPole(this.solved.field, query)
    )
      return NaN;
    if (estimate > TRUSTED || !isChecked) return Infinity;
    const { value, spot } = this.answers[index];
    const change = this.changeOf(index, query);
    const noise = Math.max(ROUNDING, rounding) * Math.abs(value);
    if (!spot || !('value' in query) || estimate === 0) return this.safety * change + noise;
    if (isBesideRoughCorner(this.solved, this.corners, query, value, spot)) return Infinity;

    const nearby = largestChangeAt(this.solved, query.value, spot);
    const bar = (this.safety - NEARBY) * change + NEARBY * nearby + noise;
    // A layer that is far thinner than its cell hardly shows on either grid.
    const isUnresolved = (gap: number): boolean =>
      gap > UNRESOLVED * Math.abs(value) && gap > UNRESOLVED * this.reachOf(query.value);
    if (isUnresolved(nearby)) return Infinity;
    if (query.kind === 'at') return bar;

    const rivals = this.rivalsOf(query, value, bar);
    this.rivals.set(
      index,
      rivals.slice(0, REFINED_RIVALS).map((rival) => rival.spot),
    );
    if (rivals.some(({ gap }) => isUnresolved(gap))) return Infinity;
    return rivals.at(0)?.excess ?? bar;
  }

  private changeOf(index: number, query: Query): number {
    const { value, spot } = this.answers[index];
    const change = Math.abs(this.finerAnswers[index].value - value);
    // The finer grid's peak may lie in another cell, and overshoot there by as much.
    const isPeak = spot && (query.kind === 'max' || query.kind === 'min');
    const atPeak = isPeak ? largestChangeAt(this.solved, query.value, spot, [spot.local]) : 0;
    const { grid, model } = this.solved.space;
    const isErratic = model.pointLoads.some(
      ({ point }) => grid.vertexAt(grid.sitesAt(point)[0]) === undefined,
    );
    return (isErratic ? OFF_VERTEX : 1) * Math.max(change, atPeak);
  }

  /** The cells in which the true field may pass an extremum by more than `bar`, the worst first. */
  private rivalsOf(
    query: FieldQuery & { selection?: number },
    value: number,
    bar: number,
  ): { spot: Spot; gap: number; excess: number }[] {
    const sign = query.kind === 'max' ? 1 : -1;
    const zones = zonesOf(this.solved.space, query.selection);
    return changesOf(this.solved, product(sign, query.value), zones)
      .map(({ spot, top, gap }) => ({ spot, gap, excess: top + (SAFETY - 1) * gap - sign * value }))
      .filter(({ excess }) => excess > bar)
      .sort((a, b) => b.excess - a.excess);
  }

  private reachOf(expression: Expression): number {
    const reach = this.reaches.get(expression) ?? reachOf(this.solved.field, expression);
    this.reaches.set(expression, reach);
    return reach;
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

  private statistic(name: Statistic): number {
    const { linear } = this.solved;
    if (name === 'exchanges') return 0;
    if (name === 'levels') return Math.max(1, linear.choice.levels.length);
    if (name === 'condition') return linear.condition;
    return name === 'true_error' ? NaN : this.solved.summary()[name];
  }
}

/** Quadrature errs by an unknown amount in the cells that a jump of the integrand runs through. */
function jumpsInCells(query: Query): boolean {
  const isIntegral = query.kind === 'integral' || query.kind === 'mean';
  return isIntegral && nodesOf([query.value]).some(gapOf);
}
