import { roundingIn, sizeOf } from '../../geometry/box';
import { asQuadratic, degreeOf } from '../../geometry/quadratic';
import { difference } from '../../problem/algebra';
import { evaluator } from '../../problem/evaluate';
import { COORDINATES, type Expression, NORMAL, variablesOf } from '../../problem/expression';
import { HOLDS, type Relation, type Selector } from '../../problem/selectors';
import type { Point } from '../../problem/shapes';
import type { Face, Scene } from './places';

export type ComparisonSelector = Extract<Selector, { kind: 'comparison' }>;

/** The left side less the right. */
export function excessOf({ left, right }: ComparisonSelector): Expression {
  return difference(left, right);
}

export function readsNormal(expression: Expression): boolean {
  const used = variablesOf([expression]);
  return NORMAL.some((name) => used.has(name));
}

export type FaceFunction = (point: ArrayLike<number>, normal?: ArrayLike<number>) => number;

/** Where `offset + slope * point[axis]` vanishes. */
export interface AxisPlane {
  axis: number;
  offset: number;
  slope: number;
}

/** Nothing unless the expression is linear in one coordinate. */
export function axisPlaneOf(expression: Expression): AxisPlane | undefined {
  const names = [...variablesOf([expression])];
  const line = names.length === 1 ? asQuadratic(expression, names, [0]) : undefined;
  const axis = COORDINATES.indexOf(names[0]);
  if (!line || degreeOf(line) !== 1 || axis < 0) return undefined;
  return { axis, offset: line[0], slope: line[1] };
}

export function faceFunction(expression: Expression): FaceFunction {
  const plane = axisPlaneOf(expression);
  if (plane) {
    const { axis, offset, slope } = plane;
    return (point) => offset + slope * (point[axis] ?? 0);
  }
  const evaluate = evaluator(expression, [...COORDINATES, ...NORMAL]);
  const values = new Float64Array(6);
  return (point, normal = []) => {
    for (let i = 0; i < 3; i++) {
      values[i] = i < point.length ? point[i] : 0;
      values[3 + i] = i < normal.length ? normal[i] : 0;
    }
    return evaluate(values);
  };
}

/** A value, and how much it changes over the tolerance. */
interface Reading {
  value: number;
  spread: number;
}

/** Compares with a tolerance that is a distance, whatever the scale of the two sides. */
export class Comparison {
  readonly readsNormal: boolean;
  private readonly excess: FaceFunction;
  private readonly relation: Relation;
  private readonly tolerance: number;
  private readonly normalTolerance: number;
  /** The share of the tolerance that rounding alone may fill. */
  private readonly noise: number;
  private readonly inside = new Float64Array(3);

  constructor(selector: ComparisonSelector, { bounds, tolerance }: Scene) {
    const excess = excessOf(selector);
    this.excess = faceFunction(excess);
    this.readsNormal = readsNormal(excess);
    this.relation = selector.relation;
    this.tolerance = tolerance;
    this.normalTolerance = (100 * tolerance) / sizeOf(bounds);
    this.noise = roundingIn(bounds) / tolerance;
  }

  /** Only a function that is level around the point can be zero in a cell. */
  holdsIn(point: ArrayLike<number>): boolean {
    const value = this.excess(point);
    if (value !== 0 || (this.relation !== '==' && this.relation !== '!=')) {
      return HOLDS[this.relation](value);
    }
    return HOLDS[this.relation](this.readAround(Array.from(point)).spread);
  }

  holdsOn({ centre, samples, normal }: Face): boolean {
    return this.holdsAlong(centre, samples, (point) => this.readFromInside(point, normal));
  }

  /** On an edge or at a point. */
  holdsAt(centre: Point, samples: Point[], normal?: Point): boolean {
    return this.holdsAlong(centre, samples, (point) => this.readAround(point, normal));
  }

  /** Whether it holds at the point or right beside it, for some normal. */
  mayHoldAt(point: Point): boolean {
    if (this.readsNormal) return true;
    const { value, spread } = this.readAround(point);
    return Math.abs(value) <= spread || HOLDS[this.relation](value);
  }

  private holdsAlong(centre: Point, samples: Point[], read: (point: Point) => Reading): boolean {
    const vanishes = ({ value, spread }: Reading): boolean => Math.abs(value) <= spread;
    const holds = HOLDS[this.relation];
    const middle = read(centre);
    if (!vanishes(read(samples[0])) && !vanishes(middle)) return holds(middle.value);

    const readings = samples.map(read);
    if (!readings.every(vanishes)) {
      const isEquation = this.relation === '==' || this.relation === '!=';
      return holds(isEquation ? 1 : vanishes(middle) ? 0 : middle.value);
    }
    // The centre of a chord misses the curve, but by less than the chord is long.
    const reach = Math.hypot(...centre.map((value, axis) => value - samples[0][axis]));
    if (Math.abs(middle.value) > middle.spread * (1 + (0.6 * reach) / this.tolerance)) {
      return holds(middle.value);
    }
    // A margin that the user wrote, as in x < 1e-9, is steady where rounding is not.
    const isMargin = [middle, ...readings].every(
      ({ value, spread }) =>
        Math.abs(value) > this.noise * spread && Math.abs(value / middle.value - 1) < 0.01,
    );
    const isStrict = this.relation === '<' || this.relation === '>';
    return holds(isStrict && isMargin && !this.readsNormal ? middle.value : 0);
  }

  /** The limit from inside the cell, so that a jump along the face does no harm. */
  private readFromInside(point: Point, normal: Point): Reading {
    const near = this.excessInside(point, normal, this.tolerance);
    const far = this.excessInside(point, normal, 2 * this.tolerance);
    const own = this.excess(point, normal);
    const slope = Math.abs(near - far);
    const isJump = Math.abs(own - near) > 4 * slope;
    const value = isJump && own !== 0 ? 2 * near - far : own;
    return { value, spread: (slope || 0) + this.spreadByNormal(point, normal) };
  }

  private excessInside(point: Point, normal: Point, depth: number): number {
    const { inside } = this;
    for (let axis = 0; axis < point.length; axis++)
      inside[axis] = point[axis] - depth * normal[axis];
    return this.excess(inside, normal);
  }

  private readAround(point: Point, normal?: Point): Reading {
    const value = this.excess(point, normal);
    let spread = normal ? this.spreadByNormal(point, normal) : 0;
    point.forEach((coordinate, axis) => {
      const change = (step: number): number =>
        Math.abs(this.excess(point.with(axis, coordinate + step), normal) - value);
      spread += Math.min(change(this.tolerance), change(-this.tolerance)) || 0;
    });
    return { value, spread };
  }

  private spreadByNormal(point: Point, normal: Point): number {
    if (!this.readsNormal) return 0;
    const value = this.excess(point, normal);
    return normal.reduce((spread, component, axis) => {
      const turned = normal.with(axis, component + this.normalTolerance);
      return spread + Math.abs(this.excess(point, turned) - value);
    }, 0);
  }
}
