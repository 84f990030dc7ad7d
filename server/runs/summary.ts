// A finished solve as lines of text.
import { counted } from '../../solver/problem/wording';
import { finishedResults } from './case-state';
import { expectationOf } from './findings';
import { formatJudgedReport } from './report-values';
import type { Run } from './run';
import { comparisonTable, layOut, stepTable, sweepTable, type Table } from './tables';
import { formatNewton, formatSeconds, formatSolver } from './wording';

export type Tone = 'good' | 'bad' | 'doubtful' | 'strong' | 'faint';

/** Gives a text the look of a tone, where the medium has any. */
export type Paint = (tone: Tone, text: string) => string;

/** Paragraphs, each a list of lines. */
export function summaryOf(run: Run, paint: Paint = (_, text) => text): string[][] {
  const tabulate = (table: Table): string[] => {
    const [headings, ...rows] = layOut(table).map((line) => `  ${line}`);
    return rows.length > 0 ? [paint('faint', headings), ...rows] : [];
  };
  const { solver, newton } = run.current;
  const comparisons = run.cases.map((state) => {
    const lines = tabulate(comparisonTable(state.comparisons));
    return state.label && lines.length > 0 ? [`  With ${state.label}:`, ...lines] : lines;
  });
  const paragraphs = [
    [
      ...(solver ? [`  ${formatSolver(solver)}  ${paint('faint', solver.reason)}`] : []),
      ...(newton && !run.sweep ? [`  ${formatNewton(newton)}`] : []),
    ],
    tabulate(run.sweep ? sweepTable(run) : stepTable(run.current)),
    ...comparisons,
    run.sweep ? [] : reportLines(run, paint),
    expectationLines(run, paint),
  ];
  return paragraphs.filter((lines) => lines.length > 0);
}

function reportLines({ current }: Run, paint: Paint): string[] {
  const { reports } = current.problem;
  const width = Math.max(...reports.map((report) => report.name.length));
  return (finishedResults(current)?.reports ?? []).map((result, index) => {
    const { name, unit } = reports[index];
    const tone = result.verdict === 'converged' ? 'strong' : 'doubtful';
    return `  ${name.padEnd(width)} = ${paint(tone, formatJudgedReport(result, unit))}`;
  });
}

function expectationLines(run: Run, paint: Paint): string[] {
  return run.current.problem.expectations.flatMap(({ shown }, index) => {
    const result = expectationOf(run, index);
    if (!result) return [];
    const mark = result.passed ? paint('good', '✓') : paint('bad', '✗');
    // In a sweep that passes, the detail has no values that would tell which line this is.
    const subject = run.sweep && result.passed ? shown.map(({ label }) => label).join(', ') : '';
    return `  ${[mark, subject, result.detail].filter(Boolean).join(' ')}`;
  });
}

/** How a solve ended, in a few words. */
export function verdictOf(
  run: Run,
  solved = `Solved in ${formatSeconds(run.seconds)}`,
): { tone: Tone; text: string } {
  const missed = run.current.problem.expectations.filter(
    (_, index) => expectationOf(run, index)?.passed === false,
  );
  switch (run.status) {
    case 'running':
      return { tone: 'faint', text: 'Solving' };
    case 'cancelled':
      return { tone: 'doubtful', text: 'Cancelled' };
    case 'invalid':
      return { tone: 'bad', text: 'The problem has errors' };
    case 'failed':
      return { tone: 'bad', text: 'The solve failed' };
    case 'inaccurate':
      return { tone: 'doubtful', text: 'Accuracy missed: the results are unresolved' };
    case 'ok': {
      if (missed.length === 0) return { tone: 'good', text: solved };
      return { tone: 'bad', text: `${solved}, ${counted(missed.length, 'expectation')} missed` };
    }
  }
}
