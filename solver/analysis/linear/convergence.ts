// What to tell the user when an iteration is slow or fails.
import { withArena } from '../../kernels/arena';
import { combine } from '../../linalg/vectors';
import { setTo, type Finding } from '../../problem/findings';
import { counted, formatNumber } from '../../problem/wording';
import type { Advice } from '../auto/advice';
import type { SolverPlan } from '../plan';
import { operatorOf, type Solvable } from './solvable';

export interface Progress {
  residuals: number[];
  /** Where the residual is largest. */
  place: string;
  /** The iteration only refines what a factorisation gives. */
  isDirect: boolean;
  /** Absent for a system that `auto` does not survey. */
  advice?: Advice;
}

/** From this many iterations on, a solve is called slow. */
export const SLOW_ITERATIONS = 100;
/** Before that many iterations, the residuals tell little of those to come. */
export const FEWEST_FOR_A_RATE = 12;
export const STALLED_RATE = 0.999;

/** The mean factor by which each of the later iterations cut the residual. */
export function recentRate(residuals: number[]): number {
  const last = residuals.length - 1;
  const first = Math.floor(last / 2);
  return last > first ? (residuals[last] / residuals[first]) ** (1 / (last - first)) : 1;
}

/** The node with the largest residual. */
export function worstPoint(system: Solvable, solution: Float64Array): ArrayLike<number> {
  const { matrix, rightHandSide } = system;
  const worst = withArena((arena) => {
    const residual = arena.reals(rightHandSide.length);
    operatorOf(system).apply(solution, residual);
    combine(1, rightHandSide, -1, residual);
    return residual
      .subarray(0, matrix.nodes * matrix.blockSize)
      .reduce((at, x, index) => (Math.abs(x) > Math.abs(residual[at]) ? index : at), 0);
  });
  return system.pointOfNode(Math.floor(worst / matrix.blockSize));
}

export function slowConvergence(plan: SolverPlan, progress: Progress): Finding {
  const { residuals, place } = progress;
  const { text: advice, remedy } = adviceFor(plan, progress);
  const remedies = remedy ? [remedy] : [];
  const message =
    `Convergence is slow: ${residuals.length - 1} iterations so far, each leaving ` +
    `${formatNumber(recentRate(residuals), 3)} of the residual, which is largest near ${place}. ${advice}`;
  const { source } = plan;
  return { severity: 'warning', code: 'slow-convergence', message, source, remedies };
}

export function notConverged(plan: SolverPlan, progress: Progress, tolerance: number): Finding {
  const { residuals, place } = progress;
  const iterations = residuals.length - 1;
  const hasStalled = iterations >= SLOW_ITERATIONS && recentRate(residuals) > STALLED_RATE;
  const { text: advice, remedy } = adviceFor(plan, progress);
  const remedies = remedy ? [remedy] : [];
  const raise = setTo('solver', 'max_iterations', String(Math.max(100, 10 * iterations)));
  const message =
    `The solver ${hasStalled ? 'stalled' : 'stopped'} at a residual of ` +
    `${formatNumber(residuals[iterations], 2)} after ${counted(iterations, 'iteration')}, ` +
    `short of ${tolerance}, so there are no results. ` +
    `The residual is largest near ${place}. ` +
    (hasStalled
      ? advice
      : `Raise max_iterations. ${iterations >= 30 || plan.preconditioner ? advice : ''}`);
  return {
    severity: 'error',
    code: 'not-converged',
    message: message.trimEnd(),
    source: plan.source,
    remedies: hasStalled ? remedies : [raise, ...remedies],
  };
}

function adviceFor({ preconditioner, ranks }: SolverPlan, { advice, isDirect }: Progress): Advice {
  if (advice) return advice;
  if (isDirect) {
    return {
      text: 'Even a factorisation does not solve this system, so it is nearly singular. Check the supports there.',
    };
  }
  if (ranks) {
    return {
      text: 'Try engine = embedded, which suits its solver to the problem.',
      remedy: setTo('solver', 'engine', 'embedded'),
    };
  }
  if (preconditioner) {
    return {
      text: `Try preconditioner = auto in place of ${preconditioner.name}.`,
      remedy: setTo('solver', 'preconditioner', 'auto'),
    };
  }
  return {
    text:
      "Stretched cells, strong anisotropy, a flow in loops or a Poisson's ratio near 0.5 slow multigrid down: " +
      'try method = direct.',
    remedy: setTo('solver', 'method', 'direct'),
  };
}
