// Runs the script of a job array as Slurm would: with bash, and the task's number in the environment.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../formats/tools';
import { IMPORTED, squareMesh, STRIP, SWEPT } from '../runs/problems';
import { IS_WINDOWS } from '../runs/processes';

const cwd = scratchFolder();
const write = (name, text) => fs.writeFileSync(path.join(cwd, name), text);
const lamella = (...words) =>
  spawnSync(process.execPath, [`${BUILD_FOLDER}/cli.js`, ...words], { cwd, encoding: 'utf8' });

function task(job, number) {
  const env = { ...process.env, SLURM_ARRAY_TASK_ID: String(number) };
  return spawnSync('bash', [path.join(cwd, job, 'job.sh')], { cwd, env, encoding: 'utf8' });
}

test.skipIf(IS_WINDOWS)('the tasks of a sweep are collected, whatever the names', () => {
  const job = `it's "a" $(touch made) \`touch made\`\n#SBATCH --job`;
  write('a $b.fep', `${SWEPT}let scale = 1\nreport scaled = scale * middle\n`);
  expect(lamella('slurm', 'write', 'a $b.fep', job, '--set', 'scale=10').status).toBe(0);
  expect(fs.readFileSync(path.join(cwd, job, 'job.sh'), 'utf8')).toContain('#SBATCH --array=1-3\n');
  write('a $b.fep', 'edited while the job waits');

  expect([task(job, 3).status, task(job, 1).status]).toEqual([0, 0]);
  const early = lamella('slurm', 'collect', job);
  expect(early.status).toBe(1);
  expect(early.stderr).toContain('Task 2 has left no result');

  expect(task(job, 2).status).toBe(0);
  const { status, stdout } = lamella('slurm', 'collect', job, '--json', '--csv', 'all.csv');
  expect(status).toBe(0);
  const { sweep, expectations } = JSON.parse(stdout);
  expect(sweep.cases.map(({ reports }) => reports.scaled.value)).toEqual(
    [10, 20, 30].map((exact) => expect.closeTo(exact, 5)),
  );
  expect(expectations).toMatchObject([{ passed: true }]);
  expect(fs.readFileSync(path.join(cwd, 'all.csv'), 'utf8').trim().split('\n')).toHaveLength(4);
  expect(fs.existsSync(path.join(cwd, 'made'))).toBe(false);

  expect(task(job, 4).stderr).toContain('no case 4');
});

test('a job needs a sweep, a new folder and the mesh that it was written for', () => {
  write('strip.fep', STRIP);
  expect(lamella('slurm', 'write', 'strip.fep', 'none').stderr).toContain('has no sweep');
  expect(lamella('slurm', 'collect', 'none').stderr).toContain('holds no job');

  write('square.msh', squareMesh('left'));
  write('mesh.fep', `${IMPORTED.replace('= 2', '= load')}let load = 2\nsweep load in [1, 2]\n`);
  expect(lamella('slurm', 'write', 'mesh.fep', 'job').status).toBe(0);
  expect(lamella('slurm', 'write', 'mesh.fep', 'job').stderr).toContain('not empty');
  write('square.msh', squareMesh('left').replace('3 1 1 0', '3 1 2 0'));
  expect(lamella('slurm', 'task', 'job', '1').stderr).toContain('has changed');
});
