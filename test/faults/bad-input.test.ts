import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { MAX_MEGABYTES } from '../../server/language/limits';
import { readProblemBytes } from '../../server/runs/files';
import { FileFault } from '../../solver/formats/faults';
import { writeWholeFile } from '../../solver/problem/whole-file';
import { CUBES_INP, parse, SQUARE_41, SQUARES_22 } from '../formats/samples';
import { scratchFolder } from '../formats/tools';
import { STRIP } from '../runs/problems';
import { run } from '../solve-text';

const folder = scratchFolder();
const BILLION = 1e9;

function binaryHeader(version, counts) {
  return Buffer.concat([
    Buffer.from(`$MeshFormat\n${version} 1 8\n\x01\0\0\0\n$EndMeshFormat\n$Nodes\n`),
    counts,
  ]);
}

function bytesSetAsideBy(action) {
  const inUse = () => process.memoryUsage().arrayBuffers + process.memoryUsage().heapUsed;
  const before = inUse();
  action();
  return inUse() - before;
}

const BLOCK_OF_A_BILLION = Uint32Array.of(1, 0, BILLION, 0, 1, 0, BILLION, 0, 2, 1, 0, BILLION, 0);

test.each([
  ['nodes in version 2.2', SQUARES_22.replace('$Nodes\n7', `$Nodes\n${BILLION}`)],
  ['elements in version 2.2', SQUARES_22.replace(/\$Elements\n\d+/, `$Elements\n${BILLION}`)],
  [
    'nodes in version 4.1',
    SQUARE_41.replace('1 4 1 4\n2 1 0 4', `1 ${BILLION} 1 ${BILLION}\n2 1 0 ${BILLION}`),
  ],
  ['nodes in binary 2.2', binaryHeader('2.2', Buffer.from(`${BILLION}\n`))],
  ['nodes in binary 4.1', binaryHeader('4.1', Buffer.from(BLOCK_OF_A_BILLION.buffer))],
])('a claim of a billion %s is refused without memory for them', (_, content) => {
  const refusal = () => expect(() => parse(content)).toThrow(FileFault);
  expect(bytesSetAsideBy(refusal)).toBeLessThan(BILLION / 50);
});

test('a set of a billion labels takes no memory for them', () => {
  const content = `${CUBES_INP}*NSET, NSET=wide, GENERATE\n1, ${BILLION}\n`;
  const reading = () => expect(parse(content).groups.map(({ name }) => name)).toContain('wide');
  expect(bytesSetAsideBy(reading)).toBeLessThan(BILLION / 50);
});

test('a problem file beyond the limit is refused, with the limit', () => {
  const file = path.join(folder, 'large.fep');
  fs.writeFileSync(file, '');
  fs.truncateSync(file, 1e6 * MAX_MEGABYTES + 1);
  expect(() => readProblemBytes(file)).toThrow('at most 10 MB');
});

test('a matrix is kept if its new right-hand side cannot be written', () => {
  const matrix = path.join(folder, 'system.mtx');
  fs.writeFileSync(matrix, 'earlier');
  fs.mkdirSync(path.join(folder, 'system-rhs.mtx'));
  expect(run(STRIP, { exports: { matrix } }).findings).toMatchObject([
    { code: 'unwritable-file', message: expect.stringContaining('system-rhs.mtx') },
  ]);
  expect(fs.readFileSync(matrix, 'utf8')).toBe('earlier');
  expect(fs.readdirSync(folder).filter((name) => name.endsWith('.part'))).toEqual([]);
});

test('writing a file removes the drafts of it that dead processes have left, and nothing else', () => {
  const results = fs.mkdtempSync(path.join(folder, 'drafts '));
  const dead = spawnSync(process.execPath, ['--version']).pid;
  const kept = [
    `a.csv.${dead}.part`,
    `a.csv.lamella-${process.ppid}.part`,
    `b.csv.lamella-${dead}.part`,
  ];
  for (const name of [...kept, `a.csv.lamella-${dead}.part`])
    fs.writeFileSync(path.join(results, name), '');
  writeWholeFile(path.join(results, 'a.csv'), ['new']);
  expect(fs.readdirSync(results).sort()).toEqual(['a.csv', ...kept]);
});

const SQUARE = 'domain rectangle((0, 0), (1, 1))';
const PLATE = 'shell s(a in 0 .. 1, b in 0 .. 1) { surface = (a, b, 0); thickness = 1 / 100 }';

test.each([
  ['stokes', SQUARE, 'viscosity', '', 'no_slip'],
  ['magnetostatics', SQUARE, 'permeability', '', 'A = 0'],
  ['plane_strain', SQUARE, 'young', 'poisson = 0.4999', 'fixed'],
  ['diffusion', SQUARE, 'conductivity', 'velocity = (1, 0)', 'u = 0'],
  ['diffusion', 'domain interval(0, 1)', 'conductivity', '', 'u = 0'],
  ['shell', PLATE, 'young', 'poisson = 0.3', 'clamped'],
])('%s names a bad coefficient and its point (%#)', (physics, body, name, others, support) => {
  for (const [value, code] of [
    ['x - 0.5', 'out-of-range'],
    ['1 + sqrt(x - 0.5)', 'not-finite'],
  ]) {
    const { findings, outcome } = run(`physics ${physics}
      ${body}
      material m { ${name} = ${value}
        ${others} }
      on boundary { ${support} }`);
    const errors = findings.filter(({ severity }) => severity === 'error');
    expect(errors).toMatchObject([{ code, line: 3, message: expect.stringMatching(/ at .*\d/) }]);
    expect(errors[0].message).toContain(name);
    expect(outcome).toBe('invalid');
  }
});

test.each([
  ['diffusion', SQUARE, 'conductivity = 1', 'u = 0', 'cells = 1e300'],
  ['diffusion', SQUARE, 'conductivity = 1', 'u = 0', 'size = 1e-300'],
  ['diffusion', 'domain disc((0, 0), 1)', 'conductivity = 1', 'u = 0', 'size = 1e-300'],
  ['diffusion', 'domain disc((0, 0), 1)', 'conductivity = 1', 'u = 0', 'refine = 2000'],
  ['diffusion', 'domain interval(0, 1)', 'conductivity = 1', 'u = 0', 'cells = 1e300'],
  ['shell', PLATE, 'young = 1; poisson = 0.3', 'clamped', 'cells = 1e300'],
])('a mesh beyond counting is refused in words (%#)', (physics, body, material, support, mesh) => {
  const text = `physics ${physics}\n${body}\nmaterial m { ${material} }
    on boundary { ${support} }\nmesh { ${mesh} }`;
  expect(run(text).findings).toMatchObject([
    { code: 'too-large', line: 5, message: expect.not.stringMatching(/Infinity|NaN/) },
  ]);
});
