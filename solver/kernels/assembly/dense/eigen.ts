// The symmetric eigenproblem by Householder's reflections and the implicit QL method. Reflections
// and rotations are recorded, not multiplied out, since only a few eigenvectors are wanted.
import { Reals } from '../pointers';
import { addScaled } from '../sparse/blocks';
import { dot } from './triangles';

/** The plane, the cosine and the sine. */
const ROTATION = 3;
/** Times the squared order. About 1 is usual. */
const MOST_ROTATIONS = 4;

/**
 * Reads the lower triangle. `couplings[i]` joins i and i + 1. Row i keeps the vector u of its
 * reflection I - u uᵀ in its first i entries.
 */
export function tridiagonalise(
  order: i32,
  matrix: Reals,
  diagonal: Reals,
  couplings: Reals,
  work: Reals,
): void {
  couplings[order - 1] = 0;
  for (let i = order - 1; i > 0; i--) {
    const u = matrix.from(i * order);
    diagonal[i] = u[i];
    const length = sqrt(dot(i, u, u));
    couplings[i - 1] = u[i - 1] > 0 ? -length : length;
    u[i - 1] -= couplings[i - 1];
    const scale = length > 1e-100 ? 1 / sqrt(length * abs(u[i - 1])) : 0;
    for (let k = 0; k < i; k++) u[k] *= scale;
    reflect(order, i, u, matrix, work);
  }
  diagonal[0] = matrix[0];
}

/** A = (I - u uᵀ) A (I - u uᵀ) in the lower triangle of the first `size` rows. */
function reflect(order: i32, size: i32, u: Reals, matrix: Reals, image: Reals): void {
  for (let j = 0; j < size; j++) {
    const row = matrix.from(j * order);
    image[j] = dot(j + 1, row, u);
    addScaled(j, u[j], row, image);
  }
  addScaled(size, -dot(size, u, image) / 2, u, image);
  for (let j = 0; j < size; j++) {
    addScaled(j + 1, -u[j], image, matrix.from(j * order));
    addScaled(j + 1, -image[j], u, matrix.from(j * order));
  }
}

/**
 * For a matrix of norm at most about 1. Leaves the eigenvalues in `diagonal`, and returns the
 * length of the record, which needs 12 order² entries, or -1 if that was not enough.
 */
export function diagonalise(order: i32, diagonal: Reals, couplings: Reals, record: Reals): i32 {
  let length = 0;
  let top = 0;
  while (top < order) {
    let bottom = top;
    while (abs(couplings[bottom]) > f64.EPSILON) bottom++;
    if (bottom == top) {
      top++;
      continue;
    }
    if (length + ROTATION * order > ROTATION * MOST_ROTATIONS * order * order) return -1;
    length += chase(top, bottom, diagonal, couplings, record.from(length));
  }
  return length;
}

/** One QL step with Wilkinson's shift, from row `bottom` up to row `top`. */
function chase(top: i32, bottom: i32, diagonal: Reals, couplings: Reals, record: Reals): i32 {
  const gap = (diagonal[top + 1] - diagonal[top]) / (2 * couplings[top]);
  const shift = diagonal[top] - couplings[top] / (gap + copysign(sqrt(gap * gap + 1), gap));
  let lead = diagonal[bottom] - shift;
  let cosine = 1.0;
  let sine = 1.0;
  let carried = 0.0;
  for (let i = bottom - 1; i >= top; i--) {
    const bulge = sine * couplings[i];
    const coupling = cosine * couplings[i];
    const radius = sqrt(bulge * bulge + lead * lead);
    couplings[i + 1] = radius;
    sine = radius > 0 ? bulge / radius : 0;
    cosine = radius > 0 ? lead / radius : 1;
    const lower = diagonal[i + 1] - carried;
    const mixed = (diagonal[i] - lower) * sine + 2 * cosine * coupling;
    carried = sine * mixed;
    diagonal[i + 1] = lower + carried;
    lead = cosine * mixed - coupling;
    record[0] = i;
    record[1] = cosine;
    record[2] = sine;
    record = record.from(ROTATION);
  }
  diagonal[top] -= carried;
  couplings[top] = lead;
  couplings[bottom] = 0;
  return ROTATION * (bottom - top);
}

/** Undoes the rotations and then the reflections on a unit vector. */
export function eigenvector(
  order: i32,
  index: i32,
  reflections: Reals,
  record: Reals,
  length: i32,
  x: Reals,
): void {
  for (let i = 0; i < order; i++) x[i] = i == index ? 1 : 0;
  for (let at = length - ROTATION; at >= 0; at -= ROTATION) {
    const i = record[at] as i32;
    const upper = x[i];
    x[i] = record[at + 1] * upper + record[at + 2] * x[i + 1];
    x[i + 1] = record[at + 1] * x[i + 1] - record[at + 2] * upper;
  }
  for (let i = 1; i < order; i++) {
    const u = reflections.from(i * order);
    addScaled(i, -dot(i, u, x), u, x);
  }
}
