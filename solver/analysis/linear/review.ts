// When `auto` has second thoughts about a solver that is under way.
import type { SolverPlan } from '../plan';
import type { Outlook } from './built-solver';
import { FEWEST_FOR_A_RATE, recentRate, STALLED_RATE } from './convergence';
import type { Solvable } from './solvable';
import { isDirectFaster, isLeftToUs } from './solver-choice';

/** A solver that can turn into another is asked to after each so many iterations. */
const REVIEW_PERIOD = 4;
/** For the others `auto` thinks of a factor after this many iterations, and at each doubling. */
const FIRST_REVIEW = 40;

/** `residuals` are those since the solver took over. */
export function outlookOf(residuals: number[], tolerance: number, allowed: number): Outlook {
  const done = residuals.length - 1;
  const rate = Math.min(recentRate(residuals), STALLED_RATE);
  return { done, remaining: Math.log(tolerance / residuals[done]) / Math.log(rate), allowed };
}

export function isTimeToReconsider(done: number): boolean {
  return done >= FEWEST_FOR_A_RATE && done % REVIEW_PERIOD === 0;
}

export function isTimeToFactor(
  system: Solvable,
  plan: SolverPlan,
  { done, remaining }: Outlook,
): boolean {
  if (plan.method !== 'auto' || !isLeftToUs(plan)) return false;
  const first = (system.patience ?? 1) * FIRST_REVIEW;
  const isReview = done >= first && Number.isInteger(Math.log2(done / first));
  if (!isReview || remaining < first / 2) return false;
  return system.isDirectFaster?.(remaining) ?? isDirectFaster(system.matrix, remaining);
}
