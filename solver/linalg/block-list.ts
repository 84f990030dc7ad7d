import type { Arena } from '../kernels/arena';
import { IntList, withRoom } from '../mesh/growth';
import { withRowLengths, type BlockMatrix, type BlockShape } from './block-matrix';

/** Collects the blocks of a matrix in any order. Those at the same place add up. */
export class BlockList {
  private readonly rows = new IntList();
  private readonly columns = new IntList();
  private values = new Float64Array(0);

  constructor(private readonly shape: BlockShape) {}

  add(row: number, column: number, entryAt: (i: number, j: number) => number): void {
    const { height, width } = this.shape;
    const first = height * width * this.rows.length;
    this.values = withRoom(this.values, first + height * width);
    for (let j = 0; j < width; j++) {
      for (let i = 0; i < height; i++) this.values[first + height * j + i] = entryAt(i, j);
    }
    this.rows.push(row);
    this.columns.push(column);
  }

  /** With ascending columns. */
  toMatrix(arena: Arena): BlockMatrix {
    const { rowCount, height, width } = this.shape;
    const [rows, columns] = [this.rows.toArray(), this.columns.toArray()];
    const order = sortedBy(
      rows,
      sortedBy(
        columns,
        rows.map((_, block) => block),
      ),
    );
    const isFirst = (at: number): boolean =>
      at === 0 ||
      rows[order[at]] !== rows[order[at - 1]] ||
      columns[order[at]] !== columns[order[at - 1]];
    const lengths = arena.integers(rowCount + 1);
    order.forEach((block, at) => (lengths[rows[block] + 1] += Number(isFirst(at))));

    const matrix = withRowLengths(this.shape, lengths, arena);
    const area = height * width;
    let slot = -1;
    order.forEach((block, at) => {
      if (isFirst(at)) matrix.columns[++slot] = columns[block];
      for (let entry = 0; entry < area; entry++) {
        matrix.values[area * slot + entry] += this.values[area * block + entry];
      }
    });
    return matrix;
  }
}

/** The items by their keys, which are small. Those of equal keys keep their order. */
export function sortedBy(keys: Int32Array, items: Int32Array): Int32Array {
  const next = new Int32Array(keys.reduce((a, b) => Math.max(a, b), 0) + 2);
  for (const item of items) next[keys[item] + 1]++;
  for (let key = 1; key < next.length; key++) next[key] += next[key - 1];
  const sorted = new Int32Array(items.length);
  for (const item of items) sorted[next[keys[item]]++] = item;
  return sorted;
}
