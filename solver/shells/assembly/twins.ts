// Across an interface the membrane strains jump, which a smooth element cannot follow. So the nodes
// that are slopes across it get a twin for the far bank. In a field a twin has that bank's slopes.
// In a linear system it has their jump, whose normal component is held: the shell must not kink.
import type { Arena } from '../../kernels/arena';
import { transpose, withRowLengths } from '../../linalg/block-matrix';
import { galerkinProduct } from '../../linalg/galerkin';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { QUADRILATERAL } from '../../mesh/cell-shapes';
import type { Grid } from '../surface/grid';

export interface Twin {
  node: number;
  original: number;
  /** A corner of a cell that has it. */
  corner: number;
}

export interface Numbering {
  nodeCount: number;
  /** For each cell its nodes, in the element's order. */
  cellNodes: Int32Array;
  /** They follow all other nodes. */
  twins: Twin[];
}

/** For each corner of a cell, a bit for each parameter at whose upper end it lies. */
const CORNER_BITS = QUADRILATERAL.corners.map(([s, t]) => s + 2 * t);

/** `interfaces` has for each parameter the values at which one runs. */
export function numberNodes(grid: Grid, kinds: number, interfaces: Set<number>[]): Numbering {
  const cellNodes = new Int32Array(4 * kinds * grid.cellCount);
  const originalCount = kinds * grid.vertexCount;
  const twins = new Map<number, Twin>();
  grid.vertices.forEach((vertex, corner) => {
    const [cell, bits] = [corner >> 2, CORNER_BITS[corner & 3]];
    const crossed =
      Number(interfaces[0].has(grid.bound(cell, 0, bits & 1))) +
      2 * Number(interfaces[1].has(grid.bound(cell, 1, bits >> 1)));
    // The vertex's first corner decides which bank keeps the original nodes.
    const farSides = crossed & (bits ^ CORNER_BITS[grid.corners[vertex] & 3]);
    for (let kind = 0; kind < kinds; kind++) {
      let node = kinds * vertex + kind;
      if (kind & farSides) {
        const key = 4 * node + (kind & farSides);
        const twin = twins.get(key) ?? { node: originalCount + twins.size, original: node, corner };
        twins.set(key, twin);
        node = twin.node;
      }
      cellNodes[4 * (kinds * cell + kind) + (corner & 3)] = node;
    }
  });
  return { nodeCount: originalCount + twins.size, cellNodes, twins: [...twins.values()] };
}

function addAcross(vector: Float64Array, to: number, factor: number, from: number): void {
  for (let component = 0; component < 3; component++) {
    vector[3 * to + component] += factor * vector[3 * from + component];
  }
}

/** Turns a system's unknowns into a field, in place: u = T x. */
export function jumpsToSlopes(twins: Twin[], values: Float64Array): Float64Array {
  for (const { node, original } of twins) addAcross(values, node, 1, original);
  return values;
}

/** x = T⁻¹ u, in place. */
export function slopesToJumps(twins: Twin[], values: Float64Array): Float64Array {
  for (const { node, original } of twins) addAcross(values, node, -1, original);
  return values;
}

/** Tᵀ f, in place. */
export function loadOnJumps(twins: Twin[], load: Float64Array): Float64Array {
  for (const { node, original } of twins) addAcross(load, original, 1, node);
  return load;
}

/** Tᵀ K T */
export function matrixOnJumps(twins: Twin[], matrix: SparseMatrix, arena: Arena): SparseMatrix {
  const { nodes } = matrix;
  const lengths = arena.integers(nodes + 1).fill(1, 1);
  for (const { node } of twins) lengths[node + 1]++;
  const shape = { rowCount: nodes, columnCount: nodes, height: 1, width: 1 };
  const toSlopes = withRowLengths(shape, lengths, arena);
  const { rowStart, columns, values } = toSlopes;
  values.fill(1);
  for (let node = 0; node < nodes; node++) columns[rowStart[node]] = node;
  for (const { node, original } of twins) columns[rowStart[node] + 1] = original;
  return galerkinProduct(transpose(toSlopes, arena), matrix, toSlopes, arena);
}
