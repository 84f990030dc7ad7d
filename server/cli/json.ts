// The results of a solve in the JSON format of docs/command-line.md.
import { noSeconds, type Seconds } from '../../solver/problem/events';
import { finishedResults, type CaseState } from '../runs/case-state';
import { expectationOf } from '../runs/findings';
import type { Run } from '../runs/run';
import type { Source } from './source';

export function resultsJson(run: Run, source: Source): object {
  const lines = run.compilation.anchors.expectations.map((range) => source.lineAt(range.start));
  const expectations = lines.map((line, index) => ({
    line,
    ...(expectationOf(run, index) ?? { passed: false, detail: 'not checked' }),
  }));
  return {
    ...caseJson(run.current),
    outcome: run.status,
    expectations,
    seconds: totalSeconds(run.cases),
    sweep: sweepJson(run, lines),
  };
}

function caseJson(state: CaseState): object {
  const { solver, steps, comparisons, problem, status, seconds } = state;
  const reports = (finishedResults(state)?.reports ?? []).map(
    ({ components, error, verdict }, index): [string, object] => {
      const { name, unit } = problem.reports[index];
      const value = components.length === 1 ? components[0] : components;
      return [name, { value, unit: unit.name, error, verdict }];
    },
  );
  return {
    outcome: status,
    solver: solver ?? null,
    steps,
    reports: Object.fromEntries(reports),
    seconds,
    compare: problem.compare && comparisons,
  };
}

function sweepJson({ sweep, cases }: Run, lines: number[]): object | undefined {
  if (!sweep) return undefined;
  const parameters = sweep.parameters.map(({ name, unit }) => ({ name, unit: unit.name }));
  const rows = cases.map((state) => ({
    values: Object.fromEntries(parameters.map(({ name }, index) => [name, state.values[index]])),
    ...caseJson(state),
    expectations: lines.map((line, index) => ({
      line,
      passed: finishedResults(state)?.expectations[index].passed ?? false,
    })),
  }));
  return { parameters, cases: rows };
}

function totalSeconds(cases: CaseState[]): Seconds {
  const total = noSeconds();
  for (const key of Object.keys(total) as (keyof Seconds)[]) {
    for (const { seconds } of cases) total[key] += seconds[key];
  }
  return total;
}
