// What is written over the picture: the extremes, the axes and a ruler.
import { axesOf, type Camera, type Viewport } from '../../../../solver/drawing/camera';
import { markersOf } from '../../../../solver/drawing/markers';
import { rulerOf, type Picture } from '../../../../solver/drawing/picture';
import { AXES, dot } from '../../../../solver/drawing/space';
import { COORDINATES } from '../../../../solver/problem/expression';
import { box } from '../dom';

const AXIS_LENGTH = 20;

function placed(element: HTMLElement, x: number, y: number): HTMLElement {
  element.style.left = `${x}px`;
  element.style.top = `${y}px`;
  return element;
}

export function markers(picture: Picture, camera: Camera, viewport: Viewport): HTMLElement[] {
  return markersOf(picture, camera).map(({ name, text, at: [x, y], isHidden, isLower }) => {
    const marker = box(`marker ${name}`, box('label', text));
    marker.classList.toggle('leftwards', x > viewport.width / 2 - 220);
    marker.classList.toggle('lower', isLower);
    marker.classList.toggle('behind', isHidden);
    return placed(marker, viewport.width / 2 + x, viewport.height / 2 - y);
  });
}

export function axes({ model }: Picture, camera: Camera): HTMLElement {
  const [right, up] = axesOf(camera);
  const drawn = AXES.slice(0, model.dimension).flatMap((axis, index) => {
    const [x, y] = [AXIS_LENGTH * dot(axis, right), -AXIS_LENGTH * dot(axis, up)];
    if (Math.hypot(x, y) < 3) return [];
    const line = box('axis');
    line.style.width = `${Math.hypot(x, y)}px`;
    line.style.rotate = `${Math.atan2(y, x)}rad`;
    const beyond = 1 + 7 / Math.hypot(x, y);
    return [line, placed(box('name', COORDINATES[index]), beyond * x, beyond * y)];
  });
  return box(model.dimension === 3 ? 'axes solid' : 'axes', ...drawn);
}

export function ruler(picture: Picture, camera: Camera): HTMLElement {
  const { pixels, text } = rulerOf(picture, camera);
  const bar = box('ruler', text);
  bar.style.width = `${pixels}px`;
  return bar;
}
