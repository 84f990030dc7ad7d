// Supports and loads that a solid hides, as in a bore or on its far side, shine through it.
import { projection, type Camera } from './camera';
import { drawGlyph, glyphColour } from './glyphs';
import { isCutAway, type Picture } from './picture';
import { Sketch } from './sketch';

export const HIDDEN_OPACITY = 0.4;

/** To be drawn faintly, and only where the body covers it. The glyphs of regions would fill it. */
export function hiddenGlyphsOf(picture: Picture, camera: Camera): Sketch {
  const sketch = new Sketch();
  const { dimension, isShell, parts } = picture.model;
  if (dimension < 3 || isShell) return sketch;
  const project = projection(camera);
  for (const glyph of parts.flatMap(({ regions, glyphs }) => (regions.length > 0 ? [] : glyphs))) {
    if (isCutAway(picture, glyph.at)) continue;
    sketch.setColour(glyphColour(glyph.kind));
    drawGlyph(sketch, glyph, project);
  }
  return sketch;
}
