// Moves the camera by pointer and keyboard.
import { placeAt, type Camera } from '../../../../solver/drawing/camera';
import type { Pointer } from '../../../../solver/drawing/hits';
import { clamp, minus, plus } from '../../../../solver/drawing/space';
import type { Choices } from '../choices';

const RADIANS_A_PIXEL = 0.008;
const PIXELS_A_KEY = 30;
const ARROWS: Partial<Record<string, Pointer>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export const HOME: Partial<Choices> = { direction: undefined, framing: undefined };

/** A drag by so many pixels either turns the body or shifts it. */
export function dragged(camera: Camera, [x, y]: Pointer, turns: boolean): Partial<Choices> {
  const { pixel } = camera;
  if (!turns) return { framing: { pixel, target: placeAt(camera, -x, -y) } };
  const azimuth = camera.azimuth - RADIANS_A_PIXEL * x;
  const elevation = clamp(camera.elevation - RADIANS_A_PIXEL * y, -Math.PI / 2, Math.PI / 2);
  return { direction: { azimuth, elevation } };
}

/** Keeps the place under the pointer where it is. `size` is that of the body. */
export function zoomed(
  camera: Camera,
  at: Pointer,
  factor: number,
  size: number,
): Partial<Choices> {
  const pixel = clamp(camera.pixel / factor, 1e-11 * size, size / 20);
  const drift = minus(placeAt(camera, ...at), placeAt({ ...camera, pixel }, ...at));
  return { framing: { pixel, target: plus(camera.target, drift) } };
}

export function wheelFactor({ deltaY, deltaMode, ctrlKey }: WheelEvent): number {
  const pixels = deltaMode === WheelEvent.DOM_DELTA_PIXEL ? deltaY : 30 * deltaY;
  // A pinch on a touchpad arrives as small turns of the wheel with Ctrl held.
  return Math.exp(-clamp(pixels * (ctrlKey ? 0.01 : 0.002), -0.7, 0.7));
}

export function keyed(
  camera: Camera,
  { key, shiftKey }: KeyboardEvent,
  body: { size: number; isSolid: boolean },
): Partial<Choices> | undefined {
  const arrow = ARROWS[key];
  if (arrow) {
    const turns = body.isSolid && !shiftKey;
    const step = turns ? PIXELS_A_KEY : -PIXELS_A_KEY;
    return dragged(camera, [step * arrow[0], step * arrow[1]], turns);
  }
  if (key === '+' || key === '=') return zoomed(camera, [0, 0], 1.4, body.size);
  if (key === '-') return zoomed(camera, [0, 0], 1 / 1.4, body.size);
  if (key === '0' || key === 'Home') return HOME;
  if (!body.isSolid) return undefined;
  if (key === 'x') return { direction: { azimuth: 0, elevation: 0 } };
  if (key === 'y') return { direction: { azimuth: -Math.PI / 2, elevation: 0 } };
  if (key === 'z') return { direction: { azimuth: -Math.PI / 2, elevation: Math.PI / 2 } };
  return undefined;
}
