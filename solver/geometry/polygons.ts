import type { Point } from '../problem/shapes';
import { arrange } from './arrangement';
import { boxAround, toleranceIn } from './box';
import { Segment } from './curves';
import { toVector } from './shapes';
import { distance, type Vector } from './vector';

/** A place where the outline of a polygon meets itself. A corner may be given twice in a row. */
export function selfContact(corners: Point[]): Vector | undefined {
  const tolerance = toleranceIn(boxAround(corners));
  const points = corners
    .map(toVector)
    .filter((point, i, all) => distance(point, all[(i + 1) % all.length]) > 2 * tolerance);
  if (points.length < 3) return toVector(corners[0]);
  const sides = points.map((point, i) => new Segment(point, points[(i + 1) % points.length]));
  const { nodes, arcs } = arrange(sides, [], tolerance);
  const degrees = nodes.map(() => 0);
  for (const { start, end } of arcs) {
    degrees[start]++;
    degrees[end]++;
  }
  return nodes.find((_, node) => degrees[node] !== 2);
}
