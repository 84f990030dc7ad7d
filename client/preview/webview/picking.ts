// Finds what lies under the pointer. Places on the screen are in the camera's pixels.
import { projectAll, projection, type Camera } from '../../../solver/drawing/camera';
import { GLYPH_REACH } from '../../../solver/drawing/glyphs';
import { isCutAway, restingPlace, segmentOf } from '../../../solver/drawing/picture';
import type { Layer, Picture } from '../../../solver/drawing/picture';
import { distanceToSegment, minus, normalised, plus, ZERO } from '../../../solver/drawing/space';
import type { Part, Vector } from '../../../solver/problem/views';

export type Pointer = [number, number];

export interface Hit {
  /** In the body at rest. */
  point: Vector;
  /** Interpolated between the corners of the drawn triangle. */
  value?: number;
  region: number;
  patch: number;
  depth: number;
}

/** How close, in pixels, the pointer must come to a line. */
const REACH = 7;

export class Picker {
  private readonly project: (point: Vector) => Vector;
  private readonly projected: Float32Array[];

  constructor(
    readonly picture: Picture,
    readonly camera: Camera,
  ) {
    this.project = projection(camera);
    this.projected = picture.layers.map(({ surface, placed }) =>
      projectAll(camera, surface.origin, placed),
    );
  }

  /** The nearest point of the body. */
  hit(pointer: Pointer): Hit | undefined {
    return this.picture.layers
      .flatMap((layer, index) => this.hitsOn(layer, this.projected[index], pointer))
      .sort((a, b) => b.depth - a.depth)[0];
  }

  /** The place at rest of the visible point of the outline that is near the pointer. */
  outlinePoint(pointer: Pointer): Vector | undefined {
    const depth = this.hit(pointer)?.depth ?? -Infinity;
    let nearest: { gap: number; point?: Vector } = { gap: REACH };
    const [layer] = this.picture.layers;
    const { outline } = layer.surface;
    for (let at = 0; at < outline.length; at += 2) {
      const segment = segmentOf(layer, outline[at], outline[at + 1]).map(this.project);
      const gap = gapTo(pointer, segment);
      if (gap < nearest.gap && Math.max(segment[0][2], segment[1][2]) > depth - 4 * REACH) {
        const [from, to] = [restingPlace(layer, outline[at]), restingPlace(layer, outline[at + 1])];
        nearest = { gap, point: plus(from, minus(to, from), 0.5) };
      }
    }
    return nearest.point;
  }

  /** The part of the text that a click should lead to. Later statements win, as in the problem. */
  part(pointer: Pointer, showsGlyphs: boolean): Part | undefined {
    const { parts, dimension } = this.picture.model;
    const find = (kind: Part['kind'], test: (part: Part) => boolean): Part | undefined =>
      parts.findLast((part) => part.kind === kind && test(part));
    const hit = this.hit(pointer);
    const patches = dimension === 3 ? [hit?.patch] : this.patchesNear(pointer);
    const isNear = (curve: Vector[]): boolean => gapTo(pointer, curve.map(this.project)) < REACH;
    const isOnEdge = dimension === 2 && this.outlinePoint(pointer) !== undefined;
    return (
      find('condition', (part) => part.patches.some((patch) => patches.includes(patch))) ??
      find('condition', (part) => showsGlyphs && this.touchesGlyph(part, pointer, hit)) ??
      find('shape', (part) => isOnEdge && part.curves.some(isNear)) ??
      find('material', (part) => hit !== undefined && part.regions.includes(hit.region)) ??
      (hit && parts.find((part) => part.kind === 'shape'))
    );
  }

  private touchesGlyph({ glyphs }: Part, pointer: Pointer, hit: Hit | undefined): boolean {
    if (this.picture.deformation !== 0) return false;
    return glyphs.some(({ kind, at, reach }) => {
      const anchor = this.project(at);
      const along = normalised(minus(this.project(plus(at, reach)), anchor));
      const end = plus(anchor, along, kind === 'push' || kind === 'pull' ? GLYPH_REACH : 10);
      const isHidden = isCutAway(this.picture, at) || (hit && hit.depth > anchor[2] + 2 * REACH);
      return !isHidden && gapTo(pointer, [anchor, end]) < REACH;
    });
  }

  private patchesNear(pointer: Pointer): number[] {
    const [layer] = this.picture.layers;
    const { patchLines } = layer.surface;
    let nearest = { gap: REACH, patches: [] as number[] };
    for (let at = 0; at < patchLines.length; at += 3) {
      const [from, to, patch] = patchLines.subarray(at, at + 3);
      const gap = gapTo(pointer, segmentOf(layer, from, to).map(this.project));
      // An inner line has a patch on either side.
      if (gap < nearest.gap - 0.1) nearest = { gap, patches: [patch] };
      else if (gap < nearest.gap + 0.1) nearest.patches.push(patch);
    }
    return nearest.patches;
  }

  private hitsOn(layer: Layer, screen: Float32Array, [x, y]: Pointer): Hit[] {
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
      if (layer.plane && isCutAway(this.picture, point)) continue;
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
}

function gapTo([x, y]: Pointer, polyline: Vector[]): number {
  const flat = polyline.map(([x, y]): Vector => [x, y, 0]);
  const gaps = flat.slice(1).map((to, index) => distanceToSegment([x, y, 0], flat[index], to));
  return Math.min(...gaps);
}
