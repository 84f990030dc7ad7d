// The numbers of a problem's solves, as far as they have come.
import type { Comparison, Outcome, ReportResult, Step } from '../problem/events';

export interface Quantity {
  name: string;
  /** Empty for a plain number. */
  unit: string;
}

export interface Study {
  /** Empty without a sweep, which then has one case. */
  parameters: Quantity[];
  reports: Quantity[];
  cases: StudyCase[];
}

export interface StudyCase {
  label: string;
  /** One for each parameter. */
  values: number[];
  steps: Step[];
  /** Those of the step that is being solved, or on which the solve failed. */
  residuals: number[];
  /** The relative error that refinement aims at. */
  accuracy?: number;
  /** Final results only. */
  reports?: ReportResult[];
  comparisons: Comparison[];
  /** Absent until the solve has ended. */
  outcome?: Outcome;
}

/** Why the numbers of a solve cannot be taken as they stand. */
export const CAVEATS: Record<Outcome, string | undefined> = {
  ok: undefined,
  inaccurate: 'accuracy not reached',
  invalid: 'the problem has errors',
  failed: 'the solve failed',
  cancelled: 'the solve was stopped',
};

export function titleOf({ name, unit }: Quantity): string {
  return unit ? `${name} [${unit}]` : name;
}

export interface ReportColumn extends Quantity {
  /** One for each case: absent where it has no final results. */
  values: (number | undefined)[];
  /** One for each case: it met its accuracy, and the value has a limit. */
  isSound: boolean[];
}

/** A column for each report, or for each component of a vector. */
export function reportColumns({ reports, cases }: Study): ReportColumn[] {
  return reports.flatMap(({ name, unit }, report) => {
    const results = cases.map((solved) => solved.reports?.[report].components);
    const count = results.find((components) => components)?.length ?? 1;
    const isSound = cases.map(
      (solved) => solved.outcome === 'ok' && solved.reports?.[report].verdict !== 'singular',
    );
    return Array.from({ length: count }, (_, axis) => ({
      name: count > 1 ? `${name}.${'xyz'[axis] ?? axis}` : name,
      unit,
      values: results.map((components) => components?.[axis]),
      isSound,
    }));
  });
}
