// Operators that are made of others. Each takes its work vectors from the arena.
import type { Arena } from '../kernels/arena';
import { multiply, transpose, type BlockMatrix } from './block-matrix';
import { projectOnFree, type HeldNodes } from './held-nodes';
import type { Operator } from './operator';
import { picking } from './submatrix';
import { combine, copy } from './vectors';

/** The way to a smaller space and back. */
export interface Transfers {
  restriction: BlockMatrix;
  interpolation: BlockMatrix;
  /** Of the smaller space. Its load loses these directions. */
  held?: HeldNodes;
}

/** result = b - A x */
export function residualOf(
  operator: Operator,
  b: Float64Array,
  x: Float64Array,
  result: Float64Array,
): Float64Array {
  operator.apply(x, result);
  combine(1, b, -1, result);
  return result;
}

/** For a square matrix whose rows may be empty. */
export function productWith(matrix: BlockMatrix): Operator {
  return { size: matrix.rowCount * matrix.height, apply: (b, x) => multiply(matrix, b, 'set', x) };
}

export function scaled(operator: Operator, factor: number): Operator {
  return {
    size: operator.size,
    apply(b, x) {
      operator.apply(b, x);
      combine(0, x, factor, x);
    },
  };
}

/** The additive combination: each sees the same load. */
export function sumOf([first, ...others]: Operator[], arena: Arena): Operator {
  const term = arena.reals(first.size);
  return {
    size: first.size,
    apply(b, x) {
      first.apply(b, x);
      for (const other of others) {
        other.apply(b, term);
        combine(1, term, 1, x);
      }
    },
  };
}

/** The multiplicative one: each corrects the residual that those before it leave in `system`. */
export function inTurn(system: Operator, [first, ...others]: Operator[], arena: Arena): Operator {
  const [residual, correction] = [arena.reals(system.size), arena.reals(system.size)];
  return {
    size: system.size,
    apply(b, x) {
      first.apply(b, x);
      for (const other of others) {
        other.apply(residualOf(system, b, x, residual), correction);
        combine(1, correction, 1, x);
      }
    },
  };
}

/** P B R. Transfers of single weights act on each component. */
export function through(
  { restriction, interpolation, held }: Transfers,
  solver: Operator,
  arena: Arena,
): Operator {
  const { rowCount, columnCount, height, width } = interpolation;
  const components = columnCount > 0 ? solver.size / (columnCount * width) : 1;
  const [load, correction] = [arena.reals(solver.size), arena.reals(solver.size)];
  return {
    size: components * rowCount * height,
    apply(b, x) {
      multiply(restriction, b, 'set', load);
      if (held) projectOnFree(held, load);
      solver.apply(load, correction);
      multiply(interpolation, correction, 'set', x);
    },
  };
}

/** Π B Π, with the projector Π on the free directions. */
export function onFreeDirections(operator: Operator, held: HeldNodes, arena: Arena): Operator {
  const free = arena.reals(operator.size);
  return {
    size: operator.size,
    apply(b, x) {
      copy(b, free);
      projectOnFree(held, free);
      operator.apply(free, x);
      projectOnFree(held, x);
    },
  };
}

/** With R = Pᵀ. */
export function transfersOf(interpolation: BlockMatrix, arena: Arena): Transfers {
  return { interpolation, restriction: transpose(interpolation, arena) };
}

/** To some of `count` nodes, in their order. */
export function transfersTo(nodes: Int32Array, count: number, arena: Arena): Transfers {
  const restriction = picking(nodes, count, arena);
  return { restriction, interpolation: transpose(restriction, arena) };
}
