// The first level of Schwarz's method: overlapping slabs, in each of which every component of the
// field has a modified incomplete factorisation of its own (Kohut 2018, section 4).
import type { Arena } from '../../kernels/arena';
import { matrixRecord, multiply, transpose, type BlockMatrix } from '../../linalg/block-matrix';
import type { Operator } from '../../linalg/operator';
import { buildRows, scalarShape } from '../../linalg/row-builder';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { picking, placesIn } from '../../linalg/submatrix';
import { eliminateRanges, substituteRanges } from '../multilevel/smoothers/factor';

/** The diagonal grows by this share, which bounds the largest eigenvalue. */
const PERTURBATION = 0.01;

/** The places from `first` up to `end` in an order of the nodes. */
export interface Slab {
  first: number;
  end: number;
}

/** One component in one slab. Its rows are the slab's places from the last to the first. */
interface Part extends Slab {
  component: number;
  firstRow: number;
}

/** Nearly equal shares of the layers of cells. Neighbours have the plane between them in common. */
export function slabsOf(count: number, layers: number, order: number, planeSize: number): Slab[] {
  const planeAt = (cut: number): number => order * Math.round((cut * layers) / count);
  return Array.from({ length: count }, (_, slab) => ({
    first: planeSize * planeAt(slab),
    end: planeSize * (planeAt(slab + 1) + 1),
  }));
}

/** Σ Rᵀ C⁻¹ R over the slabs and components, which the threads share. */
export function slabSum(
  matrix: SparseMatrix,
  order: Int32Array,
  slabs: Slab[],
  arena: Arena,
): Operator {
  const { nodes, blockSize } = matrix;
  const parts: Part[] = [];
  const unknowns: number[] = [];
  for (const slab of slabs) {
    for (let component = 0; component < blockSize; component++) {
      parts.push({ ...slab, component, firstRow: unknowns.length });
      for (let place = slab.end - 1; place >= slab.first; place--) {
        unknowns.push(blockSize * order[place] + component);
      }
    }
  }
  const spread = picking(Int32Array.from(unknowns), nodes * blockSize, arena);
  const collect = transpose(spread, arena);
  const start = arena.copyOfIntegers([...parts.map(({ firstRow }) => firstRow), unknowns.length]);
  const inverses = arena.reals(unknowns.length);
  const lower = lumpedParts(matrix, order, parts, inverses, arena);
  factorModified(lower, inverses);

  const factor = matrixRecord(lower, arena);
  const [loads, corrections] = [arena.reals(unknowns.length), arena.reals(unknowns.length)];
  return {
    size: nodes * blockSize,
    apply(residual, result) {
      multiply(spread, residual, 'set', loads);
      eliminateRanges(parts.length, 1, start, factor, inverses, loads, corrections);
      substituteRanges(parts.length, 1, start, factor, corrections);
      multiply(collect, corrections, 'set', result);
    },
  };
}

/** The lower triangle and the diagonal, with the positive couplings moved to the diagonal. */
function lumpedParts(
  { nodes, blockSize, rowStart, columns, values }: SparseMatrix,
  order: Int32Array,
  parts: Part[],
  diagonal: Float64Array,
  arena: Arena,
): BlockMatrix {
  const places = placesIn(order, nodes);
  let part = 0;
  return buildRows(scalarShape(diagonal.length), arena, (row, builder) => {
    if (row === parts[part + 1]?.firstRow) part++;
    const { first, end, component, firstRow } = parts[part];
    const own = end - 1 - (row - firstRow);
    let lumped = 0;
    let negative = 0;
    for (let k = rowStart[order[own]]; k < rowStart[order[own] + 1]; k++) {
      const place = places[columns[k]];
      if (place < first || place >= end) continue;
      const value = values[(k * blockSize + component) * blockSize + component];
      if (value >= 0) lumped += value;
      else negative -= value;
      if (value < 0 && place > own) builder.add(row - (place - own), value);
    }
    // A positive coupling to a node outside can leave the row without dominance.
    diagonal[row] = (1 + PERTURBATION) * Math.max(lumped, negative);
  });
}

/**
 * Only the pivots change, and so that the row sums are kept: xᵢ = dᵢ - Σ cₖᵢ sₖ / xₖ, with sₖ the
 * sum of row k of the triangle. Leaves cₖᵢ / xₖ in `lower` and 1 / x in `pivots`.
 */
function factorModified({ rowStart, columns, values }: BlockMatrix, pivots: Float64Array): void {
  for (let row = pivots.length - 1; row >= 0; row--) {
    pivots[row] = 1 / pivots[row];
    let sum = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) sum += values[k];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      values[k] *= pivots[row];
      pivots[columns[k]] -= values[k] * sum;
    }
  }
}
