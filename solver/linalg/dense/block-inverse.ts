// Solves with a block diagonal matrix whose blocks are dense, small and positive semidefinite.
import type { Arena } from '../../kernels/arena';
import { parallelKernel } from '../../kernels/kernel';
import { multiply, type BlockMatrix } from '../block-matrix';
import type { Operator } from '../operator';
import { inBatches } from './batches';

export interface DenseBlocks {
  /** The unknowns of each block. */
  sizes: number[];
  /** If a block is the leading part of a larger matrix, the order of that. */
  orders?: number[];
  /** Sets the entries, row by row. They come as zeros. */
  fill(block: number, matrix: Float64Array): void;
  /** Gets the larger matrix back, with the Schur complement as its trailing part. */
  takeRest?(block: number, matrix: Float64Array): void;
}

const FACTOR_GRAIN = 4;
const SOLVE_GRAIN = 32;

const factorDenseBlocks =
  parallelKernel<[batch: Int32Array, blocks: Int32Array]>('factorDenseBlocks');
const solveDenseBlocks =
  parallelKernel<[offset: number, blocks: Int32Array, vector: Float64Array]>('solveDenseBlocks');

/** Where a block is singular it gives one of the solutions. */
export class BlockInverse {
  /** Of each block's unknowns in a vector, and then their number. */
  readonly start: Int32Array;
  readonly size: number;
  private readonly record: Int32Array;

  constructor(blocks: DenseBlocks, arena: Arena) {
    const { sizes, orders = sizes } = blocks;
    const start = (this.start = arena.integers(sizes.length + 1));
    const factorStart = arena.integers(sizes.length);
    let entries = 0;
    sizes.forEach((size, block) => {
      start[block + 1] = start[block] + size;
      factorStart[block] = entries;
      entries += (size * (size + 1)) / 2;
    });
    this.size = start[sizes.length];
    this.record = arena.record({
      start,
      ranks: arena.integers(sizes.length),
      pivots: arena.integers(this.size),
      factorStart,
      factors: arena.reals(entries),
      work: arena.reals(this.size),
    });
    inBatches({ orders, matricesPerItem: 1, scratchMatrices: 1 }, ({ first, items, record }) => {
      items.forEach((matrix, at) => blocks.fill(first + at, matrix));
      factorDenseBlocks(items.length, FACTOR_GRAIN, record, this.record);
      items.forEach((matrix, at) => blocks.takeRest?.(first + at, matrix));
    });
  }

  /** In place. */
  solve(vector: Float64Array): void {
    solveDenseBlocks(this.start.length - 1, SOLVE_GRAIN, 0, this.record, vector);
  }

  /** The solve as an operator on another space: G D⁻¹ S. */
  between(spreading: BlockMatrix, gathering: BlockMatrix, arena: Arena): Operator {
    const copies = arena.reals(this.size);
    return {
      size: gathering.rowCount,
      apply: (b, x) => {
        multiply(spreading, b, 'set', copies);
        this.solve(copies);
        multiply(gathering, copies, 'set', x);
      },
    };
  }

  /** In place, for one block's part of the vector. */
  solveBlock(block: number, vector: Float64Array): void {
    solveDenseBlocks(1, 1, block, this.record, vector);
  }
}
