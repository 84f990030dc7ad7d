import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { SolverPool } from '../../server/runs/pool';
import { childrenOf, expectToEnd, IS_WINDOWS, isRunning } from './processes';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lamella-pool-'));
const program = path.join(folder, 'scripted-solver.js');
let pool;

beforeAll(() => {
  buildSync({
    entryPoints: ['scripted-solver.ts', 'scripted-parent.ts'].map((name) =>
      path.join(import.meta.dirname, name),
    ),
    outdir: folder,
    bundle: true,
    platform: 'node',
    define: { BUILD_FOLDER: JSON.stringify(BUILD_FOLDER) },
  });
});
afterEach(async () => {
  await pool?.close();
  pool = undefined;
});
afterAll(() => fs.rmSync(folder, { recursive: true }));

function submit(script, isBackground = false, options = {}) {
  pool ??= new SolverPool({ program });
  const findings = [];
  let start, end;
  const pids = new Promise((resolve) => (start = resolve));
  const outcome = new Promise((resolve) => (end = resolve));
  const problem = { physics: { name: script, source: 7 } };
  const job = pool.submit({ kind: 'solve', problem, options }, isBackground, (event) => {
    if (event.finding?.code === 'pids') start(JSON.parse(event.finding.message));
    else if (event.kind === 'finding') findings.push(event.finding);
    else if (event.kind === 'done') end(event.outcome);
  });
  return { job, pids, outcome, findings };
}

test('a process that answers a cancellation is used again', async () => {
  const first = submit('iterate');
  const pids = await first.pids;
  first.job.cancel();
  expect(await first.outcome).toBe('cancelled');
  await expect.poll(() => first.job.isDone, { timeout: 30_000 }).toBe(true);
  const second = submit('finish');
  expect(await second.pids).toEqual(pids);
  expect(await second.outcome).toBe('ok');
});

test('a process that does not answer is killed, with the program that it started', async () => {
  const blocked = submit('block');
  const pids = await blocked.pids;
  expect(pids.map(isRunning)).toEqual([true, true]);
  blocked.job.cancel();
  expect(await blocked.outcome).toBe('cancelled');
  await expectToEnd(pids);
  expect(blocked.findings).toEqual([]);
  expect(await submit('finish').outcome).toBe('ok');
});

test('a killed process fails its job with a finding, and takes its program along', async () => {
  const blocked = submit('block');
  const pids = await blocked.pids;
  process.kill(pids[0], 'SIGKILL');
  expect(await blocked.outcome).toBe('failed');
  expect(blocked.findings).toMatchObject([{ code: 'solver-crashed', source: 7 }]);
  await expectToEnd(pids);
  expect(await submit('finish').outcome).toBe('ok');
});

test.each(['killed', 'cancelled'])(
  'an export that is %s leaves the old file alone',
  async (end) => {
    const results = fs.mkdtempSync(path.join(folder, 'results '));
    const vtu = path.join(results, 'a.vtu');
    fs.writeFileSync(vtu, 'old');
    const { job, pids } = submit('export', false, { exports: { vtu } });
    await expect.poll(() => fs.readdirSync(results), { timeout: 60_000 }).toHaveLength(2);
    if (end === 'killed') process.kill((await pids)[0], 'SIGKILL');
    else job.cancel();
    await job.process.ended;
    expect(fs.readdirSync(results)).toEqual(['a.vtu']);
    expect(fs.readFileSync(vtu, 'utf8')).toBe('old');
  },
);

test('a crash is reported with its cause', async () => {
  const crashed = submit('throw');
  expect(await crashed.outcome).toBe('failed');
  expect(crashed.findings[0].message).toContain('RangeError: Scripted fault');
});

test('a program that cannot start fails the job, and is not started over and over', async () => {
  pool = new SolverPool({ program: path.join(folder, 'missing.js'), keepWarm: true });
  const lost = submit('finish');
  expect(await lost.outcome).toBe('failed');
  expect(lost.findings[0].message).toContain('Cannot find module');
  await expect.poll(() => pool.processes, { timeout: 30_000 }).toEqual([]);
});

test('a blocked solve does not hold up other work', async () => {
  await submit('block').pids;
  expect(await submit('finish', true).outcome).toBe('ok');
});

test('background jobs take turns, while one that was asked for starts at once', async () => {
  const [first, , third, fourth] = ['iterate', 'iterate', 'finish', 'finish'].map((script) =>
    submit(script, true),
  );
  expect(await submit('finish').outcome).toBe('ok');
  expect(third.job.process).toBeUndefined();
  third.job.cancel();
  first.job.cancel();
  expect(await fourth.outcome).toBe('ok');
  expect(await third.outcome).toBe('cancelled');
  expect(third.job.process).toBeUndefined();
});

test('a process that has grown large takes no more work, and ends when released', async () => {
  const large = submit('grow');
  await large.outcome;
  const pids = await large.pids;
  expect(await submit('finish').pids).not.toEqual(pids);
  expect(isRunning(pids[0])).toBe(true);
  large.job.release();
  await expectToEnd(pids);
});

function startParent(...words) {
  return spawn(process.execPath, [path.join(folder, 'scripted-parent.js'), program, ...words]);
}

test('no process outlives a parent that is killed in the middle of a phase', async () => {
  const parent = startParent('block');
  const pids = JSON.parse(await once(parent.stdout, 'data'));
  expect(pids.map(isRunning)).toEqual([true, true]);
  const children = IS_WINDOWS ? [] : childrenOf(parent.pid);
  parent.kill('SIGKILL');
  await expectToEnd([...pids, ...children]);
});

test.skipIf(IS_WINDOWS)('a process and its guard end together', async () => {
  const guardOf = async ({ pids }) => childrenOf(process.pid, `guard .* ${(await pids)[0]}$`)[0];
  const blocked = submit('block');
  process.kill(await guardOf(blocked), 'SIGKILL');
  expect(await blocked.outcome).toBe('failed');

  const guard = await guardOf(submit('block'));
  expect(isRunning(guard)).toBe(true);
  await pool.close();
  expect(isRunning(guard)).toBe(false);
});

test.skipIf(IS_WINDOWS)('no draft outlives a parent that is killed during an export', async () => {
  const results = fs.mkdtempSync(path.join(folder, `Zoë's "[results]" $HOME \\ `));
  const parent = startParent('export', path.join(results, 'a.vtu'));
  await expect.poll(() => fs.readdirSync(results), { timeout: 60_000 }).toHaveLength(1);
  const children = childrenOf(parent.pid);
  parent.kill('SIGKILL');
  await expectToEnd(children);
  expect(fs.readdirSync(results)).toEqual([]);
});
