// Runs a problem's text through the language and the solver, in this process.
import { expect } from 'vitest';
import { compile } from '../server/language';
import { analyse } from '../solver/analysis/analyse';
import { fileDimension } from '../solver/catalog';

export function run(text, { kind = 'solve', observer = {}, ...options } = {}) {
  const compilation = compile(text, { folder: import.meta.dirname, fileDimension });
  expect(compilation.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const { problem } = compilation;
  const events = [...analyse({ kind, id: 0, problem, options }, observer)];
  const ofKind = (wanted) => events.filter((event) => event.kind === wanted);
  const results = ofKind('results').find((event) => event.final)?.results;
  const reports = Object.fromEntries(
    (results?.reports ?? []).map((report, index) => [problem.reports[index].name, report]),
  );
  const lineOf = (source) => text.slice(0, compilation.rangeOf(source).start).split('\n').length;
  const findings = ofKind('finding').map(({ finding }) => ({
    ...finding,
    line: lineOf(finding.source),
  }));
  const steps = ofKind('step').map(({ step }) => step);
  return {
    events,
    findings,
    codes: findings.map(({ code }) => code),
    outcome: events.at(-1).outcome,
    solver: ofKind('solver').at(-1)?.solver,
    steps,
    last: steps.at(-1),
    reports,
    expectations: results?.expectations,
    values: Object.fromEntries(
      Object.entries(reports).map(([name, { components }]) => [
        name,
        components.length === 1 ? components[0] : components,
      ]),
    ),
  };
}

/** A run that must succeed, with all its expectations met. */
export function solve(text, options = {}) {
  const result = run(text, options);
  expect(result.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(result.outcome).toBe('ok');
  return result;
}

export function expectNear(actual, expected, relative) {
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThan(relative);
}
