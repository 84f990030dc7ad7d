// Reads the reports and expectations off a solved mesh.
import { lengthOf } from '../../elements/small-matrices';
import { negative, variable } from '../../problem/algebra';
import type { ExpectationResult, ReportResult, Results, Step } from '../../problem/events';
import type { Expression } from '../../problem/expression';
import type { Finding, SourceId } from '../../problem/findings';
import type { Expectation, Problem, Report, Statistic } from '../../problem/problem';
import { inUnit } from '../../problem/wording';
import { checkExpectation } from '../../results/expectations';
import { maximum } from '../../results/extrema';
import { answerQueries, valueOf, type Answer, type QueryContext } from '../../results/queries';
import { zonesOf } from '../../results/zones';
import type { Bar } from '../bars/bar';
import { ErrorBars } from '../bars/error-bars';
import { singularResult, type Blowup } from '../singular/blowup';
import type { GrowthMemory } from '../singular/growth';
import type { SolvedMesh } from '../step/step';

/** What is known of a report, in SI units. */
export interface Assessment extends Bar {
  values: number[];
  /** What a relative accuracy refers to. */
  size: number;
  blowup?: Blowup;
}

/** Without `within`, a result has converged once its bar is below this share of it. */
export const SETTLED = 0.05;

/** Below this estimate, a field that is all zero has no other size than the error of the linear solve. */
const EXACT = 1e-7;

/** Where the companion is exact, a bar of just the gap to it would end on the true value. */
const GAP_MARGIN = 1.1;

export class Reading {
  readonly step: Step;
  readonly problem: Problem;
  private readonly context: QueryContext;
  private readonly assessments = new Map<Report, Assessment>();
  private knownAnswers?: Answer[];
  private companionAnswers?: Answer[];
  private knownBars?: ErrorBars;

  constructor(
    readonly solved: SolvedMesh,
    private readonly memory: GrowthMemory,
  ) {
    this.step = solved.shown.summary();
    this.problem = solved.field.model.problem;
    this.context = {
      field: solved.shown.field,
      reactions: () => solved.shown.reactions(),
      statistic: (name) => this.statistic(name),
    };
  }

  assess(report: Report): Assessment {
    const assessment = this.assessments.get(report) ?? this.workOut(report);
    this.assessments.set(report, assessment);
    return assessment;
  }

  /** Whether a report is zero within a bar of this share of the field that it reads. */
  isNegligible(report: Report, share: number): boolean {
    const { values, error } = this.assess(report);
    if (!(lengthOf(values) <= 2 * error && error < Infinity)) return false;
    return error <= share * this.bars.scaleOf(report.components);
  }

  /** While refinement goes on: the values, with the bars that steer it. Nothing has passed yet. */
  provisional(): Results {
    const reports = this.problem.reports.map((report): ReportResult => {
      const error = this.assessments.get(report)?.error ?? NaN;
      return { ...shown(report, this.valuesOf(report), error), verdict: 'unresolved' };
    });
    return {
      reports,
      expectations: this.problem.expectations.map((one) => this.check(one, false)),
    };
  }

  /** Unless the solve `isAccurate`, no report has converged and no expectation has passed. */
  final(isAccurate: boolean): { results: Results; findings: Finding[] } {
    const { reports, expectations } = this.problem;
    const results = {
      reports: reports.map((report) => this.resultOf(report, isAccurate)),
      expectations: expectations.map((expectation) => this.check(expectation, isAccurate)),
    };
    const missed = isAccurate ? missedExpectations(expectations, results.expectations) : [];
    const findings = [
      ...this.answers.flatMap(({ finding }) => finding ?? []),
      ...reports.flatMap((report) => this.faultsOf(report)),
      ...expectations.flatMap((expectation) => this.singularExpectation(expectation)),
      ...missed,
    ];
    const distinct = new Map(findings.map((one) => [`${one.source} ${one.code}`, one]));
    return { results, findings: [...distinct.values()] };
  }

  private get answers(): Answer[] {
    return (this.knownAnswers ??= answerQueries(this.context));
  }

  private get bars(): ErrorBars {
    const { context, answers } = this.solved.lowOrder
      ? this.companion
      : { context: this.context, answers: this.answers };
    return (this.knownBars ??= new ErrorBars(this.solved, context, answers, this.memory));
  }

  /** The solution of higher order that stands beside one of low order. */
  private get companion(): { context: QueryContext; answers: Answer[] } {
    const { solved } = this;
    const context: QueryContext = {
      field: solved.field,
      reactions: () => solved.reactions(),
      statistic: (name) => (name === 'energy' ? solved.energy : this.statistic(name)),
    };
    return { context, answers: (this.companionAnswers ??= answerQueries(context)) };
  }

  private valuesOf({ components }: Report): number[] {
    return components.map((component) => valueOf(component, this.answers));
  }

