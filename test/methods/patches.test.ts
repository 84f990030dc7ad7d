// The structure of the two methods on patches, and their needs.
import { describe, expect, test } from 'vitest';
import { useThreads } from '../../solver/kernels/pool';
import { transpose } from '../../solver/linalg/block-matrix';
import { galerkinProduct } from '../../solver/linalg/galerkin';
import { buildRows, scalarShape } from '../../solver/linalg/row-builder';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { forEachBlock, indicesFrom, placesIn, submatrix } from '../../solver/linalg/submatrix';
import { heldFlags } from '../../solver/preconditioners/held-directions';
import { eliminate } from '../../solver/preconditioners/patches/auxiliary/levels';
import { Covering, piecesOfCells } from '../../solver/preconditioners/patches/auxiliary/subdomains';
import { sumOfPieces } from '../../solver/preconditioners/patches/local-matrices';
import { NestedMeshes } from '../../solver/preconditioners/patches/nested-meshes';
import { Subspaces } from '../../solver/preconditioners/patches/spectral/space';
import { arena } from '../linalg/arena';
import { applied, column, randomVector, relativeError } from '../linalg/dense';
import { run } from '../solve-text';
import { solved } from './multilevel';
import {
  channels,
  dimensionsOf,
  FAMILIES,
  jumping,
  levelsOf,
  square,
  wall,
  willemsIterations,
} from './patch-cases';

test('the subdomains add up to the matrix on every level, and their weights to 1', () => {
  const system = jumping(32, 6, 1);
  const [meshes, isHeld] = [new NestedMeshes(system), heldFlags(system)];
  const covering = new Covering(meshes, isHeld);
  const free = indicesFrom(0, isHeld.length).filter((node) => !isHeld[node]);
  let level = { matrix: submatrix(system.matrix, free, arena), nodes: free };
  let pieces = piecesOfCells(meshes, system.elements);
  for (const [depth, coarseCount] of [225, 49].entries()) {
    const subdomains = covering.subdomains(pieces, depth);
    const own = subdomains.map((subdomain) => {
      const matrix = new Float64Array(subdomain.nodes.length ** 2);
      covering.addMatrix(subdomain, matrix);
      return { nodes: subdomain.nodes, matrix };
    });
    const sum = sumOfPieces(own, placesIn(level.nodes, isHeld.length), level.nodes.length, arena);
    const x = randomVector(arena, sum.nodes);
    const [actual, expected] = [sum, level.matrix].map((matrix) =>
      column(applied(arena, matrixOperator(matrix), x)),
    );
    expect(relativeError(actual, expected)).toBeLessThan(1e-12);

    const kept = level.nodes.filter((node) => meshes.depths[node] > depth);
    const [{ spreading, coarse }, next] = eliminate(level, kept, covering, subdomains, arena);
    const weights = new Float64Array(sum.nodes);
    forEachBlock(spreading.forth, (_, row, at) => (weights[row] += spreading.forth.values[at]));
    expect(kept).toHaveLength(coarseCount);
    expect(weights.filter((weight) => Math.abs(weight - 1) < 1e-12)).toHaveLength(
      sum.nodes - coarseCount,
    );
    [level, pieces] = [coarse, next];
  }
});

describe('spectral_amli', () => {
  test('gives n × n coarse cells of a uniform medium (n - 1)² + 4 (n - 3) generators', () => {
    expect(dimensionsOf(levelsOf(square(16, 1)))).toEqual([13]);
  });

  test('has a partition of unity, and the constant as the first mode of inner patches', () => {
    const system = channels(32, 1e4);
    const points = system.nodeCoordinates();
    for (let { below } = levelsOf(system); below; { below } = below.coarse) {
      const sums = new Float64Array(system.matrix.nodes);
      for (const { nodes, unity } of below.patches)
        nodes.forEach((node, at) => (sums[node] += unity[at]));
      expect(Math.max(...sums.map((sum) => Math.abs(sum - 1)))).toBeLessThan(1e-8);
      const side = 2 ** below.coarse.space.depth / 32;
      below.patches.forEach(({ centre }, at) => {
        if ([0, 1].some((axis) => Math.abs(points[2 * centre + axis] - 0.5) > 0.49 - side)) return;
        expect(
          Math.min(...below.modes[at].map(({ eigenvalue }) => Math.abs(eigenvalue))),
        ).toBeLessThan(1e-8);
      });
    }
  });

  test('bears a repeated generator on the middle level and on the last', () => {
    const system = channels(32, 1e4);
    const levels = levelsOf(system);
    const before = willemsIterations(system, levels);
    const withFirstRowAgain = (matrix) =>
      buildRows(scalarShape(matrix.rowCount + 1, matrix.columnCount), arena, (row, builder) =>
        builder.addRowOf(matrix, row % matrix.rowCount),
      );
    const [upper, lower] = [levels.below, levels.below.coarse.below];
    const again = upper.restriction.rowCount;
    upper.restriction = withFirstRowAgain(upper.restriction);
    lower.restriction = withFirstRowAgain({ ...lower.restriction, columnCount: again + 1 });
    let { matrix } = system;
    for (const descent of [upper, lower]) {
      descent.interpolation = transpose(descent.restriction, arena);
      matrix = galerkinProduct(descent.restriction, matrix, descent.interpolation, arena);
      Object.assign(descent.coarse.space, { matrix, owners: new Int32Array(matrix.nodes) });
    }
    const sets = lower.subspaces.sets.map((set) => (set.includes(0) ? [...set, again] : set));
    lower.subspaces = new Subspaces(upper.coarse.space, sets, arena);
    expect(Math.abs(willemsIterations(system, levels) - before)).toBeLessThanOrEqual(1);
  });

  test('keeps fewer modes below a lower threshold', () => {
    const system = channels(16, 1e3);
    const [low, middle, high] = [0.1, 0.5, 1.5].map(
      (threshold) => dimensionsOf(levelsOf(system, { ...FAMILIES.sMs, threshold }))[0],
    );
    expect(low).toBeLessThan(middle);
    expect(middle).toBeLessThan(high);
  });
});

describe.each(['auxiliary_space', 'spectral_amli'])('%s', (name) => {
  test('ignores the thread count', () => {
    const [one, two] = [1, 2].map((threads) => {
      useThreads(threads);
      return [...solved(channels(16, 1e4), `preconditioner = ${name}; start = random`).values];
    });
    expect(two).toEqual(one);
  });

  test.each([
    ['order = 2; size = 40 mm; refine = 2', 'order 1'],
    ['order = 1; size = 40 mm; refine = 1', 'refined twice'],
  ])('refuses the mesh { %s } while typing', (mesh, need) => {
    const { findings } = run(wall(`preconditioner = ${name}`, mesh), { kind: 'inspect' });
    expect(findings).toMatchObject([
      { code: 'unmet-need', line: 9, message: expect.stringContaining(need) },
    ]);
  });
});
