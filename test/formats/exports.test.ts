import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Matrix, solve as solveDense } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { run, solve } from '../solve-text';
import { lacksMeshio, readWithMeshio, scratchFolder } from './tools';

const folder = scratchFolder();
const worst = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

const BAR = `physics diffusion
domain rectangle((0, 0), (2, 1))
material a { conductivity = 1 }
material b in x > 1 { conductivity = 4 }
on x == 0 { u = 1 }
on x == 2 { u = 6 }
mesh { cells = (2, 1); order = 1 }`;

describe.skipIf(lacksMeshio())('the .vtu of a solve', () => {
  it('has the fields of a stretched block at the right points, for every solid cell and order', () => {
    const cases = [
      ['tetrahedron', 1],
      ['tetrahedron', 3],
      ['hexahedron', 2],
      ['prism', 1],
      ['prism', 2],
    ];
    const files = cases.map(([shape, order]) => {
      const vtu = join(folder, `${shape}${order}.vtu`);
      solve(
        `physics elasticity
        domain box((0, 0, 0), (2, 1, 1))
        material a { young = 100; poisson = 0.25 }
        on x == 0 or y == 0 or z == 0 { symmetry }
        on x == 2 { traction = (10, 0, 0) }
        mesh { cells = (2, 1, 1); shape = ${shape}; order = ${order} }`,
        { exports: { vtu } },
      );
      return vtu;
    });
    const grids = readWithMeshio(...files);
    expect(grids.map(({ cells }) => cells[0].type)).toEqual([
      'tetra',
      'tetra10',
      'hexahedron27',
      'wedge',
      'wedge18',
    ]);
    expect(grids.map(({ points }) => points.length)).toEqual([12, 45, 45, 12, 45]);
    for (const { points, pointData } of grids) {
      const strains = [0.1, -0.025, -0.025];
      const misses = points.flatMap((point, i) =>
        point.map((x, axis) => pointData.displacement[i][axis] - strains[axis] * x),
      );
      expect(worst(misses)).toBeLessThan(1e-7);
      expect(worst(pointData.von_mises.map((stress) => stress - 10))).toBeLessThan(1e-5);
    }
  });

  it('keeps jumps between materials, curved edges and the estimate', () => {
    const [bar, disc] = ['bar.vtu', 'disc.vtu'].map((name) => join(folder, name));
    solve(BAR, { exports: { vtu: bar } });
    const { last } = solve(
      'physics diffusion\ndomain disc((0, 0), 1)\nmaterial a { conductivity = 1 }\nin domain { source = exp(x) }\non boundary { u = 0 }\nmesh { size = 0.5 }',
      { exports: { vtu: disc } },
    );
    const [first, second] = readWithMeshio(bar, disc);
    expect(first.points).toHaveLength(8);
    expect(first.cellData.material.toSorted()).toEqual([0, 0, 1, 1]);
    expect(worst(first.pointData.flux.map(([x]) => x + 4))).toBeLessThan(1e-7);

    const rim = second.points.filter((_, i) => second.pointData.u[i] === 0);
    expect(rim.length).toBeGreaterThan(24);
    expect(worst(rim.map((point) => Math.hypot(...point) - 1))).toBeLessThan(1e-12);
    expect(Math.hypot(...second.cellData.error_indicator) / last.estimate).toBeCloseTo(1, 3);
  });
});

it('writes a system whose solution is the field', () => {
  solve(BAR, { exports: { matrix: join(folder, 'bar.mtx') } });
  const rows = (name) =>
    readFileSync(join(folder, name), 'utf8')
      .trim()
      .split('\n')
      .slice(3)
      .map((line) => line.split(' ').map(Number));
  const matrix = Matrix.zeros(6, 6);
  for (const [row, column, value] of rows('bar.mtx')) matrix.set(row - 1, column - 1, value);
  const field = solveDense(matrix, new Matrix(rows('bar-rhs.mtx'))).to1DArray();
  expect(field.map((value) => +value.toFixed(9)).sort()).toEqual([1, 1, 5, 5, 6, 6]);
});

it('writes nothing after a failed solve, and fails if it cannot write', () => {
  const vtu = join(folder, 'failed.vtu');
  const stalled = `${BAR.replace('(2, 1); order', '20; order')}\nsolver { preconditioner = none; max_iterations = 2 }`;
  expect(run(stalled, { exports: { vtu } }).outcome).toBe('failed');
  expect(existsSync(vtu)).toBe(false);
  expect(run(BAR, { exports: { vtu: join(folder, 'no', 'folder.vtu') } })).toMatchObject({
    outcome: 'failed',
    codes: ['unwritable-file'],
  });
});
