// Draws a picture without a graphics card: triangles into a depth buffer, as the preview's shaders do.
import { projectAll, type Camera, type Viewport } from '../../solver/drawing/camera';
import { TABLE_SIZE } from '../../solver/drawing/colours';
import { AMBIENT, heightsOf, LIGHT, type Layer, type Picture } from '../../solver/drawing/picture';
import type { Sketch } from '../../solver/drawing/sketch';
import { clamp, cross, dot, minus, normalised, vectorAt } from '../../solver/drawing/space';

/** Called for each pixel of a triangle with the weights of its corners. */
type Shader = (pixel: number, a: number, b: number, c: number, depth: number) => void;

/** Samples along each side of a pixel of the image. */
const SAMPLES = 2;

export class Raster {
  private readonly width: number;
  private readonly height: number;
  /** Red, green and blue for each sample, from the top left. */
  private readonly colours: Uint8ClampedArray;
  private readonly depths: Float32Array;

  /** `scale` pixels of the image make one of the camera's. */
  constructor(
    viewport: Viewport,
    private readonly scale: number,
  ) {
    this.width = viewport.width * scale * SAMPLES;
    this.height = viewport.height * scale * SAMPLES;
    this.colours = new Uint8ClampedArray(3 * this.width * this.height).fill(255);
    this.depths = new Float32Array(this.width * this.height).fill(-Infinity);
  }

  drawBody(picture: Picture, camera: Camera): void {
    for (const layer of picture.layers) this.drawLayer(layer, picture, camera);
  }

  drawSketch({ corners, colours }: Sketch): void {
    for (let first = 0; 3 * first < corners.length; first += 3) {
      const colour = vectorAt(colours, first);
      this.fill(corners, [first, first + 1, first + 2], (pixel) => {
        this.colours.set(colour, 3 * pixel);
      });
    }
  }

  /** Darkens what lies under the sketch. */
  shadeWith({ corners }: Sketch, brightness: number): void {
    const isShaded = new Uint8Array(this.depths.length);
    for (let first = 0; 3 * first < corners.length; first += 3) {
      this.fill(corners, [first, first + 1, first + 2], (pixel) => (isShaded[pixel] = 1));
    }
    isShaded.forEach((shaded, pixel) => {
      if (shaded) for (let at = 3 * pixel; at < 3 * pixel + 3; at++) this.colours[at] *= brightness;
    });
  }

  /** Red, green and blue for each pixel. */
  image(): { width: number; height: number; pixels: Uint8Array } {
    const [width, height] = [this.width / SAMPLES, this.height / SAMPLES];
    const sums = new Uint16Array(3 * width * height);
    for (let y = 0, from = 0; y < this.height; y++) {
      const row = Math.floor(y / SAMPLES) * width;
      for (let x = 0; x < this.width; x++) {
        const to = 3 * (row + Math.floor(x / SAMPLES));
        for (let channel = 0; channel < 3; channel++) sums[to + channel] += this.colours[from++];
      }
    }
    const pixels = new Uint8Array(sums.length);
    for (let at = 0; at < sums.length; at++) pixels[at] = sums[at] / SAMPLES ** 2;
    return { width, height, pixels };
  }

  private drawLayer(layer: Layer, { model, table }: Picture, camera: Camera): void {
    const { surface, placed, shades } = layer;
    const screen = projectAll(camera, surface.origin, placed);
    const heights = heightsOf(layer, model);
    for (let at = 0; at < surface.triangles.length; at += 3) {
      const [p, q, r] = surface.triangles.subarray(at, at + 3);
      const light = model.dimension === 3 ? brightnessOf(screen, [p, q, r]) : 1;
      this.fill(screen, [p, q, r], (pixel, a, b, c, depth) => {
        if (a * heights[p] + b * heights[q] + c * heights[r] > 0) return;
        const shade = a * shades[p] + b * shades[q] + c * shades[r];
        const entry = 4 * clamp(Math.floor(shade * TABLE_SIZE), 0, TABLE_SIZE - 1);
        for (let channel = 0; channel < 3; channel++) {
          this.colours[3 * pixel + channel] = light * table[entry + channel];
        }
        this.depths[pixel] = depth;
      });
    }
  }

  /** Visits the samples in a triangle that nothing hides. */
  private fill(points: ArrayLike<number>, corners: number[], shader: Shader): void {
    const { width, height, depths } = this;
    const zoom = this.scale * SAMPLES;
    const [x0, x1, x2] = corners.map((at) => width / 2 + zoom * points[3 * at] - 0.5);
    const [y0, y1, y2] = corners.map((at) => height / 2 - zoom * points[3 * at + 1] - 0.5);
    const [z0, z1, z2] = corners.map((at) => points[3 * at + 2]);
    const area = (x1 - x0) * (y2 - y0) - (y1 - y0) * (x2 - x0);
    if (!(Math.abs(area) > 0)) return;

    const left = Math.max(0, Math.ceil(Math.min(x0, x1, x2)));
    const right = Math.min(width - 1, Math.max(x0, x1, x2));
    const bottom = Math.min(height - 1, Math.max(y0, y1, y2));
    for (let y = Math.max(0, Math.ceil(Math.min(y0, y1, y2))); y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const a = ((x1 - x) * (y2 - y) - (y1 - y) * (x2 - x)) / area;
        const b = ((x2 - x) * (y0 - y) - (y2 - y) * (x0 - x)) / area;
        const c = 1 - a - b;
        // The slack closes the cracks where a finely divided facet meets a coarse one.
        if (a < -1e-3 || b < -1e-3 || c < -1e-3) continue;
        const depth = a * z0 + b * z1 + c * z2;
        if (depth >= depths[y * width + x]) shader(y * width + x, a, b, c, depth);
      }
    }
  }
}

function brightnessOf(screen: Float32Array, corners: number[]): number {
  const [a, b, c] = corners.map((corner) => vectorAt(screen, corner));
  const normal = normalised(cross(minus(b, a), minus(c, a)));
  return AMBIENT + (1 - AMBIENT) * Math.abs(dot(normal, LIGHT));
}
