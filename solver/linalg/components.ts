// Between matrices of single numbers and matrices with a block for each node.
import type { Arena } from '../kernels/arena';
import { asBlockMatrix, asSparseMatrix, type BlockMatrix } from './block-matrix';
import type { Operator } from './operator';
import { buildRows, scalarShape, type RowBuilder } from './row-builder';
import type { SparseMatrix } from './sparse-matrix';

/** The same scalar matrix for each component, with no coupling between them. */
export function forEachComponent(
  scalar: SparseMatrix,
  blockSize: number,
  arena: Arena,
): SparseMatrix {
  const values = arena.reals(scalar.values.length * blockSize ** 2);
  scalar.values.forEach((value, block) => {
    for (let i = 0; i < blockSize; i++) values[(block * blockSize + i) * blockSize + i] = value;
  });
  return { ...scalar, blockSize, values };
}

/** Applies one scalar operator to each component of a nodal vector. */
export function componentwise(operators: Operator[], arena: Arena): Operator {
  const [count, nodes] = [operators.length, operators[0].size];
  const [source, image] = [arena.reals(nodes), arena.reals(nodes)];
  return {
    size: count * nodes,
    apply(x, result) {
      operators.forEach((operator, component) => {
        for (let node = 0; node < nodes; node++) source[node] = x[node * count + component];
        operator.apply(source, image);
        for (let node = 0; node < nodes; node++) result[node * count + component] = image[node];
      });
    },
  };
}

/** Adds a row of single numbers of a block matrix to the open row, from `firstColumn` on. */
export function addScalarRow(
  builder: RowBuilder,
  { rowStart, columns, values, height, width }: BlockMatrix,
  row: number,
  firstColumn = 0,
  factor = 1,
): void {
  const blockRow = Math.floor(row / height);
  for (let block = rowStart[blockRow]; block < rowStart[blockRow + 1]; block++) {
    for (let j = 0; j < width; j++) {
      const value = values[(block * width + j) * height + (row % height)];
      builder.add(firstColumn + columns[block] * width + j, factor * value);
    }
  }
}

export function scalarMatrix(matrix: SparseMatrix, arena: Arena): SparseMatrix {
  const blocks = asBlockMatrix(matrix);
  const shape = scalarShape(matrix.nodes * matrix.blockSize);
  return asSparseMatrix(
    buildRows(shape, arena, (row, builder) => addScalarRow(builder, blocks, row)),
  );
}
