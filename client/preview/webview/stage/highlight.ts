// Shows what the text under the editor's cursor stands for.
import type { Excerpt, Position, PreviewState } from '../../../../server/protocol-preview';
import { projection, type Camera } from '../../../../solver/drawing/camera';
import { segmentOf, sketchOutline, type Picture } from '../../../../solver/drawing/picture';
import type { Sketch } from '../../../../solver/drawing/sketch';
import type { Model, Part } from '../../../../solver/problem/views';
import { HIGHLIGHT_COLOUR } from '../theme';

function compare(a: Position, b: Position): number {
  return a.line - b.line || a.character - b.character;
}

/** The innermost part around the cursor, or else the first that starts on its line. */
export function partAt(
  model: Model,
  excerpts: PreviewState['excerpts'],
  cursor: Position,
): Part | undefined {
  const located = model.parts
    .flatMap((part) => {
      const excerpt: Excerpt | undefined = excerpts[part.source];
      return excerpt ? [{ part, ...excerpt.range }] : [];
    })
    .sort((a, b) => compare(a.start, b.start) || compare(b.end, a.end));
  const around = located.findLast(
    ({ start, end }) => compare(start, cursor) <= 0 && compare(cursor, end) <= 0,
  );
  return (around ?? located.find(({ start }) => start.line === cursor.line))?.part;
}

/** Hatching all of a field would hide it for as long as one edits its material. */
export function isHatched(part: Part, { model, scale }: Picture): boolean {
  return !scale || part.regions.length < model.regionMaterials.length;
}

export function sketchHighlight(
  sketch: Sketch,
  part: Part,
  picture: Picture,
  camera: Camera,
): void {
  const project = projection(camera);
  sketch.setColour(HIGHLIGHT_COLOUR);
  if (!isHatched(part, picture)) sketchOutline(sketch, picture, camera, 2);
  for (const curve of part.curves) sketch.stroke(curve.map(project), 2.5);
  for (const point of part.points) sketch.dot(project(point), 5);

  const [layer] = picture.layers;
  const { patchLines } = layer.surface;
  const patches = new Set(part.patches);
  for (let at = 0; at < patchLines.length; at += 3) {
    if (!patches.has(patchLines[at + 2])) continue;
    sketch.stroke(segmentOf(layer, patchLines[at], patchLines[at + 1]).map(project), 4);
  }
}
