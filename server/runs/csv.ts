// The reports of a run as comma-separated values.
import { toCsv, type Cell } from '../../solver/problem/csv';
import { COORDINATES } from '../../solver/problem/expression';
import type { Report } from '../../solver/problem/problem';
import { finishedResults } from './case-state';
import type { Run } from './run';
import { heading } from './tables';

/** A row for each case. A solve without a sweep has one. */
export function resultsCsv(run: Run): string {
  const { reports } = run.current.problem;
  const headings = [
    ...(run.sweep?.parameters ?? []).map(heading),
    ...reports.flatMap(componentHeadings),
    ...['unknowns', 'estimate', 'outcome'],
  ];
  const rows = run.cases.map((state): Cell[] => {
    const results = finishedResults(state);
    const step = results && state.steps.at(-1);
    const values = reports.flatMap((report, index) =>
      report.components.map((_, axis) => results?.reports[index].components[axis]),
    );
    return [...state.values, ...values, step?.unknowns, step?.estimate, state.status];
  });
  return toCsv([headings, ...rows]);
}

function componentHeadings({ name, unit, components }: Report): string[] {
  if (components.length === 1) return [heading({ name, unit })];
  const isSpatial = components.length <= COORDINATES.length;
  return components.map((_, axis) =>
    heading({ name: `${name}.${isSpatial ? COORDINATES[axis] : axis + 1}`, unit }),
  );
}
