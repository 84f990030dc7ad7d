// Wire frames of the shapes in a problem's text.
import type { Problem } from '../problem/problem';
import type { Selector } from '../problem/selectors';
import type { Shape } from '../problem/shapes';
import type { Vector } from '../problem/views';
import { AXES, cornersOf, cross, dot, minus, normalised, plus, times, toVector } from './space';

const CIRCLE_LINES = 64;
const MOST_PARTS = 12;
const [X, Y, Z] = AXES;

/** Those of the domain and of the selectors, and all that they are made of. */
export function shapesOf({ domain, selections }: Problem): Shape[] {
  const named = selections.flatMap(({ selector }) => shapesOfSelector(selector));
  return [...new Set([domain.shape, ...named])].flatMap(shapesIn);
}

export function shapesOfSelector(selector: Selector): Shape[] {
  if (selector.kind === 'shape') return [selector.shape];
  if (selector.kind === 'not') return shapesOfSelector(selector.operand);
  if (selector.kind !== 'and' && selector.kind !== 'or') return [];
  return [selector.left, selector.right].flatMap(shapesOfSelector);
}

/** The parts of an extruded section stand for the walls above them. */
function shapesIn(shape: Shape): Shape[] {
  if ('left' in shape) return [shape, ...shapesIn(shape.left), ...shapesIn(shape.right)];
  if (shape.kind !== 'extrusion') return [shape];
  const walls = shapesIn(shape.section).map((section) => ({
    ...shape,
    section,
    source: section.source,
  }));
  return [shape, ...walls];
}

/** None for a shape of very many parts, each of which has curves of its own. */
export function wireFrameOf(shape: Shape): Vector[][] {
  const count = (part: Shape): number => {
    if ('left' in part) return count(part.left) + count(part.right);
    return part.kind === 'extrusion' ? count(part.section) : 1;
  };
  return count(shape) > MOST_PARTS ? [] : curvesOf(shape);
}

function curvesOf(shape: Shape): Vector[][] {
  switch (shape.kind) {
    case 'interval':
      return [[shape.low, shape.high].map(toVector)];
    case 'rectangle':
    case 'box': {
      const corners = cornersOf({ low: toVector(shape.low), high: toVector(shape.high) });
      const ring = [0, 1, 3, 2, 0].map((corner) => corners[corner]);
      return shape.kind === 'box' ? swept([ring], minus(corners[4], corners[0])) : [ring];
    }
    case 'ellipse':
      return [ellipse(toVector(shape.centre), times(X, shape.radii[0]), times(Y, shape.radii[1]))];
    case 'polygon':
      return [[...shape.corners, shape.corners[0]].map(toVector)];
    case 'slit':
      return [[shape.from, shape.to].map(toVector)];
    case 'cylinder': {
      const axis = minus(toVector(shape.to), toVector(shape.from));
      const aside = Math.abs(dot(normalised(axis), X)) < 0.9 ? X : Y;
      const first = normalised(cross(axis, aside));
      const [a, b] = [first, normalised(cross(axis, first))].map((to) => times(to, shape.radius));
      return swept([ellipse(toVector(shape.from), a, b)], axis);
    }
    case 'sphere': {
      const radii = AXES.map((axis) => times(axis, shape.radius));
      return radii.map((radius, at) =>
        ellipse(toVector(shape.centre), radius, radii[(at + 1) % 3]),
      );
    }
    case 'extrusion': {
      const bottom = curvesOf(shape.section).map((curve) => shifted(curve, times(Z, shape.bottom)));
      return swept(bottom, times(Z, shape.top - shape.bottom));
    }
    case 'file':
      return [];
    default:
      return [...curvesOf(shape.left), ...curvesOf(shape.right)];
  }
}

function ellipse(centre: Vector, a: Vector, b: Vector): Vector[] {
  return Array.from({ length: CIRCLE_LINES + 1 }, (_, step) => {
    const angle = (2 * Math.PI * step) / CIRCLE_LINES;
    return plus(plus(centre, a, Math.cos(angle)), b, Math.sin(angle));
  });
}

function shifted(curve: Vector[], shift: Vector): Vector[] {
  return curve.map((point) => plus(point, shift));
}

/** The curves at both ends of a sweep, and struts from their corners or from four of their points. */
function swept(curves: Vector[][], shift: Vector): Vector[][] {
  return curves.flatMap((curve) => {
    const stride = curve.length === CIRCLE_LINES + 1 ? CIRCLE_LINES / 4 : 1;
    const feet = curve.filter((_, index) => index % stride === 0);
    return [curve, shifted(curve, shift), ...feet.map((foot) => [foot, plus(foot, shift)])];
  });
}
