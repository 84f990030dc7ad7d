// Turns whatever ended an analysis early into a finding and an outcome.
import { OutOfMemory } from '../kernels/heap';
import { ThreadLost } from '../kernels/job-board';
import { NoAddressSpace } from '../kernels/runtime';
import { Breakdown } from '../krylov/conjugate-gradients';
import { NotPositiveDefinite } from '../linalg/cholesky/cholesky';
import type { Outcome } from '../problem/events';
import { ProblemError, type Finding } from '../problem/findings';
import type { Problem } from '../problem/problem';

/** The problem is sound, but solving it did not work out. */
export class SolveFailure extends Error {
  constructor(readonly finding: Finding) {
    super(finding.message);
  }
}

export function explainFailure(
  error: unknown,
  problem: Problem,
): { finding: Finding; outcome: Outcome } {
  if (error instanceof ProblemError) return { finding: error.finding, outcome: 'invalid' };
  if (error instanceof SolveFailure) return { finding: error.finding, outcome: 'failed' };
  const { source } = problem.solver ?? problem.physics;
  return { finding: { severity: 'error', source, ...describe(error) }, outcome: 'failed' };
}

function isOutOfMemory(error: unknown): boolean {
  const isHeapFull = error instanceof RangeError && /allocation failed/i.test(error.message);
  return error instanceof OutOfMemory || isHeapFull;
}

function describe(error: unknown): Pick<Finding, 'code' | 'message'> {
  if (isOutOfMemory(error)) {
    const message =
      'The solver ran out of memory, so there are no results. Use a coarser mesh or a lower ' +
      'order, and on a large solid leave method at auto.';
    return { code: 'out-of-memory', message };
  }
  if (error instanceof NoAddressSpace) {
    const message =
      'The solver cannot reserve its addresses. It needs 16 GB of virtual memory, though it uses ' +
      'only what the problem takes. Raise that limit (ulimit -v).';
    return { code: 'out-of-memory', message };
  }
  if (error instanceof ThreadLost) {
    const message = 'A thread of the solver has died, so there are no results. Solve again.';
    return { code: 'solver-crashed', message };
  }
  if (error instanceof NotPositiveDefinite || error instanceof Breakdown) {
    const message =
      'The system is singular to working precision, so there are no results. A part may hang on ' +
      'a single point or edge, or the stiffnesses may differ by too many orders of magnitude.';
    return { code: 'singular-system', message };
  }
  const cause = error instanceof Error ? error.message : String(error);
  return { code: 'internal-error', message: `The solver failed by a fault of its own: ${cause}` };
}
