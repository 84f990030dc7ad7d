// Finds what lies under the pointer. Places on the screen are in the camera's pixels.
import { projection, type Camera } from '../../../../solver/drawing/camera';
import { GLYPH_REACH } from '../../../../solver/drawing/glyphs';
import { hitFinder, type Hit, type Pointer } from '../../../../solver/drawing/hits';
import { isCutAway, restingPlace, segmentOf } from '../../../../solver/drawing/picture';
import type { Picture } from '../../../../solver/drawing/picture';
import { distanceToSegment, minus, normalised, plus } from '../../../../solver/drawing/space';
import type { Part, Vector } from '../../../../solver/problem/views';

/** How close, in pixels, the pointer must come to a line. */
const REACH = 7;

export class Picker {
  private readonly project: (point: Vector) => Vector;
  /** The nearest point of the body. */
  readonly hit: (pointer: Pointer) => Hit | undefined;

  constructor(
    readonly picture: Picture,
    readonly camera: Camera,
  ) {
    this.project = projection(camera);
    this.hit = hitFinder(picture, camera);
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
    const { parts, dimension, isShell } = this.picture.model;
    const find = (kind: Part['kind'], test: (part: Part) => boolean): Part | undefined =>
      parts.findLast((part) => part.kind === kind && test(part));
    const hit = this.hit(pointer);
    const patches = dimension === 3 && !isShell ? [hit?.patch] : this.patchesNear(pointer);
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
}

function gapTo([x, y]: Pointer, polyline: Vector[]): number {
  const flat = polyline.map(([x, y]): Vector => [x, y, 0]);
  const gaps = flat.slice(1).map((to, index) => distanceToSegment([x, y, 0], flat[index], to));
  return Math.min(...gaps);
}
