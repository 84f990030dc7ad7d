// The data structure of Jung, "Parallelization of multi-grid methods based on domain decomposition
// ideas" (1995), against the same steps on the assembled matrix.
import { Matrix, solve as solveDense } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { useThreads } from '../../solver/kernels/pool';
import { interfaceCg } from '../../solver/preconditioners/multilevel/dirichlet/interface-cg';
import { directSolver } from '../../solver/preconditioners/multilevel/levels/direct';
import { INTERIOR } from '../../solver/preconditioners/multilevel/levels/ownership';
import { Selection } from '../../solver/preconditioners/multilevel/levels/selection';
import { smootherOf } from '../../solver/preconditioners/multilevel/smoothers/choice';
import { constant } from '../../solver/problem/algebra';
import { arena } from '../linalg/arena';
import { applied, column, randomVector, relativeError, toDense } from '../linalg/dense';
import { range } from '../linalg/gallery';
import { crossed, hierarchyOn, poisson, solved, solverOn, systemOf } from './multilevel';

const undamped = { components: [constant(1)] };
const SQUARE = 'domain rectangle((0, 0), (1, 1))';

const PROBLEMS = {
  diffusion: () => poisson(crossed(4), 1),
  elasticity: () =>
    systemOf(`physics plane_stress\n${crossed(2)}\nmesh { refine = 1 }
      material m { young = 1; poisson = 0.3 }\non x == 0 { fixed }`),
  // Some triangles have two sides on different lines.
  'a grid': () =>
    systemOf(`physics diffusion\n${SQUARE}\nmesh { cells = 8 }\nin domain { source = 1 }
      material m { conductivity = ((2, 1), (1, 2)) }\non x == 0 { u = 0 }`),
  'a cube': () =>
    systemOf(`physics diffusion\ndomain box((0, 0, 0), (1, 1, 1))\nmesh { cells = 4 }
      material m { conductivity = 1; absorption = 9 }\non x == 0 { u = 0 }`),
};

/** One step from random vectors, by rows of the assembled matrix. All copies must agree. */
function stepOf(level, smoother, direction) {
  const { rows } = level.copies;
  const size = level.matrix.blockSize;
  const rowOf = (at) => size * rows[Math.floor(at / size)] + (at % size);
  const start = [...randomVector(arena, size * level.nodes.length, 3)];
  const b = randomVector(arena, level.size, 5);
  const x = level.vector();
  const [load, result] = [start.map(() => 0), []];
  b.forEach((share, at) => {
    load[rowOf(at)] += share;
    x[at] = start[rowOf(at)];
  });
  smootherOf(new Selection(level, 'all'), smoother, undamped)(direction, b, x);
  x.forEach((value, at) => (result[rowOf(at)] = value));
  expect(x.every((value, at) => value === result[rowOf(at)])).toBe(true);
  const defect = column(load).sub(toDense(level.assembled).mmul(column(start)));
  return { defect, correction: column(result).sub(column(start)) };
}

function entriesWhere(level, isKept) {
  const dense = toDense(level.assembled);
  const size = level.matrix.blockSize;
  return dense.apply((i, j) => {
    if (!isKept(Math.floor(i / size), Math.floor(j / size))) dense.set(i, j, 0);
  });
}

describe.each([
  ['diffusion', 4],
  ['diffusion', 16],
  ['elasticity', 4],
  ['elasticity', 16],
  ['a grid', 4],
  ['a cube', 8],
])('%s on %i subdomains', (name, subdomains) => {
  test('a sweep is Gauss-Seidel on the assembled matrix, but for couplings between pieces', () => {
    const { finest: level, layout } = hierarchyOn(PROBLEMS[name](), subdomains);
    const { pieceOf, classOf } = layout.ownership;
    const isSeen = (row, other) => {
      const [a, b] = [level.nodes[row], level.nodes[other]];
      return classOf(a) !== classOf(b) || classOf(a) === INTERIOR || pieceOf[a] === pieceOf[b];
    };
    for (const direction of [1, -1]) {
      const { defect, correction } = stepOf(level, 'gauss_seidel', direction);
      const triangle = entriesWhere(level, (i, j) => direction * (i - j) >= 0 && isSeen(i, j));
      expect(relativeError(triangle.mmul(correction), defect)).toBeLessThan(1e-12);
    }
    if (name !== 'diffusion') return;
    const { defect, correction } = stepOf(level, 'gauss_seidel', 1);
    const whole = entriesWhere(level, (i, j) => i >= j);
    expect(relativeError(whole.mmul(correction), defect)).toBeLessThan(1e-12);
  });
});

