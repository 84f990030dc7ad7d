// Kraus and Lymbery: table 1, theorem 1, and tables 2 and 3 up to 128 × 128 cells.
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { ConjugateGradients } from '../../solver/krylov/conjugate-gradients';
import { cholesky } from '../../solver/linalg/cholesky/cholesky';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { placesIn } from '../../solver/linalg/submatrix';
import { heldFlags } from '../../solver/preconditioners/held-directions';
import * as corrections from '../../solver/preconditioners/patches/auxiliary/corrections';
import { auxiliaryLevels } from '../../solver/preconditioners/patches/auxiliary/levels';
import { Covering, piecesOfCells } from '../../solver/preconditioners/patches/auxiliary/subdomains';
import { NestedMeshes } from '../../solver/preconditioners/patches/nested-meshes';
import { arena } from '../linalg/arena';
import { applied, denseOperator, randomVector, toDense } from '../linalg/dense';
import { range } from '../linalg/gallery';
import { fromRandom, jumping } from './patch-cases';

const twoLevels = (system) => auxiliaryLevels(system, system.elements, 2, arena).split;

function eigenvaluesOf(matrix) {
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues;
}

/** Of B A, ascending. */
function spectrumOfProduct(b, a) {
  const root = new CholeskyDecomposition(a).lowerTriangularMatrix;
  return eigenvaluesOf(root.transpose().mmul(b).mmul(root));
}

/** Of a linear preconditioner, by Lanczos' method. */
function lanczos(system, preconditioner, steps) {
  const load = randomVector(arena, preconditioner.size);
  const operator = matrixOperator(system.matrix);
  const cg = new ConjugateGradients(
    operator,
    preconditioner,
    load,
    arena.reals(load.length),
    arena,
  );
  for (let step = 0; step < steps; step++) cg.step();
  return cg.spectrum();
}

/** The eigenvalues of Q⁻¹ S. The inverse of S is the coarse block of that of the matrix. */
function schurSpectrum(system, { coarse }) {
  const factor = cholesky(system.matrix, arena);
  const unit = arena.reals(factor.size);
  const columns = Array.from(coarse.nodes, (node) => {
    unit.fill(0)[node] = 1;
    const response = applied(arena, factor, unit);
    return Array.from(coarse.nodes, (other) => response[other]);
  });
  const reciprocals = spectrumOfProduct(new Matrix(columns), toDense(coarse.matrix));
  return reciprocals.map((value) => 1 / value).reverse();
}

test.each([
  [16, 0],
  [16, 6],
  [32, 3],
])('the scaled blocks have the condition 4.73 on %i cells with q = %i', (cells, q) => {
  const system = jumping(cells, q, 0);
  const meshes = new NestedMeshes(system);
  const covering = new Covering(meshes, heldFlags(system));
  const subdomains = covering.subdomains(piecesOfCells(meshes, system.elements), 0);
  expect(subdomains).toHaveLength((cells / 4 - 1) ** 2);
  const eigenvalues = subdomains.flatMap((subdomain) => {
    const order = subdomain.nodes.length;
    const entries = new Float64Array(order ** 2);
    covering.addMatrix(subdomain, entries);
    const root = (i) => Math.sqrt(entries[i * order + i]);
    const fine = range(subdomain.fineCount);
    return eigenvaluesOf(
      new Matrix(fine.map((i) => fine.map((j) => entries[i * order + j] / (root(i) * root(j))))),
    );
  });
  expect(Math.abs(Math.max(...eigenvalues) / Math.min(...eigenvalues) - 4.73)).toBeLessThan(0.01);
});

test('the weights make the Schwarz preconditioner robust', () => {
  for (const q of [1, 2, 3, 4, 5, 6]) {
    const system = jumping(32, q, 0);
    const split = twoLevels(system);
    const schwarz = corrections.scaledSchwarz(split, arena);
    const { smallest, largest } = lanczos(system, schwarz, 12);
    expect(smallest).toBeGreaterThan(1 - 1e-8);
    expect(largest / smallest).toBeGreaterThan(1.15);
    expect(largest / smallest).toBeLessThan(1.35);
    if (q < 6) continue;

    for (const { values } of Object.values(split.spreading)) values.fill(1);
    const unscaled = lanczos(system, schwarz, 150);
    expect(unscaled.largest / unscaled.smallest).toBeGreaterThan(1e5);
  }
});

