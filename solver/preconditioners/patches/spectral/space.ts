// A level's space is spanned by generators, which may depend on each other. Each is a field on the
// finest mesh that lives in the patch of one vertex, its owner.
import type { Arena } from '../../../kernels/arena';
import type { BlockMatrix } from '../../../linalg/block-matrix';
import { BlockInverse } from '../../../linalg/dense/block-inverse';
import type { SparseMatrix } from '../../../linalg/sparse-matrix';
import { indicesFrom, picking } from '../../../linalg/submatrix';
import type { LinearSystem } from '../../preconditioner';

export interface GeneratedSpace {
  /** Of the mesh whose vertices are the owners. */
  depth: number;
  /** For each generator a node, or -1 for the row of a held node. */
  owners: Int32Array;
  /** For each node of the finest mesh, the values of the generators there. */
  values: BlockMatrix;
  /** Among the generators. */
  matrix: SparseMatrix;
}

export function finestSpace({ matrix, held }: LinearSystem, arena: Arena): GeneratedSpace {
  const owners = indicesFrom(0, matrix.nodes);
  for (const node of held.nodes) owners[node] = -1;
  return { depth: 0, owners, values: picking(owners, matrix.nodes, arena), matrix };
}

/** Solves in the spans of some sets of generators. Vectors list the sets one after the other. */
export class Subspaces {
  readonly inverse: BlockInverse;
  private readonly loads: Float64Array;
  /** Of the generators in the set at hand, and -1 for all others. */
  private readonly places: Int32Array;

  constructor(
    private readonly space: GeneratedSpace,
    readonly sets: number[][],
    arena: Arena,
  ) {
    const { rowStart, columns, values } = space.matrix;
    const places = (this.places = new Int32Array(space.owners.length).fill(-1));
    const fill = (set: number, block: Float64Array): void =>
      withPlaces(places, sets[set], () => {
        sets[set].forEach((row, place) => {
          for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
            const other = places[columns[at]];
            if (other >= 0) block[place * sets[set].length + other] = values[at];
          }
        });
      });
    this.inverse = new BlockInverse({ sizes: sets.map(({ length }) => length), fill }, arena);
    this.loads = arena.reals(this.inverse.size);
  }

  /**
   * The coefficients of a field's projection in energy on a set's span. The set's generators vanish
   * off `nodes`, and `forces` is the fine matrix times the field there.
   */
  project(set: number, nodes: number[], forces: ArrayLike<number>): Float64Array {
    const { inverse, places } = this;
    const { rowStart, columns, values } = this.space.values;
    const load = this.loads.subarray(inverse.start[set], inverse.start[set + 1]).fill(0);
    withPlaces(places, this.sets[set], () => {
      nodes.forEach((node, index) => {
        for (let at = rowStart[node]; at < rowStart[node + 1]; at++) {
          if (places[columns[at]] >= 0) load[places[columns[at]]] += values[at] * forces[index];
        }
      });
    });
    inverse.solveBlock(set, this.loads);
    return load.slice();
  }

  /** A combination of any generators, at some nodes. */
  fieldAt(nodes: number[], generators: number[], coefficients: Float64Array): number[] {
    const { places } = this;
    const { rowStart, columns, values } = this.space.values;
    return withPlaces(places, generators, () =>
      nodes.map((node) => {
        let sum = 0;
        for (let at = rowStart[node]; at < rowStart[node + 1]; at++) {
          if (places[columns[at]] >= 0) sum += values[at] * coefficients[places[columns[at]]];
        }
        return sum;
      }),
    );
  }
}

/** While `work` runs, `places` tells where each item is in the list. Otherwise it is all -1. */
export function withPlaces<Result>(places: Int32Array, list: number[], work: () => Result): Result {
  list.forEach((item, place) => (places[item] = place));
  const result = work();
  for (const item of list) places[item] = -1;
  return result;
}

/** Some rows of the product with a field that is given node by node. */
export function forcesAt(
  { rowStart, columns, values }: SparseMatrix,
  nodes: number[],
  field: Float64Array,
): number[] {
  return nodes.map((node) => {
    let sum = 0;
    for (let at = rowStart[node]; at < rowStart[node + 1]; at++)
      sum += values[at] * field[columns[at]];
    return sum;
  });
}
