// Runs two real MPI ranks. Without them the tests skip, except in CI.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { compile } from '../../server/language';
import { analyse } from '../../solver/analysis/analyse';
import { scratchFolder } from '../formats/tools';
import { ENDLESS } from '../runs/problems';
import { expectToEnd } from '../runs/processes';
import { expectNear, run, solve } from '../solve-text';

const python = '/usr/bin/python3';
const launcher = 'mpirun -n 2 --oversubscribe --allow-run-as-root';
const works = (program, ...args) => spawnSync(program, args).status === 0;
const lacksPetsc =
  !process.env.CI && !(works('mpirun', '--version') && works(python, '-c', 'import petsc4py'));

const scratch = scratchFolder();
const folder = path.join(scratch, "the ranks' folder");
fs.mkdirSync(folder);
const cluster = { launcher, python, folder };
const ENGINE = 'solver { engine = petsc }\n';

const TORSION = `physics diffusion
domain rectangle((0, 0), (1, 1))
material a { conductivity = 1 }
in domain { source = 1 }
on boundary { u = 0 }
adapt { accuracy = 0.3 % }
report total = integral(u)
`;

const BEAM = `physics elasticity
domain box((100, 0, 0), (108, 1, 1))
material a { young = 1000; poisson = 0.3 }
on x == 100 { fixed }
on x == 108 { force = (0, 0, -1) }
mesh { cells = (16, 3, 3); order = 2 }
report tip = uz at (108, 0.5, 0.5)
report support = reaction(on x == 100).z
`;

/** The launcher, the ranks and their keeper all name the folder. */
function processesOfFolder(pattern = '') {
  const { stdout } = spawnSync('pgrep', ['-f', `${pattern}.*${folder}`], { encoding: 'utf8' });
  return stdout.split('\n').filter(Boolean).map(Number);
}
const rankProcesses = () => processesOfFolder(`^${python}`);

function stoppedInIteration(text) {
  const { problem } = compile(text + ENGINE, { folder });
  const events = analyse({ kind: 'solve', id: 0, problem, options: { cluster } });
  for (let event = events.next().value; event.iteration !== 1; event = events.next().value);
  return events;
}

describe.skipIf(lacksPetsc)('on two ranks', () => {
  afterEach(async () => {
    await expect.poll(() => fs.readdirSync(folder), { timeout: 30_000 }).toEqual([]);
    await expect.poll(() => processesOfFolder(), { timeout: 30_000 }).toEqual([]);
  });

  test('hypre adapts, streams its residuals, and the error bar holds the exact value', () => {
    const { solver, steps, last, events, values, reports } = solve(TORSION + ENGINE, { cluster });
    expect(solver.preconditioner).toBe('boomeramg');
    expect(solver.reason).toContain('on 2 ranks');
    expect(steps.length).toBeGreaterThan(1);
    const streamed = events.filter((e) => e.kind === 'iteration' && e.step === steps.length - 1);
    expect(streamed.map(({ residual }) => residual)).toEqual(last.residuals);
    expect(last.residuals.at(-1)).toBeLessThan(1e-8);

    let exact = 1 / 12;
    for (let n = 1; n < 2000; n += 2)
      exact -= (16 * Math.tanh((n * Math.PI) / 2)) / (n * Math.PI) ** 5;
    expect(Math.abs(values.total - exact)).toBeLessThan(reports.total.error);
    expect(reports.total.error).toBeLessThan(1e-4 * exact);
  });

  test('a solid gets its rigid motions, and the results of the direct solver', () => {
    const { solver, last, values, reports } = solve(BEAM + ENGINE, { cluster });
    const direct = solve(`${BEAM}solver { method = direct }`);
    expect(solver.preconditioner).toBe('gamg');
    // It takes 63, and 175 without the near-null space.
    expect(last.iterations).toBeLessThan(100);
    expectNear(values.support, 1, 1e-6);
    expectNear(values.tip, direct.values.tip, 1e-4);
    expectNear(last.energy, direct.last.energy, 1e-8);
    expectNear(reports.tip.error, direct.reports.tip.error, 0.2);
  });

  test('max_iterations is honoured', () => {
    const { codes } = run(`${TORSION}solver { engine = petsc; max_iterations = 1 }`, { cluster });
    expect(codes).toEqual(['not-converged']);
  });

  test('a rank without rows does no harm', () => {
    const text = `physics diffusion
domain interval(0, 1)
material a { conductivity = 1 }
in domain { source = 2 }
on x == 0 { u = 0 }
mesh { cells = 1; order = 1 }
report tip = u at 1
`;
    const three = { ...cluster, launcher: launcher.replace('2', '3') };
    expectNear(solve(text + ENGINE, { cluster: three }).values.tip, 1, 1e-9);
  });

  test('cancelling ends the ranks', async () => {
    const events = stoppedInIteration(TORSION);
    const ranks = rankProcesses();
    expect(ranks).toHaveLength(2);
    events.return();
    expect(fs.readdirSync(folder)).toEqual([]);
    await expectToEnd(ranks);
  });

  test('a rank that dies fails the solve', () => {
    const events = stoppedInIteration(TORSION);
    process.kill(rankProcesses()[1], 'SIGKILL');
    expect([...events].slice(-2)).toMatchObject([
      { finding: { code: 'petsc-failed' } },
      { outcome: 'failed' },
    ]);
  });

  test('the ranks end when the command is killed', async () => {
    const file = path.join(scratch, 'endless.fep');
    fs.writeFileSync(file, ENDLESS + ENGINE);
    const flags = ['--launcher', launcher, '--python', python, '--work-folder', folder];
    const cli = spawn(process.execPath, [`${BUILD_FOLDER}/cli.js`, 'solve', file, ...flags]);
    const files = () => fs.readdirSync(folder, { recursive: true }).join();
    try {
      await expect.poll(files, { timeout: 60_000 }).toContain('solution-1');
    } finally {
      cli.kill('SIGKILL');
    }
    const ranks = rankProcesses();
    await once(cli, 'exit');
    await expectToEnd(ranks);
  });

  test.each([
    [{ python: 'no-such-python' }, 'The Python "no-such-python" cannot be run'],
    [
      { launcher: `${launcher} ${python} -S -c "import runpy, sys; runpy.run_path(sys.argv[2])"` },
      'cannot use petsc4py',
    ],
  ])('%o is explained', (change, message) => {
    const { findings } = run(TORSION + ENGINE, { cluster: { ...cluster, ...change } });
    expect(findings).toMatchObject([{ code: 'petsc-missing', line: 8 }]);
    expect(findings[0].message).toContain(message);
  });
});
