// Curves that are known only as the zero set of a smooth function.
import { type Box, boxAround, boxHolds, grown, sizeOf, toleranceIn } from './box';
import { type Curve, evenly } from './curves';
import {
  angleBetween,
  between,
  clamp,
  cross,
  distance,
  distanceToSegment,
  dot,
  footOn,
  length,
  minus,
  moved,
  rightOf,
  scaled,
  unit,
  type Vector,
} from './vector';

export interface PlaneFunction {
  value(point: Vector): number;
  gradient(point: Vector): Vector;
}

const SEED_INTERVALS = 96;
/** With more curves than this, others may well have slipped between the seeds. */
const MOST_CURVES = 150;
const TURN_PER_STEP = 0.15;
/** Steps this much shorter than the longest may mean that two branches cross ahead. */
const STALLING = 1e-3;
const MOST_POINTS = 20_000;

/** A polyline through points of the zero set, from which the true curve is found by Newton. */
class LevelCurve implements Curve {
  readonly isStraight = false;
  readonly landmarks = [];
  readonly stations: number[];
  readonly box: Box;
  private readonly chords: number;

  constructor(
    private readonly field: PlaneFunction,
    private readonly points: Vector[],
    readonly isClosed: boolean,
  ) {
    this.chords = points.length - 1;
    this.stations = evenly(this.chords);
    const box = boxAround(points);
    this.box = grown(box, TURN_PER_STEP * sizeOf(box));
  }

  at(t: number): Vector {
    const { from, to, share } = this.chordAt(t);
    if (share === 0 || share === 1) return share === 0 ? from : to;
    const across = rightOf(minus(to, from));
    let point = between(from, to, share);
    for (let step = 0; step < 8; step++) {
      const change = this.level(point) / dot(this.gradient(point), across);
      if (!(Math.abs(change) < 1)) break;
      point = moved(point, across, -change);
      if (Math.abs(change) < 1e-10) break;
    }
    return point;
  }

  tangent(t: number): Vector {
    const { from, to } = this.chordAt(t);
    const chord = unit(minus(to, from));
    const tangent = unit(rightOf(this.gradient(this.at(t))));
    const agreement = dot(tangent, chord);
    return Math.abs(agreement) > 0.5 ? scaled(tangent, Math.sign(agreement)) : chord;
  }

  nearest(point: Vector): number {
    const { points, chords } = this;
    let best = 0;
    let least = Infinity;
    for (let chord = 0; chord < chords; chord++) {
      const gap = distanceToSegment(points[chord], points[chord + 1], point);
      if (gap < least) [best, least] = [chord, gap];
    }
    let t = (best + clamp(footOn(points[best], points[best + 1], point), 0, 1)) / chords;
    for (let step = 0; step < 20; step++) {
      const { from, to } = this.chordAt(t);
      const change = dot(minus(point, this.at(t)), this.tangent(t)) / distance(from, to);
      t += clamp(change, -1, 1) / chords;
      t = this.isClosed ? t - Math.floor(t) : clamp(t, 0, 1);
      if (Math.abs(change) < 1e-13) break;
    }
    return t;
  }

  level(point: Vector): number {
    return this.field.value(point);
  }

  gradient(point: Vector): Vector {
    return this.field.gradient(point);
  }

  private chordAt(t: number): { from: Vector; to: Vector; share: number } {
    const position = (this.isClosed ? t - Math.floor(t) : t) * this.chords;
    const chord = clamp(Math.floor(position), 0, this.chords - 1);
    return { from: this.points[chord], to: this.points[chord + 1], share: position - chord };
  }
}

/** The zero set in a window, or undefined if it is too intricate to trace. */
export function levelCurves(field: PlaneFunction, window: Box): Curve[] | undefined {
  const curves: Curve[] = [];
  const tolerance = toleranceIn(window);
  let budget = MOST_POINTS;
  for (const guess of seedsOf(field, window)) {
    const seed = ontoZeroSet(field, guess, tolerance, 60);
    if (!seed || !boxHolds(window, seed)) continue;
    const isOn = (curve: Curve): boolean =>
      boxHolds(curve.box, seed) && distance(curve.at(curve.nearest(seed)), seed) < 100 * tolerance;
    if (curves.some(isOn)) continue;
    const ahead = trace(field, seed, 1, window);
    const isClosed = ahead.at(-1) === seed;
    const behind = isClosed ? [] : trace(field, seed, -1, window);
    const points = [...behind.reverse(), seed, ...ahead];
    budget -= points.length;
    if (budget < 0 || curves.length > MOST_CURVES) return undefined;
    if (points.length > 1) curves.push(new LevelCurve(field, points, isClosed));
  }
  return curves;
}

