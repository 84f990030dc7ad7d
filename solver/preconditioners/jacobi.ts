import { blockJacobi } from '../linalg/block-jacobi';
import { diagonalBlocks } from '../linalg/sparse-matrix';
import type { PreconditionerMethod } from './preconditioner';

export const JACOBI: PreconditionerMethod = {
  name: 'jacobi',
  help: 'The inverse of the diagonal, node by node. The iterations double when the cells are halved.',
  build: ({ matrix }, _options, arena) => ({
    ...blockJacobi(diagonalBlocks(matrix, arena), matrix.blockSize, arena),
    levels: [],
  }),
};
