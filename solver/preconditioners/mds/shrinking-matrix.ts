// The matrix of order 1 while refinement is undone, vertex by vertex. Each step is the Galerkin
// product with that vertex's interpolation and touches only its neighbours, so all levels together
// cost O(N), and a diagonal block is always the energy of a hat on the level at hand.
import type { Arena } from '../../kernels/arena';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { withRoom } from '../../mesh/growth';
import type { Births } from './births';

const END = -1;

export class ShrinkingMatrix {
  /** A block for each vertex. */
  readonly diagonal: Float64Array;
  private readonly size: number;
  private readonly area: number;
  /** Each vertex heads a linked list of its couplings to older vertices. */
  private readonly first: Int32Array;
  private next: Int32Array;
  private older: Int32Array;
  private blocks: Float64Array;
  private used = 0;
  private firstUnused = END;
  private readonly block: Float64Array;

  constructor(
    { nodes, blockSize, rowStart, columns, values }: SparseMatrix,
    private readonly births: Births,
  ) {
    const area = (this.area = blockSize ** 2);
    this.size = blockSize;
    this.block = new Float64Array(area);
    this.diagonal = new Float64Array(nodes * area);
    this.first = new Int32Array(nodes).fill(END);
    this.next = new Int32Array(Math.ceil(rowStart[nodes] / 2));
    this.older = new Int32Array(this.next.length);
    this.blocks = new Float64Array(this.next.length * area);
    for (let row = 0; row < nodes; row++) {
      const vertex = births.places[row];
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
        const other = births.places[columns[at]];
        if (other > vertex) continue;
        const index = other === vertex ? vertex : this.link(vertex, other);
        const target = other === vertex ? this.diagonal : this.blocks;
        for (let k = 0; k < area; k++) target[index * area + k] = values[at * area + k];
      }
    }
  }

  /** Makes the youngest vertex the mean of its parents, in the directions that are free. */
  remove(vertex: number, projector?: Float64Array): void {
    const { area, block, size } = this;
    const { parentStart, parents } = this.births;
    const [begin, end] = [parentStart[vertex], parentStart[vertex + 1]];
    const weight = 1 / (end - begin);
    for (let entry = this.first[vertex]; entry !== END;) {
      const other = this.older[entry];
      for (let k = 0; k < area; k++) block[k] = this.blocks[entry * area + k];
      if (projector) block.set(blockProduct(size, projector, block));
      entry = this.unlink(entry);
      for (let at = begin; at < end; at++) this.addWithMirror(parents[at], other, weight);
    }

    for (let k = 0; k < area; k++) block[k] = this.diagonal[vertex * area + k];
    if (projector) block.set(projected(size, projector, block));
    for (let a = begin; a < end; a++) {
      for (let b = begin; b <= a; b++) {
        this.addWithMirror(parents[a], parents[b], (a === b ? 0.5 : 1) * weight * weight);
      }
    }
  }

  /** The matrix of the vertices that are left. */
  remainder(nodes: number, arena: Arena): SparseMatrix {
    const { area, size, first, next, older } = this;
    const rowStart = arena.integers(nodes + 1).fill(1, 1);
    for (let row = 0; row < nodes; row++) {
      for (let entry = first[row]; entry !== END; entry = next[entry]) {
        rowStart[row + 1]++;
        rowStart[older[entry] + 1]++;
      }
    }
    for (let row = 0; row < nodes; row++) rowStart[row + 1] += rowStart[row];

    const columns = arena.integers(rowStart[nodes]);
    const values = arena.reals(columns.length * area);
    const ends = rowStart.slice();
    const append = (row: number, column: number, from: Float64Array, index: number): void => {
      columns[ends[row]] = column;
      addBlock(size, 1, from, index, values, ends[row]++, column > row);
    };
    for (let row = 0; row < nodes; row++) {
      const entries: number[] = [];
      for (let entry = first[row]; entry !== END; entry = next[entry]) entries.push(entry);
      for (const entry of entries.sort((a, b) => older[a] - older[b])) {
        append(row, older[entry], this.blocks, entry);
        append(older[entry], row, this.blocks, entry);
      }
      append(row, row, this.diagonal, row);
    }
    return { nodes, blockSize: size, rowStart, columns, values };
  }

  /** Adds a multiple of `block` at (row, column), and of its transpose at (column, row). */
  private addWithMirror(row: number, column: number, factor: number): void {
    const { size, block } = this;
    if (row === column) {
      addBlock(size, factor, block, 0, this.diagonal, row, false);
      addBlock(size, factor, block, 0, this.diagonal, row, true);
      return;
    }
    const younger = Math.max(row, column);
    const older = Math.min(row, column);
    let entry = this.first[younger];
    while (entry !== END && this.older[entry] !== older) entry = this.next[entry];
    if (entry === END) entry = this.link(younger, older);
    addBlock(size, factor, block, 0, this.blocks, entry, row < column);
  }

  private link(younger: number, older: number): number {
    const { area } = this;
    let entry = this.firstUnused;
    if (entry !== END) this.firstUnused = this.next[entry];
    else entry = this.used++;
    if (entry === this.next.length) {
      this.next = withRoom(this.next, entry + 1);
      this.older = withRoom(this.older, this.next.length);
      this.blocks = withRoom(this.blocks, this.next.length * area);
    }
    for (let k = 0; k < area; k++) this.blocks[entry * area + k] = 0;
    this.older[entry] = older;
    this.next[entry] = this.first[younger];
    return (this.first[younger] = entry);
  }

  /** Gives an entry back, and returns the one that followed it. */
  private unlink(entry: number): number {
    const following = this.next[entry];
    this.next[entry] = this.firstUnused;
    this.firstUnused = entry;
    return following;
  }
}

/** Π B Π */
export function projected(
  size: number,
  projector: Float64Array,
  block: Float64Array,
): Float64Array {
  return blockProduct(size, projector, blockProduct(size, block, projector));
}

function blockProduct(size: number, a: Float64Array, b: Float64Array): Float64Array {
  return a.map((_, entry) => {
    const row = entry % size;
    let sum = 0;
    for (let k = 0; k < size; k++) sum += a[k * size + row] * b[entry - row + k];
    return sum;
  });
}

function addBlock(
  size: number,
  factor: number,
  source: Float64Array,
  from: number,
  target: Float64Array,
  to: number,
  isTransposed: boolean,
): void {
  for (let column = 0; column < size; column++) {
    for (let row = 0; row < size; row++) {
      const entry = isTransposed ? row * size + column : column * size + row;
      target[(to * size + column) * size + row] += factor * source[from * size * size + entry];
    }
  }
}
