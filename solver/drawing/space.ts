// Points, boxes and planes in space.
import type { Box, Plane, Vector } from '../problem/views';

export const ZERO: Vector = [0, 0, 0];

export const AXES: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The coordinates that a point lacks are 0. */
export function toVector(point: ArrayLike<number>): Vector {
  return [point[0], point.length > 1 ? point[1] : 0, point.length > 2 ? point[2] : 0];
}

export function vectorAt(triples: ArrayLike<number>, index: number): Vector {
  return [triples[3 * index], triples[3 * index + 1], triples[3 * index + 2]];
}

/** a + factor b */
export function plus(a: Vector, b: Vector, factor = 1): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function minus(a: Vector, b: Vector): Vector {
  return plus(a, b, -1);
}

export function times(a: Vector, factor: number): Vector {
  return plus(ZERO, a, factor);
}

export function between(a: Vector, b: Vector, share: number): Vector {
  return plus(a, minus(b, a), share);
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector, b: Vector): number {
  return length(minus(a, b));
}

export function normalised(a: Vector): Vector {
  return times(a, 1 / (length(a) || 1));
}

export function distanceToSegment(point: Vector, from: Vector, to: Vector): number {
  const along = minus(to, from);
  const share = dot(minus(point, from), along) / (dot(along, along) || 1);
  return distance(point, plus(from, along, clamp(share, 0, 1)));
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function centreOf(box: Box): Vector {
  return between(box.low, box.high, 0.5);
}

export function diagonalOf(box: Box): number {
  return distance(box.low, box.high);
}

/** Bit k of a corner's index says whether it is high along axis k. */
export function cornersOf({ low, high }: Box): Vector[] {
  return Array.from({ length: 8 }, (_, corner) =>
    toVector(low.map((_, axis) => ((corner >> axis) & 1 ? high : low)[axis])),
  );
}

export function boxAround(points: Iterable<Vector>): Box {
  const low: Vector = [Infinity, Infinity, Infinity];
  const high: Vector = [-Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
  }
  return { low, high };
}

/** Positive on the side that the plane takes away. */
export function heightAbove(plane: Plane, point: Vector): number {
  return dot(plane.normal, point) - plane.offset;
}
