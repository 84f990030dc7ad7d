// Multilevel diagonal scaling against its definition. Eibner's tables are in mds.long.test.ts.
import { inverse, Matrix, pseudoInverse } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { useThreads } from '../../solver/kernels/pool';
import { bisect } from '../../solver/mesh/refinement/bisection';
import { cellCount, vertexCount } from '../../solver/mesh/mesh';
import { refineUniformly } from '../../solver/mesh/refinement/red-refinement';
import { birthsOf } from '../../solver/preconditioners/mds/births';
import { MDS } from '../../solver/preconditioners/mds/mds';
import { arena } from '../linalg/arena';
import { applied, denseOperator, relativeError, toDense, toSparse } from '../linalg/dense';
import { grid, modelSystem } from '../linalg/gallery';
import { expectNear, run, solve } from '../solve-text';
import { CURVED, ON_CUBE, ON_SQUARE, SINGULAR } from '../verification/manufactured';
import { cellsAt, choices } from './on-mesh';

const BY_STEPS = choices({ levels: 'refinements' });

test("gives the values of Eibner's example on a line", () => {
  const x = [0, 1, 1 / 2, 1 / 4, 1 / 8];
  const dense = Matrix.zeros(5, 5);
  for (const cell of ['04', '43', '32', '21'].map((ends) => [...ends].map(Number))) {
    const h = x[cell[1]] - x[cell[0]];
    for (const i of cell) {
      for (const j of cell)
        dense.set(i, j, dense.get(i, j) + (i === j ? 1 / h + h / 3 : h / 6 - 1 / h));
    }
  }
  const parents = {
    start: Int32Array.of(0, 0, 0, 2, 4, 6),
    vertices: Int32Array.of(0, 1, 0, 2, 0, 3),
  };
  const system = {
    matrix: toSparse(arena, dense, 1),
    held: { blockSize: 1, nodes: arena.integers(0), projectors: arena.reals(0) },
    mesh: { parents },
    order: 1,
    vertexNodes: Int32Array.from(x.keys()),
  };
  const mds = MDS.build(system, {}, arena);
  expect(mds.levels.map(({ unknowns }) => unknowns)).toEqual([3, 3, 3, 2]);
  const result = applied(arena, mds, arena.reals(5).fill(1));
  [3.87391081, 1.86778846, 2.43884615, 3.09667654, 3.44405656].forEach((value, node) =>
    expect(Math.abs(result[node] - value)).toBeLessThan(1e-8),
  );
});

/** For each vertex its hat at the points, found by geometry alone. */
function hatsAt(mesh, points) {
  const { dimension, coordinates, blocks } = mesh;
  const hats = Array.from({ length: vertexCount(mesh) }, () => points.map(() => 0));
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const corners = [
      ...blocks[0].vertices.subarray(cell * (dimension + 1)).slice(0, dimension + 1),
    ];
    const rows = corners.map((v) => [
      1,
      ...coordinates.subarray(v * dimension, (v + 1) * dimension),
    ]);
    const weights = new Matrix(points.map((point) => [1, ...point])).mmul(
      inverse(new Matrix(rows)),
    );
    weights.to2DArray().forEach((row, point) => {
      if (row.some((weight) => weight < -1e-9)) return;
      corners.forEach((vertex, at) => (hats[vertex][point] = Math.round(row[at] * 3072) / 3072));
    });
  }
  return hats;
}

/** The sum of exact solves in the span of each distinct free hat, and on each vertex patch. */
function definition(meshes, system) {
  const { blockSize, nodes } = system.matrix;
  const { dimension } = system.mesh;
  const coordinates = system.nodeCoordinates();
  const points = Array.from({ length: nodes }, (_, n) =>
    coordinates.slice(n * dimension, (n + 1) * dimension),
  );
  const matrix = toDense(system.matrix);
  const sum = Matrix.zeros(matrix.rows, matrix.rows);
  const addSolveIn = (columns) => {
    const basis = new Matrix(columns).transpose().kroneckerProduct(Matrix.eye(blockSize));
    const energy = basis.transpose().mmul(matrix).mmul(basis);
    sum.add(basis.mmul(pseudoInverse(energy)).mmul(basis.transpose()));
  };
  const unit = (node) => points.map((_, other) => Number(other === node));

  const levels = meshes.map((mesh) => hatsAt(mesh, points));
  for (const hat of new Map(levels.flat().map((hat) => [hat.join(), hat])).values()) {
    if (system.held.nodes.every((node) => hat[node] === 0)) addSolveIn([hat]);
  }
  if (system.order === 1) system.held.nodes.forEach((node) => addSolveIn([unit(node)]));
  else
    for (const hat of levels.at(-1))
      addSolveIn(hat.flatMap((value, n) => (value > 0 ? [unit(n)] : [])));
  return sum;
}

function refinedAt(mesh, steps) {
  const meshes = [mesh];
  for (const [vertex, times] of steps) {
    meshes.push(bisect(meshes.at(-1), cellsAt(meshes.at(-1), vertex, times)).mesh);
  }
  return meshes;
}

