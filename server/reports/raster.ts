// Draws a picture without a graphics card: triangles into a depth buffer, as the preview's shaders do.
import { projectAll, type Camera, type Viewport } from '../../solver/drawing/camera';
import { TABLE_SIZE, type Colour } from '../../solver/drawing/colours';
import { AMBIENT, heightsOf, LIGHT, type Layer, type Picture } from '../../solver/drawing/picture';
import type { Sketch } from '../../solver/drawing/sketch';
import {
  between,
  clamp,
  cross,
  dot,
  minus,
  normalised,
  vectorAt,
} from '../../solver/drawing/space';

/** Called for each pixel of a triangle with the weights of its corners. */
type Shader = (pixel: number, a: number, b: number, c: number, depth: number) => void;

/** Samples along each side of a pixel of the image. */
const SAMPLES = 2;
/** Marks a sample, above its three colours, as lying under a mesh line. */
const DARKENED = 1 << 24;
/** The same for one that something hidden shines through. */
const TINTED = 1 << 25;

function packed(red: number, green: number, blue: number, brightness = 1): number {
  return (brightness * red) | ((brightness * green) << 8) | ((brightness * blue) << 16);
}

function unpacked(colour: number): Colour {
  return [colour & 255, (colour >> 8) & 255, (colour >> 16) & 255];
}

export class Raster {
  private readonly width: number;
  private readonly height: number;
  /** A `packed` colour for each sample, from the top left. */
  private readonly colours: Int32Array;
  private readonly depths: Float32Array;

  /** `scale` pixels of the image make one of the camera's. */
  constructor(
    viewport: Viewport,
    private readonly scale: number,
  ) {
    this.width = viewport.width * scale * SAMPLES;
    this.height = viewport.height * scale * SAMPLES;
    this.colours = new Int32Array(this.width * this.height).fill(packed(255, 255, 255));
    this.depths = new Float32Array(this.width * this.height).fill(-Infinity);
  }

  drawBody(picture: Picture, camera: Camera): void {
    for (const layer of picture.layers) this.drawLayer(layer, picture, camera);
  }

  drawSketch({ corners, colours }: Sketch): void {
    for (let first = 0; 3 * first < corners.length; first += 3) {
      const colour = packed(...vectorAt(colours, first));
      this.fill(corners, first, first + 1, first + 2, (pixel) => (this.colours[pixel] = colour));
    }
  }

  /** Tints the body where it hides the sketch, once however often it is covered. */
  drawHidden({ corners, colours: tints }: Sketch, opacity: number): void {
    const { colours } = this;
    for (let first = 0; 3 * first < corners.length; first += 3) {
      const tint = vectorAt(tints, first);
      const blend: Shader = (pixel) => {
        const old = colours[pixel];
        if (!(old & TINTED))
          colours[pixel] = TINTED | packed(...between(unpacked(old), tint, opacity));
      };
      this.fill(corners, first, first + 1, first + 2, blend, true);
    }
  }

  /** Darkens what lies under the sketch, once however often it is covered. */
  shadeWith({ corners }: Sketch, brightness: number): void {
    const { colours } = this;
    const darken: Shader = (pixel) => {
      const old = colours[pixel];
      if (old & DARKENED) return;
      colours[pixel] = DARKENED | packed(...unpacked(old), brightness);
    };
    for (let first = 0; 3 * first < corners.length; first += 3) {
      this.fill(corners, first, first + 1, first + 2, darken);
    }
  }

