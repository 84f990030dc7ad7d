// Points and directions of the plane.
export type Vector = readonly [number, number];

export function minus(p: Vector, q: Vector): Vector {
  return [p[0] - q[0], p[1] - q[1]];
}

export function moved(p: Vector, direction: Vector, amount = 1): Vector {
  return [p[0] + amount * direction[0], p[1] + amount * direction[1]];
}

export function between(p: Vector, q: Vector, share: number): Vector {
  return share === 1 ? q : moved(p, minus(q, p), share);
}

export function dot(u: Vector, v: Vector): number {
  return u[0] * v[0] + u[1] * v[1];
}

export function cross(u: Vector, v: Vector): number {
  return u[0] * v[1] - u[1] * v[0];
}

export function length(u: Vector): number {
  return Math.sqrt(dot(u, u));
}

export function distance(p: Vector, q: Vector): number {
  return length(minus(p, q));
}

export function scaled(u: Vector, factor: number): Vector {
  return [factor * u[0], factor * u[1]];
}

export function unit(u: Vector): Vector {
  const size = length(u);
  return [u[0] / size, u[1] / size];
}

/** A quarter turn clockwise: the outward normal of what lies to the left of the direction. */
export function rightOf(u: Vector): Vector {
  return [u[1], -u[0]];
}

export function angleBetween(u: Vector, v: Vector): number {
  return Math.atan2(Math.abs(cross(u, v)), dot(u, v));
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** Where the foot of a point lies on the line from `from` (0) to `to` (1). */
export function footOn(from: Vector, to: Vector, point: Vector): number {
  const chord = minus(to, from);
  return dot(minus(point, from), chord) / dot(chord, chord);
}

export function distanceToSegment(from: Vector, to: Vector, point: Vector): number {
  return distance(point, between(from, to, clamp(footOn(from, to, point) || 0, 0, 1)));
}