describe('equals the dense sum over the distinct hats', () => {
  const expectDefinition = (meshes, physics, options) => {
    const system = modelSystem(arena, meshes.at(-1), {
      stiffness: ([x]) => 1 + 50 * x,
      ...physics,
    });
    const actual = denseOperator(arena, MDS.build(system, options, arena));
    expect(relativeError(actual, definition(meshes, system))).toBeLessThan(1e-12);
  };

  test.each([{}, { poisson: 0.3 }])('on a locally refined solid, %j', (physics) => {
    const meshes = refinedAt(grid([1, 1, 1]), [
      [7, 1],
      [7, 2],
      [1, 4],
      [7, 1],
    ]);
    const { start, vertices, countsBefore } = meshes[3].parents;
    const parentsInStep = [...vertices.subarray(start[countsBefore[2]])];
    expect(new Set(parentsInStep).size).toBeLessThan(parentsInStep.length);
    expect(Math.max(...parentsInStep)).toBeGreaterThanOrEqual(countsBefore[2]);
    expectDefinition(meshes, physics, BY_STEPS);
  });

  test('on a grid that is then refined in red', () => {
    const meshes = [grid([1, 1]), grid([2, 2]), grid([4, 4])];
    expectDefinition([...meshes, refineUniformly(meshes[2]).mesh], {}, {});
  });

  test.each([
    [{ order: 3 }, 'stored'],
    [{ order: 2, poisson: 0.3 }, 'recomputed'],
  ])('and the vertex patches, %j %s', (physics, patches) => {
    const meshes = refinedAt(grid([1, 1]), [
      [3, 1],
      [3, 2],
      [3, 2],
    ]);
    expectDefinition(meshes, physics, { ...BY_STEPS, ...choices({ patches }) });
  });
});

test.each(['refinements', 'generations'])(
  'keeps O(N) hats over 40 local steps, by %s',
  (levels) => {
    const meshes = refinedAt(grid([2, 2, 2]), Array(40).fill([26, 1]));
    const system = modelSystem(arena, meshes.at(-1));
    const { nodes } = system.matrix;
    const { rows, parents, hats } = birthsOf(
      system,
      Int32Array.from({ length: nodes }, (_, n) => n),
      levels,
    );
    expect(rows).toHaveLength(nodes);
    // A sweep visits each row, each of its parents and each hat once.
    expect(rows.length + parents.length + hats.length).toBeLessThan(6 * nodes);
    expect(meshes.reduce((sum, mesh) => sum + vertexCount(mesh), 0)).toBeGreaterThan(20 * nodes);
  },
);

const PERIODIC = `physics diffusion
domain rectangle((0, 0), (1, 1))
material m { conductivity = 1; absorption = 1 }
in domain { source = sin(2*pi*x + 1) * y }
on x == 0 or x == 1 { periodic = (1, 0) }`;

describe('in a problem file', () => {
  test.each([
    ['quadrilaterals', ON_SQUARE.plane_strain, 'order = 1; cells = 32; shape = quadrilateral'],
    ['hexahedra', ON_CUBE.diffusion, 'order = 2; cells = 4; shape = hexahedron'],
    ['prisms', ON_CUBE.elasticity, 'order = 1; cells = 8; shape = prism'],
    ['a curved body on rollers', CURVED.ring, 'order = 3; refine = 1'],
    ['a periodic body', PERIODIC, 'order = 2; cells = 2; refine = 3'],
  ])('finds the direct solution on %s', (_, problem, mesh) => {
    const [mds, direct] = ['preconditioner = mds { coarse = direct }', 'method = direct'].map(
      (solver) => solve(`${problem}\nmesh { ${mesh} }\nsolver { ${solver} }`).last,
    );
    expectNear(mds.energy, direct.energy, 1e-8);
    expect(mds.iterations).toBeLessThan(55);
  });

  test('needs few iterations on a graded mesh, whatever the number of threads', () => {
    const text = `${SINGULAR.crack}\nadapt { accuracy = 0.2 % }
      solver { preconditioner = mds { patches = recomputed }; start = zero; tolerance = 1e-6 }`;
    const [one, two] = [1, 2].map((threads) => solve(text, { threads }));
    useThreads(1);
    expect(one.solver.levels.length).toBeGreaterThan(12);
    expect(one.last.iterations).toBeLessThan(45);
    expect(two.last.residuals).toEqual(one.last.residuals);
  });

  test.each([
    ['mesh { cells = 5 }', 'mds', /needs coarser meshes/],
    ['mesh { cells = 4; order = 1 }', 'mds { patches = stored }', /no vertex patches/],
  ])('is refused before solving with %s and %s', (mesh, choice, message) => {
    const text = `solver { preconditioner = ${choice} }\n${ON_SQUARE.diffusion}\n${mesh}`;
    expect(run(text, { kind: 'inspect' }).findings).toMatchObject([
      { code: 'unmet-need', line: 1, message: expect.stringMatching(message) },
    ]);
  });
});
