// Every example meets its own `expect` lines, whose values are exact or published.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { formatText } from '../../server/language';
import { compileText } from '../../server/runs/compile';
import { expectationOf, findingsOf } from '../../server/runs/findings';
import { SolverPool } from '../../server/runs/pool';
import { Run } from '../../server/runs/run';

const LONGEST_LINE = 100;

export function examplesIn(folder) {
  return fs.readdirSync(folder).filter((name) => name.endsWith('.fep'));
}

export function compileExample(folder, name) {
  const text = fs.readFileSync(path.join(folder, name), 'utf8');
  const compilation = compileText(text, path.resolve(folder));
  expect(compilation.diagnostics).toEqual([]);
  expect(formatText(text)).toBe(text);
  expect(text.split(/\r?\n/).filter((line) => line.length > LONGEST_LINE)).toEqual([]);
  expect(compilation.problem.expectations.length).toBeGreaterThan(0);
  return compilation;
}

/** Those that a comment `# Warns: CODE` names. */
function announcedWarnings(folder, name) {
  const text = fs.readFileSync(path.join(folder, name), 'utf8');
  return Array.from(text.matchAll(/^# Warns: (\S+)/gm), ([, code]) => code);
}

export function testExamplesIn(folder) {
  const pool = new SolverPool();
  afterAll(() => pool.close());

  it.each(examplesIn(folder))('%s', async (name) => {
    const compilation = compileExample(folder, name);
    const run = new Run(pool, { kind: 'solve', compilation, options: {} });
    await run.finished;
    run.release();
    const findings = findingsOf(run).filter(({ severity }) => severity !== 'information');
    expect(findings.map(({ code }) => code)).toEqual(announcedWarnings(folder, name));
    expect(run.status).toBe('ok');
    compilation.problem.expectations.forEach((_, index) =>
      expect(expectationOf(run, index).passed).toBe(true),
    );
  });
}
