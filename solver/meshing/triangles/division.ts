// Cuts the lines into pieces whose chords stand for them well, before any triangle is made.
import { landmarksOn, parameterOn } from '../../geometry/arrangement';
import { boxAround, grown } from '../../geometry/box';
import { type Curve, evenly } from '../../geometry/curves';
import { angleBetween, cross, distance, footOn, minus, type Vector } from '../../geometry/vector';
import type { Outline, Piece } from './outline';
import { Unmeshable } from './unmeshable';

export interface Sizing {
  /** The wanted length of an edge. */
  sizeAt(point: Vector): number;
  maxTurn: number;
  /** Nothing shorter is split. */
  leastLength: number;
  /** Hears now and then how many triangles there will be at least, and where they crowd. May throw. */
  watch(triangles: number, crowded?: Vector): void;
}

/** A vertex must be this many times farther from a chord than its arc is. */
const CLEARANCE = 4;

export function divideLines(outline: Outline, sizing: Sizing): void {
  const eachPiece = (stopsOf: (piece: Piece) => number[]): void => {
    for (const piece of outline.livePieces) {
      if (!piece.halves) splitAll(outline, piece, stopsOf(piece));
    }
  };
  eachPiece((piece) => {
    const margin = sizing.maxTurn / (4 * Math.PI);
    const { from, to } = piece;
    return landmarksOn(piece.line).filter((t) => t > from + margin && t < to - margin);
  });
  eachPiece((piece) => evenStops(piece, sizing));
  // The list grows as it is walked.
  for (const piece of outline.pieces) {
    const { line, from, to } = piece;
    if (piece.halves || line.curve.isStraight) continue;
    const turnsTooFar = turnOf(line.curve, from, to) > sizing.maxTurn * (1 + 1e-9);
    if (turnsTooFar && outline.lengthOf(piece) > sizing.leastLength) {
      outline.split(piece, (from + to) / 2);
    }
  }
  while (clearArcs(outline, sizing)) {
    const last = outline.pieces[outline.pieces.length - 1];
    sizing.watch(outline.vertexCount, outline.at(last.start));
  }
}

function splitAll(outline: Outline, piece: Piece, stops: number[]): void {
  if (stops.length === 0) return;
  const middle = stops.length >> 1;
  outline.split(piece, stops[middle]);
  const parts = [stops.slice(0, middle), stops.slice(middle + 1)];
  piece.halves?.forEach((half, i) => splitAll(outline, half, parts[i]));
}

function turnOf(curve: Curve, from: number, to: number): number {
  const tangents = evenly(4, from, to).map((t) => curve.tangent(t));
  return tangents.slice(1).reduce((turn, next, i) => turn + angleBetween(tangents[i], next), 0);
}

/** Shares out evenly what the size and the turning ask for. */
function evenStops({ line, from, to }: Piece, sizing: Sizing): number[] {
  const { curve } = line;
  const ends = [from];
  const demands = [0];
  const measure = (a: number, b: number): void => {
    const length = distance(curve.at(a), curve.at(b));
    const turn = angleBetween(curve.tangent(a), curve.tangent(b));
    const demand = Math.max(length / sizing.sizeAt(curve.at((a + b) / 2)), turn / sizing.maxTurn);
    if (demand > 0.5 && length > sizing.leastLength) {
      measure(a, (a + b) / 2);
      measure((a + b) / 2, b);
      return;
    }
    ends.push(b);
    demands.push(demands[demands.length - 1] + demand);
    if (ends.length % 65_536 === 0) sizing.watch(demands[demands.length - 1]);
  };
  const coarse = evenly(Math.max(4, Math.ceil(curve.stations.length * (to - from))), from, to);
  coarse.slice(1).forEach((end, i) => measure(coarse[i], end));

  const total = demands[demands.length - 1];
  const isWhole = from === line.from && to === line.to;
  const count = Math.max(Math.ceil(total - 1e-6), isWhole ? line.leastPieces : 1);
  if (total === 0) return evenly(count, from, to).slice(1, -1);
  let step = 0;
  return evenly(count, 0, total)
    .slice(1, -1)
    .map((demand) => {
      while (demands[step + 1] < demand) step++;
      const share = (demand - demands[step]) / (demands[step + 1] - demands[step]);
      return ends[step] + share * (ends[step + 1] - ends[step]);
    });
}

/**
 * Splits each arc that has a vertex close to it, beside that vertex. Once none has, no two chords
 * cross, and bending an edge cannot fold its cell. Says whether it split any.
 */
function clearArcs(outline: Outline, { leastLength }: Sizing): boolean {
  const points = Array.from({ length: outline.vertexCount }, (_, vertex) => outline.at(vertex));
  points.sort((p, q) => p[0] - q[0]);
  const before = outline.vertexCount;
  for (const piece of outline.livePieces) {
    const { curve } = piece.line;
    if (piece.halves || curve.isStraight) continue;
    const intruder = intruderOn(outline, piece, points);
    if (!intruder) continue;
    const t = parameterOn({ ...piece, curve }, intruder);
    const gaps = [piece.start, piece.end].map((end) => distance(outline.at(end), curve.at(t)));
    if (t > piece.from && t < piece.to && Math.min(...gaps) > leastLength) outline.split(piece, t);
    else if (outline.lengthOf(piece) <= leastLength) throw new Unmeshable(intruder);
  }
  return outline.vertexCount > before;
}

/** Of the points close to the arc, the one nearest its middle. They are sorted by x. */
function intruderOn(outline: Outline, piece: Piece, points: Vector[]): Vector | undefined {
  const [start, end] = [outline.at(piece.start), outline.at(piece.end)];
  const length = distance(start, end);
  const bulge = (CLEARANCE * length * turnOf(piece.line.curve, piece.from, piece.to)) / 8;
  const { low, high } = grown(boxAround([start, end]), bulge);
  let intruder: Vector | undefined;
  let deepest = 0;
  for (let i = firstFrom(points, low[0]); i < points.length && points[i][0] <= high[0]; i++) {
    const point = points[i];
    if (point[1] < low[1] || point[1] > high[1]) continue;
    const foot = footOn(start, end, point);
    const depth = 4 * foot * (1 - foot);
    const height = Math.abs(cross(minus(end, start), minus(point, start))) / length;
    if (depth > deepest && height < depth * bulge) [intruder, deepest] = [point, depth];
  }
  return intruder;
}

function firstFrom(points: Vector[], x: number): number {
  let [low, high] = [0, points.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (points[middle][0] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}
