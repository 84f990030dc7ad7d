import { type Box, boxAround } from './box';
import { between, clamp, dot, footOn, minus, rightOf, unit, type Vector } from './vector';

/** A smooth plane curve, with a parameter from 0 to 1. That of a closed curve has period 1. */
export interface Curve {
  readonly isStraight: boolean;
  readonly isClosed: boolean;
  readonly box: Box;
  /** Parameters from 0 to 1, between which the curve hardly turns. */
  readonly stations: readonly number[];
  /** Parameters at which a mesh had best have a vertex. */
  readonly landmarks: readonly number[];
  at(t: number): Vector;
  /** Of unit length. */
  tangent(t: number): Vector;
  /** The parameter of the closest point, for a point near the curve. */
  nearest(point: Vector): number;
  /** A smooth function that vanishes on the curve and on its continuation. */
  level(point: Vector): number;
  gradient(point: Vector): Vector;
}

/** The ends of so many equal intervals. */
export function evenly(intervals: number, from = 0, to = 1): number[] {
  return Array.from({ length: intervals + 1 }, (_, i) =>
    i === intervals ? to : from + ((to - from) * i) / intervals,
  );
}

export class Segment implements Curve {
  readonly isStraight = true;
  readonly isClosed = false;
  readonly stations = [0, 1];
  readonly landmarks = [];
  readonly box: Box;
  private readonly direction: Vector;

  constructor(
    private readonly from: Vector,
    private readonly to: Vector,
  ) {
    this.box = boxAround([from, to]);
    this.direction = unit(minus(to, from));
  }

  at(t: number): Vector {
    return between(this.from, this.to, t);
  }

  tangent(): Vector {
    return this.direction;
  }

  nearest(point: Vector): number {
    return clamp(footOn(this.from, this.to, point), 0, 1);
  }

  level(point: Vector): number {
    return dot(minus(point, this.from), this.gradient());
  }

  gradient(): Vector {
    return rightOf(this.direction);
  }
}

/** The part of a segment that lies in a window, as a list of one curve or none. */
export function segmentWithin(window: Box, from: Vector, to: Vector): Curve[] {
  const ends = [from, to];
  for (const axis of [0, 1]) {
    for (const [limit, outwards] of [
      [window.low[axis], -1],
      [window.high[axis], 1],
    ]) {
      const excess = ends.map((end) => outwards * (end[axis] - limit));
      if (excess[0] > 0 && excess[1] > 0) return [];
      const outer = excess.findIndex((value) => value > 0);
      if (outer < 0) continue;
      const inner = 1 - outer;
      const cut = between(
        ends[inner],
        ends[outer],
        excess[inner] / (excess[inner] - excess[outer]),
      );
      ends[outer] = axis === 0 ? [limit, cut[1]] : [cut[0], limit];
    }
  }
  const isPoint = ends[0][0] === ends[1][0] && ends[0][1] === ends[1][1];
  return isPoint ? [] : [new Segment(ends[0], ends[1])];
}

const ELLIPSE_STATIONS = evenly(32);

/** Runs counter-clockwise from its rightmost point. */
export class Ellipse implements Curve {
  readonly isStraight = false;
  readonly isClosed = true;
  readonly stations = ELLIPSE_STATIONS;
  readonly landmarks = [0, 0.25, 0.5, 0.75];
  readonly box: Box;

  constructor(
    private readonly centre: Vector,
    private readonly radii: Vector,
  ) {
    this.box = boxAround(this.landmarks.map((t) => this.at(t)));
  }

  at(t: number): Vector {
    const [cos, sin] = onUnitCircle(t);
    return [this.centre[0] + this.radii[0] * cos, this.centre[1] + this.radii[1] * sin];
  }

  tangent(t: number): Vector {
    const [cos, sin] = onUnitCircle(t);
    return unit([-this.radii[0] * sin, this.radii[1] * cos]);
  }

  /** Newton's method on the squared distance, from the answer that is exact for a circle. */
  nearest(point: Vector): number {
    const [a, b] = this.radii;
    const [x, y] = minus(point, this.centre);
    let angle = Math.atan2(y / b, x / a);
    for (let step = 0; a !== b && step < 30; step++) {
      const radial: Vector = [a * Math.cos(angle), b * Math.sin(angle)];
      const velocity: Vector = [-a * Math.sin(angle), b * Math.cos(angle)];
      const gap = minus(radial, [x, y]);
      const speedSquared = dot(velocity, velocity);
      const bend = Math.max(speedSquared - dot(gap, radial), 0.1 * speedSquared);
      const change = clamp(dot(gap, velocity) / bend, -0.3, 0.3);
      angle -= change;
      if (Math.abs(change) < 1e-15) break;
    }
    const turns = angle / (2 * Math.PI);
    return turns - Math.floor(turns);
  }

  level(point: Vector): number {
    const [x, y] = minus(point, this.centre);
    return (x / this.radii[0]) ** 2 + (y / this.radii[1]) ** 2 - 1;
  }

  gradient(point: Vector): Vector {
    const [x, y] = minus(point, this.centre);
    return [(2 * x) / this.radii[0] ** 2, (2 * y) / this.radii[1] ** 2];
  }
}

/** Exact at the quarter turns. */
function onUnitCircle(turns: number): Vector {
  const quarters = Math.round(4 * turns);
  const angle = 2 * Math.PI * (turns - quarters / 4);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const [x, y] = quarters & 1 ? [-sin, cos] : [cos, sin];
  return quarters & 2 ? [-x, -y] : [x, y];
}
