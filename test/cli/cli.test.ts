import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { COMPARED, ENDLESS, FAILING, INACCURATE, LOOSE, STRIP, SWEPT } from '../runs/problems';
import { childrenOf, expectToEnd, IS_WINDOWS } from '../runs/processes';

const CLI = path.join(BUILD_FOLDER, 'cli.js');
const KEYS = ['format', 'diagnostics', 'solver', 'steps', 'reports', 'expectations', 'seconds'];
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lamella cli '));
afterAll(() => fs.rmSync(folder, { recursive: true }));

function write(name, text) {
  fs.writeFileSync(path.join(folder, name), text);
  return name;
}

const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
const exists = (name) => fs.existsSync(path.join(folder, name));

function lamella(...words) {
  return spawnSync(process.execPath, [CLI, ...words], { cwd: folder, encoding: 'utf8' });
}

function json(...words) {
  const { status, stdout } = lamella(...words, '--json');
  const result = JSON.parse(stdout);
  expect(Object.keys(result)).toEqual(expect.arrayContaining(KEYS));
  return { status, ...result };
}

const strip = write('strip.fep', STRIP);

describe('solve', () => {
  test.runIf(process.platform === 'linux')(
    'names a limit on virtual memory, and what suffices',
    () => {
      const [refused, solved] = [6, 16].map((gigabytes) => {
        const script = `ulimit -v ${gigabytes * 2 ** 20} && exec "$@"`;
        const words = ['-c', script, 'sh', process.execPath, CLI, 'solve', strip];
        return spawnSync('sh', words, { cwd: folder, encoding: 'utf8' });
      });
      expect(refused.stdout + refused.stderr).toMatch(/out-of-memory.*16 GB.*ulimit -v/);
      expect(solved.status).toBe(0);
    },
  );

  test('prints the JSON format, with a vector as an array', () => {
    const result = json(
      'solve',
      write('slope.fep', `${STRIP}report slope = grad(u) at (0.25, 0.5)`),
    );
    expect(result).toMatchObject({
      status: 0,
      format: 1,
      solver: { method: 'cg', preconditioner: 'jacobi' },
      steps: [{ unknowns: 289, elements: 128, energy: expect.closeTo(16 / 3, 6) }],
      reports: {
        middle: { value: expect.closeTo(1, 6), unit: '', verdict: 'converged' },
        slope: { value: [expect.closeTo(2, 5), expect.closeTo(0, 5)] },
      },
      expectations: [{ line: 12, passed: true }],
    });
    expect(result.steps[0].residuals).toHaveLength(result.steps[0].iterations + 1);
  });

  test('prints a table and the results for a person', () => {
    const { status, stdout } = lamella('solve', strip, '--threads', '1');
    expect(status).toBe(0);
    expect(stdout).toMatch(/step +elements +unknowns.*\n +1 +128 +289 /);
    expect(stdout).toMatch(/middle = 1\n[^]*✓[^]*Solved in/);
  });

  test('--set changes a `let`, and a missed `expect` exits with 1', () => {
    expect(json('solve', strip, '--set', 'load=2*8')).toMatchObject({
      status: 1,
      diagnostics: [{ code: 'expect-failed', line: 12 }],
      reports: { middle: { value: expect.closeTo(2, 6) } },
      expectations: [{ line: 12, passed: false }],
    });
  });

  test('a failed solve has no results and writes no file', () => {
    const result = json(
      'solve',
      write('failing.fep', FAILING),
      '--vtu',
      'failed.vtu',
      '--csv',
      'failed.csv',
    );
    expect(result).toMatchObject({ status: 1, expectations: [{ passed: false }] });
    expect(result.reports).toEqual({});
    expect(['failed.vtu', 'failed.csv'].filter(exists)).toEqual([]);
  });

  test('a missed accuracy exits with 1 and marks its numbers', () => {
    const file = write('inaccurate.fep', INACCURATE);
    expect(json('solve', file)).toMatchObject({
      status: 1,
      reports: { total: { verdict: 'unresolved' } },
    });
    const { stdout, stderr } = lamella('solve', file, '--vtu', 'inaccurate.vtu');
    expect(stderr).toContain('not-exported');
    expect(stdout).toMatch(/total = \S+ ± \S+ \(unresolved\)/);
    expect(stdout).not.toMatch(/Solved|✓/);
  });

  test('a sweep gives a row for each case, and numbers its files', () => {
    const file = write('swept.fep', SWEPT);
    const { status, sweep } = json('solve', file, '--csv', 'table.csv', '--vtu', 'case.vtu');
    expect(status).toBe(0);
    expect(sweep.cases).toMatchObject(
      [1, 2, 3].map((k) => ({
        values: { load: 8 * k },
        reports: { middle: { value: expect.closeTo(k, 6) } },
      })),
    );
    const rows = read('table.csv')
      .trim()
      .split('\r\n')
      .map((row) => row.split(','));
    expect(rows[0]).toEqual(['load', 'middle', 'unknowns', 'estimate', 'outcome']);
    expect(rows[3].slice(0, 3).map(Number)).toEqual([24, expect.closeTo(3, 6), 289]);
    expect(['case-1.vtu', 'case-2.vtu', 'case-3.vtu'].every(exists)).toBe(true);
  });

  test('the CSV says which of its numbers has no finite limit', () => {
    const text = `${ENDLESS.replace(/^(mesh|adapt).*\n/gm, '')}report steepest = max(norm(grad(u)))`;
    expect(lamella('solve', write('corner.fep', text), '--csv', 'corner.csv').status).toBe(0);
    expect(read('corner.csv')).toMatch(/,outcome,remark\r\n.*,ok,steepest is singular\r\n$/);
  });

  test('the table of a sweep shows values that are not whole', () => {
    const file = write('halves.fep', SWEPT.replace('[8, 16, 24]', '[0.125]'));
    expect(lamella('solve', file).stdout).toMatch(/^ +0\.125 /m);
  });

  test('a sweep goes on after a bad case, and names it', () => {
    const text = SWEPT.replace('(0.5, 0.5)', '(0.5, if load == 16 then 7 else 0.5)');
    const { status, stdout, stderr } = lamella('solve', write('gap.fep', text));
    expect(status).toBe(2);
    expect(stdout).toMatch(/ 8 +1 +289 .*\n +16 +invalid\n +24 +3 +289 /);
    expect(stderr).toContain('With load = 16: ');
  });

  test('compares preconditioners and writes the matrix', () => {
    const { compare } = json('solve', write('compared.fep', COMPARED), '--matrix', 'system.mtx');
    expect(compare).toMatchObject([
      { name: 'jacobi', converged: true },
      { name: 'multigrid', converged: true },
    ]);
    expect(compare[1].iterations).toBeLessThan(compare[0].iterations);
    expect(read('system.mtx')).toMatch(/^%%MatrixMarket/);
  });

  test.skipIf(IS_WINDOWS)('an interrupted solve gives no provisional number', async () => {
    const child = spawn(process.execPath, [CLI, 'solve', write('endless.fep', ENDLESS), '--json'], {
      cwd: folder,
    });
    const solvers = await vi.waitUntil(
      () => childrenOf(child.pid).length > 0 && childrenOf(child.pid),
      30_000,
    );
    child.kill('SIGINT');
    const [output, [status]] = await Promise.all([readAll(child.stdout), once(child, 'exit')]);
    expect(status).toBe(1);
    expect(JSON.parse(output).diagnostics).toMatchObject([{ code: 'cancelled' }]);
    expect(JSON.parse(output).reports).toEqual({});
    await expectToEnd(solvers);
  });
});