/** Points of a grid beside which the sign changes, or in a hollow where a small loop may hide. */
function seedsOf(field: PlaneFunction, { low, high }: Box): Vector[] {
  const [xs, ys] = [0, 1].map((axis) => evenly(SEED_INTERVALS, low[axis], high[axis]));
  const values = xs.map((x) => ys.map((y) => field.value([x, y])));
  const seeds: Vector[] = [];
  for (let i = 1; i < SEED_INTERVALS; i++) {
    for (let j = 1; j < SEED_INTERVALS; j++) {
      const here = values[i][j];
      const around = [values[i + 1][j], values[i][j + 1], values[i - 1][j], values[i][j - 1]];
      const isBeside = here * around[0] <= 0 || here * around[1] <= 0;
      if (isBeside || around.every((value) => Math.abs(value) >= Math.abs(here))) {
        // Off the grid, whose points are often those where the gradient vanishes.
        seeds.push([xs[i] + 0.013 * (xs[1] - xs[0]), ys[j] + 0.007 * (ys[1] - ys[0])]);
      }
    }
  }
  return seeds;
}

function ontoZeroSet(
  field: PlaneFunction,
  point: Vector,
  tolerance: number,
  steps: number,
): Vector | undefined {
  for (let step = 0; step < steps; step++) {
    const gradient = field.gradient(point);
    const gap = field.value(point) / length(gradient);
    if (!Number.isFinite(gap)) return undefined;
    point = moved(point, unit(gradient), -gap);
    if (Math.abs(gap) < tolerance / 8) return point;
  }
  return undefined;
}

/** A point within reach where the gradient vanishes on the zero set, by Newton's method. */
function saddleNear(field: PlaneFunction, start: Vector, reach: number): Vector | undefined {
  let point = start;
  for (let step = 0; step < 8; step++) {
    const gradient = field.gradient(point);
    const [byX, byY] = [moved(point, [reach, 0]), moved(point, [0, reach])].map((beside) =>
      scaled(minus(field.gradient(beside), gradient), 1 / reach),
    );
    point = moved(point, [cross(gradient, byY), cross(byX, gradient)], -1 / cross(byX, byY));
  }
  const scale = reach * length(field.gradient(moved(point, [reach, reach])));
  const isOnZeroSet = Math.abs(field.value(point)) < 1e-4 * scale;
  return isOnZeroSet && distance(point, start) <= reach ? point : undefined;
}

/** Predicts and corrects, until the curve leaves the window, ends, or closes with the seed. */
function trace(field: PlaneFunction, seed: Vector, sense: number, window: Box): Vector[] {
  const tolerance = toleranceIn(window);
  const longestStep = sizeOf(window) / SEED_INTERVALS;
  const headingAt = (point: Vector): Vector => scaled(unit(rightOf(field.gradient(point))), sense);
  const points: Vector[] = [];
  let point = seed;
  let step = longestStep;
  while (step > tolerance && points.length < MOST_POINTS && boxHolds(window, point)) {
    const heading = headingAt(point);
    const next = ontoZeroSet(field, moved(point, heading, step), tolerance, 6);
    const turn = next
      ? Math.max(angleBetween(heading, headingAt(next)), angleBetween(heading, minus(next, point)))
      : Infinity;
    if (!next || !(turn <= TURN_PER_STEP)) {
      step /= 2;
      const isStalling = step < STALLING * longestStep && step >= (STALLING / 2) * longestStep;
      const saddle = isStalling ? saddleNear(field, point, 8 * step) : undefined;
      if (saddle) return [...points.filter((p) => distance(p, saddle) > 8 * step), saddle];
      continue;
    }
    const isHome =
      points.length > 2 &&
      distance(point, seed) < 1.2 * step &&
      angleBetween(heading, minus(seed, point)) < TURN_PER_STEP &&
      dot(heading, headingAt(seed)) > 0;
    if (isHome) return [...points, seed];
    points.push((point = next));
    if (turn < TURN_PER_STEP / 2) step = Math.min(1.5 * step, longestStep);
  }
  return points;
}
