import { withArena } from '../../../kernels/arena';
import { probeSpectrum } from '../../../krylov/probe';
import type { Spectrum } from '../../../krylov/tridiagonal';
import { projectOnFree } from '../../../linalg/held-nodes';
import type { Operator } from '../../../linalg/operator';
import { roughLoad } from '../../../linalg/sparse-matrix';
import { gatherBlocks } from '../../../linalg/submatrix';
import { clear, combine } from '../../../linalg/vectors';
import type { Level } from '../levels/level';

export const FORWARD = 1;
export const BACKWARD = -1;
export type Direction = typeof FORWARD | typeof BACKWARD;

/** Improves an overlapping x for an adding b, by one exchange. The directions are adjoint. */
export type Smoother = (direction: Direction, b: Float64Array, x: Float64Array) => void;

const PROBE_STEPS = 15;
/** The largest eigenvalue is estimated from below. */
export const PROBE_MARGIN = 1.05;

/** x += ω C (b - A x), the same in both directions. */
export function dampedSteps(level: Level, inverse: Operator, damping: number): Smoother {
  const [defect, correction] = [level.vector(), level.vector()];
  return (_direction, b, x) => {
    inverse.apply(level.defect(b, x, defect), correction);
    combine(damping, correction, 1, x);
  };
}

/** Sweeps from zero, as an approximate inverse. */
export function sweepsFromZero(level: Level, smooth: Smoother, directions: Direction[]): Operator {
  return {
    size: level.size,
    apply(b, x) {
      clear(x);
      for (const direction of directions) smooth(direction, b, x);
    },
  };
}

/** The extreme eigenvalues of C A, on the nodes that C works on. */
export function spectrumOn(level: Level, inverse: Operator): Spectrum {
  return withArena((scratch) => {
    const { assembled, copies, operator, size } = level;
    const rough = roughLoad(assembled, scratch);
    const load = gatherBlocks(rough, assembled.blockSize, copies.rows, scratch.reals(size));
    projectOnFree(level.held, load);
    return probeSpectrum(operator, inverse, load, PROBE_STEPS);
  });
}
