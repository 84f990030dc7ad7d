// Model systems on straight simplices, assembled without the solver's elements.
import { determinant, inverse, Matrix } from 'ml-matrix';
import { holdInMatrix, projectOnFree } from '../../solver/linalg/held-nodes';
import { TETRAHEDRON, TRIANGLE } from '../../solver/mesh/cell-shapes';
import { gridMesh } from '../mesh/even-grid';

export const range = (length) => Array.from({ length }, (_, index) => index);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const factorial = (n) => (n > 1 ? n * factorial(n - 1) : 1);

export function grid(counts, lengths = counts.map(() => 1)) {
  const origin = counts.map(() => 0);
  return gridMesh(origin, lengths, counts, counts.length === 2 ? TRIANGLE : TETRAHEDRON);
}

/** The ways to write `total` as a sum of `parts` natural numbers. */
function compositions(total, parts) {
  if (parts === 1) return [[total]];
  return range(total + 1).flatMap((head) =>
    compositions(total - head, parts - 1).map((tail) => [head, ...tail]),
  );
}

// A polynomial in the barycentric coordinates is a list of terms.
function times(p, q) {
  return p.flatMap((a) =>
    q.map((b) => ({
      factor: a.factor * b.factor,
      powers: a.powers.map((n, i) => n + b.powers[i]),
    })),
  );
}

function derivative(p, axis) {
  return p
    .filter(({ powers }) => powers[axis] > 0)
    .map(({ factor, powers }) => ({
      factor: factor * powers[axis],
      powers: powers.with(axis, powers[axis] - 1),
    }));
}

function integral(p) {
  const ofTerm = ({ factor, powers }) =>
    powers.reduce((product, n) => product * factorial(n), factor) /
    factorial(sum(powers) + powers.length - 1);
  return sum(p.map(ofTerm));
}

function lagrangePolynomial(index, order) {
  const none = index.map(() => 0);
  const factors = index.flatMap((count, axis) =>
    range(count).map((k) => [
      { factor: order / (k + 1), powers: none.with(axis, 1) },
      { factor: -k / (k + 1), powers: none },
    ]),
  );
  return factors.reduce(times);
}

/** For each pair of nodes, the integrals of ∂φa/∂λi ∂φb/∂λj that are not zero. */
function referenceIntegrals(indices, order) {
  const slopes = indices.map((index) =>
    index.map((_, axis) => derivative(lagrangePolynomial(index, order), axis)),
  );
  return slopes.map((a) =>
    slopes.map((b) =>
      a
        .flatMap((p, i) => b.map((q, j) => ({ i, j, value: integral(times(p, q)) })))
        .filter(({ value }) => value !== 0),
    ),
  );
}

/** Numbers the nodes as the cells meet them. */
function numberNodes(mesh, indices, order) {
  const { dimension, coordinates, blocks } = mesh;
  const numbers = new Map();
  const nodes = [];
  const cells = range(blocks[0].regions.length).map((cell) => {
    const corners = [
      ...blocks[0].vertices.subarray((dimension + 1) * cell, (dimension + 1) * (cell + 1)),
    ];
    const cellNodes = indices.map((index) => {
      const vertices = corners
        .flatMap((vertex, corner) => Array(index[corner]).fill(vertex))
        .sort();
      const key = vertices.join();
      if (!numbers.has(key)) {
        const point = range(dimension).map(
          (axis) => sum(vertices.map((v) => coordinates[dimension * v + axis])) / order,
        );
        numbers.set(key, nodes.push({ vertices, point }) - 1);
      }
      return numbers.get(key);
    });
    return {
      points: corners.map((v) => [...coordinates.subarray(dimension * v, dimension * (v + 1))]),
      cellNodes,
    };
  });
  const vertexNodes = Int32Array.from(range(coordinates.length / dimension), (v) =>
    numbers.get(Array(order).fill(v).join()),
  );
  return { nodes, cells, vertexNodes };
}

function addCoupling(block, g, h, weight, poisson) {
  const inner = sum(g.map((value, axis) => value * h[axis]));
  if (poisson === undefined) return void (block[0] += weight * inner);
  const lame = (2 * poisson) / (1 - 2 * poisson);
  for (let j = 0; j < g.length; j++) {
    for (let i = 0; i < g.length; i++) {
      block[g.length * j + i] +=
        weight * (lame * g[i] * h[j] + g[j] * h[i] + (i === j ? inner : 0));
    }
  }
}

