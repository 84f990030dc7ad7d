// How much of a run is done, as a share for a progress bar.
import { clamp } from '../../solver/drawing/space';
import type { CaseState } from './case-state';
import type { Run } from './run';

/** The share of a solve on one mesh that is done, roughly, when each phase begins. */
const PHASE_STARTS = { mesh: 0, assemble: 0.15, setup: 0.35, solve: 0.5, estimate: 0.85 };
const USUAL_DECADES = 8;

export function progressOf(run: Run): number {
  if (run.status !== 'running') return 1;
  return (run.cases.indexOf(run.current) + progressOfCase(run.current)) / run.cases.length;
}

function progressOfCase({ inspection, steps, phase, residuals }: CaseState): number {
  if (inspection?.accuracy !== undefined) {
    if (steps.length === 0) return 0;
    const first = steps[0].estimate;
    const gained = Math.log(first / steps[steps.length - 1].estimate);
    return 0.95 * asShare(gained / Math.log(first / inspection.accuracy));
  }
  if (phase?.phase !== 'solve') return PHASE_STARTS[phase?.phase ?? 'mesh'];
  const solved = asShare(-Math.log10(residuals.at(-1) ?? 1) / USUAL_DECADES);
  return PHASE_STARTS.solve + solved * (PHASE_STARTS.estimate - PHASE_STARTS.solve);
}

function asShare(ratio: number): number {
  return clamp(ratio || 0, 0, 1);
}
