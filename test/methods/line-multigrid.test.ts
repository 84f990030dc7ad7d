// The parts of line multigrid against their definitions. The published tables are in the long test.
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import {
  LINE_MULTIGRID,
  lineGaussSeidel,
  linesOn,
} from '../../solver/preconditioners/lines/line-multigrid';
import { nodeLinesOf } from '../../solver/preconditioners/lines/node-lines';
import { planeLevels } from '../../solver/preconditioners/lines/plane-levels';
import { arena } from '../linalg/arena';
import { applied, denseOperator, randomVector, relativeError, toDense } from '../linalg/dense';
import { minus, pointOf } from '../mesh/checks';
import { expectNear, run, solve } from '../solve-text';
import { ON_CUBE, ON_SQUARE } from '../verification/manufactured';
import { bottomTriangles, LAYERINGS, lPrism } from './edge-cases';
import { freeNodes, iterationOn } from './grid-cases';
import { systemOf } from './multilevel';

/** Two thin layers and two thick ones. */
const small = (levels) => systemOf(lPrism(levels, [LAYERINGS.boundary[0], 2]));
const HEIGHTS = [0, 0.025, 0.05, 0.525, 1];

/** Kx ⊗ Mz + Mx ⊗ Kz between two points of the mesh. */
function kroneckerEntries(mesh) {
  const plane = new Map();
  const name = (p, q) => [p[0], p[1], q[0], q[1]].join();
  for (const triangle of bottomTriangles(mesh)) {
    const points = triangle.map((vertex) => pointOf(mesh, vertex));
    const sides = points.map((_, at) => minus(points[(at + 2) % 3], points[(at + 1) % 3]));
    const area = Math.abs(sides[0][0] * sides[1][1] - sides[0][1] * sides[1][0]) / 2;
    for (const a of [0, 1, 2]) {
      for (const b of [0, 1, 2]) {
        const [stiffness, mass] = plane.get(name(points[a], points[b])) ?? [0, 0];
        plane.set(name(points[a], points[b]), [
          stiffness + (sides[a][0] * sides[b][0] + sides[a][1] * sides[b][1]) / (4 * area),
          mass + ((a === b ? 2 : 1) * area) / 12,
        ]);
      }
    }
  }
  return (p, q) => {
    const [stiffness, mass] = plane.get(name(p, q)) ?? [0, 0];
    const [i, j] = [p, q].map(([, , z]) =>
      HEIGHTS.findIndex((height) => Math.abs(height - z) < 1e-9),
    );
    const layers = i === j ? [i - 1, i] : Math.abs(i - j) === 1 ? [Math.min(i, j)] : [];
    return layers.reduce((sum, layer) => {
      const h = HEIGHTS[layer + 1] - HEIGHTS[layer];
      return sum + (i === j ? (stiffness * h) / 3 + mass / h : (stiffness * h) / 6 - mass / h);
    }, 0);
  };
}

test('each level keeps all layers, and has the Kronecker matrix of its own mesh', () => {
  const system = small(2);
  const nodeLines = nodeLinesOf(system);
  const { finest, coarse } = planeLevels(system, nodeLines, arena);
  const coordinates = system.nodeCoordinates();
  expect(coarse).toHaveLength(2);
  [finest, ...coarse].forEach((level, depth) => {
    const { start } = linesOn(level, nodeLines);
    expect(new Set(start.slice(1).map((end, line) => end - start[line]))).toEqual(new Set([5]));
    if (depth === 2) return;
    const entry = kroneckerEntries(small(2 - depth).mesh);
    const free = freeNodes(level);
    const points = free.map((row) => [...coordinates.subarray(3 * level.origins[row]).slice(0, 3)]);
    const expected = new Matrix(points.map((p) => points.map((q) => entry(p, q))));
    expect(relativeError(toDense(level.matrix).selection(free, free), expected)).toBeLessThan(
      1e-12,
    );
  });
});

test('a sweep leaves no residual on the line that it relaxed last', () => {
  const system = systemOf(lPrism(2).replace('on boundary', 'on z == 0'));
  const nodeLines = nodeLinesOf(system);
  const { finest } = planeLevels(system, nodeLines, arena);
  const { start, rows } = linesOn(finest, nodeLines);
  const b = randomVector(arena, system.matrix.nodes, 1);
  for (const [direction, line] of [
    [1, start.length - 2],
    [-1, 0],
  ]) {
    const x = arena.reals(b.length);
    lineGaussSeidel(finest, nodeLines, arena)(direction, b, x);
    const misses = minus(applied(arena, matrixOperator(system.matrix), x), b).map(Math.abs);
    const onLine = Array.from(rows.subarray(start[line], start[line + 1]), (row) => misses[row]);
    expect(Math.max(...onLine)).toBeLessThan(1e-13 * Math.max(...misses));
  }
});

