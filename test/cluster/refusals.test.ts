import fs from 'node:fs';
import { expect, test } from 'vitest';
import { contributes } from '../../package.json';
import { splitWords } from '../../solver/analysis/petsc/ranks';
import { scratchFolder } from '../formats/tools';
import { compiled } from '../language/check';
import { run } from '../solve-text';

const SQUARE = `physics diffusion
domain rectangle((0, 0), (1, 1))
material a { conductivity = 1 }
on boundary { u = x }
mesh { cells = (2, 2) }
`;
const ENGINE = 'solver { engine = petsc }\n';
const folder = scratchFolder();

test.each([
  'method = direct',
  'preconditioner = jacobi',
  'subdomains = 2',
  'start = full_multigrid',
  '}\ncompare [jacobi, amg] #',
])('%j is refused on its line while typing', (setting) => {
  const text = `${SQUARE}solver { engine = petsc${setting.startsWith('}') ? '' : '\n'}${setting} }`;
  expect(run(text, { kind: 'inspect' }).findings).toMatchObject([{ code: 'unmet-need', line: 7 }]);
});

test.each([
  ['heated-channel', 'velocity'],
  ['rubber-bush', 'pressure'],
  ['saturated-ring', 'nonlinear'],
])('%s is refused while typing', (name, cause) => {
  const text = fs.readFileSync(`examples/${name}.fep`, 'utf8') + ENGINE;
  expect(run(text, { kind: 'inspect' }).findings).toMatchObject([
    { code: 'unmet-need', message: expect.stringContaining(cause) },
  ]);
});

test.each([
  [undefined, 'untrusted workspace'],
  [{ launcher: 'no-such-launcher -n 2' }, 'The launcher "no-such-launcher" was not found'],
  [{ launcher: 'mpirun "-n 2' }, 'A quote is not closed'],
  [{ launcher: '' }, 'The Python "no-such-python" cannot be run'],
  [{ launcher: '', folder: `${folder}/absent` }, 'absent cannot be used (ENOENT)'],
])('%o gives one message and leaves no files', (given, message) => {
  const cluster = given && { python: 'no-such-python', folder, ...given };
  const { findings, outcome } = run(SQUARE + ENGINE, { cluster });
  expect(findings).toMatchObject([{ line: 6, message: expect.stringContaining(message) }]);
  expect(outcome).toBe('failed');
  expect(fs.readdirSync(folder)).toEqual([]);
});

test('the launcher is split at spaces outside quotes, and nothing is expanded', () => {
  const words = splitWords(String.raw` "C:\My MPI\mpiexec"  -n $N; --name='a "b"' '' *`);
  expect(words).toEqual([String.raw`C:\My MPI\mpiexec`, '-n', '$N;', '--name=a "b"', '', '*']);
});

test.each(['launcher', 'python', 'folder'])('no problem and no workspace sets the %s', (name) => {
  for (const settings of [`petsc; ${name} = "a"`, `petsc { ${name} = "a" }`]) {
    const { diagnostics } = compiled(`${SQUARE}solver { engine = ${settings} }`);
    expect(diagnostics).toMatchObject([{ code: 'unknown-setting' }]);
  }
  expect(contributes.configuration.properties[`lamella.cluster.${name}`].scope).toBe('machine');
});
