// What there is to say of a solve, statement by statement.
import type { Comparison, ReportResult } from '../../../solver/problem/events';
import type { Report } from '../../../solver/problem/problem';
import { counted, formatPercent } from '../../../solver/problem/wording';
import type { Anchors, TextRange } from '../../language';
import { finishedResults, standingOf, type CaseState } from '../../runs/case-state';
import { expectationOf } from '../../runs/findings';
import { formatJudgedReport, formatReport } from '../../runs/report-values';
import type { Run } from '../../runs/run';
import { comparisonTable, stepTable, sweepTable } from '../../runs/tables';
import {
  formatActivity,
  formatEffectivity,
  formatNewton,
  formatRate,
  formatSeconds,
  formatSolver,
  sparkline,
} from '../../runs/wording';
import { escapeMarkdown, markdownTable } from '../markdown';

interface Wording {
  label: string;
  /** Markdown. */
  tooltip?: string;
}

export interface Note extends Wording {
  anchor: (anchors: Anchors) => TextRange | undefined;
  /** A block's note stands on its first line, a result on the last line of its statement. */
  side: 'start' | 'end';
}

const MOST_SWEEP_VALUES = 6;
const ENDINGS: Partial<Record<CaseState['status'], string>> = {
  inaccurate: '⚠ accuracy missed',
  failed: '✗ failed',
  invalid: '✗ not solved',
  cancelled: 'stopped early',
};

export function notesOn(run: Run): Note[] {
  const { current } = run;
  const { reports, expectations } = current.problem;
  const notes: Note[] = [];
  const add = (anchor: Note['anchor'], side: Note['side'], wording?: Wording): void => {
    if (wording?.label) notes.push({ anchor, side, ...wording });
  };

  add((at) => at.adapt ?? at.mesh ?? at.physics, 'start', meshNote(run));
  add((at) => at.solver ?? at.physics, 'start', solverNote(current));
  add((at) => at.compare, 'end', comparisonNote(current.comparisons));
  add((at) => at.sweep, 'end', sweepNote(run));
  reports.forEach((report, index) => {
    const wording = run.sweep
      ? sweptReportNote(run, report, index)
      : reportNote(current, report, index);
    add((at) => at.reports[index], 'end', wording);
  });
  expectations.forEach((_, index) => {
    add((at) => at.expectations[index], 'end', expectationNote(run, index));
  });
  return notes;
}

function joined(parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}

/** A warning comes first, since the end of a long line may be out of sight. */
function meshNote({ current: state, sweep, cases }: Run): Wording {
  const step = state.steps.at(-1);
  const effectivity = step && formatEffectivity(step);
  const label = joined([
    ENDINGS[state.status],
    sweep && `case ${cases.indexOf(state) + 1}`,
    step && counted(step.unknowns, 'unknown'),
    step && `estimated error ${formatPercent(step.estimate)}`,
    step?.trueError !== undefined && `true error ${formatPercent(step.trueError)}`,
    effectivity && `effectivity ${effectivity}`,
    state.status === 'running' && `${formatActivity(state)}…`,
  ]);
  return { label, tooltip: step && markdownTable(stepTable(state)) };
}

function solverNote({ solver, residuals, status, newton }: CaseState): Wording | undefined {
  if (!solver) return undefined;
  const isIterative = solver.method !== 'direct' && residuals.length > 0;
  const rate = isIterative && !newton && formatRate(residuals);
  const iterations =
    newton?.iterations.reduce((all, more) => all + more, 0) ?? residuals.length - 1;
  const label = joined([
    status === 'failed' && ENDINGS.failed,
    newton && formatNewton(newton),
    formatSolver(solver),
    isIterative && counted(iterations, 'iteration'),
    rate && `rate ${rate} ${sparkline(residuals)}`,
  ]);
  const meaning = 'The rate is the mean factor by which an iteration shrinks the residual.';
  return { label, tooltip: `${escapeMarkdown(solver.reason)}\n\n${rate ? meaning : ''}` };
}

function comparisonNote(comparisons: Comparison[]): Wording {
  const entries = comparisons.map(({ name, converged, iterations, setupSeconds, solveSeconds }) => {
    const time = `${formatSeconds(setupSeconds)} + ${formatSeconds(solveSeconds)}`;
    return converged ? `${name}: ${iterations} it., ${time}` : `${name}: ✗ after ${iterations} it.`;
  });
  return { label: joined(entries), tooltip: markdownTable(comparisonTable(comparisons)) };
}

function sweepNote(run: Run): Wording | undefined {
  if (!run.sweep) return undefined;
  const solved = run.cases.filter(({ status }) => status === 'ok').length;
  const all = counted(run.cases.length, 'case');
  const label = `${solved === run.cases.length ? all : `${solved} of ${all}`} solved`;
  return { label, tooltip: markdownTable(sweepTable(run)) };
}

function reportNote(state: CaseState, { unit }: Report, index: number): Wording | undefined {
  const finished = finishedResults(state)?.reports[index];
  if (finished)
    return { label: `= ${formatJudgedReport(finished, unit)}`, tooltip: doubt(finished) };
  if (standingOf(state) === 'provisional' && state.results) {
    return {
      label: `≈ ${formatReport(state.results.reports[index], unit)} (provisional)`,
      tooltip: 'From a mesh that has not reached the accuracy yet.',
    };
  }
  return state.status === 'failed' ? { label: '✗ no result' } : undefined;
}

function doubt({ verdict }: ReportResult): string | undefined {
  if (verdict === 'singular') return 'This value has no finite limit as the mesh is refined.';
  return verdict === 'unresolved'
    ? 'The accuracy was not reached. Do not rely on this value.'
    : undefined;
}

function sweptReportNote(run: Run, { unit }: Report, index: number): Wording {
  const values = run.cases.map((state) => {
    const result = finishedResults(state)?.reports[index];
    if (result) return formatJudgedReport(result);
    return state.status === 'failed' || state.status === 'invalid' ? '✗' : '?';
  });
  const shown =
    values.length > MOST_SWEEP_VALUES
      ? [...values.slice(0, MOST_SWEEP_VALUES - 2), '…', ...values.slice(-1)]
      : values;
  const label = `= [${shown.join(', ')}] ${unit.name}`.trimEnd();
  return { label, tooltip: markdownTable(sweepTable(run)) };
}

function expectationNote(run: Run, index: number): Wording | undefined {
  const result = expectationOf(run, index);
  if (result) return { label: `${result.passed ? '✓' : '✗'} ${result.detail}` };
  return run.status === 'running' ? undefined : { label: 'not checked' };
}
