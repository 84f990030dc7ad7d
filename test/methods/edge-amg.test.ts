import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { multiply } from '../../solver/linalg/block-matrix';
import {
  graphOf,
  neighbours,
  strengthsOf,
  trussOf,
} from '../../solver/preconditioners/edges/truss';
import { trussLevels } from '../../solver/preconditioners/edges/truss-levels';
import { arena } from '../linalg/arena';
import { toDense } from '../linalg/dense';
import { modelSystem, range } from '../linalg/gallery';
import { shakenGrid } from '../preconditioners/solving';
import { run } from '../solve-text';

function freeBody(mesh, poisson = 0.3) {
  const system = modelSystem(arena, mesh, { poisson, support: () => false });
  const { matrix } = system;
  const points = system.nodeCoordinates();
  const graph = graphOf(matrix.nodes, (node) => neighbours(matrix, node));
  return { ...system, points, graph, truss: trussOf(graph, matrix, points) };
}

function unitSimplex(dimension, poisson) {
  const corners = range(dimension + 1);
  const coordinates = corners.flatMap((at) => range(dimension).map((axis) => +(axis + 1 === at)));
  const blocks = [{ vertices: Int32Array.from(corners), regions: [0] }];
  return freeBody({ dimension, coordinates: Float64Array.from(coordinates), blocks }, poisson);
}

const edgesOf = ({ rowStart }, node) =>
  range(rowStart[node + 1] - rowStart[node]).map((k) => rowStart[node] + k);

function barMatrix({ bars, dimension }, edge) {
  const bar = Matrix.columnVector([...bars.subarray(3 * edge, 3 * edge + dimension)]);
  return bar.mmul(bar.transpose());
}

const eigenvalues = (matrix) =>
  new EigenvalueDecomposition(matrix).realEigenvalues.toSorted((a, b) => a - b);

test.each([
  [2, [4.742, 4.86, 6.575, 11.243]],
  [3, [7.459, 8.362, 12.617, 22.572]],
])('the truss of one cell in %i dimensions is as good as published', (dimension, conditions) => {
  [0.2, 0.3, 0.4, 0.45].forEach((poisson, at) => {
    const { matrix, truss } = unitSimplex(dimension, poisson);
    // The lengthenings of the bars are coordinates off the rigid motions, in which the truss is I.
    const rows = range(dimension + 1).flatMap((node) =>
      edgesOf(truss, node)
        .filter((edge) => truss.columns[edge] > node)
        .map((edge) =>
          range(dimension + 1).flatMap((end) =>
            range(dimension).map(
              (i) => (+(end === truss.columns[edge]) - +(end === node)) * truss.bars[3 * edge + i],
            ),
          ),
        ),
    );
    const bars = new Matrix(rows);
    const dual = inverse(bars.mmul(bars.transpose())).mmul(bars);
    const spectrum = eigenvalues(dual.mmul(toDense(matrix)).mmul(dual.transpose()));
    expect(spectrum.at(-1) / spectrum[0]).toBeCloseTo(conditions[at], 2);
  });
});

test('the strength of an edge is the constant of Cauchy’s inequality', () => {
  const { truss } = freeBody(shakenGrid([3, 3, 3]));
  const { columns } = truss;
  const strengths = strengthsOf(truss);
  const node = range(64).find((candidate) => neighbours(truss, candidate).length === 14);
  const blockOf = (end, other) =>
    edgesOf(truss, end)
      .filter((edge) => columns[edge] === other || neighbours(truss, other).includes(columns[edge]))
      .reduce((sum, edge) => sum.add(barMatrix(truss, edge)), Matrix.zeros(3, 3));
  for (const edge of edgesOf(truss, node)) {
    const [near, far] = [blockOf(node, columns[edge]), blockOf(columns[edge], node)];
    const coupling = barMatrix(truss, edge);
    const schur = Matrix.sub(near, coupling.mmul(inverse(far)).mmul(coupling));
    const [least] = eigenvalues(inverse(near).mmul(schur));
    expect(strengths[edge] ** 2).toBeCloseTo(1 - least, 10);
  }
});

test.each([[[24, 24]], [[7, 7, 7]]])('all levels below %j carry the rigid motions', (counts) => {
  const { matrix, held, points, graph, nullSpace } = freeBody(shakenGrid(counts));
  const { length: size } = counts;
  let above = { kind: 'system', matrix, held, origins: arena.sequence(matrix.nodes) };
  const levels = trussLevels(above, { graph, points, free: matrix }, 0.08, arena);
  const motionOn = ({ origins }, mode) =>
    [...origins].flatMap(
      (node) => nullSpace(points.subarray(size * node, size * (node + 1)))[mode],
    );
  expect(levels.length).toBeGreaterThan(1);
  for (const level of levels) {
    const { interpolation, origins } = level;
    for (const mode of range(3 * (size - 1))) {
      const wanted = motionOn(above, mode);
      const found = arena.reals(wanted.length);
      multiply(interpolation, arena.copyOfReals(motionOn(level, mode)), 'set', found);
      expect(Math.max(...found.map((x, at) => Math.abs(x - wanted[at])))).toBeLessThan(1e-7);
    }
    const row = above.origins.indexOf(origins[5]);
    const first = interpolation.rowStart[row];
    expect([...neighbours(interpolation, row)]).toEqual([5]);
    expect([...interpolation.values.subarray(size ** 2 * first, size ** 2 * (first + 1))]).toEqual(
      Matrix.eye(size).to1DArray(),
    );
    above = level;
  }
});

test.each([
  ['diffusion', 'conductivity = 1', 'u = 0', '', 'elastic body'],
  ['plane_strain', 'young = 1; poisson = 0.5', 'fixed', '', 'has a pressure'],
  ['plane_stress', 'young = 1; poisson = 0', 'fixed', 'refinement = hanging_nodes', 'hanging'],
])('edge_amg says what it needs of %s', (physics, material, support, adapt, words) => {
  const { findings } = run(
    `physics ${physics}\nsolver { preconditioner = edge_amg }\ndomain rectangle((0, 0), (1, 1))
    material m { ${material} }\non x == 0 { ${support} }\nadapt { ${adapt} }`,
    { kind: 'inspect' },
  );
  expect(findings.find(({ code }) => code === 'unmet-need')).toMatchObject({
    line: 2,
    message: expect.stringContaining(words),
  });
});
