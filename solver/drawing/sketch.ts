import type { Vector } from '../problem/views';
import { parseColour, type Colour } from './colours';
import { plus } from './space';

/** Lines lie this many pixels in front of the faces they border, which would else half hide them. */
const LIFT = 3;

/** Wide lines and flat shapes that face the viewer, as triangles in the camera's pixels. */
export class Sketch {
  /** Three numbers a corner, as are the colours. */
  readonly corners: number[] = [];
  readonly colours: number[] = [];
  private colour: Colour = [0, 0, 0];

  setColour(colour: string): void {
    this.colour = parseColour(colour);
  }

  /** Fills a convex polygon. */
  fill(polygon: Vector[]): void {
    for (let last = 2; last < polygon.length; last++) {
      for (const [x, y, depth] of [polygon[0], polygon[last - 1], polygon[last]]) {
        this.corners.push(x, y, depth + LIFT);
        this.colours.push(...this.colour);
      }
    }
  }

  stroke(polyline: Vector[], width: number): void {
    for (let end = 1; end < polyline.length; end++) {
      const [from, to] = [polyline[end - 1], polyline[end]];
      const [x, y] = [to[0] - from[0], to[1] - from[1]];
      const scale = width / 2 / (Math.hypot(x, y) || 1);
      const along: Vector = [scale * x, scale * y, 0];
      const across: Vector = [-along[1], along[0], 0];
      const [start, stop] = [plus(from, along, -0.5), plus(to, along, 0.5)];
      this.fill([
        plus(start, across),
        plus(start, across, -1),
        plus(stop, across, -1),
        plus(stop, across),
      ]);
    }
  }

  dot(centre: Vector, radius: number): void {
    const angles = Array.from({ length: 16 }, (_, index) => (index * Math.PI) / 8);
    this.fill(angles.map((angle) => plus(centre, [Math.cos(angle), Math.sin(angle), 0], radius)));
  }
}
