// Small dense references for the sparse kernels.
import { Matrix } from 'ml-matrix';

export function seededRandom(seed = 1) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
}

export function randomVector(arena, length, seed = 1) {
  return arena.copyOfReals(Array.from({ length }, seededRandom(seed)));
}

export function toDense({ nodes, blockSize, rowStart, columns, values }) {
  const dense = Matrix.zeros(nodes * blockSize, nodes * blockSize);
  for (let row = 0; row < nodes; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      for (let entry = 0; entry < blockSize ** 2; entry++) {
        const [i, j] = [entry % blockSize, Math.floor(entry / blockSize)];
        dense.set(
          row * blockSize + i,
          columns[k] * blockSize + j,
          values[k * blockSize ** 2 + entry],
        );
      }
    }
  }
  return dense;
}

/** Keeps the diagonal blocks and those that are not zero. */
export function toSparse(arena, dense, blockSize) {
  const nodes = dense.rows / blockSize;
  const [rowStart, columns, values] = [[0], [], []];
  for (let row = 0; row < nodes; row++) {
    for (let column = 0; column < nodes; column++) {
      const block = Array.from({ length: blockSize ** 2 }, (_, entry) =>
        dense.get(
          row * blockSize + (entry % blockSize),
          column * blockSize + Math.floor(entry / blockSize),
        ),
      );
      if (row !== column && block.every((value) => value === 0)) continue;
      columns.push(column);
      values.push(...block);
    }
    rowStart.push(columns.length);
  }
  return {
    nodes,
    blockSize,
    rowStart: arena.copyOfIntegers(rowStart),
    columns: arena.copyOfIntegers(columns),
    values: arena.copyOfReals(values),
  };
}

/** A positive definite matrix in which each node is tied to `links` others, picked at random. */
export function randomDefinite(nodes, blockSize, links = 2, seed = 1) {
  const random = seededRandom(seed);
  const dense = Matrix.eye(nodes * blockSize).mul(0.1);
  for (let link = 0; link < nodes * links; link++) {
    const ends = [link % nodes, Math.floor((random() + 0.5) * nodes)];
    const unknowns = ends.flatMap((node) =>
      Array.from({ length: blockSize }, (_, c) => node * blockSize + c),
    );
    const spring = unknowns.map(random);
    unknowns.forEach((i, a) =>
      unknowns.forEach((j, b) => dense.set(i, j, dense.get(i, j) + spring[a] * spring[b])),
    );
  }
  return dense;
}

export function applied(arena, operator, x) {
  // Stale numbers show an operator that adds to its result instead of overwriting it.
  const result = arena.reals(operator.size).fill(7);
  operator.apply(x, result);
  return result;
}

export function denseOperator(arena, operator) {
  const units = Matrix.eye(operator.size).to2DArray();
  return new Matrix(
    units.map((unit) => [...applied(arena, operator, arena.copyOfReals(unit))]),
  ).transpose();
}

export function column(x) {
  return Matrix.columnVector([...x]);
}

export function relativeError(actual, expected) {
  return Matrix.sub(actual, expected).norm() / expected.norm();
}