function cellMatrix(edges, integrals, blockSize, poisson) {
  const slopes = inverse(edges).transpose().to2DArray();
  const gradients = [slopes.map((_, axis) => -sum(slopes.map((slope) => slope[axis]))), ...slopes];
  const volume = Math.abs(determinant(edges));
  return integrals.map((row) =>
    row.map((terms) => {
      const block = Array(blockSize ** 2).fill(0);
      for (const { i, j, value } of terms)
        addCoupling(block, gradients[i], gradients[j], volume * value, poisson);
      return block;
    }),
  );
}

function assemble(arena, { nodes, cells }, integrals, blockSize, { poisson, stiffness = () => 1 }) {
  const rows = nodes.map(() => new Map());
  const byShape = new Map();
  for (const { points, cellNodes } of cells) {
    const [origin, ...others] = points;
    const edges = others.map((point) => point.map((value, axis) => value - origin[axis]));
    const shape = edges.join();
    if (!byShape.has(shape))
      byShape.set(shape, cellMatrix(new Matrix(edges), integrals, blockSize, poisson));
    const blocks = byShape.get(shape);
    const weight = stiffness(
      origin.map((_, axis) => sum(points.map((point) => point[axis])) / points.length),
    );
    cellNodes.forEach((row, a) =>
      cellNodes.forEach((column, b) => {
        if (!rows[row].has(column)) rows[row].set(column, Array(blockSize ** 2).fill(0));
        const total = rows[row].get(column);
        blocks[a][b].forEach((value, entry) => (total[entry] += weight * value));
      }),
    );
  }
  const sorted = rows.map((row) => [...row].sort(([a], [b]) => a - b));
  let blocks = 0;
  return {
    nodes: nodes.length,
    blockSize,
    rowStart: arena.copyOfIntegers([0, ...rows.map((row) => (blocks += row.size))]),
    columns: arena.copyOfIntegers(sorted.flatMap((row) => row.map(([column]) => column))),
    values: arena.copyOfReals(sorted.flatMap((row) => row.flatMap(([, block]) => block))),
  };
}

function rigidMotions([x, y, z]) {
  if (z === undefined)
    return [
      [1, 0],
      [0, 1],
      [-y, x],
    ];
  return [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [-y, x, 0],
    [0, -z, y],
    [z, 0, -x],
  ];
}

/**
 * Diffusion or, given `poisson`, elasticity, with an equal load on each node. `support` says of a
 * point whether it is fixed, or gives its projector. By default the side x = 0 is fixed.
 */
export function modelSystem(arena, mesh, options = {}) {
  const { order = 1, poisson, support = ([x]) => x === 0 } = options;
  const blockSize = poisson === undefined ? 1 : mesh.dimension;
  const indices = compositions(order, mesh.dimension + 1);
  const numbering = numberNodes(mesh, indices, order);
  const { nodes, vertexNodes } = numbering;
  const matrix = assemble(arena, numbering, referenceIntegrals(indices, order), blockSize, options);

  const supports = nodes.map(({ point }) => support(point));
  const held = {
    blockSize,
    nodes: arena.copyOfIntegers(range(nodes.length).filter((node) => supports[node])),
    projectors: arena.copyOfReals(
      supports.filter(Boolean).flatMap((s) => (s === true ? Array(blockSize ** 2).fill(0) : s)),
    ),
  };
  holdInMatrix(matrix, held);
  const load = arena.reals(nodes.length * blockSize).fill(1);
  projectOnFree(held, load);

  const shares = nodes.map(({ vertices }) =>
    [...new Set(vertices)].map((v) => [v, vertices.filter((w) => w === v).length / order]),
  );
  return {
    ...{ matrix, held, load, mesh, order, vertexNodes },
    vertexInterpolation() {
      let count = 0;
      return {
        start: Int32Array.from([0, ...shares.map((row) => (count += row.length))]),
        vertices: Int32Array.from(shares.flat(), ([vertex]) => vertex),
        weights: Float64Array.from(shares.flat(), ([, weight]) => weight),
      };
    },
    nodeCoordinates: () => Float64Array.from(nodes.flatMap(({ point }) => point)),
    nullSpace: (point) => (blockSize === 1 ? [[1]] : rigidMotions(Array.from(point))),
  };
}