test.each([
  [16, 0, 1.078, 1.082],
  [32, 0, 1.121, 1.125],
  [16, 6, 1, 4],
  [32, 6, 1, 4],
])(
  'the coarse matrix lies below the Schur complement on %i cells with q = %i',
  (cells, q, low, high) => {
    const system = jumping(cells, q, 0);
    const spectrum = schurSpectrum(system, twoLevels(system));
    expect(spectrum[0]).toBeGreaterThan(1 - 1e-8);
    expect(spectrum.at(-1)).toBeGreaterThan(low);
    expect(spectrum.at(-1)).toBeLessThan(high);
  },
);

test('theorem 1: no eigenvalue is below 1, and variant II has those of the Schur complement', () => {
  const system = jumping(16, 3, 0);
  const split = twoLevels(system);
  const coarse = cholesky(split.coarse.matrix, arena);
  const slots = placesIn(system.held.nodes, system.matrix.nodes);
  const free = range(slots.length).filter((node) => slots[node] < 0);
  const [diagonal, block] = [
    corrections.diagonalCorrection(split, coarse, arena),
    corrections.blockCorrection(system.matrix, split, coarse, 14, arena),
  ].map((correction) =>
    spectrumOfProduct(
      denseOperator(arena, correction).selection(free, free),
      toDense(system.matrix).selection(free, free),
    ),
  );
  expect(diagonal[0]).toBeGreaterThan(1 - 1e-8);
  const expected = [...Array(225 - 49).fill(1), ...schurSpectrum(system, split)];
  block.forEach((value, at) => expect(value).toBeCloseTo(expected[at], 7));
});

/** For q from 1 to 6, the counts on 2 to 5 levels: V with I, V with II, W with I and W with II. */
const TABLES = {
  1: [
    '4566 5566 4555 5555',
    '5566 5566 5555 5555',
    '5667 5667 5666 5555',
    '5678 5678 5666 5666',
    '5778 5678 5666 5666',
    '5789 5788 5667 5666',
  ],
  2: [
    '5566 5566 5555 5555',
    '5566 5566 5555 5555',
    '5566 5566 5556 5555',
    '5667 5567 5566 5655',
    '5677 5677 5666 5666',
    '5688 5678 5666 5666',
  ],
};
const CYCLES = ['V', 'W'].flatMap((cycle) =>
  ['diagonal', 'block'].map(
    (variant) => `auxiliary_space { cycle = ${cycle}; variant = ${variant} }`,
  ),
);
/** All contrasts on the smaller meshes, and the highest on the largest. */
const CASES = [1, 2].flatMap((distribution) => [
  ...[0, 1, 2].flatMap((size) => [1, 2, 3, 4, 5, 6].map((q) => [distribution, size, q])),
  [distribution, 3, 6],
]);

test.each(CASES)('distribution %i, 16 · 2^%i cells, q = %i', (distribution, size, q) => {
  const system = jumping(16 * 2 ** size, q, distribution);
  const published = TABLES[distribution][q - 1].split(' ').map((counts) => Number(counts[size]));
  const counts = CYCLES.map((cycle) => fromRandom(system, cycle));
  const [diagonalV, blockV, diagonalW, blockW] = counts;
  expect(blockW).toBeLessThanOrEqual(7);
  expect(blockV).toBeLessThanOrEqual(published[1] + 1);
  counts.forEach((count, at) => expect(count).toBeGreaterThanOrEqual(published[at] - 3));
  expect(diagonalV).toBeLessThanOrEqual(q <= 3 ? published[0] + 1 : 20);
  expect(diagonalW).toBeLessThanOrEqual(q <= 3 ? published[2] + 1 : 20);
  if (size < 3) return;
  expect(diagonalV).toBeGreaterThanOrEqual(blockV);
  expect(diagonalW).toBeGreaterThanOrEqual(blockW);
});

test('geometric multigrid needs many times as many iterations', () => {
  const system = jumping(64, 6, 1);
  expect(fromRandom(system, 'multigrid', 'cg')).toBeGreaterThan(
    5 * fromRandom(system, 'auxiliary_space'),
  );
});
