// A picture with its colour bar and labels, as SVG.
import { axesOf, fitted, homeDirection, projection } from '../../solver/drawing/camera';
import type { Camera, Viewport } from '../../solver/drawing/camera';
import type { ColourScale } from '../../solver/drawing/colours';
import { HIDDEN_OPACITY, hiddenGlyphsOf } from '../../solver/drawing/hidden-glyphs';
import { hasGlyphs, type Look } from '../../solver/drawing/look';
import { markersOf } from '../../solver/drawing/markers';
import { boundsOf, OUTLINE_COLOUR, rulerOf } from '../../solver/drawing/picture';
import { segmentOf, sketchOf, type Picture } from '../../solver/drawing/picture';
import { Sketch } from '../../solver/drawing/sketch';
import { AXES, clamp, cornersOf, dot } from '../../solver/drawing/space';
import { COORDINATES } from '../../solver/problem/expression';
import { markup, type Markup } from './markup';
import { encodePng } from './png';
import { Raster } from './raster';

/** Pixels of the image to one of the drawing. */
export const SHARPNESS = 2;
const FONT = "'DejaVu Sans', system-ui, sans-serif";

export const WIDTH = 800;
const MARGINS = { left: 50, right: 150, top: 84, bottom: 64 };
const LEADER = 18;
const BAR = { left: WIDTH - 100, width: 14, steps: 256 };

export interface Caption {
  title: string;
  subtitle: string;
  /** Why the picture must not be taken for the answer. */
  warning?: string;
}

export function figureOf(picture: Picture, look: Look, caption: Caption): Markup {
  const { camera, viewport } = frame(picture, look);
  const { width, height } = viewport;
  const image = rasterOf(picture, look, camera, viewport).toString('base64');
  const drawing = markup`<image width="${width}" height="${height}" href="data:image/png;base64,${image}"/>
${picture.scale && colourBar(picture.scale, height)}
${look.showsMarkers && markers(picture, camera, viewport)}
${bearings(picture, camera, height)}`;
  return captioned(drawing, height, caption);
}

export function captioned(drawing: Markup, height: number, caption: Caption): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}"
  viewBox="0 0 ${WIDTH} ${height}" font-family="${FONT}" font-size="11" fill="${OUTLINE_COLOUR}"
  role="img" aria-label="${caption.title}">
${drawing}
<text x="16" y="24" font-size="14">${caption.title}</text>
<text x="16" y="41" fill="#667">${caption.subtitle}</text>
${caption.warning && warning(caption.warning)}
</svg>`;
}

/** As tall as the body needs, within reason. */
function frame(picture: Picture, look: Look): { camera: Camera; viewport: Viewport } {
  const { dimension } = picture.model;
  const direction = (dimension === 3 && look.direction) || homeDirection(dimension);
  const bounds = boundsOf(picture);
  const roomy = fitted(direction, bounds, { width: WIDTH, height: 620 }, MARGINS);
  const heights = cornersOf(bounds).map((corner) => projection(roomy)(corner)[1]);
  const needed = Math.max(...heights) - Math.min(...heights) + MARGINS.top + MARGINS.bottom;
  const viewport = { width: WIDTH, height: clamp(Math.ceil(needed), 340, 620) };
  return { camera: fitted(direction, bounds, viewport, MARGINS), viewport };
}

function rasterOf(picture: Picture, look: Look, camera: Camera, viewport: Viewport): Buffer {
  const raster = new Raster(viewport, SHARPNESS);
  raster.drawBody(picture, camera);
  if (look.showsMesh) raster.shadeWith(meshSketch(picture, camera), 0.55);
  const showsGlyphs = hasGlyphs(picture, look);
  if (showsGlyphs) raster.drawHidden(hiddenGlyphsOf(picture, camera), HIDDEN_OPACITY);
  raster.drawSketch(sketchOf(picture, camera, { outline: OUTLINE_COLOUR, showsGlyphs }));
  return encodePng(raster.image());
}

function meshSketch({ layers }: Picture, camera: Camera): Sketch {
  const sketch = new Sketch();
  const project = projection(camera);
  for (const layer of layers) {
    const { meshLines } = layer.surface;
    for (let at = 0; at < meshLines.length; at += 2) {
      sketch.stroke(segmentOf(layer, meshLines[at], meshLines[at + 1]).map(project), 0.5);
    }
  }
  return sketch;
}

function warning(text: string): Markup {
  const width = 20 + 7.2 * text.length;
  return markup`<rect x="${WIDTH - 12 - width}" y="8" width="${width}" height="23" rx="4" fill="#c62828"/>