test.each(['line_gauss_seidel', 'line_jacobi', 'gauss_seidel'])(
  'with %s the cycle is symmetric, and its eigenvalues lie in (0, 1]',
  (smoother) => {
    const system = small(2);
    const free = freeNodes(system);
    const { preconditioner } = iterationOn(system, { smoother }, LINE_MULTIGRID);
    const cycle = denseOperator(arena, preconditioner).selection(free, free);
    expect(relativeError(cycle.transpose(), cycle)).toBeLessThan(1e-12);
    const matrix = toDense(system.matrix).selection(free, free);
    const root = new CholeskyDecomposition(matrix.add(matrix.transpose()).div(2))
      .lowerTriangularMatrix;
    const similar = root.transpose().mmul(cycle).mmul(root);
    const values = new EigenvalueDecomposition(similar, { assumeSymmetric: true }).realEigenvalues;
    expect(Math.min(...values)).toBeGreaterThan(0);
    expect(Math.max(...values)).toBeLessThan(1 + 1e-12);
  },
);

const STEPPED = `physics heat
domain box((0, 0, 0), (40 mm, 20 mm, 1 mm)) + cylinder((10 mm, 10 mm, 0), (10 mm, 10 mm, 2 mm), 5 mm)
material m { conductivity = 200 W/(m*K) }
on z == 2 mm { flux = 1e4 W/m^2 }
on x == 40 mm { T = 300 K }`;

const PERIODIC = `physics diffusion
domain box((0, 0, 0), (1, 1, 0.01))
material m { conductivity = 1; absorption = 1 }
in domain { source = sin(2*pi*x + 1) * y }
on x == 0 or x == 1 { periodic = (1, 0, 0) }`;

describe('in a problem file', () => {
  test.each([
    [
      'elasticity on flat hexahedra',
      ON_CUBE.elasticity,
      'order = 1; cells = (4, 4, 16); shape = hexahedron',
      '',
    ],
    [
      'prisms of order 3',
      ON_CUBE.diffusion,
      'order = 3; cells = (2, 2, 4); shape = prism',
      'smoother = line_jacobi',
    ],
    [
      'a stepped, curved body',
      STEPPED,
      'order = 2; size = 10 mm; shape = prism; refine = 1',
      'sweeps = 2',
    ],
    ['periodic faces', PERIODIC, 'order = 1; cells = 8; shape = prism', ''],
  ])('finds the direct solution with %s', (_, problem, mesh, options) => {
    const [ours, direct] = [
      `preconditioner = line_multigrid { ${options} }`,
      'method = direct',
    ].map((solver) => solve(`${problem}\nmesh { ${mesh} }\nsolver { ${solver} }`).last);
    expectNear(ours.energy, direct.energy, 1e-7);
    expect(ours.iterations).toBeLessThan(40);
  });

  test('is an iteration by itself, which richardson does not damp', () => {
    const [plain, undamped] = ['', '{ damping = 1 }'].map(
      (options) =>
        solve(`${ON_CUBE.diffusion}\nmesh { order = 1; cells = 4; shape = prism }
solver { preconditioner = line_multigrid; method = richardson ${options} }`).last,
    );
    expect(plain.residuals).toEqual(undamped.residuals);
  });

  test.each([
    [ON_SQUARE.diffusion, '', /stacked/],
    [ON_CUBE.diffusion, 'mesh { cells = 2 }', /stacked/],
    [ON_CUBE.diffusion, 'mesh { cells = 3; shape = prism; order = 1 }', /coarser cross-sections/],
    [ON_CUBE.diffusion, 'mesh { shape = prism }\nadapt { refinement = hanging_nodes }', /uniform/],
  ])('is refused before solving, case %#', (problem, settings, message) => {
    const text = `solver { preconditioner = line_multigrid }\n${problem}\n${settings}`;
    expect(run(text, { kind: 'inspect' }).findings).toMatchObject([
      { code: 'unmet-need', line: 1, message: expect.stringMatching(message) },
    ]);
  });
});
