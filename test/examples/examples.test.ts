// Every example meets its own `expect` lines, whose values are exact or published.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { compileText } from '../../server/runs/compile';
import { expectationOf, findingsOf } from '../../server/runs/findings';
import { SolverPool } from '../../server/runs/pool';
import { Run } from '../../server/runs/run';

const FOLDER = path.resolve('examples');
const pool = new SolverPool();
afterAll(() => pool.close());

it.each(fs.readdirSync(FOLDER).filter((name) => name.endsWith('.fep')))('%s', async (name) => {
  const compilation = compileText(fs.readFileSync(path.join(FOLDER, name), 'utf8'), FOLDER);
  expect(compilation.diagnostics).toEqual([]);
  const { expectations } = compilation.problem;
  expect(expectations.length).toBeGreaterThan(0);

  const run = new Run(pool, { kind: 'solve', compilation, options: {} });
  await run.finished;
  run.release();
  expect(findingsOf(run).filter(({ severity }) => severity !== 'information')).toEqual([]);
  expect(run.status).toBe('ok');
  expectations.forEach((_, index) => expect(expectationOf(run, index).passed).toBe(true));
});