<text x="${WIDTH - 12 - width / 2}" y="24" font-size="12" fill="#fff" text-anchor="middle">${text}</text>`;
}

function colourBar(scale: ColourScale, figureHeight: number): Markup {
  const { left, width, steps } = BAR;
  const length = Math.min(280, figureHeight - 160);
  const bottom = (figureHeight + length) / 2 + 24;
  const top = bottom - length;
  const stops = Array.from({ length: steps }, (_, step) => {
    const offset = String((step + 0.5) / steps);
    return markup`<stop offset="${offset}" stop-color="${scale.colourAt(Number(offset))}"/>`;
  });
  const values = scale.isConstant ? [scale.high] : [scale.low, ...scale.ticks(9), scale.high];
  const ticks = values.map((value) => {
    const y = bottom - length * scale.shadeOf(value);
    return markup`<text x="${left + width + 6}" y="${y + 4}">${scale.format(value)}</text>`;
  });
  const [below, above] = scale.overflows;
  const arrowhead = (y: number, tip: number, shade: number): Markup =>
    markup`<path d="M${left} ${y}h${width}l${-width / 2} ${tip}z" fill="${scale.colourAt(shade)}"/>`;
  return markup`<linearGradient id="bar" x1="0" y1="1" x2="0" y2="0">${stops}</linearGradient>
<text x="${left}" y="${top - 32}" font-size="12">${scale.legend.field}</text>
<text x="${left}" y="${top - 17}" fill="#667">${scale.legend.unit}</text>
<rect x="${left}" y="${top}" width="${width}" height="${length}" fill="url(#bar)"/>
${above && arrowhead(top - 1, -10, 1)}${below && arrowhead(bottom + 1, 10, 0)}${ticks}`;
}

function markers(picture: Picture, camera: Camera, { width, height }: Viewport): Markup[] {
  return markersOf(picture, camera).map(({ text, at, isHidden, isLower }) => {
    const [x, y] = [width / 2 + at[0], height / 2 - at[1]];
    const size = 10 + 6.5 * text.length;
    const across = x + LEADER + size < BAR.left - 8 ? LEADER : -LEADER;
    const down = isLower ? LEADER : -LEADER;
    const [left, top] = [x + across - (across < 0 ? size : 0), y + down - (down < 0 ? 18 : 0)];
    return markup`<path d="M${x} ${y}l${1.1 * across} ${1.1 * down}" stroke="#556"/>
<circle cx="${x}" cy="${y}" r="3.5" fill="#fff" stroke="${OUTLINE_COLOUR}" stroke-width="1.5"
  stroke-dasharray="${isHidden ? '1.5' : 'none'}"/>
<rect x="${left}" y="${top}" width="${size}" height="18" rx="4" fill="#fff" stroke="#bbc"/>
<text x="${left + size / 2}" y="${top + 13}" text-anchor="middle">${text}</text>`;
  });
}

/** The axes and a ruler. */
function bearings(picture: Picture, camera: Camera, height: number): Markup {
  const [right, up] = axesOf(camera);
  const { dimension } = picture.model;
  const [left, base] = dimension === 3 ? [36, height - 32] : [18, height - 16];
  const axes = AXES.slice(0, dimension).map((axis, index) => {
    const [x, y] = [dot(axis, right), -dot(axis, up)];
    const reach = 20 + 7 / Math.hypot(x, y);
    return (
      Math.hypot(x, y) > 0.15 &&
      markup`<path d="M${left} ${base}l${20 * x} ${20 * y}" stroke="#667"/>
<text x="${left + reach * x}" y="${base + reach * y + 3}">${COORDINATES[index]}</text>`
    );
  });
  const { pixels, text } = rulerOf(picture, camera);
  return markup`<g fill="#667" font-size="10" text-anchor="middle">${axes}
<path d="M84 ${height - 16}h${pixels}" stroke="#667"/>
<text x="${84 + pixels / 2}" y="${height - 21}">${text}</text></g>`;
}