test.each([
  ['a grid', 4],
  ['a cube', 8],
])('on %s an incomplete Cholesky step is that of the assembled factor', (name, subdomains) => {
  const { finest: level, layout } = hierarchyOn(PROBLEMS[name](), subdomains);
  const owners = (row) => layout.ownership.ownersOf(level.nodes[row]);
  const kept = entriesWhere(
    level,
    (i, j) => i <= j && owners(j).every((s) => owners(i).includes(s)),
  );
  const U = Matrix.zeros(kept.rows, kept.rows).to2DArray();
  for (const j of range(kept.rows).reverse()) {
    const rest = (i) =>
      U[i].reduce((sum, entry, n) => sum - (n > j ? entry * U[j][n] : 0), kept.get(i, j));
    U[j][j] = Math.sqrt(rest(j));
    for (const i of range(j)) if (kept.get(i, j) !== 0) U[i][j] = rest(i) / U[j][j];
  }
  const { defect, correction } = stepOf(level, 'incomplete_cholesky', 1);
  const factor = new Matrix(U);
  expect(relativeError(factor.mmul(factor.transpose().mmul(correction)), defect)).toBeLessThan(
    1e-12,
  );
});

test('the line smoother solves each coupling edge exactly', () => {
  const { finest: level, layout } = hierarchyOn(PROBLEMS.diffusion(), 4);
  const { pieceOf } = layout.ownership;
  const isOnOneEdge = (i, j) =>
    level.isShared(i) && pieceOf[level.nodes[i]] === pieceOf[level.nodes[j]];
  const { defect, correction } = stepOf(level, 'line', 1);
  const expected = solveDense(
    entriesWhere(level, (i, j) => i >= j || isOnOneEdge(i, j)),
    defect,
  );
  expect(relativeError(correction, expected)).toBeLessThan(1e-12);
});

describe('exchanges', () => {
  const trafficOf = (system, preconditioner) =>
    solverOn(system, `preconditioner = ${preconditioner}; subdomains = 4`).choice.traffic;

  test('the cycles take those of table 1, for 4 levels and 4 sweeps', () => {
    const system = poisson(crossed(2), 3);
    const table = { V: [12, 1], F: [24, 3], generalised: [28, 1], W: [28, 4] };
    for (const [cycle, [exchanges, coarseSolves]] of Object.entries(table)) {
      expect(trafficOf(system, `multigrid { cycle = ${cycle} }`)).toMatchObject({
        exchanges,
        coarseSolves,
      });
    }
  });

  test('all smoothers send as many numbers as Jacobi, and these about double with each level', () => {
    // A cross of n nodes a side: 2 numbers for each node with two owners, and 12 for the middle.
    const inOneSweep = (n) => 2 * (2 * n - 2) + 12;
    const system = poisson(crossed(2), 3);
    for (const smoother of ['jacobi', 'gauss_seidel', 'line', 'incomplete_cholesky']) {
      const { numbers } = trafficOf(system, `multigrid { smoother = ${smoother}; sweeps = 1 }`);
      expect(numbers).toBe(2 * (inOneSweep(17) + inOneSweep(9) + inOneSweep(5)));
    }
  });

  test('additive methods and dirichlet_dd take one, and amli sends no cross-points', () => {
    const system = poisson(crossed(2), 3);
    const single = [
      'mds',
      'bpx',
      'hierarchical_basis',
      'dirichlet_dd',
      'dirichlet_dd { interface = bps }',
    ];
    for (const name of single) expect(trafficOf(system, name).exchanges, name).toBe(1);
    expect(trafficOf(system, 'mds').crossPointNumbers).toBeGreaterThan(0);
    expect(trafficOf(system, 'amli { degree = 1 }')).toMatchObject({
      exchanges: 12,
      crossPointNumbers: 0,
    });
  });
});

test('worker threads give the history of one thread', () => {
  const system = poisson(crossed(4), 4);
  for (const smoother of ['gauss_seidel', 'line', 'incomplete_cholesky']) {
    const settings = `preconditioner = multigrid { smoother = ${smoother} }; subdomains = 16`;
    const [one, two] = [1, 2].map((threads) => {
      useThreads(threads);
      return solved(system, settings).residuals;
    });
    expect(two).toEqual(one);
  }
});

test.each(['diffusion', 'elasticity', 'a cube'])(
  'interface_cg solves the coarsest level of %s',
  (name) => {
    const hierarchy = hierarchyOn(PROBLEMS[name](), 4, 1);
    const load = randomVector(arena, hierarchy.system.rightHandSide.length);
    const [iterated, direct] = [interfaceCg(hierarchy, 1e-12), directSolver(hierarchy.finest)].map(
      (solver) => column(applied(arena, hierarchy.onSystem(solver), load)),
    );
    expect(relativeError(iterated, direct)).toBeLessThan(1e-9);
  },
);

test('cycles reach the direct solution where triangles have two sides on different lines', () => {
  const system = PROBLEMS['a grid']();
  const cycled = solved(system, 'method = richardson; subdomains = 4; tolerance = 1e-11');
  const direct = solved(system, 'method = direct');
  expect(relativeError(column(cycled.values), column(direct.values))).toBeLessThan(1e-9);
});
