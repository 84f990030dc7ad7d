// The system  A u + Bᵀ p = f,  B u - C p = g.  A vector holds u, and then p.
import type { Arena } from '../kernels/arena';
import { asBlockMatrix, multiply, transpose, type BlockMatrix } from './block-matrix';
import type { HeldNodes } from './held-nodes';
import type { Operator } from './operator';
import { diagonalBlocks, matrixOperator, type SparseMatrix } from './sparse-matrix';
import { combine, dot } from './vectors';

/** A part of the body whose pressure is known only up to a constant, and is given the mean 0. */
export interface Level {
  /** The pressure that is 1 there. */
  constant: Float64Array;
  /** The mean of p is weights · p. */
  weights: Float64Array;
}

export interface SaddleBlocks {
  /** A, with the held directions taken out. */
  stiffness: SparseMatrix;
  /** B, a row for each pressure and a block for each node. It does not read held directions. */
  divergence: BlockMatrix;
  /** C. Absent where nothing is compressible. */
  compliance?: SparseMatrix;
  /** The mass matrix of the pressure over the shear modulus, which is close to B A⁻¹ Bᵀ. */
  mass: SparseMatrix;
  levels: Level[];
}

/** With levels, both p and its test functions have the mean 0. */
export class SaddlePoint implements Operator {
  readonly size: number;
  readonly motionCount: number;
  readonly gradient: BlockMatrix;
  private readonly compressed: Float64Array;

  constructor(
    readonly blocks: SaddleBlocks,
    arena: Arena,
  ) {
    const { stiffness, divergence } = blocks;
    this.motionCount = stiffness.nodes * stiffness.blockSize;
    this.size = this.motionCount + divergence.rowCount;
    this.gradient = transpose(divergence, arena);
    this.compressed = arena.reals(divergence.rowCount);
  }

  split(vector: Float64Array): [motion: Float64Array, pressure: Float64Array] {
    return [vector.subarray(0, this.motionCount), vector.subarray(this.motionCount)];
  }

  apply(x: Float64Array, result: Float64Array): void {
    const [motion, pressure] = this.split(x);
    const [force, volume] = this.split(result);
    matrixOperator(this.blocks.stiffness).apply(motion, force);
    multiply(this.gradient, pressure, 'add', force);
    this.applyPressureRows(motion, pressure, volume);
  }

  /** B u - C p */
  applyPressureRows(motion: Float64Array, pressure: Float64Array, result: Float64Array): void {
    const { divergence, compliance, levels } = this.blocks;
    multiply(divergence, motion, 'set', result);
    if (compliance) {
      multiply(asBlockMatrix(compliance), pressure, 'set', this.compressed);
      combine(-1, this.compressed, 1, result);
    }
    balance(levels, result);
  }

  /** The diagonal of the mass matrix and that of C. */
  pressureDiagonals(arena: Arena): Record<'mass' | 'compliance', Float64Array> {
    const { mass, compliance } = this.blocks;
    return {
      mass: diagonalBlocks(mass, arena),
      compliance: compliance ? diagonalBlocks(compliance, arena) : arena.reals(mass.nodes),
    };
  }
}

/** Shifts a pressure to the mean 0. */
export function centre(levels: Level[], pressure: Float64Array): void {
  for (const { constant, weights } of levels)
    combine(-dot(weights, pressure), constant, 1, pressure);
}

/** The adjoint of `centre`: spreads the net volume of a load evenly, and takes that off. */
export function balance(levels: Level[], load: Float64Array): void {
  for (const { constant, weights } of levels) combine(-dot(constant, load), weights, 1, load);
}

/** B = B Π */
export function holdColumns({ columns, columnCount, values }: BlockMatrix, held: HeldNodes): void {
  const { blockSize: size, nodes, projectors } = held;
  const slots = new Int32Array(columnCount).fill(-1);
  nodes.forEach((node, slot) => (slots[node] = slot));
  const whole = new Float64Array(size);
  for (let block = 0; block < columns.length; block++) {
    const slot = slots[columns[block]];
    if (slot < 0) continue;
    for (let i = 0; i < size; i++) whole[i] = values[block * size + i];
    for (let i = 0; i < size; i++) {
      let free = 0;
      for (let j = 0; j < size; j++) free += projectors[(slot * size + i) * size + j] * whole[j];
      values[block * size + i] = free;
    }
  }
}
