// The bundle that holds all of the solver.
import { runtime } from '../kernels/runtime';

export { analyse } from '../analysis/analyse';
export { serve } from './serve';

/** For the time in which the parent still reads the problem. */
export function loadKernels(): void {
  try {
    runtime();
  } catch {
    // The first analysis meets the same fault, and reports it on a line of its problem.
  }
}
