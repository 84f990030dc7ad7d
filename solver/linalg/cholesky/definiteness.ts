// Tells a singular matrix from one that is only badly conditioned. Rounding can leave the last
// pivot of a large singular matrix above that of a stiff part on a soft bed, so no bound on pivots
// does it. All is judged against the diagonal D, so the scale of a material does not matter.
import { withArena } from '../../kernels/arena';
import type { Operator } from '../operator';
import { diagonalBlocks, type SparseMatrix } from '../sparse-matrix';

/** A pivot this small against its diagonal entry calls for a closer look. */
const SUSPICIOUS_PIVOT = 1e-5;
/** An eigenvalue of D⁻¹ A below this could come from the rounding of the entries alone. */
const NOISE = Number.EPSILON / 2;
const INVERSE_ITERATIONS = 2;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** `reciprocals` are those of the factor's diagonal, in `order`, and 0 where a pivot failed. */
export function singularNode(
  matrix: SparseMatrix,
  order: Int32Array,
  reciprocals: Float64Array,
  inverse: Operator,
): number | undefined {
  return withArena((scratch) => {
    const { blockSize } = matrix;
    const blocks = diagonalBlocks(matrix, scratch);
    const diagonal = new Float64Array(inverse.size);
    let isSuspicious = false;
    for (let place = 0; place < matrix.nodes; place++) {
      for (let i = 0; i < blockSize; i++) {
        const reciprocal = reciprocals[blockSize * place + i];
        if (!(reciprocal > 0)) return order[place];
        const unknown = blockSize * order[place] + i;
        diagonal[unknown] = blocks[blockSize * unknown + i];
        isSuspicious ||= SUSPICIOUS_PIVOT * diagonal[unknown] * reciprocal ** 2 > 1;
      }
    }
    if (!isSuspicious) return undefined;
    const { eigenvalue, peak } = softestMode(inverse, diagonal);
    return eigenvalue > NOISE ? undefined : Math.floor(peak / blockSize);
  });
}

/** The least eigenvalue of D⁻¹ A by inverse iteration, and the unknown where its mode peaks. */
function softestMode(
  inverse: Operator,
  diagonal: Float64Array,
): { eigenvalue: number; peak: number } {
  return withArena((scratch) => {
    const load = scratch.reals(inverse.size);
    const mode = scratch.reals(inverse.size);
    diagonal.forEach((entry, i) => (load[i] = Math.sqrt(entry) * (((i * GOLDEN_RATIO) % 1) + 0.1)));
    let eigenvalue = NaN;
    let peak = 0;
    for (let iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
      inverse.apply(load, mode);
      let energy = 0;
      let mass = 0;
      for (let i = 0; i < inverse.size; i++) {
        energy += mode[i] * load[i];
        load[i] = diagonal[i] * mode[i];
        mass += mode[i] * load[i];
        if (mode[i] * load[i] > mode[peak] * load[peak]) peak = i;
      }
      eigenvalue = energy / mass;
    }
    return { eigenvalue, peak };
  });
}
