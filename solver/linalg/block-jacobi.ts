import type { Arena } from '../kernels/arena';
import { parallelKernel } from '../kernels/kernel';
import type { Operator } from './operator';

const ENTRIES_PER_CHUNK = 32768;

const invertBlocks =
  parallelKernel<[size: number, blocks: Float64Array, inverses: Float64Array]>('invertBlocks');
const multiplyBlockDiagonal =
  parallelKernel<[size: number, blocks: Float64Array, x: Float64Array, result: Float64Array]>(
    'multiplyBlockDiagonal',
  );

function grainOf(blockSize: number): number {
  return Math.ceil(ENTRIES_PER_CHUNK / blockSize ** 2);
}

/** The inverses of symmetric blocks. A direction in which a block is not positive gets zeros. */
export function inverseBlocks(blocks: Float64Array, blockSize: number, arena: Arena): Float64Array {
  const inverses = arena.reals(blocks.length);
  invertBlocks(blocks.length / blockSize ** 2, grainOf(blockSize), blockSize, blocks, inverses);
  return inverses;
}

export function blockDiagonal(blocks: Float64Array, blockSize: number): Operator {
  const nodes = blocks.length / blockSize ** 2;
  return {
    size: nodes * blockSize,
    apply(x, result) {
      multiplyBlockDiagonal(nodes, grainOf(blockSize), blockSize, blocks, x, result);
    },
  };
}

/** The inverse of a block diagonal matrix, whose blocks live in an Arena and are left unchanged. */
export function blockJacobi(
  diagonalBlocks: Float64Array,
  blockSize: number,
  arena: Arena,
): Operator {
  return blockDiagonal(inverseBlocks(diagonalBlocks, blockSize, arena), blockSize);
}
