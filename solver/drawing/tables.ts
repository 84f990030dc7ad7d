// What each table holds, and tables as CSV.
import { toCsv, type Cell } from '../problem/csv';
import type { Comparison } from '../problem/events';
import { COORDINATES } from '../problem/expression';
import type { Legend, Model, Profile } from '../problem/views';
import { formatCount, formatNumber, inUnit } from '../problem/wording';
import { CAVEATS, reportColumns, titleOf, type Study, type StudyCase } from './study';

export interface Table {
  columns: string[];
  rows: Cell[][];
}

export function formatCell(cell: Cell): string {
  if (typeof cell !== 'number') return cell ?? '';
  return Number.isInteger(cell) && Math.abs(cell) < 1e7 ? formatCount(cell) : formatNumber(cell, 5);
}

function rounded(value: number | undefined, digits: number): number | undefined {
  return value && Number(value.toPrecision(digits));
}

export function stepTable({ steps }: StudyCase): Table {
  const hasTrueError = steps[0]?.trueError !== undefined;
  const columns = ['step', 'elements', 'unknowns', 'iterations', 'estimate [%]'];
  return {
    columns: hasTrueError ? [...columns, 'true error [%]'] : columns,
    rows: steps.map(({ elements, unknowns, iterations, estimate, trueError }, index) => [
      index + 1,
      elements,
      unknowns,
      iterations,
      rounded(100 * estimate, 3),
      ...(trueError === undefined ? [] : [rounded(100 * trueError, 3)]),
    ]),
  };
}

/** What a reader must know before using the numbers of a case. */
function remarkOn({ outcome, reports = [] }: StudyCase, study: Study): string {
  if (!outcome) return 'not solved yet';
  const remarks = reports.map(({ verdict }, index) =>
    verdict === 'converged' ? undefined : `${study.reports[index].name} is ${verdict}`,
  );
  return [CAVEATS[outcome], ...remarks].filter((remark) => remark).join('; ');
}

export function sweepTable(study: Study): Table {
  const reports = reportColumns(study);
  const remarks = study.cases.map((solved) => remarkOn(solved, study));
  const hasRemarks = remarks.some((remark) => remark);
  const columns = [...[...study.parameters, ...reports].map(titleOf), 'unknowns', 'estimate [%]'];
  return {
    columns: hasRemarks ? [...columns, 'remark'] : columns,
    rows: study.cases.map(({ values, steps }, index) => {
      const last = steps.at(-1);
      return [
        ...values,
        ...reports.map((column) => column.values[index]),
        last?.unknowns,
        rounded(last && 100 * last.estimate, 3),
        ...(hasRemarks ? [remarks[index]] : []),
      ];
    }),
  };
}

export function comparisonTable(comparisons: Comparison[]): Table {
  return {
    columns: ['preconditioner', 'iterations', 'set-up [ms]', 'solve [ms]', 'converged'],
    rows: comparisons.map(({ name, iterations, setupSeconds, solveSeconds, converged }) => [
      name,
      iterations,
      rounded(1000 * setupSeconds, 3),
      rounded(1000 * solveSeconds, 3),
      converged ? 'yes' : 'no',
    ]),
  };
}

export function profileTable(profile: Profile, legend: Legend, model: Model): Table {
  const { dimension, lengthUnit } = model;
  const lengths = ['distance', ...COORDINATES.slice(0, dimension)];
  return {
    columns: [
      ...lengths.map((name) => titleOf({ name, unit: lengthUnit?.name ?? '' })),
      titleOf({ name: legend.field, unit: legend.unit }),
    ],
    rows: profile.points.map((point, index) => [
      ...[profile.distances[index], ...point.slice(0, dimension)].map((length) =>
        inUnit(length, lengthUnit),
      ),
      profile.values[index],
    ]),
  };
}

export function csvOf({ columns, rows }: Table): string {
  return toCsv([columns, ...rows]);
}
