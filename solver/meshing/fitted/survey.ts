// A first look at the domain alone: how it is layered, and where it lies.
import { landmarksOn } from '../../geometry/arrangement';
import { type Box, boxAround, sizeOf, toleranceIn } from '../../geometry/box';
import { Frame } from '../../geometry/frame';
import { shapeBox } from '../../geometry/shapes';
import { ProblemError } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import type { Point } from '../../problem/shapes';
import { formatPoint, formatQuantity } from '../../problem/wording';
import { Classifier, NO_KIND } from '../selection/classifier';
import type { Scene } from '../selection/places';
import { OUTSIDE } from '../triangles/outline';
import { windowAround } from './guides';
import { layOut, type Layout } from './layout';

export interface Survey extends Scene {
  /** The ways in which the domain is layered, the likeliest first. */
  frames: Frame[];
  /** Its corners, and the extreme points of its curves. */
  corners: Point[];
  layout: Layout;
}

/** Undefined for a solid that is not layered along any axis. `blur` is the least relative tolerance. */
export function surveyOf(problem: Problem, blur: number): Survey | undefined {
  const { shape, source } = problem.domain;
  const bounds = shapeBox(shape);
  if (bounds.low.some((start, axis) => !(start < bounds.high[axis]))) throw emptyDomain(problem);
  const toleranceOf = (box: Box): number => Math.max(toleranceIn(box), blur * sizeOf(box));
  const tolerance = toleranceOf(bounds);
  if (!(tolerance < 1e-5 * sizeOf(bounds))) {
    const message =
      `The body is only ${formatQuantity(sizeOf(bounds), problem.lengthUnit)} across, too little ` +
      `for coordinates as large as ${formatPoint(bounds.high, problem.lengthUnit)} to resolve. ` +
      'Draw it nearer to the origin.';
    throw new ProblemError('unmeshable', message, source);
  }

  const candidates = problem.dimension === 2 ? [undefined] : [2, 0, 1];
  const layerings = candidates.flatMap((axis) => {
    const frame = new Frame(axis);
    const traces = frame.tracesOf(shape, frame.flattenBox(windowAround(bounds)), tolerance);
    return traces ? [{ ...traces, frame, selections: [], breaks: [], unfollowed: 0 }] : [];
  });
  if (layerings.length === 0) return undefined;

  const classifier = new Classifier({ ...problem, materials: [] }, [], { bounds, tolerance });
  const layout = layOut(shape, layerings[0], [], classifier);
  const corners = cornersOf(layout);
  if (corners.length === 0) throw emptyDomain(problem);
  const box = boxAround(corners);
  const frames = layerings.map(({ frame }) => frame);
  return { frames, corners, layout, bounds: box, tolerance: toleranceOf(box) };
}

function emptyDomain({ domain }: Problem): ProblemError {
  const message =
    'Nothing is left of the domain: a difference takes all of it away, the shapes of an ' +
    'intersection do not overlap, or it is too thin to tell from a line.';
  return new ProblemError('invalid-shape', message, domain.source);
}

function cornersOf({ frame, nodes, lines, columns, heights }: Layout): Point[] {
  return lines.flatMap((line) => {
    const points = [
      nodes[line.start],
      nodes[line.end],
      ...landmarksOn(line).map((t) => line.curve.at(t)),
    ];
    const beside = line.zones.filter((zone) => zone !== OUTSIDE).map((zone) => columns[zone].cells);
    const levels = heights.filter((_, level) =>
      beside.some((cells) => [cells[level - 1], cells[level]].some((kind) => kind > NO_KIND)),
    );
    return [...new Set(levels)].flatMap((height) =>
      points.map((point) => frame.lift(point, height)),
    );
  });
}
