// What can be told of a shape without meshing it.
import type { Point, Shape } from '../problem/shapes';
import { type Box, boxAround, grown } from './box';
import { distanceToSegment, type Vector } from './vector';

type Combination = Extract<Shape, { left: Shape }>;
export type Primitive = Exclude<Shape, Combination>;

export function toVector(point: ArrayLike<number>): Vector {
  return [point[0], point[1]];
}

/** The operands of all booleans. An extrusion counts as one. */
export function primitivesOf(shape: Shape): Primitive[] {
  const found = new Set<Shape>();
  const visit = (part: Shape): void => {
    if (found.has(part)) return;
    found.add(part);
    if ('left' in part) [part.left, part.right].forEach(visit);
  };
  visit(shape);
  return [...found].filter((part): part is Primitive => !('left' in part));
}

/** A box that holds the shape, which must not be a file. It may be too large, or inside out. */
export function shapeBox(shape: Shape): Box {
  switch (shape.kind) {
    case 'interval':
    case 'rectangle':
    case 'box':
      return boxAround([shape.low, shape.high]);
    case 'ellipse':
      return boxAround(
        [-1, 1].map((sign) => shape.centre.map((value, i) => value + sign * shape.radii[i])),
      );
    case 'polygon':
      return boxAround(shape.corners);
    case 'slit':
      return boxAround([shape.from, shape.to]);
    case 'sphere':
      return grown(boxAround([shape.centre]), shape.radius);
    case 'cylinder': {
      const reach = directionOf(shape).map((along) => shape.radius * Math.sqrt(1 - along ** 2));
      const { low, high } = boxAround([shape.from, shape.to]);
      return {
        low: low.map((end, i) => end - reach[i]),
        high: high.map((end, i) => end + reach[i]),
      };
    }
    case 'extrusion': {
      const { low, high } = shapeBox(shape.section);
      return { low: [...low, shape.bottom], high: [...high, shape.top] };
    }
    case 'difference':
      return shapeBox(shape.left);
    case 'union':
    case 'intersection': {
      const [left, right] = [shape.left, shape.right].map(shapeBox);
      const [lower, upper] = shape.kind === 'union' ? [Math.min, Math.max] : [Math.max, Math.min];
      return {
        low: left.low.map((start, axis) => lower(start, right.low[axis])),
        high: left.high.map((end, axis) => upper(end, right.high[axis])),
      };
    }
    case 'file':
      throw new Error('A file has no box until it is read.');
  }
}

function directionOf({ from, to }: { from: Point; to: Point }): number[] {
  const axis = to.map((end, i) => end - from[i]);
  return axis.map((component) => component / Math.hypot(...axis));
}

/** How far inside (negative) or outside of a slit, which has no width, a point is to count. */
export type SlitRule = (from: Vector, to: Vector) => number;

/**
 * Negative inside and positive outside, and close to the distance near the outline. It also
 * vanishes on the seam between two parts. In space a plane shape stands for the column above it.
 */
export function signedDistance(shape: Shape, point: ArrayLike<number>, slits?: SlitRule): number {
  switch (shape.kind) {
    case 'interval':
    case 'rectangle':
    case 'box': {
      let farthest = -Infinity;
      for (let axis = 0; axis < shape.low.length; axis++) {
        farthest = Math.max(
          farthest,
          shape.low[axis] - point[axis],
          point[axis] - shape.high[axis],
        );
      }
      return farthest;
    }
    case 'ellipse': {
      const [a, b] = shape.radii;
      const u = (point[0] - shape.centre[0]) / a;
      const v = (point[1] - shape.centre[1]) / b;
      const radius = Math.sqrt(u * u + v * v);
      if (radius === 0) return -Math.min(a, b);
      return ((radius - 1) * radius) / Math.sqrt((u / a) ** 2 + (v / b) ** 2);
    }
    case 'polygon':
      return polygonDistance(shape.corners, point[0], point[1]);
    case 'slit':
      return slits ? slits(toVector(shape.from), toVector(shape.to)) : Infinity;
    case 'sphere':
      return Math.hypot(...shape.centre.map((value, i) => point[i] - value)) - shape.radius;
    case 'cylinder': {
      const { beyondSide, beyondEnds } = cylinderDistances(shape, point);
      return Math.max(beyondSide, beyondEnds);
    }
    case 'extrusion': {
      const beyondEnds = Math.max(shape.bottom - point[2], point[2] - shape.top);
      return Math.max(signedDistance(shape.section, point, slits), beyondEnds);
    }
    case 'file':
      return Infinity;
    default: {
      const left = signedDistance(shape.left, point, slits);
      const right = signedDistance(shape.right, point, slits);
      if (shape.kind === 'union') return Math.min(left, right);
      return Math.max(left, shape.kind === 'difference' ? -right : right);
    }
  }
}

