import { withArena } from '../kernels/arena';
import type { Operator } from '../linalg/operator';
import { FlexibleCg } from './flexible-cg';
import type { Spectrum } from './tridiagonal';

/** Beyond this fall of the residual, rounding would be probed. */
const EXHAUSTED = 1e-6;
/** After this fall, the modes that make up the error have been seen. */
const ENOUGH = 1e-4;
const MOST_STEPS = 2000;

/** Estimates from within of the extreme eigenvalues of B A, by Lanczos steps from a load. */
export function probeSpectrum(
  operator: Operator,
  preconditioner: Operator,
  load: Float64Array,
  steps: number,
  reduction = EXHAUSTED,
): Spectrum {
  return withArena((arena) => {
    const cg = new FlexibleCg(operator, preconditioner, arena);
    const goal = reduction * cg.start(load, arena.reals(operator.size)).preconditionedNorm;
    for (let step = 0; step < steps && cg.preconditionedNorm > goal; step++) cg.step();
    return cg.spectrum();
  });
}

/** For an iteration that does not show the spectrum. Its residual is rich in the slowest modes. */
export function probeOnce(
  operator: Operator,
  preconditioner: Operator,
  residual: Float64Array,
): () => Spectrum {
  let known: Spectrum | undefined;
  return () => (known ??= probeSpectrum(operator, preconditioner, residual, MOST_STEPS, ENOUGH));
}