  /** Red, green and blue for each pixel: the mean of its two by two samples. */
  image(): { width: number; height: number; pixels: Uint8Array } {
    const { colours } = this;
    const [width, height] = [this.width / SAMPLES, this.height / SAMPLES];
    const pixels = new Uint8Array(3 * width * height);
    for (let y = 0, to = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const upper = SAMPLES * (y * this.width + x);
        const lower = upper + this.width;
        for (let shift = 0; shift < 24; shift += 8) {
          const above = ((colours[upper] >> shift) & 255) + ((colours[upper + 1] >> shift) & 255);
          const below = ((colours[lower] >> shift) & 255) + ((colours[lower + 1] >> shift) & 255);
          pixels[to++] = (above + below) >> 2;
        }
      }
    }
    return { width, height, pixels };
  }

  private drawLayer(layer: Layer, { model, table }: Picture, camera: Camera): void {
    const { surface, placed, shades } = layer;
    const screen = projectAll(camera, surface.origin, placed);
    const heights = heightsOf(layer, model);
    const { colours, depths } = this;
    const { triangles } = surface;
    let [p, q, r, light] = [0, 0, 0, 1];
    const paint: Shader = (pixel, a, b, c, depth) => {
      if (a * heights[p] + b * heights[q] + c * heights[r] > 0) return;
      const shade = a * shades[p] + b * shades[q] + c * shades[r];
      const entry = 4 * (clamp(shade * TABLE_SIZE, 0, TABLE_SIZE - 1) | 0);
      colours[pixel] = packed(table[entry], table[entry + 1], table[entry + 2], light);
      depths[pixel] = depth;
    };
    for (let at = 0; at < triangles.length; at += 3) {
      [p, q, r] = [triangles[at], triangles[at + 1], triangles[at + 2]];
      if (heights[p] > 0 && heights[q] > 0 && heights[r] > 0) continue;
      if (model.dimension === 3) light = brightnessOf(screen, [p, q, r]);
      this.fill(screen, p, q, r, paint);
    }
  }

  /** Visits the samples in a triangle that nothing hides, or else just those that are hidden. */
  private fill(
    points: ArrayLike<number>,
    p: number,
    q: number,
    r: number,
    shader: Shader,
    takesHidden = false,
  ): void {
    const { width, height, depths } = this;
    const [x0, y0, z0] = this.sampleAt(points, p);
    const [x1, y1, z1] = this.sampleAt(points, q);
    const [x2, y2, z2] = this.sampleAt(points, r);
    const area = (x1 - x0) * (y2 - y0) - (y1 - y0) * (x2 - x0);
    if (!(Math.abs(area) > 0)) return;

    const left = Math.max(0, Math.ceil(Math.min(x0, x1, x2)));
    const right = Math.floor(Math.min(width - 1, Math.max(x0, x1, x2)));
    const bottom = Math.floor(Math.min(height - 1, Math.max(y0, y1, y2)));
    const aStep = (y1 - y2) / area;
    const bStep = (y2 - y0) / area;
    for (let y = Math.max(0, Math.ceil(Math.min(y0, y1, y2))); y <= bottom; y++) {
      let a = ((x1 - left) * (y2 - y) - (y1 - y) * (x2 - left)) / area;
      let b = ((x2 - left) * (y0 - y) - (y2 - y) * (x0 - left)) / area;
      for (let x = left; x <= right; x++, a += aStep, b += bStep) {
        const c = 1 - a - b;
        // The slack closes the hairline cracks between the cells of a section.
        if (a < -1e-3 || b < -1e-3 || c < -1e-3) continue;
        const depth = a * z0 + b * z1 + c * z2;
        const isHidden = depth < depths[y * width + x];
        if (isHidden === takesHidden) shader(y * width + x, a, b, c, depth);
      }
    }
  }

  /** A point's column, row and depth. */
  private sampleAt(points: ArrayLike<number>, point: number): number[] {
    const zoom = this.scale * SAMPLES;
    const column = this.width / 2 + zoom * points[3 * point] - 0.5;
    return [column, this.height / 2 - zoom * points[3 * point + 1] - 0.5, points[3 * point + 2]];
  }
}

function brightnessOf(screen: Float32Array, corners: number[]): number {
  const [a, b, c] = corners.map((corner) => vectorAt(screen, corner));
  const normal = normalised(cross(minus(b, a), minus(c, a)));
  return AMBIENT + (1 - AMBIENT) * Math.abs(dot(normal, LIGHT));
}
