// Only quadrature and rounding stand between the exact scheme and the truth. A second solution, on
// other nodes and with finer quadrature, shows both.
import { lengthOf } from '../../elements/small-matrices';
import { negative, variable } from '../../problem/algebra';
import { derivative } from '../../problem/derivative';
import { evaluator } from '../../problem/evaluate';
import type { ReportResult, Results, Step } from '../../problem/events';
import { COORDINATES } from '../../problem/expression';
import type { Finding } from '../../problem/findings';
import type { Problem, Report, Statistic } from '../../problem/problem';
import { checkExpectation } from '../../results/expectations';
import { queriesUnder, valueOf, withKnownAnswers, type Answer } from '../../results/queries';
import { integratesAJump } from '../bars/expressions';
import { missedExpectations, notFinite, SETTLED, shown } from '../reports/reading';
import { singularResult, type Blowup } from '../singular/blowup';
import { answerAll, maximum, readerOf, sumOver } from './answers';
import type { ExactLine } from './exact-line';
import { divergenceOf } from './poles';
import type { State } from './stretch';

/** Halving the pieces at a source like 1/√x takes only 30 % off the error of quadrature. */
const SAFETY = 4;
const ROUNDING = 1e-12;
/** Below this estimate, a bar that is wide against its value belongs to a value of zero. */
const EXACT = 1e-9;

export class ExactReading {
  readonly step: Step;
  private readonly problem: Problem;
  private readonly answers: Answer[];
  private readonly secondAnswers: Answer[];
  private readonly blowups: (Blowup | undefined)[];

  constructor(
    private readonly line: ExactLine,
    second: ExactLine,
  ) {
    const { model, size } = line.discretisation;
    this.problem = model.problem;
    const [energy, secondEnergy] = [line, second].map((one) => energyOf(one, 'energy'));
    const relative = relativeDistances(line);
    this.step = {
      unknowns: size,
      elements: line.cellCount,
      iterations: 0,
      residuals: [],
      energy,
      estimate: SAFETY * relative((state, cell) => second.stateAt(cell, state.x)),
      trueError: this.problem.exact.length > 0 ? relative(givenSolution(this.problem)) : undefined,
    };
    this.answers = answerAll(line, (name) => this.statistic(name));
    this.blowups = this.problem.queries.map((query) =>
      divergenceOf(line, withKnownAnswers(query, this.answers)),
    );
    this.secondAnswers = answerAll(second, (name) =>
      name === 'energy' ? secondEnergy : this.statistic(name),
    );
  }

  /** Whether the bar is below this share of the report, or no mesh would bring it there. */
  hasSettled(report: Report, share: number): boolean {
    const error = this.errorOf(report);
    const length = lengthOf(this.valuesOf(report));
    const size = report.isTemperature ? this.range() : length;
    const isZero = this.step.estimate <= EXACT && length <= 2 * error;
    return error <= share * size || isZero || this.blowupIn(report) !== undefined;
  }

  /** NaN where no honest bar is known. */
  errorOf({ components }: Report): number {
    const { answers, secondAnswers, problem } = this;
    const read = queriesUnder(problem.queries, components);
    const hasNoBar = (index: number): boolean =>
      integratesAJump(problem.queries[index]) || this.describesTheSolve(index);
    if (read.some(hasNoBar)) return NaN;
    const errors = components.map((component) => {
      const change = (other: Answer[]): number =>
        Math.abs(valueOf(component, other) - valueOf(component, answers));
      const rounded = (index: number): Answer[] =>
        answers.with(index, { value: answers[index].value * (1 + ROUNDING) });
      return read.reduce((sum, at) => sum + change(rounded(at)), SAFETY * change(secondAnswers));
    });
    return Math.max(...errors);
  }

  final(isAccurate: boolean): { results: Results; findings: Finding[] } {
    const { reports, expectations } = this.problem;
    const results = {
      reports: reports.map((report) => this.resultOf(report, isAccurate)),
      expectations: expectations.map((expectation) => {
        const result = checkExpectation(expectation, this.answers, () => this.range());
        return isAccurate ? result : { passed: false, detail: `${result.detail} (unresolved)` };
      }),
    };
    const findings = [
      ...this.answers.flatMap(({ finding }) => finding ?? []),
      ...reports.flatMap((report) => this.faultsOf(report)),
      ...(isAccurate ? missedExpectations(expectations, results.expectations) : []),
    ];
    return { results, findings };
  }

  private blowupIn({ components }: Report): Blowup | undefined {
    const read = queriesUnder(this.problem.queries, components);
    return read.map((index) => this.blowups[index]).find(Boolean);
  }

  private faultsOf(report: Report): Finding[] {
    const blowup = this.blowupIn(report);
    if (!blowup) return notFinite(report, this.valuesOf(report));
    return [singularResult(this.line.discretisation.model, report.name, blowup, report.source)];
  }

  private resultOf(report: Report, isAccurate: boolean): ReportResult {
    if (this.blowupIn(report))
      return { ...shown(report, this.valuesOf(report), NaN), verdict: 'singular' };
    const isFigure = queriesUnder(this.problem.queries, report.components).some((index) =>
      this.describesTheSolve(index),
    );
    const hasSettled = isFigure || this.hasSettled(report, report.within ?? SETTLED);
    const verdict = isAccurate && hasSettled ? 'converged' : 'unresolved';
    return { ...shown(report, this.valuesOf(report), this.errorOf(report)), verdict };
  }

  private describesTheSolve(index: number): boolean {
    const query = this.problem.queries[index];
    return query.kind === 'statistic' && query.name !== 'energy';
  }

  private valuesOf({ components }: Report): number[] {
    return components.map((component) => valueOf(component, this.answers));
  }

  private range(): number {
    const unknown = variable(this.line.discretisation.model.unknowns[0]);
    return maximum(this.line, unknown) + maximum(this.line, negative(unknown));
  }

  private statistic(name: Statistic): number {
    if (name === 'levels' || name === 'condition') return 1;
    if (name === 'exchanges') return 0;
    return name === 'true_error' ? (this.step.trueError ?? NaN) : this.step[name];
  }
}

type Transform = (state: State, cell: number) => State;

function energyOf(line: ExactLine, kind: 'energy' | 'variation', transform?: Transform): number {
  const { model, terms } = line.discretisation;
  return terms.reduce((total, { zone, [kind]: density }) => {
    const read = readerOf(model, density);
    return (
      total +
      sumOver(line, zone, (at, cell, normal) => read(transform?.(at, cell) ?? at, cell, normal))
    );
  }, 0);
}

/** Measures how far other functions are from the solution, in the energy norm. */
function relativeDistances(line: ExactLine): (other: Transform) => number {
  const { size } = line.discretisation.model;
  const variation = energyOf(line, 'variation');
  // A constant has no energy but what rounding leaves in its slope.
  const noise = energyOf(line, 'energy', ({ x, value }) => ({
    x,
    value: 0,
    slope: (EXACT * value) / size,
  }));
  return (other) => {
    const squared = energyOf(line, 'energy', (state, cell) => {
      const { value, slope } = other(state, cell);
      return { x: state.x, value: value - state.value, slope: slope - state.slope };
    });
    return variation + squared <= noise ? 0 : Math.sqrt(squared / (variation + squared));
  };
}

function givenSolution({ exact: [{ value }] }: Problem): Transform {
  const [valueAt, slopeAt] = [value, derivative(value, COORDINATES[0])].map((one) =>
    evaluator(one),
  );
  return ({ x }) => ({ x, value: valueAt([x]), slope: slopeAt([x]) });
}