  private workOut(report: Report): Assessment {
    const values = this.valuesOf(report);
    const size = report.isTemperature ? this.temperatureRange() : lengthOf(values);
    if (!values.every(Number.isFinite)) return { values, size, error: NaN };
    const blowup = this.bars.blowupIn(report.components);
    if (blowup) return { values, size, error: NaN, blowup };
    const bar = this.bars.ofVector(report.components);
    if (!this.solved.lowOrder) return { values, size, ...bar };
    const { answers } = this.companion;
    const gaps = report.components.map((component, at) =>
      Math.abs(valueOf(component, answers) - values[at]),
    );
    return { values, size, error: bar.error + GAP_MARGIN * Math.max(...gaps) };
  }

  private resultOf(report: Report, isAccurate: boolean): ReportResult {
    const { values, error, blowup } = this.assess(report);
    const settled = isAccurate && this.hasSettled(report) ? 'converged' : 'unresolved';
    return { ...shown(report, values, error), verdict: blowup ? 'singular' : settled };
  }

  private hasSettled(report: Report): boolean {
    const { values, error, size } = this.assess(report);
    if (!values.every(Number.isFinite)) return false;
    if (this.bars.describesTheSolve(report.components)) return true;
    if (this.step.estimate === 0 && Number.isFinite(error)) return true;
    if (this.step.estimate < EXACT && lengthOf(values) <= 2 * error && error < Infinity)
      return true;
    const share = report.within ?? SETTLED;
    return error <= share * size || this.isNegligible(report, share);
  }

  private faultsOf(report: Report): Finding[] {
    const { values, blowup, error: bar } = this.assess(report);
    if (blowup) return [this.singular(report.name, blowup, report.source)];
    if (bar === Infinity) return [noBarYet(report, this.bars.readsALayer(report.components))];
    return notFinite(report, values);
  }

  /** Unless a report has the warning already. */
  private singularExpectation({ test, source }: Expectation): Finding[] {
    const read: Expression[] =
      test.kind === 'near' ? [...test.actual, ...test.expected] : [test.holds];
    const blowup = this.bars.blowupIn(read);
    const isKnown = this.problem.reports.some((report) => this.assess(report).blowup === blowup);
    return blowup && !isKnown ? [this.singular('What this compares', blowup, source)] : [];
  }

  private singular(name: string, blowup: Blowup, source: SourceId): Finding {
    return singularResult(this.solved.field.model, name, blowup, source);
  }

  private check(expectation: Expectation, isAccurate: boolean): ExpectationResult {
    const result = checkExpectation(expectation, this.answers, () => this.temperatureRange());
    return isAccurate ? result : { passed: false, detail: `${result.detail} (unresolved)` };
  }

  private temperatureRange(): number {
    const { field } = this.context;
    const unknown = variable(field.model.unknowns[0]);
    const zones = zonesOf(field.model);
    return maximum(field, unknown, zones).value + maximum(field, negative(unknown), zones).value;
  }

  private statistic(name: Statistic): number {
    const { linear } = this.solved.shown;
    switch (name) {
      case 'true_error':
        return this.step.trueError ?? NaN;
      case 'levels':
        return Math.max(1, linear.choice.levels.length);
      case 'exchanges':
        return linear.choice.traffic?.exchanges ?? 0;
      case 'condition':
        return linear.condition;
      default:
        return this.step[name];
    }
  }
}

export function shown(
  { unit }: Report,
  values: number[],
  error: number,
): Omit<ReportResult, 'verdict'> {
  return {
    components: values.map((value) => inUnit(value, unit)),
    error: Number.isFinite(error) ? error / unit.scale : null,
  };
}

function noBarYet({ name, source }: Report, isInLayer: boolean): Finding {
  const place = isInLayer
    ? 'a layer that is thinner than the cells'
    : 'a cell that touches a singular corner';
  const message =
    `${name} is read in ${place}, where no error bar holds. ` +
    'Add within 1 % to the report, which refines until there is one.';
  return { severity: 'warning', code: 'no-error-bar', message, source };
}

export function missedExpectations(
  expectations: Expectation[],
  results: ExpectationResult[],
): Finding[] {
  return expectations.flatMap(({ source }, index) => {
    const { passed, detail } = results[index];
    const message = `The expectation is not met${detail ? `: ${detail}` : ''}.`;
    return passed ? [] : [error('expect-failed', message, source)];
  });
}

export function notFinite({ name, source }: Report, values: number[]): Finding[] {
  if (values.every(Number.isFinite)) return [];
  const message =
    `${name} is ${values.join(', ')}. Look for a division by zero or a root of a ` +
    'negative number.';
  return [error('not-finite', message, source)];
}

function error(code: string, message: string, source: SourceId): Finding {
  return { severity: 'error', code, message, source };
}
