// The findings and the `expect` results of a run, over all its cases.
import type { ExpectationResult } from '../../solver/problem/events';
import type { Finding } from '../../solver/problem/findings';
import type { Diagnostic } from '../language';
import { finishedResults, type CaseState } from './case-state';
import type { Run } from './run';

/** What several cases find on the same line is said once, for the first of them. */
export function findingsOf(
  run: Run,
  pick = (state: CaseState): Finding[] => state.findings,
): Finding[] {
  if (!run.sweep) return pick(run.current);

  const groups = new Map<string, { finding: Finding; state: CaseState }[]>();
  for (const state of run.cases) {
    const repeats = new Map<string, number>();
    for (const finding of pick(state)) {
      const place = `${finding.code} ${finding.source}`;
      repeats.set(place, (repeats.get(place) ?? 0) + 1);
      const key = `${place} ${repeats.get(place)}`;
      groups.set(key, [...(groups.get(key) ?? []), { finding, state }]);
    }
  }
  return [...groups.values()].map((group) => {
    const [{ finding, state }] = group;
    const alike = group.filter((other) => other.finding.message === finding.message);
    if (alike.length === run.cases.length) return finding;
    const others = group.length > 1 ? ` (and ${group.length - 1} more)` : '';
    return { ...finding, message: `With ${state.label}${others}: ${finding.message}` };
  });
}

export function diagnosticsOf(run: Run): Diagnostic[] {
  return findingsOf(run).map((finding) => run.compilation.diagnosticOf(finding));
}

/** An `expect` holds if it does in every case. Nothing is returned while that is not known. */
export function expectationOf(run: Run, index: number): ExpectationResult | undefined {
  const results = run.cases.map((state) => finishedResults(state)?.expectations.at(index));
  if (!run.sweep) return results[0];

  const missed = results.findIndex((result) => result?.passed === false);
  if (missed >= 0) {
    return { passed: false, detail: `with ${run.cases[missed].label}: ${results[missed]?.detail}` };
  }
  if (results.includes(undefined)) return undefined;
  return { passed: true, detail: `in all ${results.length} cases` };
}

/** The run reached its accuracy in every case, and met every `expect`. */
export function hasSucceeded(run: Run): boolean {
  return run.status === 'ok' && findingsOf(run).every((finding) => finding.severity !== 'error');
}
