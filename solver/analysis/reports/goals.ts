// What refinement works towards: the accuracy in the energy norm, and each report's `within`.
import { ProblemError } from '../../problem/findings';
import type { Report } from '../../problem/problem';
import type { AdaptPlan } from '../plan';
import type { Reading } from './reading';

export interface Goal {
  /** Absent for the energy norm. */
  report?: Report;
  /** Both relative. */
  reached: number;
  wanted: number;
  /** The error falls with the sum of these to the power 1 / `power`. */
  indicators: Float64Array;
  power: number;
}

/** What the next mesh has to do. */
export interface Demand {
  indicators: Float64Array;
  /** The factor by which their sum has to fall. */
  remainder: number;
  /** Present if they are those of an element of low order: its unknowns now. */
  lowOrderUnknowns?: number;
}

/** A report that is zero has no relative error. Its bar must get this much below the field's. */
const ZERO_MARGIN = 0.01;

export function unmetGoals(reading: Reading, { accuracy }: AdaptPlan): Goal[] {
  const { estimate, indicators } = reading.solved.shown;
  const goals = reading.problem.reports.flatMap((report) => goalOf(reading, report) ?? []);
  if (accuracy !== undefined)
    goals.push({ reached: estimate, wanted: accuracy, indicators, power: 2 });
  return goals.filter(({ reached, wanted }) => reached > wanted);
}

function goalOf(reading: Reading, report: Report): Goal | undefined {
  const { within, name, source } = report;
  if (within === undefined) return undefined;
  const { error, size, blowup, contributions } = reading.assess(report);
  if (blowup || error === 0 || reading.isNegligible(report, ZERO_MARGIN * within)) return undefined;
  if (Number.isNaN(error)) {
    const message =
      `No honest error bar is known for ${name}, so within cannot be met. This is so for figures ` +
      'of the solver, integrals of expressions that jump, and displacements on loaded point supports.';
    throw new ProblemError('no-error-bar', message, source);
  }
  const indicators = contributions ?? reading.solved.shown.indicators;
  return { report, reached: error / size, wanted: within, indicators, power: 1 };
}

/** The factor by which the goal's indicators have to fall. */
export function remainderOf({ reached, wanted, power }: Goal): number {
  return (wanted / reached) ** power;
}

/** A goal that is further off weighs more, up to what one step can do. */
export function demandOf(goals: Goal[]): Demand {
  const indicators = new Float64Array(goals[0].indicators.length);
  for (const goal of goals) {
    const total = goal.indicators.reduce((sum, value) => sum + value, 0);
    const weight = Math.min(1 / remainderOf(goal), 10) / total;
    if (!(total > 0)) continue;
    for (let cell = 0; cell < indicators.length; cell++) {
      indicators[cell] += weight * goal.indicators[cell];
    }
  }
  return { indicators, remainder: Math.min(...goals.map(remainderOf)) };
}
