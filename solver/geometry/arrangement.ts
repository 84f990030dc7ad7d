// Cuts curves at each other, so that what is left meets only at its ends.
import { addTo } from '../problem/lists';
import { boxesMeet, boxHolds, sizeOf } from './box';
import type { Curve } from './curves';
import { zerosOf } from './roots';
import { clamp, distance, dot, length, type Vector } from './vector';

/** The part of a curve from one parameter to a greater one, and the nodes at these ends. */
export interface Arc {
  curve: Curve;
  from: number;
  to: number;
  start: number;
  end: number;
}

export interface Arrangement {
  nodes: Vector[];
  /** Curve by curve, in the order of the parameter. */
  arcs: Arc[];
  /** The node of each given point. */
  pointNodes: number[];
}

/** Where curves or points coincide within the tolerance, the one that is listed first stands. */
export function arrange(
  curves: readonly Curve[],
  points: readonly Vector[],
  tolerance: number,
): Arrangement {
  const nodes = new Nodes(tolerance);
  for (const curve of curves) for (const t of [0, 1]) nodes.add(curve.at(t));
  const pointNodes = points.map((point) => nodes.add(point));

  const crossed = new Map(curves.map((curve) => [curve, new Set<number>()]));
  const fromLeft = curves.toSorted((a, b) => a.box.low[0] - b.box.low[0]);
  fromLeft.forEach((first, i) => {
    const reach = first.box.high[0] + tolerance;
    for (let j = i + 1; j < fromLeft.length && fromLeft[j].box.low[0] <= reach; j++) {
      const second = fromLeft[j];
      if (!boxesMeet(first.box, second.box, tolerance)) continue;
      for (const point of crossings(first, second, tolerance)) {
        const node = nodes.add(point);
        for (const curve of [first, second]) crossed.get(curve)?.add(node);
      }
    }
  });

  const arcs = curves.flatMap((curve) => {
    const ends = [0, 1].map((t) => ({ t, node: nodes.add(curve.at(t)) }));
    const within = [...new Set([...(crossed.get(curve) ?? []), ...nodes.on(curve)])]
      .filter((node) => ends.every((end) => end.node !== node))
      .map((node) => ({ t: curve.nearest(nodes.points[node]), node }));
    return arcsBetween(curve, [ends[0], ...within.sort((a, b) => a.t - b.t), ends[1]], tolerance);
  });
  straighten(arcs, nodes.points);
  return { nodes: nodes.points, arcs: withoutRepeats(arcs, tolerance), pointNodes };
}

function liesOn(curve: Curve, point: Vector, tolerance: number): boolean {
  if (!boxHolds(curve.box, point, tolerance)) return false;
  if (Math.abs(curve.level(point)) > 2 * tolerance * length(curve.gradient(point))) return false;
  return distance(curve.at(curve.nearest(point)), point) <= tolerance;
}

class Nodes {
  readonly points: Vector[] = [];
  private readonly squares = new Map<string, number[]>();

  constructor(private readonly tolerance: number) {}

  add(point: Vector): number {
    const { tolerance, points, squares } = this;
    const reach = 2 * tolerance;
    const keyAt = (dx: number, dy: number): string =>
      [point[0] + dx, point[1] + dy].map((value) => Math.round(value / (64 * reach))).join();
    const known = squares.get(keyAt(0, 0))?.find((node) => distance(points[node], point) <= reach);
    if (known !== undefined) return known;
    const keys = [-reach, reach].flatMap((dx) => [keyAt(dx, -reach), keyAt(dx, reach)]);
    for (const key of new Set(keys)) addTo(squares, key, points.length);
    return points.push(point) - 1;
  }

  on(curve: Curve): number[] {
    const found: number[] = [];
    for (let node = 0; node < this.points.length; node++) {
      if (liesOn(curve, this.points[node], this.tolerance)) found.push(node);
    }
    return found;
  }
}

/** The points where two curves cross or touch. Curves that run together have none there. */
function crossings(first: Curve, second: Curve, tolerance: number): Vector[] {
  const fineness = (curve: Curve): number =>
    curve.isStraight ? Infinity : sizeOf(curve.box) / curve.stations.length;
  const [walked, other] = fineness(second) < fineness(first) ? [second, first] : [first, second];
  const value = (t: number): number => other.level(walked.at(t));
  const slope = (t: number): number => dot(other.gradient(walked.at(t)), walked.tangent(t));
  const vanishes = (t: number): boolean =>
    Math.abs(value(t)) <= tolerance * length(other.gradient(walked.at(t)));
  return zerosOf({ value, slope, vanishes }, walked.stations)
    .map((t) => walked.at(t))
    .filter((point) => liesOn(other, point, tolerance));
}

/** A curve that shrinks to one node has no arcs. */
function arcsBetween(curve: Curve, stops: { t: number; node: number }[], tolerance: number): Arc[] {
  if (stops.length === 2 && stops[0].node === stops[1].node) {
    if (distance(curve.at(0), curve.at(0.5)) <= 4 * tolerance) return [];
  }
  return stops
    .slice(1)
    .map(({ node, t }, i) => ({ curve, from: stops[i].t, to: t, start: stops[i].node, end: node }))
    .filter(({ from, to }) => from < to);
}

/** Puts nodes exactly on the lines that run along an axis, the first of these lines winning. */
function straighten(arcs: Arc[], points: Vector[]): void {
  for (const { curve, start, end } of arcs.toReversed()) {
    const { low, high } = curve.box;
    for (const node of [start, end]) {
      if (low[0] === high[0]) points[node] = [low[0], points[node][1]];
      if (low[1] === high[1]) points[node] = [points[node][0], low[1]];
    }
  }
}

function withoutRepeats(arcs: Arc[], tolerance: number): Arc[] {
  const byEnds = new Map<string, Arc[]>();
  return arcs.filter((arc) => {
    const key = `${Math.min(arc.start, arc.end)} ${Math.max(arc.start, arc.end)}`;
    const rivals = byEnds.get(key) ?? [];
    if (rivals.some((rival) => runsAlong(arc, rival, 3 * tolerance))) return false;
    byEnds.set(key, [...rivals, arc]);
    return true;
  });
}

function runsAlong(arc: Arc, rival: Arc, tolerance: number): boolean {
  if (arc.curve.isStraight && rival.curve.isStraight) return true;
  return [0.3, 0.6].every((share) => {
    const point = arc.curve.at(arc.from + share * (arc.to - arc.from));
    const t = parameterOn(rival, point);
    return t >= rival.from && t <= rival.to && distance(rival.curve.at(t), point) <= tolerance;
  });
}

/** The parameter nearest to a point. On a closed curve it is in the period around the arc. */
export function parameterOn(
  { curve, from, to }: Pick<Arc, 'curve' | 'from' | 'to'>,
  point: Vector,
): number {
  const t = curve.nearest(point);
  return curve.isClosed ? t + Math.round((from + to) / 2 - t) : t;
}

export function closestOn(arc: Arc, point: Vector): Vector {
  return arc.curve.at(clamp(parameterOn(arc, point), arc.from, arc.to));
}

/** The landmarks of the curve that lie within an arc. */
export function landmarksOn({ curve, from, to }: Arc): number[] {
  return [0, 1, 2]
    .flatMap((period) => curve.landmarks.map((t) => t + period))
    .filter((t) => t > from && t < to);
}
