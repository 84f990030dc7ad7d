// The values of the parameters at which a shape's outline runs.
import { primitivesOf, signedDistance } from '../../geometry/shapes';
import { ProblemError } from '../../problem/findings';
import type { Point, Shape } from '../../problem/shapes';
import { AXES } from './chart';

/** The corners of a shape whose outline follows the parameters' lines. Nothing for any other. */
export function cornersOf(shape: Shape): Point[] | undefined {
  if (shape.kind === 'rectangle') return [shape.low, shape.high];
  if (shape.kind !== 'slit' && shape.kind !== 'polygon') return undefined;
  const corners = shape.kind === 'slit' ? [shape.from, shape.to] : shape.corners;
  const isAligned = corners.every((corner, index) => {
    const next = corners[(index + 1) % corners.length];
    const [short, long] = AXES.map((axis) => Math.abs(next[axis] - corner[axis])).sort(
      (a, b) => a - b,
    );
    return short <= 1e-12 * long;
  });
  return isAligned ? corners : undefined;
}

/** Adds, in their order, the values that are further than `gap` from all that are there. */
export function withBreaks(breaks: number[], values: number[], gap: number): number[] {
  const all = [...breaks];
  for (const value of values) {
    if (all.every((known) => Math.abs(known - value) > gap)) all.push(value);
  }
  return all.sort((a, b) => a - b);
}

/** Ascending along each parameter, from one end of the shape to the other. */
export function breaksOfShape(shape: Shape): number[][] {
  const corners = primitivesOf(shape).flatMap((part) => {
    const own = cornersOf(part);
    if (own) return own;
    const message =
      'The edges of a shell must follow the lines of its parameters: combine rectangles and ' +
      'straight slits. For a curved outline, curve the surface, as polar coordinates do.';
    throw new ProblemError('invalid-shape', message, part.source);
  });
  const breaks = AXES.map((axis) => {
    const values = corners.map((corner) => corner[axis]);
    return withBreaks([], values, 1e-9 * (Math.max(...values) - Math.min(...values)));
  });

  // What is taken away may reach beyond the rest.
  const [columns, rows] = breaks.map((all) => all.slice(1).map((to, at) => (all[at] + to) / 2));
  const isInside = (a: number, b: number): boolean => signedDistance(shape, [a, b]) < 0;
  const isUsed = [
    columns.map((a) => rows.some((b) => isInside(a, b))),
    rows.map((b) => columns.some((a) => isInside(a, b))),
  ];
  if (!isUsed[0].includes(true)) {
    throw new ProblemError('invalid-shape', 'Nothing is left of this shape.', shape.source);
  }
  return isUsed.map((used, axis) =>
    breaks[axis].slice(used.indexOf(true), used.lastIndexOf(true) + 2),
  );
}
