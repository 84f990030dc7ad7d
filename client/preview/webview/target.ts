// Decides which run the picture should show.
import type { PreviewState } from '../../../server/protocol-preview';
import type { StudyCase } from '../../../solver/drawing/study';
import type { Choices } from './choices';

export interface Target {
  run: number;
  /** Absent for the model. */
  step?: number;
  /** Something better is about to come, so a finished picture should not give way to this yet. */
  isPassing: boolean;
}

export function caseIndex({ solve }: PreviewState, choices: Choices): number {
  return Math.min(choices.sweepCase ?? 0, (solve?.study.cases.length ?? 1) - 1);
}

export function chosenCase(state: PreviewState, choices: Choices): StudyCase | undefined {
  return state.solve?.study.cases[caseIndex(state, choices)];
}

/** Nothing, if the picture that is there should stay. */
export function targetOf(state: PreviewState, choices: Choices): Target | undefined {
  const { solve, modelRun, isSolvable } = state;
  const solved = chosenCase(state, choices);
  const run = solve?.runs[caseIndex(state, choices)] ?? undefined;

  if (solved?.steps.length && run !== undefined && !choices.showsModel) {
    const last = solved.steps.length - 1;
    const step = Math.min(choices.step ?? last, last);
    // While a line is half typed, the last solution says more than a model with parts missing.
    if (!solve?.isStale || !isSolvable) return { run, step, isPassing: !solved.outcome };
  }
  const ownRun = !solve?.isStale && solved?.steps.length ? run : undefined;
  const model = ownRun ?? modelRun;
  return model === undefined ? undefined : { run: model, isPassing: !choices.showsModel };
}

/** Whether the run is one of the text as it stands. */
export function isCurrent({ solve, modelRun }: PreviewState, run: number): boolean {
  return run === modelRun || (solve !== undefined && !solve.isStale && solve.runs.includes(run));
}
