// The curves and faces of second-order elements. Points have three coordinates, also in the plane.
import { cross, dot, minus } from '../../drawing/space';
import type { Vector } from '../../problem/views';

/** The best point that a search has found so far. */
export interface Nearest {
  point: Vector;
  squaredDistance: number;
}

export interface Piece {
  /** Points whose convex hull holds the piece. */
  hull(): Vector[];
  /** Replaces `nearest` if this piece has a better point for `target`. */
  improve(target: Vector, nearest: Nearest): void;
}

const NEWTON_STEPS = 20;
const SETTLED = 1e-13;
/** Relative to an edge, how near a point must be to its chord to count as on it. */
const ON_CHORD = 1e-10;

export function combine(weights: readonly number[], points: readonly Vector[]): Vector {
  const sum: Vector = [0, 0, 0];
  for (let i = 0; i < weights.length; i++) {
    for (let axis = 0; axis < 3; axis++) sum[axis] += weights[i] * points[i][axis];
  }
  return sum;
}

function offer(point: Vector, target: Vector, nearest: Nearest): void {
  const gap = minus(point, target);
  const squaredDistance = dot(gap, gap);
  if (squaredDistance < nearest.squaredDistance) Object.assign(nearest, { point, squaredDistance });
}

/** Bernstein's polynomials of degree 2, and their derivatives. */
function bernstein(t: number): number[] {
  return [(1 - t) * (1 - t), 2 * t * (1 - t), t * t];
}

function bernsteinSlopes(t: number): number[] {
  return [2 * (t - 1), 2 - 4 * t, 2 * t];
}

/** The middle control point of the parabola through three points. */
function control(from: Vector, middle: Vector, to: Vector): Vector {
  return combine([-0.5, 2, -0.5], [from, middle, to]);
}

export class Arc implements Piece {
  readonly controls: Vector[];

  constructor(from: Vector, middle: Vector, to: Vector) {
    this.controls = [from, control(from, middle, to), to];
  }

  at(t: number): Vector {
    return combine(bernstein(t), this.controls);
  }

  tangent(t: number): Vector {
    return combine(bernsteinSlopes(t), this.controls);
  }

  hull(): Vector[] {
    return this.controls;
  }

  improve(target: Vector, nearest: Nearest): void {
    if (this.takesFromChord(target, nearest)) return;
    let t = 0.5;
    for (let step = 0, change = 1; step < NEWTON_STEPS && Math.abs(change) > SETTLED; step++) {
      const tangent = this.tangent(t);
      const free = t + dot(minus(target, this.at(t)), tangent) / dot(tangent, tangent);
      change = Math.min(1, Math.max(0, free)) - t;
      t += change;
    }
    offer(this.at(t), target, nearest);
  }

  /**
   * A point of the chord goes to the same place along the arc, so that the cells of the first mesh
   * are those of the file. No other point can be better.
   */
  takesFromChord(target: Vector, nearest: Nearest): boolean {
    const chord = minus(this.controls[2], this.controls[0]);
    const arm = minus(target, this.controls[0]);
    const squaredLength = dot(chord, chord);
    const t = dot(arm, chord) / squaredLength;
    const off = combine([1, -t], [arm, chord]);
    if (!(t >= 0 && t <= 1 && dot(off, off) <= ON_CHORD * ON_CHORD * squaredLength)) return false;
    Object.assign(nearest, { point: this.at(t), squaredDistance: -1 });
    return true;
  }
}

/** A triangle of six nodes or a quadrilateral of nine. */
export class Sheet implements Piece {
  private readonly controls: Vector[];
  private readonly isTriangle: boolean;

  /** `edges` go round the face. A quadrilateral without a `centre` is the serendipity one. */
  constructor(
    readonly edges: Arc[],
    centre?: Vector,
  ) {
    this.isTriangle = edges.length === 3;
    const [a, b, c, d] = edges.map((edge) => edge.controls);
    if (this.isTriangle) {
      this.controls = [a[0], b[0], c[0], a[1], b[1], c[1]];
      return;
    }
    const rim = [a[0], b[0], c[0], d[0], a[1], b[1], c[1], d[1]];
    const inner = centre
      ? combine([-0.25, -0.25, -0.25, -0.25, -0.5, -0.5, -0.5, -0.5, 4], [...rim, centre])
      : combine([-0.25, -0.25, -0.25, -0.25, 0.5, 0.5, 0.5, 0.5], rim);
    this.controls = [a[0], a[1], b[0], d[1], inner, b[1], d[0], c[1], c[0]];
  }

  hull(): Vector[] {
    return this.controls;
  }

  /** The point and its derivatives by u and by v. */
  frame(u: number, v: number): Vector[] {
    const w = 1 - u - v;
    const product = (along: number[], across: number[]): number[] =>
      across.flatMap((q) => along.map((p) => p * q));
    const weights = this.isTriangle
      ? [
          [w * w, u * u, v * v, 2 * w * u, 2 * u * v, 2 * v * w],
          [-2 * w, 2 * u, 0, 2 * (w - u), 2 * v, -2 * v],
          [-2 * w, 0, 2 * v, -2 * u, 2 * u, 2 * (w - v)],
        ]
      : [
          product(bernstein(u), bernstein(v)),
          product(bernsteinSlopes(u), bernstein(v)),
          product(bernstein(u), bernsteinSlopes(v)),
        ];
    return weights.map((row) => combine(row, this.controls));
  }

  /** The normal, not of unit length, in the middle of an edge. */
  normalAtEdge(edge: number): Vector {
    const [u, v] = (this.isTriangle ? TRIANGLE_MIDDLES : SQUARE_MIDDLES)[edge];
    const [, alongU, alongV] = this.frame(u, v);
    return cross(alongU, alongV);
  }

  improve(target: Vector, nearest: Nearest): void {
    if (this.edges.some((edge) => edge.takesFromChord(target, nearest))) return;
    let u = this.isTriangle ? 1 / 3 : 0.5;
    let v = u;
    for (let step = 0, change = 1; step < NEWTON_STEPS && change > SETTLED; step++) {
      const [point, p, q] = this.frame(u, v);
      const gap = minus(target, point);
      const [pp, pq, qq] = [dot(p, p), dot(p, q), dot(q, q)];
      const du = (qq * dot(p, gap) - pq * dot(q, gap)) / (pp * qq - pq * pq);
      const dv = (pp * dot(q, gap) - pq * dot(p, gap)) / (pp * qq - pq * pq);
      u += du;
      v += dv;
      change = Math.abs(du) + Math.abs(dv);
      if (step > 0 && this.excess(u, v) > 2 * change) break;
    }
    if (this.excess(u, v) <= 0) offer(this.frame(u, v)[0], target, nearest);
    else for (const edge of this.edges) edge.improve(target, nearest);
  }

  /** How far the parameters lie outside the face. */
  private excess(u: number, v: number): number {
    return Math.max(-u, -v, (this.isTriangle ? u + v : Math.max(u, v)) - 1);
  }
}

const TRIANGLE_MIDDLES = [
  [0.5, 0],
  [0.5, 0.5],
  [0, 0.5],
];

const SQUARE_MIDDLES = [
  [0.5, 0],
  [1, 0.5],
  [0.5, 1],
  [0, 0.5],
];
