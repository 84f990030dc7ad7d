// A parallel projection. Solids stand with z upwards; plane bodies are seen from above.
import type { Box, Vector } from '../problem/views';
import { centreOf, cornersOf, cross, dot, minus, plus, times } from './space';

export interface Direction {
  azimuth: number;
  elevation: number;
}

export interface Camera extends Direction {
  /** The point in the middle of the picture. */
  target: Vector;
  /** The length that one pixel stands for. */
  pixel: number;
}

export interface Viewport {
  width: number;
  height: number;
}

/** Room, in pixels, that a fitted body leaves free. */
export type Margins = Record<'left' | 'right' | 'top' | 'bottom', number>;

export const FROM_ABOVE: Direction = { azimuth: -Math.PI / 2, elevation: Math.PI / 2 };
const OBLIQUE: Direction = { azimuth: -0.92, elevation: 0.52 };

export function homeDirection(dimension: number): Direction {
  return dimension === 3 ? OBLIQUE : FROM_ABOVE;
}

/** Rightwards, upwards and towards the viewer. */
export function axesOf({ azimuth, elevation }: Direction): [Vector, Vector, Vector] {
  // From straight above, cos(pi / 2) must be 0, or deep zooms would tilt a plane body.
  const level = elevation === Math.PI / 2 ? 0 : Math.cos(elevation);
  const right: Vector = [-Math.sin(azimuth), Math.cos(azimuth), 0];
  const towards: Vector = [level * right[1], -level * right[0], Math.sin(elevation)];
  return [right, cross(towards, right), towards];
}

/** Maps a place to pixels from the middle of the picture, along the camera's axes. */
export function projection(camera: Camera): (point: Vector) => Vector {
  const [right, up, towards] = axesOf(camera).map((axis) => times(axis, 1 / camera.pixel));
  return (point) => {
    const offset = minus(point, camera.target);
    return [dot(offset, right), dot(offset, up), dot(offset, towards)];
  };
}

/** `projection` for many points, given from `origin`. */
export function projectAll(camera: Camera, origin: Vector, points: Float32Array): Float32Array {
  const shift = projection(camera)(origin);
  const projected = new Float32Array(points.length);
  axesOf(camera).forEach((direction, axis) => {
    const [x, y, z] = times(direction, 1 / camera.pixel);
    for (let at = 0; at < points.length; at += 3) {
      projected[at + axis] = shift[axis] + x * points[at] + y * points[at + 1] + z * points[at + 2];
    }
  });
  return projected;
}

/** The place at the target's depth that shows x pixels right of the middle and y above it. */
export function placeAt(camera: Camera, x: number, y: number): Vector {
  const [right, up] = axesOf(camera);
  return plus(plus(camera.target, right, x * camera.pixel), up, y * camera.pixel);
}

/** Puts the box in the middle of the room between the margins. */
export function centred(view: Omit<Camera, 'target'>, box: Box, margins: Margins): Camera {
  const camera = { ...view, target: centreOf(box) };
  const [x, y] = [margins.right - margins.left, margins.top - margins.bottom];
  return { ...camera, target: placeAt(camera, x / 2, y / 2) };
}

export function fitted(from: Direction, box: Box, viewport: Viewport, margins: Margins): Camera {
  const corners = cornersOf(box).map(projection({ ...from, target: centreOf(box), pixel: 1 }));
  const extent = (axis: number): number => 2 * Math.max(...corners.map((corner) => corner[axis]));
  const width = Math.max(40, viewport.width - margins.left - margins.right);
  const height = Math.max(40, viewport.height - margins.top - margins.bottom);
  const pixel = Math.max(extent(0) / width, extent(1) / height);
  return centred({ ...from, pixel }, box, margins);
}
