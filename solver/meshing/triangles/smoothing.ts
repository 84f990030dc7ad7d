import { OUTSIDE } from './outline';
import { next, NONE, previous, triangleOf, type Triangulation } from './triangulation';

/** Moves each free vertex to the mean of its neighbours, if that raises the least angle there. */
export function smooth(triangles: Triangulation): void {
  const { outline, origins, twins, zones } = triangles;
  const xy = outline.coordinates;
  const leaving = new Int32Array(outline.vertexCount).fill(NONE);
  for (let edge = 0; edge < 3 * triangles.count; edge++) {
    if (zones[triangleOf(edge)] !== OUTSIDE) leaving[origins[edge]] = edge;
  }

  const ring: number[] = [];
  leaving.forEach((first, vertex) => {
    if (first === NONE || outline.isFixed(vertex)) return;
    let x = 0;
    let y = 0;
    let edge = first;
    ring.length = 0;
    do {
      const neighbour = origins[next(edge)];
      ring.push(neighbour);
      x += xy[2 * neighbour];
      y += xy[2 * neighbour + 1];
      edge = twins[previous(edge)];
    } while (edge !== first);
    x /= ring.length;
    y /= ring.length;
    if (leastSine(xy, ring, x, y) > leastSine(xy, ring, xy[2 * vertex], xy[2 * vertex + 1])) {
      xy[2 * vertex] = x;
      xy[2 * vertex + 1] = y;
    }
  });
  triangles.legaliseAll();
}

/** Of the angles in the fan from a point to a ring of vertices. Negative if the fan folds. */
function leastSine(xy: Float64Array, ring: number[], x: number, y: number): number {
  let least = Infinity;
  let ax = xy[2 * ring[ring.length - 1]] - x;
  let ay = xy[2 * ring[ring.length - 1] + 1] - y;
  for (const vertex of ring) {
    const bx = xy[2 * vertex] - x;
    const by = xy[2 * vertex + 1] - y;
    const a = ax * ax + ay * ay;
    const b = bx * bx + by * by;
    const c = (ax - bx) ** 2 + (ay - by) ** 2;
    least = Math.min(least, (ax * by - ay * bx) / Math.sqrt(Math.max(a * b, b * c, c * a)));
    ax = bx;
    ay = by;
  }
  return least;
}
