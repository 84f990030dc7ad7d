// The symbols of supports and loads. They keep their size on the screen at any zoom.
import type { Glyph, GlyphKind, Vector } from '../problem/views';
import { LOAD_COLOUR, SUPPORT_COLOUR } from './colours';
import type { Sketch } from './sketch';
import { length, minus, normalised, plus } from './space';

/** In pixels: the longest arrow, and so the room that glyphs need around a body. */
export const GLYPH_REACH = 34;

const STROKE = 1.6;
const SUPPORTS: GlyphKind[] = ['clamp', 'hinge', 'roller', 'spring', 'value', 'tie'];

/** Pixels along the glyph's reach and across it. */
type Place = [number, number];

interface Pen {
  fill(...polygon: Place[]): void;
  stroke(...polyline: Place[]): void;
}

function arrow(pen: Pen, tail: number, tip: number): void {
  const head = Math.sign(tip - tail) * Math.min(9, Math.abs(tip - tail));
  pen.stroke([tail, 0], [tip - head, 0]);
  pen.fill([tip, 0], [tip - head, 0.42 * head], [tip - head, -0.42 * head]);
}

function wave(count: number, place: (index: number) => Place): Place[] {
  return Array.from({ length: count }, (_, index) => place(index));
}

const SYMBOLS: Record<GlyphKind, (pen: Pen, size: number) => void> = {
  clamp: (pen) => {
    pen.fill([0, 0], [10, 6], [10, -6]);
    pen.fill([10, -8], [13, -8], [13, 8], [10, 8]);
  },
  hinge: (pen) => pen.fill([0, 0], [10, 6], [10, -6]),
  roller: (pen) => {
    pen.stroke([1, 0], [10, 5.5], [10, -5.5], [1, 0]);
    pen.stroke([13.5, -7], [13.5, 7]);
  },
  spring: (pen) => {
    pen.stroke([0, 0], [4, 0], ...wave(4, (turn) => [5.5 + 3 * turn, turn % 2 ? 4 : -4]), [16, 0]);
    pen.stroke([16, 0], [20, 0]);
    pen.stroke([20, -6], [20, 6]);
  },
  value: (pen) => pen.fill([1, -4], [9, -4], [9, 4], [1, 4]),
  tie: (pen) => pen.stroke([1, 0], [6, 5], [11, 0], [6, -5], [1, 0]),
  push: (pen, size) => arrow(pen, GLYPH_REACH * size, 0),
  pull: (pen, size) => arrow(pen, 0, GLYPH_REACH * size),
  transfer: (pen) => pen.stroke(...wave(17, (at) => [2 + 1.25 * at, 2.5 * Math.sin(0.8 * at)])),
  source: (pen) => {
    pen.stroke([-4, 0], [4, 0]);
    pen.stroke([0, -4], [0, 4]);
  },
  sink: (pen) => pen.stroke([-4, 0], [4, 0]),
};

export function glyphColour(kind: GlyphKind): string {
  return SUPPORTS.includes(kind) ? SUPPORT_COLOUR : LOAD_COLOUR;
}

export function drawGlyph(sketch: Sketch, glyph: Glyph, project: (at: Vector) => Vector): void {
  const anchor = project(glyph.at);
  const along = normalised(minus(project(plus(glyph.at, glyph.reach)), anchor));
  const across = normalised([-along[1], along[0], 0]);
  const place = ([a, b]: Place): Vector => plus(plus(anchor, along, a), across, b);
  const pen: Pen = {
    fill: (...polygon) => sketch.fill(polygon.map(place)),
    stroke: (...polyline) => sketch.stroke(polyline.map(place), STROKE),
  };
  const isSeenEndOn = Math.hypot(along[0], along[1]) < 0.15;
  if (isSeenEndOn) sketch.dot(anchor, 2.5);
  else SYMBOLS[glyph.kind](pen, length(glyph.reach));
}
