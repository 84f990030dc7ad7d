// The tables of a run, for a terminal, a tooltip or the output channel.
import type { Comparison, Step } from '../../solver/problem/events';
import type { Unit } from '../../solver/problem/problem';
import { formatCount, formatNumber, formatPercent } from '../../solver/problem/wording';
import { finishedResults, type CaseState } from './case-state';
import { formatJudgedReport, formatValue } from './report-values';
import type { Run } from './run';
import { formatEffectivity, formatRate, formatSeconds, sparkline } from './wording';

/** The first row holds the headings. */
export type Table = string[][];

function formatIterations({ iterations, innerIterations }: Step | Comparison): string {
  const inner = innerIterations ? ` (${formatCount(innerIterations)} inner)` : '';
  return formatCount(iterations) + inner;
}

export function stepTable({ steps }: CaseState): Table {
  const hasExact = steps.some((step) => step.trueError !== undefined);
  const pace = steps[0]?.newton ? 'Newton steps' : 'rate';
  const headings = ['step', 'elements', 'unknowns', 'iterations', pace, 'estimated error'];
  const rows = steps.map((step, index) => [
    String(index + 1),
    formatCount(step.elements),
    formatCount(step.unknowns),
    formatIterations(step),
    step.newton ? String(step.newton.dampings.length) : (formatRate(step.residuals) ?? ''),
    formatPercent(step.estimate, 3),
    ...(hasExact ? [formatPercent(step.trueError ?? NaN, 3), formatEffectivity(step) ?? ''] : []),
  ]);
  return [hasExact ? [...headings, 'true error', 'effectivity'] : headings, ...rows];
}

export function comparisonTable(comparisons: Comparison[]): Table {
  const exchanges = (cell: string): string[] =>
    comparisons.some(({ traffic }) => traffic) ? [cell] : [];
  const rows = comparisons.map((comparison) => [
    comparison.name,
    formatIterations(comparison) + (comparison.converged ? '' : ' (not converged)'),
    ...exchanges(comparison.traffic ? formatCount(comparison.traffic.exchanges) : ''),
    formatRate(comparison.residuals) ?? '',
    formatSeconds(comparison.setupSeconds),
    formatSeconds(comparison.solveSeconds),
    formatNumber(comparison.residuals.at(-1) ?? NaN, 2),
    sparkline(comparison.residuals),
  ]);
  const headings = [
    'iterations',
    ...exchanges('exchanges each'),
    'rate',
    'set-up',
    'solve',
    'residual',
  ];
  return [['solver', ...headings, ''], ...rows];
}

export function sweepTable(run: Run): Table {
  const { reports } = run.current.problem;
  const columns = [...(run.sweep?.parameters ?? []), ...reports].map(heading);
  const rows = run.cases.map((state) => {
    const results = finishedResults(state);
    const step = results && state.steps.at(-1);
    return [
      ...state.values.map((value) => formatValue(value)),
      ...reports.map((_, index) => (results ? formatJudgedReport(results.reports[index]) : '')),
      step ? formatCount(step.unknowns) : '',
      step ? formatPercent(step.estimate) : '',
      state.status === 'ok' ? '' : state.status,
    ];
  });
  return [[...columns, 'unknowns', 'estimated error', ''], ...rows];
}

export function heading({ name, unit }: { name: string; unit: Unit }): string {
  return unit.name ? `${name} [${unit.name}]` : name;
}

/** The rows as lines of text, with every column aligned to the right. */
export function layOut(table: Table): string[] {
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
  return table.map((row) =>
    row
      .map((cell, column) => cell.padStart(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}
