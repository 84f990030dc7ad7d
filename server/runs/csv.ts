// The reports of a run as comma-separated values.
import { toCsv, type Cell } from '../../solver/problem/csv';
import { COORDINATES } from '../../solver/problem/expression';
import type { Report } from '../../solver/problem/problem';
import { finishedResults, type CaseState } from './case-state';
import type { Run } from './run';
import { heading } from './tables';

/** A row for each case. A solve without a sweep has one. */
export function resultsCsv(run: Run): string {
  const { reports } = run.current.problem;
  const remarks = run.cases.map(remarkOn);
  const hasRemarks = remarks.some(Boolean);
  const headings = [
    ...(run.sweep?.parameters ?? []).map(heading),
    ...reports.flatMap(componentHeadings),
    ...['unknowns', 'estimate', 'outcome'],
    ...(hasRemarks ? ['remark'] : []),
  ];
  const rows = run.cases.map((state, row): Cell[] => {
    const results = finishedResults(state);
    const step = results && state.steps.at(-1);
    const values = reports.flatMap((report, index) =>
      report.components.map((_, axis) => results?.reports[index].components[axis]),
    );
    const cells = [...state.values, ...values, step?.unknowns, step?.estimate, state.status];
    return hasRemarks ? [...cells, remarks[row]] : cells;
  });
  return toCsv([headings, ...rows]);
}

/** The outcome `ok` alone would pass a singular or unresolved number off as a result. */
function remarkOn(state: CaseState): string {
  if (state.status !== 'ok') return '';
  const { reports } = state.problem;
  return (finishedResults(state)?.reports ?? [])
    .flatMap(({ verdict }, index) =>
      verdict === 'converged' ? [] : `${reports[index].name} is ${verdict}`,
    )
    .join('; ');
}

function componentHeadings({ name, unit, components }: Report): string[] {
  if (components.length === 1) return [heading({ name, unit })];
  const isSpatial = components.length <= COORDINATES.length;
  return components.map((_, axis) =>
    heading({ name: `${name}.${isSpatial ? COORDINATES[axis] : axis + 1}`, unit }),
  );
}
