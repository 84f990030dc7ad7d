// What a picture holds, whichever renderer draws it.
import type { Box, Legend, Model, Plane, Subject, Surface, Vector } from '../problem/views';
import { formatNumber, inUnit } from '../problem/wording';
import { projectAll, projection, type Camera } from './camera';
import { materialShade, materialTable, type ColourScale } from './colours';
import { drawGlyph, glyphColour } from './glyphs';
import { Sketch } from './sketch';
import {
  between,
  boxAround,
  cornersOf,
  diagonalOf,
  dot,
  heightAbove,
  normalised,
  plus,
  vectorAt,
} from './space';
import { roundDown } from './ticks';

/** A surface, ready to draw. */
export interface Layer {
  surface: Surface;
  /** The positions after deformation. */
  placed: Float32Array;
  /** For each point, where its colour lies in the picture's table. */
  shades: Float32Array;
  /** Cuts the body as it is at rest, so that the same material shows at any deformation. */
  plane?: Plane;
}

export interface Picture {
  model: Model;
  layers: Layer[];
  table: Uint8Array;
  /** Absent in a picture of the materials. */
  scale?: ColourScale;
  plane?: Plane;
  /** The factor on the displacements. */
  deformation: number;
}

export interface Scenery {
  model: Model;
  surface: Surface;
  cut?: { plane: Plane; section: Surface };
  /** Both are absent for the model. */
  subject?: Subject;
  legend?: Legend;
}

export const OUTLINE_COLOUR = '#20242b';
const FIELD_LINE_COLOUR = '#14161c';
const AT_REST_COLOUR = '#8a8f98';
/** Towards the lamp, in the camera's axes. */
export const LIGHT = normalised([-0.3, 0.55, 0.78]);
/** The brightness of a face that the lamp only grazes. */
export const AMBIENT = 0.58;

export function composePicture(
  { model, surface, cut }: Scenery,
  scale?: ColourScale,
  deformation = 0,
): Picture {
  const layer = (surface: Surface, plane?: Plane): Layer => ({
    surface,
    plane,
    placed: deformed(surface, deformation),
    shades: shadesOf(surface, model, scale),
  });
  const layers = cut ? [layer(surface, cut.plane), layer(cut.section)] : [layer(surface)];
  const table = scale?.table ?? materialTable();
  return { model, layers, table, scale, plane: cut?.plane, deformation };
}

function deformed({ positions, displacements }: Surface, factor: number): Float32Array {
  if (!displacements || factor === 0) return positions;
  return positions.map((position, index) => position + factor * displacements[index]);
}

function shadesOf({ values, regions }: Surface, model: Model, scale?: ColourScale): Float32Array {
  return new Float32Array(regions.length).map((_, point) =>
    scale && values
      ? scale.shadeOf(values[point])
      : materialShade(model.regionMaterials[regions[point]]),
  );
}

export function restingPlace({ surface }: Layer, point: number): Vector {
  return plus(surface.origin, vectorAt(surface.positions, point));
}

function placeOf(layer: Layer, point: number): Vector {
  return plus(layer.surface.origin, vectorAt(layer.placed, point));
}

/** Holds the body both at rest and deformed. */
export function boundsOf({ model, layers: [layer], deformation }: Picture): Box {
  if (deformation === 0) return model.bounds;
  // A shell may bulge far between edges that do not move.
  const points = model.isShell ? layer.surface.regions.keys() : layer.surface.outline;
  const places = Array.from(points, (point) => placeOf(layer, point));
  return boxAround([...cornersOf(model.bounds), ...places]);
}

/** For each point its height above the layer's plane, as a share of the body's size. */
export function heightsOf({ surface, plane }: Layer, model: Model): Float32Array {
  const heights = new Float32Array(surface.regions.length);
  if (!plane) return heights;
  const base = heightAbove(plane, surface.origin);
  const size = diagonalOf(model.bounds);
  return heights.map((_, point) => {
    return (base + dot(plane.normal, vectorAt(surface.positions, point))) / size;
  });
}

export function isCutAway({ plane }: Picture, point: Vector): boolean {
  return plane !== undefined && heightAbove(plane, point) > 0;
}

/** What the layer's plane leaves of the line between two of its points. */
export function segmentOf(layer: Layer, from: number, to: number): Vector[] {
  const ends = [placeOf(layer, from), placeOf(layer, to)];
  const { plane } = layer;
  if (!plane) return ends;
  const [a, b] = [from, to].map((point) => heightAbove(plane, restingPlace(layer, point)));
  if (a > 0 && b > 0) return [];
  const crossing = between(ends[0], ends[1], a / (a - b));
  return [a > 0 ? crossing : ends[0], b > 0 ? crossing : ends[1]];
}

export function sketchOutline(sketch: Sketch, picture: Picture, camera: Camera, width = 1.2): void {
  const project = projection(camera);
  for (const layer of picture.layers) {
    const { outline } = layer.surface;
    for (let at = 0; at < outline.length; at += 2) {
      sketch.stroke(segmentOf(layer, outline[at], outline[at + 1]).map(project), width);
    }
  }
}

function sketchFieldLines(sketch: Sketch, { layers }: Picture, camera: Camera): void {
  const { origin, fieldLines } = layers[0].surface;
  if (!fieldLines) return;
  const ends = projectAll(camera, origin, fieldLines);
  sketch.setColour(FIELD_LINE_COLOUR);
  for (let end = 0; 3 * end < ends.length; end += 2) {
    sketch.stroke([vectorAt(ends, end), vectorAt(ends, end + 1)], 0.6);
  }
}

/** The outline, also of the body at rest, and perhaps the supports and loads. */
export function sketchOf(
  picture: Picture,
  camera: Camera,
  style: { outline: string; showsGlyphs: boolean },
): Sketch {
  const sketch = new Sketch();
  if (picture.deformation !== 0) {
    const atRest = picture.layers.map((layer) => ({ ...layer, placed: layer.surface.positions }));
    sketch.setColour(AT_REST_COLOUR);
    sketchOutline(sketch, { ...picture, layers: atRest }, camera, 0.8);
  }
  sketchFieldLines(sketch, picture, camera);
  sketch.setColour(style.outline);
  sketchOutline(sketch, picture, camera);
  if (!style.showsGlyphs) return sketch;

  const project = projection(camera);
  // The glyphs of a region would be strewn all over a field.
  const parts = picture.model.parts.filter((part) => !picture.scale || part.regions.length === 0);
  for (const glyph of parts.flatMap((part) => part.glyphs)) {
    if (isCutAway(picture, glyph.at)) continue;
    sketch.setColour(glyphColour(glyph.kind));
    drawGlyph(sketch, glyph, project);
  }
  return sketch;
}

const LONGEST_RULER = 90;

/** A round length, to show the picture's scale by. */
export function rulerOf({ model }: Picture, camera: Camera): { pixels: number; text: string } {
  const pixel = inUnit(camera.pixel, model.lengthUnit);
  const length = roundDown(LONGEST_RULER * pixel);
  return {
    pixels: length / pixel,
    text: `${formatNumber(length)} ${model.lengthUnit?.name ?? ''}`,
  };
}
