// What is known of one problem, folded from the solver's events.
import {
  noSeconds,
  type Comparison,
  type Inspection,
  type NewtonProgress,
  type Outcome,
  type Results,
  type Seconds,
  type SolverChoice,
  type SolverEvent,
  type Step,
} from '../../solver/problem/events';
import type { Finding } from '../../solver/problem/findings';
import type { SweepCase } from '../language';
import type { Job } from './job';

export type Status = 'waiting' | 'running' | Outcome;

/** A run has one case for each point of its sweep. Without a sweep it has one, with no label. */
export interface CaseState extends SweepCase {
  status: Status;
  job?: Job;
  findings: Finding[];
  /** How many of the findings the inspection made. They come first. */
  inspectionFindings: number;
  inspection?: Inspection;
  phase?: Extract<SolverEvent, { kind: 'phase' }>;
  solver?: SolverChoice;
  steps: Step[];
  /** Of the linear system that is being solved, or was last. */
  residuals: number[];
  /** On the mesh that is being solved, or was last. */
  newton?: NewtonProgress;
  /** May be provisional. Show them by their `standingOf`. */
  results?: Results;
  hasFinalResults: boolean;
  comparisons: Comparison[];
  seconds: Seconds;
}

/** How far the results of a case can be trusted. */
export type Standing = 'final' | 'unresolved' | 'provisional' | 'none';

export function waitingCase(sweepCase: SweepCase): CaseState {
  return {
    ...sweepCase,
    status: 'waiting',
    findings: [],
    inspectionFindings: 0,
    steps: [],
    residuals: [],
    hasFinalResults: false,
    comparisons: [],
    seconds: noSeconds(),
  };
}

export function applyEvent(state: CaseState, event: SolverEvent): void {
  switch (event.kind) {
    case 'finding':
      state.findings.push(event.finding);
      if (!state.inspection) state.inspectionFindings++;
      break;
    case 'inspected':
      state.inspection = event.inspection;
      break;
    case 'phase':
      state.phase = event;
      break;
    case 'solver':
      state.solver = event.solver;
      break;
    case 'iteration':
      if (event.iteration === 0) state.residuals = [];
      state.residuals.push(event.residual);
      break;
    case 'newton':
      state.newton = event.newton;
      break;
    case 'step':
      state.newton = event.step.newton;
      state.steps.push(event.step);
      state.residuals = [...event.step.residuals];
      break;
    case 'results':
      state.results = event.results;
      state.hasFinalResults = event.final;
      break;
    case 'compared':
      state.comparisons.push(event.comparison);
      break;
    case 'done':
      state.status = event.outcome;
      state.seconds = event.seconds;
      break;
  }
}

export function standingOf({ status, results, hasFinalResults }: CaseState): Standing {
  if (!results || status === 'failed' || status === 'invalid') return 'none';
  if (hasFinalResults && status === 'ok') return 'final';
  return hasFinalResults && status === 'inaccurate' ? 'unresolved' : 'provisional';
}

/** The results of a case that ran to its end, if it has any. */
export function finishedResults(state: CaseState): Results | undefined {
  const standing = standingOf(state);
  if (standing === 'final') return state.results;
  if (standing !== 'unresolved' || !state.results) return undefined;
  return {
    reports: state.results.reports.map((report) =>
      report.verdict === 'converged' ? { ...report, verdict: 'unresolved' } : report,
    ),
    expectations: state.results.expectations,
  };
}
