// Allows for digits that the user has rounded, so that the mesh need not resolve the difference.
import { closestOn } from '../../geometry/arrangement';
import { boxHolds, sizeOf } from '../../geometry/box';
import { signedDistance } from '../../geometry/shapes';
import { clamp, distance } from '../../geometry/vector';
import { sum } from '../../problem/algebra';
import type { Problem } from '../../problem/problem';
import type { Selector } from '../../problem/selectors';
import type { Point } from '../../problem/shapes';
import { replaceAtoms } from '../imported';
import {
  type ComparisonSelector,
  excessOf,
  faceFunction,
  readsNormal,
} from '../selection/comparisons';
import type { Survey } from './survey';

/** Both are shares of the body's size. */
const EQUATION_REACH = 5e-7;
const POINT_REACH = 1e-4;

/** Moves each equation that just misses a corner of the body onto that corner. */
export function withEquationsSnapped(problem: Problem, survey: Survey): Problem {
  const snap = (atom: Selector): Selector =>
    atom.kind === 'comparison' && ['==', '!='].includes(atom.relation)
      ? snapped(atom, survey)
      : atom;
  const selections = problem.selections.map((use) => ({
    ...use,
    selector: replaceAtoms(use.selector, snap),
  }));
  return { ...problem, selections };
}

function snapped(equation: ComparisonSelector, { bounds, corners, tolerance }: Survey): Selector {
  const expression = excessOf(equation);
  if (readsNormal(expression)) return equation;
  const excess = faceFunction(expression);
  const reach = EQUATION_REACH * sizeOf(bounds);
  let best = { gap: reach, value: 0 };
  for (const corner of corners) {
    const value = excess(corner);
    const changes = corner.map((coordinate, axis) =>
      Math.min(
        ...[-reach, reach].map((step) =>
          Math.abs(excess(corner.with(axis, coordinate + step)) - value),
        ),
      ),
    );
    const gap = value === 0 ? 0 : (reach * Math.abs(value)) / Math.hypot(...changes);
    if (gap < best.gap) best = { gap, value };
  }
  return best.gap < tolerance / 8
    ? equation
    : { ...equation, right: sum(equation.right, best.value) };
}

/** The points of `at` conditions that are in the body, or on it but for rounding. */
export function pinsOf({ conditions, domain }: Problem, survey: Survey): Point[] {
  const { bounds, tolerance } = survey;
  const reach = POINT_REACH * sizeOf(bounds);
  return conditions.flatMap((condition) => {
    if (condition.kind !== 'at' || !boxHolds(bounds, condition.point, reach)) return [];
    const point = condition.point.map((value, axis) =>
      clamp(value, bounds.low[axis], bounds.high[axis]),
    );
    const depth = -signedDistance(domain.shape, point);
    if (depth > EQUATION_REACH * sizeOf(bounds)) return [point];
    const onOutline = nearestOnOutline(
      point,
      survey,
      depth < -tolerance ? reach : EQUATION_REACH * sizeOf(bounds),
    );
    return onOutline ? [onOutline] : depth >= -tolerance ? [point] : [];
  });
}

/** A node within reach, or else the closest point of a line. */
function nearestOnOutline(point: Point, { layout }: Survey, reach: number): Point | undefined {
  const { frame, nodes, lines } = layout;
  const flat = frame.flatten(point);
  const feet = lines.map((line) => closestOn(line, flat));
  const [nearest] = [nodes, feet].flatMap((candidates) =>
    candidates
      .filter((candidate) => distance(candidate, flat) <= reach)
      .sort((p, q) => distance(p, flat) - distance(q, flat)),
  );
  return nearest && frame.lift(nearest, frame.heightOf(point));
}
