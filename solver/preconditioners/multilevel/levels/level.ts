import type { Arena } from '../../../kernels/arena';
import { asBlockMatrix, asSparseMatrix, multiply, transpose } from '../../../linalg/block-matrix';
import type { BlockMatrix } from '../../../linalg/block-matrix';
import { residualOf } from '../../../linalg/combinators';
import { projectOnFree, type HeldNodes } from '../../../linalg/held-nodes';
import type { Operator } from '../../../linalg/operator';
import { matrixOperator, type SparseMatrix } from '../../../linalg/sparse-matrix';
import { extractRows, heldAmong } from '../../../linalg/submatrix';
import { Copies } from './copies';
import type { Exchange } from './exchange';
import type { Nesting } from './nesting';
import type { Ownership } from './ownership';

/** What the levels of a hierarchy have in common. */
export interface Layout {
  nesting: Nesting;
  ownership: Ownership;
  /** Of the system. */
  held: HeldNodes;
  exchange: Exchange;
  arena: Arena;
}

/** One level on the subdomains. All its vectors consist of copies: see `copies.ts`. */
export class Level {
  readonly copies: Copies;
  /** The subdomains' matrices, one after another. They turn an overlapping vector into an adding one. */
  readonly matrix: SparseMatrix;
  readonly operator: Operator;
  readonly held: HeldNodes;
  readonly size: number;
  /** Absent on the coarsest level. */
  below?: Transfer;

  constructor(
    readonly layout: Layout,
    readonly depth: number,
    /** For each row of the assembled matrix the node of the system, in the order of a sweep. */
    readonly nodes: Int32Array,
    /** Only setting up reads it. */
    readonly assembled: SparseMatrix,
  ) {
    const { ownership, held, arena } = layout;
    const copies = (this.copies = new Copies(nodes, ownership, arena));
    this.matrix = ownership.subdomains > 1 ? dealOut(assembled, copies, arena) : assembled;
    this.operator = matrixOperator(this.matrix);
    this.size = this.operator.size;
    const nodeOfCopies = copies.rows.map((row) => nodes[row]);
    this.held = heldAmong(held, nodeOfCopies, arena);
  }

  vector(): Float64Array {
    return this.layout.arena.reals(this.size);
  }

  /** result = b - A x */
  defect(b: Float64Array, x: Float64Array, result: Float64Array): Float64Array {
    return residualOf(this.operator, b, x, result);
  }

  /** The level below does not have the row's node. */
  isNew(row: number): boolean {
    return this.layout.nesting.depths[this.nodes[row]] === this.depth;
  }

  isShared(row: number): boolean {
    return this.copies.ownerCount(row) > 1;
  }

  /** For each subdomain the rows of `matrix` that it has, with the columns of the level `from`. */
  inSubdomains(matrix: BlockMatrix, from: Level = this): BlockMatrix {
    const { rows, subdomains } = this.copies;
    if (this.layout.ownership.subdomains === 1) return matrix;
    const columnOf = (column: number, copy: number): number =>
      from.copies.copyIn(subdomains[copy], column);
    return extractRows(matrix, rows, from.copies.count, columnOf, this.layout.arena);
  }
}

/** Between a level and the next coarser one. Each subdomain does its own part, with no exchange. */
export class Transfer {
  private readonly interpolation: BlockMatrix;
  private readonly restriction: BlockMatrix;

  constructor(
    fine: Level,
    readonly coarse: Level,
    interpolation: BlockMatrix,
  ) {
    this.interpolation = fine.inSubdomains(interpolation, coarse);
    this.restriction = transpose(this.interpolation, fine.layout.arena);
  }

  /** Of an adding vector. */
  restrict(load: Float64Array, result: Float64Array): void {
    multiply(this.restriction, load, 'set', result);
    projectOnFree(this.coarse.held, result);
  }

  /** Of an overlapping vector, which first loses its held directions. */
  interpolate(correction: Float64Array, mode: 'set' | 'add', result: Float64Array): void {
    projectOnFree(this.coarse.held, correction);
    multiply(this.interpolation, correction, mode, result);
  }
}

/** Gives each block to the first subdomain that has both its nodes. */
function dealOut(assembled: SparseMatrix, copies: Copies, arena: Arena): SparseMatrix {
  const columnOf = (column: number, copy: number): number => {
    const subdomain = copies.subdomains[copy];
    const isOwn = copies.firstCommonOwner(copies.rows[copy], column) === subdomain;
    return isOwn ? copies.copyIn(subdomain, column) : -1;
  };
  const whole = asBlockMatrix(assembled);
  return asSparseMatrix(extractRows(whole, copies.rows, copies.count, columnOf, arena));
}

/** The level and all below it. */
export function levelsFrom(level: Level): Level[] {
  return [level, ...(level.below ? levelsFrom(level.below.coarse) : [])];
}

export function coarsestBelow(level: Level): Level {
  return level.below ? coarsestBelow(level.below.coarse) : level;
}
