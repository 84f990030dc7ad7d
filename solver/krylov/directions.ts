// Steps that lower the error in the energy norm as far as some directions allow.
import type { Arena } from '../kernels/arena';
import type { Operator } from '../linalg/operator';
import { clear, combine, dot, norm } from '../linalg/vectors';

export interface Direction {
  vector: Float64Array;
  /** A times the vector. */
  image: Float64Array;
  /** vector · image, or 0 for a direction that is of no use. */
  energy: number;
}

/** A direction that keeps less than this share of its energy depends on the others. */
const INDEPENDENT = 1e-12;

export function newDirection(size: number, arena: Arena): Direction {
  return { vector: arena.reals(size), image: arena.reals(size), energy: 0 };
}

/** residual = b - A x */
export function setResidual(
  operator: Operator,
  b: Float64Array,
  x: Float64Array,
  residual: Float64Array,
): void {
  if (norm(x) === 0) clear(residual);
  else operator.apply(x, residual);
  combine(1, b, -1, residual);
}

/** target = a · source + b · target */
export function blend(a: number, source: Direction, b: number, target: Direction): void {
  combine(a, source.vector, b, target.vector);
  combine(a, source.image, b, target.image);
}

/** Makes a direction conjugate to others that are so among themselves, and sets its energy. */
export function conjugate(direction: Direction, others: Direction[]): void {
  let removed = 0;
  for (const other of others) {
    if (other.energy === 0) continue;
    const share = dot(direction.vector, other.image) / other.energy;
    blend(-share, other, 1, direction);
    removed += share ** 2 * other.energy;
  }
  const energy = dot(direction.vector, direction.image);
  direction.energy = energy > INDEPENDENT * removed ? energy : 0;
}

/** Goes to the least error along a direction, and returns the length of the step. */
export function advance(direction: Direction, x: Float64Array, residual: Float64Array): number {
  if (direction.energy === 0) return 0;
  const length = dot(residual, direction.vector) / direction.energy;
  combine(length, direction.vector, 1, x);
  combine(-length, direction.image, 1, residual);
  return length;
}

/** The solution t of (Zᵀ A Z) t = Zᵀ r. A direction that depends on those before it gets 0. */
export function bestLengths(directions: Direction[], residual: Float64Array): number[] {
  const count = directions.length;
  const rows = directions.map(({ vector }, row) => [
    ...directions.map(({ image }, column) => (column < row ? 0 : dot(vector, image))),
    dot(vector, residual),
  ]);
  const energies = rows.map((entries, row) => entries[row]);
  const isUsed = (row: number): boolean => rows[row][row] > INDEPENDENT * Math.abs(energies[row]);

  // Symmetric elimination on the upper triangle.
  for (let pivot = 0; pivot < count; pivot++) {
    for (let row = pivot + 1; row < count && isUsed(pivot); row++) {
      const factor = rows[pivot][row] / rows[pivot][pivot];
      for (let column = row; column <= count; column++) {
        rows[row][column] -= factor * rows[pivot][column];
      }
    }
  }
  const lengths = directions.map(() => 0);
  for (let row = count - 1; row >= 0; row--) {
    let load = rows[row][count];
    for (let column = row + 1; column < count; column++)
      load -= rows[row][column] * lengths[column];
    if (isUsed(row)) lengths[row] = load / rows[row][row];
  }
  return lengths;
}
