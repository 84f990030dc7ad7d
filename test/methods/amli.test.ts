// The bounds of Axelsson, Laayouni and Margenov, "Robust multilevel preconditioners for second order
// elliptic equations and systems of equations" (2004).
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { amliOn } from '../../solver/preconditioners/multilevel/amli/amli';
import { eigenvaluesOf } from '../../solver/preconditioners/multilevel/amli/dense';
import {
  additivePieces,
  boundsOf,
  multiplicativePieces,
} from '../../solver/preconditioners/multilevel/amli/local-pivots';
import {
  superelement,
  weakestLink,
} from '../../solver/preconditioners/multilevel/amli/local-pivots';
import {
  finestTriangles,
  macroelementsOf,
} from '../../solver/preconditioners/multilevel/amli/macroelements';
import {
  assemblePieces,
  chainSolver,
  pivotOfPieces,
} from '../../solver/preconditioners/multilevel/amli/piece-solver';
import { chebyshev } from '../../solver/preconditioners/multilevel/amli/polynomials';
import { probeSpectrum } from '../../solver/krylov/probe';
import { arena } from '../linalg/arena';
import {
  denseOperator,
  randomVector,
  relativeError,
  seededRandom,
  toDense,
  toSparse,
} from '../linalg/dense';
import { range } from '../linalg/gallery';
import { pairOf, quadrants, triangleOf } from './amli-cases';
import { hierarchyOn, spectrumOf, systemOf } from './multilevel';

const conditionOf = (piece) => boundsOf(piece).largest / boundsOf(piece).smallest;

/** The cotangents of a random triangle in the metric of a random tensor, ascending. */
function randomCotangents(random) {
  const stretch = 10 ** (6 * random());
  const points = range(3).map(() => [stretch * random(), random()]);
  const cotangents = points.map(([x, y], at) => {
    const [p, q] = [1, 2].map((step) => [
      points[(at + step) % 3][0] - x,
      points[(at + step) % 3][1] - y,
    ]);
    return (p[0] * q[0] + p[1] * q[1]) / Math.abs(p[0] * q[1] - p[1] * q[0]);
  });
  return cotangents.sort((a, b) => a - b);
}

function splitOf(system) {
  const { finest: level } = hierarchyOn(system);
  return { level, ...macroelementsOf(system, level, finestTriangles(system, system.elements)) };
}

test('the additive pivot has the local eigenvalues 1 and 1 ± μ, and the bound (16)', () => {
  const random = seededRandom();
  for (let trial = 0; trial < 1000; trial++) {
    const [a, b, c] = randomCotangents(random);
    const [alpha, beta] = [a / c, b / c];
    const mu = Math.sqrt(
      (alpha ** 2 + beta ** 2 + alpha + beta) / ((alpha + beta + 1) * (alpha + beta + 2)),
    );
    const [{ matrix, groups }] = additivePieces([triangleOf([a, b, c])]);
    const kept = matrix.map((row, i) =>
      row.map((entry, j) => (groups[i] === groups[j] ? entry : 0)),
    );
    const eigenvalues = eigenvaluesOf(matrix, kept);
    const misses = eigenvalues.map((value, at) => Math.abs(value - 1 - (at - 1) * mu));
    expect(Math.max(...misses)).toBeLessThan(1e-8);
    expect(eigenvalues[2] / eigenvalues[0]).toBeLessThan(5.312);
  }
});

test('on parallelograms the multiplicative pivot has a condition of at most 3, for any jump', () => {
  const conditionFor = (cotangents, jump) =>
    conditionOf(superelement(pairOf(cotangents, cotangents, jump), 0));
  const random = seededRandom();
  for (let trial = 0; trial < 200; trial++) {
    const cotangents = randomCotangents(random);
    expect(conditionFor(cotangents, 1)).toBeLessThanOrEqual(3 + 1e-9);
    expect(conditionFor(cotangents, 1000)).toBeCloseTo(conditionFor(cotangents, 1), 6);
  }
  expect(conditionFor([1, 1, 1], 10)).toBeCloseTo(3, 10);
  expect(conditionFor([0, 1, 1], 10)).toBeCloseTo(2, 10);
});

test('the worst pair of table 1 is joined, and a kite of thin triangles is not', () => {
  const [first, second] = [
    [50, 49, 1],
    [84, 8, 8],
  ].map((angles) => angles.map((angle) => 1 / Math.tan((angle * Math.PI) / 100)));
  const pieces = [...multiplicativePieces(pairOf(first, second, 1))];
  expect(pieces).toHaveLength(1);
  expect(Math.abs(conditionOf(pieces[0]) - 4.49)).toBeLessThan(0.01);
  const kite = pairOf(first, [first[0], first[2], first[1]], 1);
  expect([...multiplicativePieces(kite)].map(({ hasCentre }) => hasCentre)).toEqual([false, false]);
});

