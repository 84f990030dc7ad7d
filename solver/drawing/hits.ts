// Finds the point of a picture's body that shows at a place on the screen.
import type { Vector } from '../problem/views';
import { projectAll, type Camera } from './camera';
import { restingPlace, type Layer, type Picture } from './picture';
import { heightAbove, plus, ZERO } from './space';

/** Pixels right of the middle of the picture and above it. */
export type Pointer = [number, number];

export interface Hit {
  /** In the body at rest. */
  point: Vector;
  /** Interpolated between the corners of the drawn triangle. */
  value?: number;
  region: number;
  patch: number;
  /** In pixels towards the viewer. */
  depth: number;
}

export function hitFinder({ layers }: Picture, camera: Camera): (at: Pointer) => Hit | undefined {
  const screens = layers.map(({ surface, placed }) => projectAll(camera, surface.origin, placed));
  return (pointer) =>
    layers
      .flatMap((layer, index) => hitsOn(layer, screens[index], pointer))
      .sort((a, b) => b.depth - a.depth)[0];
}

function hitsOn(layer: Layer, screen: Float32Array, [x, y]: Pointer): Hit[] {
  const { triangles, values, regions, patches } = layer.surface;
  const areaTo = (from: number, to: number): number =>
    (screen[3 * from] - x) * (screen[3 * to + 1] - y) -
    (screen[3 * from + 1] - y) * (screen[3 * to] - x);

  const hits: Hit[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const a = areaTo(triangles[at + 1], triangles[at + 2]);
    const b = areaTo(triangles[at + 2], triangles[at]);
    if (a * b < 0) continue;
    const c = areaTo(triangles[at], triangles[at + 1]);
    if (a * c < 0 || b * c < 0 || a + b + c === 0) continue;

    const corners = Array.from(triangles.subarray(at, at + 3));
    const weights = [a, b, c].map((area) => area / (a + b + c));
    const mean = (valueAt: (corner: number) => number): number =>
      corners.reduce((sum, corner, index) => sum + weights[index] * valueAt(corner), 0);
    const point = corners.reduce(
      (sum, corner, index) => plus(sum, restingPlace(layer, corner), weights[index]),
      ZERO,
    );
    if (layer.plane && heightAbove(layer.plane, point) > 0) continue;
    hits.push({
      point,
      value: values && mean((corner) => values[corner]),
      region: regions[corners[0]],
      patch: patches[corners[0]],
      depth: mean((corner) => screen[3 * corner + 2]),
    });
  }
  return hits;
}
