// The outlines that the mesh must follow, so that selectors take whole cells and faces.
import { type Box, centreOf, sizeOf, toleranceIn } from '../../geometry/box';
import { primitivesOf } from '../../geometry/shapes';
import { smoothFactors } from '../../geometry/smooth-factors';
import { constantValue, difference } from '../../problem/algebra';
import { derivative } from '../../problem/derivative';
import { evaluator } from '../../problem/evaluate';
import { COORDINATES, type Expression, NORMAL, variablesOf } from '../../problem/expression';
import type { SourceId } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { numbersOf } from '../../problem/settings';
import type { Point, Shape } from '../../problem/shapes';
import { atomsOf } from '../selection/tests';
import type { Plane } from './solids';

export interface Cutters {
  shapes: Shape[];
  planes: Plane[];
  /** Where point conditions act. */
  points: Point[];
  /** The shifts of periodic conditions. */
  periods: Point[];
  /** Whether these are all that any selector of cells tells apart. */
  areComplete: boolean;
}

/** Relative to the body, how far a cutter reaches beyond it. */
const OVERHANG = 0.25;

export function cuttersOf(problem: Problem, bounds: Box): Cutters {
  const shapes = new Map<string, Shape>();
  const planes = new Map<string, Plane>();
  let areComplete = true;
  const addShape = (shape: Shape): void => {
    if (primitivesOf(shape).some(({ kind }) => kind === 'file')) return;
    const solid = problem.dimension === 3 ? columnAbove(shape, bounds) : shape;
    if (!keepsOutline(problem.domain.shape, shape)) shapes.set(keyOf(solid), solid);
  };

  for (const { selector, use, source } of problem.selections) {
    for (const atom of atomsOf(selector)) {
      if (atom.kind === 'shape') addShape(atom.shape);
      if (atom.kind !== 'comparison') continue;
      const level = difference(atom.left, atom.right);
      if (NORMAL.some((name) => variablesOf([level]).has(name))) continue;
      const zeroSets = smoothFactors(level, bounds)?.map((factor) =>
        zeroSet(factor, bounds, source),
      );
      for (const surface of zeroSets ?? [undefined]) {
        if (!surface) areComplete &&= use === 'on';
        else if ('kind' in surface) addShape(surface);
        else if (passesThrough(surface, bounds)) planes.set(keyOf(surface), surface);
      }
    }
  }
  const points = problem.conditions.flatMap((condition) =>
    condition.kind === 'at' ? [condition.point] : [],
  );
  const periods = problem.conditions.flatMap(({ settings: { periodic } }) =>
    periodic ? [numbersOf(periodic)] : [],
  );
  return {
    shapes: [...shapes.values()],
    planes: [...planes.values()],
    points,
    periods,
    areComplete,
  };
}

/** Equal for shapes that differ only in where they are written. */
function keyOf(value: Shape | Plane): string {
  return JSON.stringify(value, (key, entry: unknown) => (key === 'source' ? undefined : entry));
}

/** Whether the body has faces wherever the outline of `part` runs through it. */
function keepsOutline(body: Shape, part: Shape): boolean {
  if (keyOf(body) === keyOf(part)) return true;
  switch (body.kind) {
    case 'extrusion':
      return keepsOutline(body.section, part);
    case 'intersection':
      return keepsOutline(body.left, part) || keepsOutline(body.right, part);
    case 'difference':
      return keepsOutline(body.left, part) || isUnited(body.right, part);
    default:
      return isUnited(body, part);
  }
}

function isUnited(whole: Shape, part: Shape): boolean {
  if (whole.kind !== 'union') return keyOf(whole) === keyOf(part);
  return isUnited(whole.left, part) || isUnited(whole.right, part);
}

/** In space a plane shape stands for the column above it. */
function columnAbove(shape: Shape, bounds: Box): Shape {
  if ('left' in shape) {
    return {
      ...shape,
      left: columnAbove(shape.left, bounds),
      right: columnAbove(shape.right, bounds),
    };
  }
  if (!['rectangle', 'ellipse', 'polygon', 'slit'].includes(shape.kind)) return shape;
  const [bottom, top] = rangeAlong(2, bounds);
  return { kind: 'extrusion', section: shape, bottom, top, source: shape.source };
}

function rangeAlong(axis: number, bounds: Box): number[] {
  const margin = OVERHANG * sizeOf(bounds);
  return [bounds.low[axis] - margin, bounds.high[axis] + margin];
}

/** The zero set, if it is a plane, a sphere or a round cylinder along an axis. */
function zeroSet(level: Expression, bounds: Box, source: SourceId): Plane | Shape | undefined {
  const origin = centreOf(bounds);
  const names = COORDINATES.slice(0, origin.length);
  const slopes = names.map((name) => derivative(level, name));
  const hessian = slopes.map((slope) =>
    names.map((name) => constantValue(derivative(slope, name))),
  );
  const curvatures = hessian.map((row, axis) => row[axis] ?? NaN);
  const isDiagonal = hessian.every((row, i) => row.every((entry, j) => i === j || entry === 0));
  const [value, ...gradient] = [level, ...slopes].map((root) => evaluator(root, names)(origin));
  if (!isDiagonal || ![value, ...gradient, ...curvatures].every(Number.isFinite)) return undefined;

  const curvature = curvatures.find((entry) => entry !== 0);
  if (curvature === undefined) {
    // One sign for the normal, so that equal planes are seen to be.
    const length = Math.hypot(...gradient) * Math.sign(gradient.find((slope) => slope !== 0) ?? 0);
    const normal = gradient.map((slope) => slope / length);
    const atZero = evaluator(level, names)(origin.map(() => 0));
    return length === 0 ? undefined : { normal, offset: -atZero / length };
  }

  const straight = [...names.keys()].filter((axis) => curvatures[axis] !== curvature);
  if (straight.some((axis) => curvatures[axis] !== 0 || gradient[axis] !== 0)) return undefined;
  const centre = origin.map((x, axis) => x - gradient[axis] / curvature);
  const radius = Math.sqrt((Math.hypot(...gradient) / curvature) ** 2 - (2 * value) / curvature);
  if (!(radius > toleranceIn(bounds)) || straight.length > names.length - 2) return undefined;
  if (names.length === 2) return { kind: 'ellipse', centre, radii: [radius, radius], source };
  if (straight.length === 0) return { kind: 'sphere', centre, radius, source };
  const [from, to] = rangeAlong(straight[0], bounds).map((end) => centre.with(straight[0], end));
  return { kind: 'cylinder', from, to, radius, source };
}

/** Gmsh's bounds of a curved body are a little too wide. */
const SLACK = 1e-5;

function passesThrough({ normal, offset }: Plane, bounds: Box): boolean {
  const centre = centreOf(bounds);
  const height = normal.reduce((sum, x, axis) => sum + x * centre[axis], -offset);
  const reach = normal.reduce(
    (sum, x, axis) => sum + Math.abs(x) * (bounds.high[axis] - centre[axis]),
    0,
  );
  return Math.abs(height) < reach - SLACK * sizeOf(bounds);
}