describe('check', () => {
  test('shows the line under a mistake, without its control characters', () => {
    const text = STRIP.replace(
      'material a { conductivity = 1 }',
      '\tmaterial a { conductivty = 1 } # \x1b[2J',
    );
    const { status, stderr } = lamella('check', write('typo.fep', text));
    expect(status).toBe(2);
    expect(stderr).toContain(
      [
        ' --> typo.fep:4:15',
        '4 |     material a { conductivty = 1 } # \ufffd[2J',
        '  |                  ^^^^^^^^^^^',
      ].join('\n'),
    );
  });

  test('inspects every file, whatever is wrong with the others', () => {
    const result = json('check', 'missing.fep', write('loose.fep', LOOSE), strip);
    expect(result).toMatchObject({
      status: 2,
      diagnostics: [
        { code: 'unreadable-file', file: 'missing.fep' },
        { code: 'unconstrained', file: 'loose.fep' },
      ],
      files: [{ passed: false }, { passed: false }, { passed: true, unknowns: 289 }],
    });
  });

  test('does not solve', () => {
    expect(json('check', write('failing.fep', FAILING))).toMatchObject({ status: 0, steps: [] });
  });
});

test('format mends a file in place, and leaves one with a syntax error alone', () => {
  const untidy = write('untidy.fep', STRIP.replace('load = 8', 'load=8   # kept'));
  const brokenText = STRIP.replace('load = 8', 'load=(');
  expect(lamella('format', '--check', untidy).status).toBe(1);
  expect(lamella('format', write('broken.fep', brokenText), untidy).status).toBe(2);
  expect(read('broken.fep')).toBe(brokenText);
  expect(read(untidy)).toMatch(/^let load = 8 +# kept$/m);
  expect(lamella('format', '--check', untidy).status).toBe(0);
});

test.each([
  ['usage', 'solve'],
  ['usage', 'dissolve', strip],
  ['usage', 'solve', strip, '--threads', '0'],
  ['usage', 'solve', strip, '--set', 'load'],
  ['unreadable-file', 'solve', '.'],
  ['unwritable-file', 'solve', strip, '--vtu', 'no/such/folder.vtu'],
  ['unwritable-file', 'solve', strip, '--csv', strip],
  ['unwritable-file', 'solve', strip, '--vtu', ''],
  [expect.any(String), 'solve', strip, '--set', 'lode=1'],
])('a wrong call exits with 2 and still prints JSON: %#', (code, ...words) => {
  expect(json(...words)).toMatchObject({ status: 2, diagnostics: [{ severity: 'error', code }] });
  expect(read(strip)).toBe(STRIP);
});
