// A run as pictures and plots need it.
import type { Study, StudyCase } from '../../solver/drawing/study';
import type { ViewResponse } from '../../solver/problem/events';
import type { Viewer, ViewRequest } from '../../solver/problem/views';
import { finishedResults, type CaseState } from './case-state';
import { CallError } from './files';
import type { Run } from './run';

/** Asks the process that ran a recorded case. With a file, the view is written there instead. */
export async function askView(
  { job }: CaseState,
  view: ViewRequest,
  file?: string,
): Promise<ViewResponse['view']> {
  if (!job?.process) throw new CallError('no-picture', 'This case has not been run.');
  const response = await job.process.askView({ run: job.id, view, file });
  if (response.refusal) throw new CallError('no-picture', response.refusal);
  return response.view;
}

export function viewerOf(state: CaseState): Viewer {
  return ((request: ViewRequest) => askView(state, request)) as Viewer;
}

export function studyOf(run: Run): Study {
  const [parameters, reports] = [run.sweep?.parameters ?? [], run.current.problem.reports].map(
    (quantities) => quantities.map(({ name, unit }) => ({ name, unit: unit.name })),
  );
  return { parameters, reports, cases: run.cases.map((state) => caseOf(state, run)) };
}

function caseOf(state: CaseState, run: Run): StudyCase {
  const { label, values, steps, residuals, comparisons, status, phase } = state;
  const isOpen = status === 'waiting' || status === 'running';
  const isOfUnfinishedStep = phase?.phase === 'solve' && phase.step >= steps.length;
  const isOwn = residuals.length !== steps.at(-1)?.residuals.length;
  return {
    ...{ label, values, steps, comparisons },
    residuals: isOfUnfinishedStep && isOwn ? residuals : [],
    accuracy: state.inspection?.accuracy,
    reports: finishedResults(state)?.reports,
    outcome: !isOpen ? status : run.status === 'running' ? undefined : 'cancelled',
  };
}