function cylinderDistances(
  { from, to, radius }: Extract<Shape, { kind: 'cylinder' }>,
  point: ArrayLike<number>,
): { beyondSide: number; beyondEnds: number } {
  const [ax, ay, az] = [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
  const [x, y, z] = [point[0] - from[0], point[1] - from[1], point[2] - from[2]];
  const height = Math.sqrt(ax * ax + ay * ay + az * az);
  const along = (ax * x + ay * y + az * z) / height;
  const share = along / height;
  const across = Math.sqrt((x - share * ax) ** 2 + (y - share * ay) ** 2 + (z - share * az) ** 2);
  return { beyondSide: across - radius, beyondEnds: Math.max(-along, along - height) };
}

function polygonDistance(corners: Point[], x: number, y: number): number {
  let isInside = false;
  let leastSquare = Infinity;
  let previous = corners[corners.length - 1];
  for (const corner of corners) {
    const sideX = corner[0] - previous[0];
    const sideY = corner[1] - previous[1];
    const dx = x - previous[0];
    const dy = y - previous[1];
    const foot = (dx * sideX + dy * sideY) / (sideX * sideX + sideY * sideY);
    const share = foot > 0 ? Math.min(foot, 1) : 0;
    leastSquare = Math.min(leastSquare, (dx - share * sideX) ** 2 + (dy - share * sideY) ** 2);
    if (previous[1] > y !== corner[1] > y && dx < (sideX * dy) / sideY) isInside = !isInside;
    previous = corner;
  }
  return isInside ? -Math.sqrt(leastSquare) : Math.sqrt(leastSquare);
}

/** The signed distances from the smooth curves and surfaces that a shape's primitives have. */
export function curvedSurfacesOf(shape: Shape): ((point: Point) => number)[] {
  return primitivesOf(shape).flatMap((part) => {
    if (part.kind === 'extrusion') return curvedSurfacesOf(part.section);
    if (part.kind === 'cylinder') return [(point) => cylinderDistances(part, point).beyondSide];
    const isRound = part.kind === 'ellipse' || part.kind === 'sphere';
    return isRound ? [(point) => signedDistance(part, point)] : [];
  });
}

export function hasSlit(shape: Shape): boolean {
  return primitivesOf(shape).some(
    (part) => part.kind === 'slit' || (part.kind === 'extrusion' && hasSlit(part.section)),
  );
}

/** Whether the points lie on one slit, which changes what the shape holds at `beside`. */
export function isOnSlit(
  shape: Shape,
  points: readonly ArrayLike<number>[],
  beside: ArrayLike<number>,
  tolerance: number,
): boolean {
  const rule: SlitRule = (from, to) =>
    points.every((point) => distanceToSegment(from, to, toVector(point)) <= tolerance)
      ? -Infinity
      : Infinity;
  return signedDistance(shape, beside, rule) < 0 !== signedDistance(shape, beside) < 0;
}

/** The operands of all unions that are not taken away, each as far as it is extruded. */
export function unitedParts(shape: Shape): Shape[] {
  if (shape.kind === 'extrusion') {
    return unitedParts(shape.section).map((section) => ({ ...shape, section }));
  }
  if (!('left' in shape)) return [];
  if (shape.kind === 'difference') return unitedParts(shape.left);
  const operands = [shape.left, shape.right];
  const own = shape.kind === 'union' ? operands.filter(({ kind }) => kind !== 'union') : [];
  return [...own, ...operands.flatMap(unitedParts)];
}
