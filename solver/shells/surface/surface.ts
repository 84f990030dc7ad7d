// The mid-surface of a problem: its chart over its parameters, and numbers that describe it.
import { distance, dotProduct, lengthOf, normalised } from '../../elements/small-matrices';
import { boxAround, type Box } from '../../geometry/box';
import { evenly } from '../../geometry/curves';
import { substituteVariables } from '../../problem/algebra';
import { evaluator } from '../../problem/evaluate';
import { COORDINATES, NORMAL, PARAMETERS, type Expression } from '../../problem/expression';
import type { SourceId } from '../../problem/findings';
import type { Problem, Shell } from '../../problem/problem';
import { resolveRandom } from '../../problem/random';
import type { Shape } from '../../problem/shapes';
import { formatQuantity } from '../../problem/wording';
import { AXES, Chart } from './chart';
import { FACES, Grid, type Line, type ParameterDomain } from './grid';
import { breaksOfShape } from './shape-breaks';

export type ShellProblem = Problem & { shell: Shell };

export type VectorFunction = (point: readonly number[]) => number[];

/** A survey divides each parameter's range about so often. */
const SURVEY_STEPS = 24;
/** Edges are joined if they are no further apart than this share of the shell's size. */
const SEAM_TOLERANCE = 1e-6;

export function vectorFunction(vector: readonly Expression[]): VectorFunction {
  const components = vector.map((component) => evaluator(component, PARAMETERS));
  return (point) => components.map((component) => component(point));
}

/** Lines through all breaks, no further apart than the whole range over `count`. */
export function linesThrough(breaks: number[], count: number): Line[] {
  const extent = breaks[breaks.length - 1] - breaks[0];
  const inner = breaks.slice(1).flatMap((to, index) => {
    const steps = Math.ceil((count * (to - breaks[index])) / extent - 1e-6);
    return evenly(Math.max(1, steps), breaks[index], to).slice(1);
  });
  return [breaks[0], ...inner].map((at) => ({ at, level: 0 }));
}

/** The point with `value` for one parameter and `other` for the other. */
export function pointOn(axis: number, value: number, other: number): number[] {
  return axis === 0 ? [value, other] : [other, value];
}

export class Surface {
  readonly chart: Chart;
  readonly positionAt: VectorFunction;
  readonly tangentsAt: VectorFunction[];
  readonly domain: ParameterDomain;
  /** For each parameter, the values at which the shape has corners or slits. */
  readonly breaks: number[][];
  /** A grid to look the surface over with. Its seams are open. */
  readonly survey: Grid;
  /** The vertices of the survey. */
  readonly stations: number[][];
  readonly bounds: Box;
  /** The diagonal of the bounds. */
  readonly size: number;
  /** The mean length of each tangent. */
  readonly speeds: number[];
  /** Of the formula. */
  readonly source: SourceId;

  constructor(readonly problem: ShellProblem) {
    const { components, source } = problem.shell.surface;
    this.source = source;
    this.chart = new Chart(components);
    this.positionAt = vectorFunction(components);
    this.tangentsAt = this.chart.tangents.map(vectorFunction);
    const { shape } = problem.domain;
    this.breaks = breaksOfShape(shape);
    const open = openDomain(shape, this.breaks);
    this.survey = new Grid(
      open,
      this.breaks.map((breaks) => linesThrough(breaks, SURVEY_STEPS)),
    );
    this.stations = this.survey.corners.map((_, vertex) =>
      this.survey.pointAt(this.survey.siteOfVertex(vertex)),
    );

    this.bounds = boxAround(this.stations.map(this.positionAt));
    this.size = distance(this.bounds.low, this.bounds.high);
    this.speeds = this.tangentsAt.map(
      (tangent) =>
        this.stations.reduce((sum, point) => sum + lengthOf(tangent(point)), 0) /
        this.stations.length,
    );
    const isClosed = AXES.map((axis) => this.gapBetweenEnds(axis) <= SEAM_TOLERANCE * this.size);
    this.domain = { ...open, isClosed };
  }

  extentOf(axis: number): number {
    return this.survey.domain.high[axis] - this.survey.domain.low[axis];
  }

  /** The mean length in space of a line along one parameter. */
  lengthAlong(axis: number): number {
    return this.speeds[axis] * this.extentOf(axis);
  }

  /** The largest angle by which the tangents turn along a line of one parameter. */
  turnAlong(axis: number): number {
    const turns = this.survey.lines[1 - axis].flatMap((across) =>
      this.tangentsAt.map((tangent) => {
        const directions = this.survey.lines[axis].map(({ at }) =>
          normalised(tangent(pointOn(axis, at, across.at))),
        );
        const angles = directions
          .slice(1)
          .map((direction, index) =>
            Math.acos(Math.min(1, dotProduct(direction, directions[index]))),
          );
        return angles.reduce((sum, angle) => sum + (angle || 0), 0);
      }),
    );
    return Math.max(...turns);
  }

  /** Pairs of points at the two ends of one parameter, if `isReversed` with the other mirrored. */
  endPairs(axis: number, isReversed = false): number[][][] {
    const { low, high } = this.survey.domain;
    const other = 1 - axis;
    return this.survey.lines[other]
      .map(({ at }) => [
        pointOn(axis, low[axis], at),
        pointOn(axis, high[axis], isReversed ? low[other] + high[other] - at : at),
      ])
      .filter((pair) => pair.every((point) => this.survey.sitesAt(point).length > 0));
  }

  gapBetweenEnds(axis: number, isReversed = false): number {
    const gaps = this.endPairs(axis, isReversed).map(([from, to]) =>
      distance(this.positionAt(from), this.positionAt(to)),
    );
    return gaps.length > 1 ? Math.max(...gaps) : Infinity;
  }

  /** The expressions in the parameters alone. On a face, `normal` points out of the cell. */
  inParameters(expressions: readonly Expression[], face?: number): Expression[] {
    const values = new Map(COORDINATES.map((name, axis) => [name, this.chart.position[axis]]));
    if (face !== undefined) {
      const conormal = this.chart.conormal(FACES[face].axis, 2 * FACES[face].end - 1);
      NORMAL.forEach((name, axis) => values.set(name, conormal[axis]));
    }
    // A flat shell has a box without height.
    const { low, high } = this.bounds;
    const box = { low, high: high.map((end, axis) => Math.max(end, low[axis] + 1e-9 * this.size)) };
    return substituteVariables(resolveRandom(expressions, box), values);
  }

  /** One parameter's value as the language would write it. */
  valueOf(axis: number, value: number): string {
    const isNoise = Math.abs(value) < 1e-7 * this.extentOf(axis);
    return isNoise ? '0' : formatQuantity(value, this.problem.shell.parameters[axis].unit);
  }

  placeOf(point: ArrayLike<number>): string {
    const names = this.problem.shell.parameters.map(({ name }) => name);
    const values = AXES.map((axis) => this.valueOf(axis, point[axis]));
    return `(${names.join(', ')}) = (${values.join(', ')})`;
  }
}

function openDomain(shape: Shape, breaks: number[][]): ParameterDomain {
  const [low, high] = [0, -1].map((end) => breaks.map((values) => values.at(end) ?? 0));
  return { shape, low, high, isClosed: [false, false] };
}
