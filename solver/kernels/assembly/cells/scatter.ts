// Adds what a batch's registers hold into vectors and matrices, a lane at a time.
import { Integers, Reals } from '../pointers';
import { LANES, register } from './lanes';

@unmanaged
export class Matrix {
  /** 0 if just the diagonal blocks are wanted, one a node. */
  rowStart: Integers;
  columns: Integers;
  values: Reals;

  /** Compares 16 columns at a time. The row has the column, so the first match lies within it. */
  @inline findBlock(row: i32, column: i32): i32 {
    const wanted = i32x4.splat(column);
    let first = this.rowStart[row] - 16;
    let matches = 0;
    while (matches == 0) {
      first += 16;
      const columns = this.columns.from(first);
      const low = Matrix.matchesAmongEight(columns, wanted);
      const high = Matrix.matchesAmongEight(columns.from(8), wanted);
      matches = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
    }
    return first + ctz(matches);
  }

  @inline static matchesAmongEight(columns: Integers, wanted: v128): v128 {
    return i16x8.narrow_i32x4_s(
      i32x4.eq(columns.quad(0), wanted),
      i32x4.eq(columns.quad(4), wanted),
    );
  }
}

/** Register `node * components + c` of `entries` holds component c of a cell's node. */
export function addToVector(
  entries: Reals,
  nodes: Integers,
  nodeCount: i32,
  components: i32,
  result: Reals,
): void {
  if (components == 1) {
    for (let node = 0; node < nodeCount; node++) result[nodes[node]] += entries[node * LANES];
    return;
  }
  for (let node = 0; node < nodeCount; node++) {
    const target = result.from(nodes[node] * components);
    Blocks.addColumn(target, register(entries, node * components), LANES, components);
  }
}

/** `blocks` holds the couplings of a cell's node `last` with its nodes up to itself. */
export function addToMatrix(
  blocks: Reals,
  nodes: Integers,
  last: i32,
  size: i32,
  matrix: Matrix,
): void {
  const area = size * size;
  const values = matrix.values;
  const column = nodes[last];
  for (let test = 0; test <= last; test++) {
    const row = nodes[test];
    const block = register(blocks, test * area);
    Blocks.add(values.from(area * matrix.findBlock(row, column)), block, size, false);
    if (test == last) break;
    Blocks.add(values.from(area * matrix.findBlock(column, row)), block, size, true);
  }
}

/** Register `row * nodeCount + column` of `entries` holds that entry of a cell's matrix. */
export function addScalarMatrix(
  entries: Reals,
  nodes: Integers,
  nodeCount: i32,
  matrix: Matrix,
): void {
  for (let row = 0; row < nodeCount; row++) {
    const start = matrix.rowStart[nodes[row]];
    const columns = matrix.columns.from(start);
    const values = matrix.values.from(start);
    // Most rows end within these, which stay in the processor's registers.
    const first = columns.quad(0);
    const second = columns.quad(4);
    const third = columns.quad(8);
    const fourth = columns.quad(12);
    for (let column = 0; column < nodeCount; column++) {
      const wanted = i32x4.splat(nodes[column]);
      const low = i16x8.narrow_i32x4_s(i32x4.eq(first, wanted), i32x4.eq(second, wanted));
      const high = i16x8.narrow_i32x4_s(i32x4.eq(third, wanted), i32x4.eq(fourth, wanted));
      const matches = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
      const index = matches ? ctz(matches) : matrix.findBlock(nodes[row], nodes[column]) - start;
      values[index] += entries[0];
      entries = register(entries, 1);
    }
  }
}

/** A class, since only a method can be marked to be inlined. */
export class Blocks {
  @inline static add(target: Reals, block: Reals, size: i32, isTransposed: bool): void {
    const down = isTransposed ? size * LANES : LANES;
    const across = isTransposed ? LANES : size * LANES;
    if (size == 1) target[0] += block[0];
    else {
      for (let column = 0; column < size; column++) {
        Blocks.addColumn(target.from(column * size), block.from(column * across), down, size);
      }
    }
  }

  /** Of two or more entries, which lie `step` apart in `source`. */
  @inline static addColumn(target: Reals, source: Reals, step: i32, size: i32): void {
    target.setPair(0, f64x2.add(target.pair(0), source.pairWith(source.from(step))));
    if (size == 2) return;
    target[2] += source[2 * step];
    for (let row = 3; row < size; row++) target[row] += source[row * step];
  }
}
