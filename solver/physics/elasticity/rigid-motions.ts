import {
  crossProduct,
  dotProduct,
  lengthOf,
  moved,
  normalised,
  unitVectors,
} from '../../elements/small-matrices';
import { COORDINATES } from '../../problem/expression';
import { formatNumber } from '../../problem/wording';
import type { FreeMotion } from '../physics';

const NEGLIGIBLE = 1e-4;

/** The translations, then the rotations about the origin. */
export function rigidMotions(point: ArrayLike<number>): number[][] {
  const axes = unitVectors(point.length);
  if (point.length === 2) return [...axes, [-point[1], point[0]]];
  return [...axes, ...axes.map((axis) => crossProduct(axis, point))];
}

export function describeRigidMotions(
  basis: number[][],
  place: (point: number[]) => string,
): FreeMotion[] {
  const dimension = basis[0].length === 3 ? 2 : 3;
  const { rotations, translations } = separateRotations(basis, dimension);
  const slides = alongAxesWherePossible(translations).map((direction): FreeMotion => {
    const largest = direction.map(Math.abs).indexOf(Math.max(...direction.map(Math.abs)));
    return {
      description: `slide along ${directionName(direction)}`,
      mend: `u${COORDINATES[largest]} = 0`,
    };
  });
  const turns = rotations.map((motion): FreeMotion => {
    // The points of the axis are at rest: x = ω × t / |ω|².
    const shift = [...motion.slice(0, dimension), 0].slice(0, 3);
    const spin = dimension === 2 ? [0, 0, motion[2]] : motion.slice(3);
    const pivot = crossProduct(spin, shift).map((value) => value / dotProduct(spin, spin));
    const through = place(pivot.slice(0, dimension));
    const axis = `an axis along ${directionName(normalised(spin))} through ${through}`;
    const about = dimension === 2 ? ` about ${through}` : ` about ${axis}`;
    return {
      description: slides.length === dimension ? 'rotate' : `rotate${about}`,
      mend: 'fixed',
    };
  });
  return [...slides, ...turns].filter(
    (motion, index, all) => all.findIndex((m) => m.description === motion.description) === index,
  );
}

/** Gaussian elimination on the rotation columns leaves the pure translations. */
function separateRotations(
  basis: number[][],
  dimension: number,
): { rotations: number[][]; translations: number[][] } {
  let rest = basis;
  let rotations: number[][] = [];
  for (let column = dimension; column < basis[0].length; column++) {
    const [pivot, ...others] = rest.toSorted((a, b) => Math.abs(b[column]) - Math.abs(a[column]));
    if (!pivot || Math.abs(pivot[column]) < NEGLIGIBLE) continue;
    const eliminate = (motion: number[]): number[] =>
      moved(motion, -motion[column] / pivot[column], pivot);
    rotations = [...rotations.map(eliminate), pivot];
    rest = others.map(eliminate);
  }
  return { rotations, translations: rest.map((motion) => motion.slice(0, dimension)) };
}

/** An orthonormal basis of the same span, with as many coordinate axes in it as can be. */
function alongAxesWherePossible(directions: number[][]): number[][] {
  if (directions.length === 0) return [];
  const span = orthonormal(directions);
  const axes = unitVectors(directions[0].length).filter(
    (axis) => lengthOf(span.map((direction) => dotProduct(direction, axis))) > 1 - NEGLIGIBLE ** 2,
  );
  return orthonormal([...axes, ...span]).slice(0, span.length);
}

function orthonormal(vectors: number[][]): number[][] {
  const basis: number[][] = [];
  for (const vector of vectors) {
    const rest = basis.reduce(
      (left, known) => moved(left, -dotProduct(left, known), known),
      vector,
    );
    if (lengthOf(rest) > 10 * NEGLIGIBLE) basis.push(normalised(rest));
  }
  return basis;
}

function directionName(direction: number[]): string {
  const axis = direction.findIndex((value) => Math.abs(value) > 1 - NEGLIGIBLE);
  if (axis >= 0) return COORDINATES[axis];
  const rounded = direction.map((value) => (Math.abs(value) < NEGLIGIBLE ? 0 : value));
  return `(${rounded.map((value) => formatNumber(value, 3)).join(', ')})`;
}
