// The full Newton multilevel method of Jung (1999, section 5.2). His motors are not given, so this is a
// stand-in, whose figures come from an independent implementation.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { expectNear, solve } from '../solve-text';

const PATTERN = 'aaaaaaaa addbbdda adcddcda addccdda addccdda adcddcda addbbdda aaaaaaaa'.split(
  ' ',
);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lamella-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

/** 16 by 16 squares, each cut into four at its centre. A triangle's group is its material. */
function crossedMesh() {
  const points = [];
  for (let j = 0; j <= 16; j++) for (let i = 0; i <= 16; i++) points.push([i / 16, j / 16]);
  const triangles = [];
  for (let j = 0; j < 16; j++) {
    for (let i = 0; i < 16; i++) {
      const centre = points.push([(i + 0.5) / 16, (j + 0.5) / 16]);
      const corners = [0, 1, 18, 17].map((step) => 17 * j + i + 1 + step);
      const group = ' abcd'.indexOf(PATTERN[j >> 1][i >> 1]);
      corners.forEach((corner, at) =>
        triangles.push(`2 2 ${group} ${group} ${corner} ${corners[(at + 1) % 4]} ${centre}`),
      );
    }
  }
  const section = (name, rows) => [
    `$${name}`,
    rows.length,
    ...rows.map((row, at) => `${at + 1} ${row}`),
    `$End${name}`,
  ];
  const nodes = section(
    'Nodes',
    points.map(([x, y]) => `${x} ${y} 0`),
  );
  return [
    '$MeshFormat',
    '2.2 0 8',
    '$EndMeshFormat',
    ...nodes,
    ...section('Elements', triangles),
    '',
  ].join('\n');
}

test('the motor takes few Newton steps on its finest mesh, and few cycles in each', () => {
  const file = path.join(folder, 'motor.msh').replaceAll('\\', '/');
  fs.writeFileSync(file, crossedMesh());
  const { last, values } = solve(`physics magnetostatics
    domain file("${file}")
    let vacuum = 1 / (4e-7 * pi)
    let iron(mu, b) = vacuum / mu + (vacuum - vacuum / mu) * b^8 / (b^8 + 256)
    material a in group(1) { reluctivity = iron(1353, B) }
    material b in group(2) { permeability = 1.15; magnetization = (0, 9e5) }
    material c in group(3) { reluctivity = iron(1687, B) }
    material d in group(4) { permeability = 1 }
    on boundary { A = 0 }
    mesh { refine = 3; order = 1 }
    solver { preconditioner = multigrid { sweeps = 2 } }
    report work = integral(9e5 * B.y in b)`);

  const { coarser, defects, iterations } = last.newton;
  const steps = defects.findIndex((defect) => defect <= 1e-4 * defects[0]);
  expect(coarser).toEqual([5, 2, 2]);
  expect(steps).toBeGreaterThan(0);
  expect(steps).toBeLessThanOrEqual(6);
  expect(Math.max(...iterations.slice(0, steps))).toBeLessThanOrEqual(4);
  expect(defects).toEqual(defects.toSorted((a, b) => b - a));
  expectNear(values.work, 48419, 1e-3);
});