describe('on four quadrants of alternating anisotropy', () => {
  test('both pivots fall into chains, and the additive ones follow the strong direction', () => {
    const system = quadrants(16, 0.01);
    const { level, macroelements } = splitOf(system);
    for (const piecesOf of [additivePieces, multiplicativePieces]) {
      const { rowStart } = assemblePieces(level, piecesOf(macroelements)).kept;
      expect(Math.max(...rowStart.slice(1).map((end, row) => end - rowStart[row]))).toBe(3);
    }
    const points = system.nodeCoordinates();
    for (const { rows, groups } of additivePieces(macroelements)) {
      const [p, q] = rows
        .filter((_, at) => groups[at] === 0)
        .map((row) => points.subarray(2 * level.nodes[row]));
      const isStrongAlongX = p[0] + q[0] < 1 === p[1] + q[1] < 1;
      expect([p[1] === q[1], p[0] === q[0]]).toEqual([isStrongAlongX, !isStrongAlongX]);
    }
  });

  test.each([1, 1e-2, 1e-6])('the bounds (30) and (31) hold for a ratio of %d', (beta) => {
    const { level, macroelements } = splitOf(quadrants(16, beta));
    const load = randomVector(arena, level.size);
    for (const row of level.held.nodes) load[row] = 0;
    const conditions = [additivePieces, multiplicativePieces].map((piecesOf) => {
      const pivot = pivotOfPieces(level, piecesOf(macroelements));
      const { smallest, largest } = probeSpectrum(level.operator, pivot, load, 100);
      expect(largest).toBeLessThan(1 + 1e-9);
      return largest / smallest;
    });
    expect(conditions[0]).toBeLessThanOrEqual(1 + beta + Math.sqrt(beta * (beta + 2)));
    expect(conditions[1]).toBeLessThanOrEqual(2);
  });
});

test('closed loops are solved exactly', () => {
  const dense = Matrix.eye(9).mul(2.1);
  for (const [i, j] of [
    [0, 4],
    [4, 2],
    [2, 7],
    [7, 5],
    [5, 0],
    [3, 1],
    [1, 8],
  ])
    dense.set(i, j, -1).set(j, i, -1);
  const solver = chainSolver(toSparse(arena, dense, 1), arena);
  expect(relativeError(denseOperator(arena, solver), inverse(dense))).toBeLessThan(1e-13);
});

test('in plane strain, τ is that of remark 4.2', () => {
  for (const p of [0, 0.2, 0.3, 0.4, 0.45, 0.49, 0.499]) {
    const { macroelements } = splitOf(
      systemOf(`physics plane_strain\ndomain rectangle((0, 0), (1, 1))\nmesh { cells = 2; element = lagrange }
        material m { young = 1; poisson = ${p} }\non x == 0 { fixed }`),
    );
    const s = Math.sqrt(8 * (4 * p ** 2 - 6 * p + 2) + 1);
    expect(weakestLink(macroelements.at(0).matrix).tau).toBeCloseTo((2 * (s - 1)) / (s + 1), 8);
    if (p === 0.3)
      expect(conditionOf([...multiplicativePieces(macroelements)][0])).toBeCloseTo(2.906, 3);
  }
});

describe('two levels', () => {
  const square = (cells, conductivity) =>
    systemOf(`physics diffusion\ndomain rectangle((0, 0), (1, 1))\nmesh { cells = ${cells} }
      material m { conductivity = ${conductivity} }\non x == 0 { u = 0 }`);
  const SLANTED = '((1, -0.99), (-0.99, 1))';

  test('the coarse matrix is that of the coarse mesh', () => {
    const [fine, coarse] = [4, 2].map((cells) => square(cells, SLANTED));
    const level = hierarchyOn(fine).finest.below.coarse;
    const keyOf = (points, node) => `${points[2 * node]} ${points[2 * node + 1]}`;
    const keys = range(coarse.matrix.nodes).map((node) => keyOf(coarse.nodeCoordinates(), node));
    const nodes = [...level.nodes].map((node) => keys.indexOf(keyOf(fine.nodeCoordinates(), node)));
    const free = range(nodes.length).filter((row) => !level.held.nodes.includes(row));
    const same = free.map((row) => nodes[row]);
    const expected = toDense(coarse.matrix).selection(same, same);
    expect(relativeError(toDense(level.assembled).selection(free, free), expected)).toBeLessThan(
      1e-13,
    );
  });

  test.each([
    ['1', 1 / 2],
    [SLANTED, 1 / 4],
  ])(
    'with an exact pivot and conductivity %s the spectrum lies in [%d, 1]',
    (conductivity, least) => {
      const system = square(6, conductivity);
      const hierarchy = hierarchyOn(system);
      const exact = (level) => {
        const { macroelements } = macroelementsOf(
          system,
          level,
          finestTriangles(system, system.elements),
        );
        const pieces = range(macroelements.length)
          .map(macroelements.at)
          .map(({ midpoints: rows, matrix }) => ({
            rows,
            matrix,
            groups: [0, 0, 0],
          }));
        return pivotOfPieces(level, pieces);
      };
      const preconditioner = hierarchy.preconditioner(amliOn(hierarchy.finest, exact), () => '');
      const [smallest, largest] = spectrumOf(system, preconditioner);
      expect(smallest).toBeGreaterThanOrEqual(least - 1e-10);
      expect(smallest).toBeLessThan(least + 0.1);
      expect(largest).toBeCloseTo(1, 10);
    },
  );
});

test("Chebyshev's polynomial of degree 2 is (1 - s t)²", () => {
  const s = 2 / (1 + 0.4);
  chebyshev(2, { smallest: 0.4, largest: 1 }).forEach((coefficient, power) =>
    expect(coefficient).toBeCloseTo([1, -2 * s, s ** 2][power], 12),
  );
});
