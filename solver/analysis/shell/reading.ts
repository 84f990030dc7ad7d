// Reads the reports and expectations off a solved shell.
import { lengthOf } from '../../elements/small-matrices';
import type { ReportResult, Results } from '../../problem/events';
import type { Finding } from '../../problem/findings';
import type { Problem, Report } from '../../problem/problem';
import { checkExpectation } from '../../results/expectations';
import { valueOf } from '../../results/queries';
import { missedExpectations, notFinite, SETTLED, shown } from '../reports/reading';
import { ShellBars } from './bars/bars';
import type { Corners } from './bars/corners';
import type { SolvedGrid } from './step';

export class ShellReading {
  readonly problem: Problem;
  private knownBars?: ShellBars;

  constructor(
    readonly solved: SolvedGrid,
    readonly corners: Corners,
  ) {
    this.problem = solved.space.model.problem;
  }

  get bars(): ShellBars {
    return (this.knownBars ??= new ShellBars(this.solved, this.corners));
  }

  valuesOf({ components }: Report): number[] {
    return components.map((component) => valueOf(component, this.bars.answers));
  }

  /** Whether the bar is below this share of the result or, if that may be 0, of its field. */
  hasSettled(report: Report, share: number, shareOfField = share): boolean {
    const size = lengthOf(this.valuesOf(report));
    const error = this.bars.errorOf(report.components);
    if (error <= share * size || (this.solved.estimate === 0 && error < Infinity)) return true;
    return (
      size <= 2 * error &&
      error < Infinity &&
      error <= shareOfField * this.bars.scaleOf(report.components)
    );
  }

  /** While refinement goes on. Nothing has passed yet. */
  provisional(): Results {
    const reports = this.problem.reports.map((report): ReportResult => ({
      ...shown(report, this.valuesOf(report), NaN),
      verdict: 'unresolved',
    }));
    return { reports, expectations: this.checks(false) };
  }

  /** Unless the solve `isAccurate`, no report has converged and no expectation has passed. */
  final(isAccurate: boolean): { results: Results; findings: Finding[] } {
    const { reports, expectations } = this.problem;
    const results = {
      reports: reports.map((report) => this.resultOf(report, isAccurate)),
      expectations: this.checks(isAccurate),
    };
    const findings = [
      ...this.bars.answers.flatMap(({ finding }) => finding ?? []),
      ...reports.flatMap((report) => notFinite(report, this.valuesOf(report))),
      ...this.singularResults(),
      ...(isAccurate ? reports.flatMap((report) => this.tooCoarseFor(report)) : []),
      ...(isAccurate ? missedExpectations(expectations, results.expectations) : []),
    ];
    const distinct = new Map(findings.map((one) => [`${one.source} ${one.code}`, one]));
    return { results, findings: [...distinct.values()] };
  }

  private checks(isAccurate: boolean): Results['expectations'] {
    return this.problem.expectations.map((expectation) => {
      const result = checkExpectation(expectation, this.bars.answers, () => NaN);
      return isAccurate ? result : { passed: false, detail: `${result.detail} (unresolved)` };
    });
  }

  private resultOf(report: Report, isAccurate: boolean): ReportResult {
    const { bars } = this;
    const { components, within = SETTLED } = report;
    const values = this.valuesOf(report);
    const without = shown(report, values, NaN);
    if (!values.every(Number.isFinite)) return { ...without, verdict: 'unresolved' };
    if (bars.blowupIn(components)) return { ...without, verdict: 'singular' };
    const verdict = isAccurate && this.hasSettled(report, within) ? 'converged' : 'unresolved';
    const error = bars.describesTheSolve(components) ? NaN : bars.errorOf(components);
    return { ...shown(report, values, error), verdict };
  }

  private tooCoarseFor({ name, components, source }: Report): Finding[] {
    if (this.bars.blowupIn(components) || this.bars.errorOf(components) !== Infinity) return [];
    const message =
      `The grid is too coarse to tell the error of ${name}, as it is beside a corner or over a thin ` +
      'layer of bending. Add within 1 % to the report, which refines until there is a bar.';
    return [{ severity: 'warning', code: 'no-error-bar', message, source }];
  }

  /** An expectation gets the warning unless a report has it already. */
  private singularResults(): Finding[] {
    const { reports, expectations } = this.problem;
    const ofReports = reports.map(({ name, components, source }) => ({
      name,
      source,
      cause: this.bars.blowupIn(components),
    }));
    const ofExpectations = expectations
      .map(({ test, source }) => ({
        name: 'What this compares',
        source,
        cause: this.bars.blowupIn(
          test.kind === 'near' ? [...test.actual, ...test.expected] : [test.holds],
        ),
      }))
      .filter(({ cause }) => ofReports.every((report) => report.cause !== cause));
    return [...ofReports, ...ofExpectations].flatMap(({ name, source, cause }): Finding[] => {
      const message = `${name} has no finite limit: it grows with every refinement ${cause}.`;
      return cause ? [{ severity: 'warning', code: 'singular-result', message, source }] : [];
    });
  }
}
