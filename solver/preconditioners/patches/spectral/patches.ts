// The patches of a coarse mesh, and a partition of unity on them.
import { withArena } from '../../../kernels/arena';
import type { SparseMatrix } from '../../../linalg/sparse-matrix';
import { addTo } from '../../../problem/lists';
import { centresAround, type Hats } from '../nested-meshes';
import { forcesAt, Subspaces, type GeneratedSpace } from './space';

/** The cells around a vertex of the coarse mesh. */
export interface Patch {
  centre: number;
  /** Of the finest mesh. */
  cells: number[];
  /** Those where the vertex's hat is not zero. */
  nodes: number[];
  /** At these nodes, the patch's function in the partition of unity. */
  unity: number[];
  /** The generators that live inside it. */
  inner: number[];
  /** Also those that its edge cuts off. */
  all: number[];
}

/** By their centres, with the hats as partition of unity. */
export function patchesOf(
  space: GeneratedSpace,
  hats: Hats,
  cells: Int32Array[],
): Map<number, Patch> {
  const patches = new Map<number, Patch>();
  const patchAt = (centre: number): Patch => {
    const patch = patches.get(centre) ?? {
      centre,
      cells: [],
      nodes: [],
      unity: [],
      inner: [],
      all: [],
    };
    patches.set(centre, patch);
    return patch;
  };
  for (let node = 0; node + 1 < hats.rowStart.length; node++) {
    for (let at = hats.rowStart[node]; at < hats.rowStart[node + 1]; at++) {
      const { nodes, unity } = patchAt(hats.columns[at]);
      nodes.push(node);
      unity.push(hats.values[at]);
    }
  }
  cells.forEach((corners, cell) => {
    for (const centre of centresAround(hats, corners)) patchAt(centre).cells.push(cell);
  });
  space.owners.forEach((owner, generator) => {
    if (owner < 0) return;
    for (const centre of centresAround(hats, [owner])) patchAt(centre).inner.push(generator);
  });

  const { rowStart, columns } = space.values;
  const lastCentre = new Int32Array(space.owners.length).fill(-1);
  for (const { centre, cells: own, all } of patches.values()) {
    for (const cell of own) {
      for (const node of cells[cell]) {
        for (let at = rowStart[node]; at < rowStart[node + 1]; at++) {
          if (lastCentre[columns[at]] !== centre) all.push(columns[at]);
          lastCentre[columns[at]] = centre;
        }
      }
    }
  }
  return patches;
}

/**
 * Rebuilds each hat from the functions of the finer partition. It keeps its values on the coarse
 * edges and is flat in small inclusions, which a coarse level's generators could not make it.
 */
export function inheritUnity(
  patches: Map<number, Patch>,
  finer: Map<number, Patch>,
  nodeCount: number,
): void {
  const field = new Float64Array(nodeCount);
  for (const patch of patches.values()) {
    patch.nodes.forEach((centre, index) => {
      const child = finer.get(centre);
      child?.nodes.forEach((node, at) => (field[node] += patch.unity[index] * child.unity[at]));
    });
    patch.unity = patch.nodes.map((node) => field[node]);
    for (const node of patch.nodes) field[node] = 0;
  }
}

/** Gives the partition the least energy that the generators inside each coarse cell allow. */
export function relaxUnity(
  patches: Map<number, Patch>,
  space: GeneratedSpace,
  hats: Hats,
  fine: SparseMatrix,
): void {
  // The corners of a coarse cell are the three or four vertices whose hats are not zero inside it.
  const cornersAt = (node: number): Int32Array =>
    hats.columns.subarray(hats.rowStart[node], hats.rowStart[node + 1]);
  const nodesIn = new Map<string, number[]>();
  for (let node = 0; node < fine.nodes; node++) {
    if (cornersAt(node).length > 2) addTo(nodesIn, cornersAt(node).join(), node);
  }
  const interiors = [...nodesIn.values()];
  const interiorOf = new Int32Array(fine.nodes).fill(-1);
  interiors.forEach((nodes, cell) => nodes.forEach((node) => (interiorOf[node] = cell)));
  const sets = interiors.map((): number[] => []);
  space.owners.forEach((owner, generator) => {
    if (owner >= 0 && interiorOf[owner] >= 0) sets[interiorOf[owner]].push(generator);
  });

  withArena((scratch) => {
    const subspaces = new Subspaces(space, sets, scratch);
    const field = new Float64Array(fine.nodes);
    for (const patch of patches.values()) {
      patch.nodes.forEach((node, at) => (field[node] = patch.unity[at]));
      for (const cell of new Set(patch.nodes.map((node) => interiorOf[node]))) {
        if (cell < 0) continue;
        const nodes = interiors[cell];
        const coefficients = subspaces.project(cell, nodes, forcesAt(fine, nodes, field));
        const excess = subspaces.fieldAt(nodes, sets[cell], coefficients);
        nodes.forEach((node, at) => (field[node] -= excess[at]));
      }
      patch.unity = patch.nodes.map((node) => field[node]);
      for (const node of patch.nodes) field[node] = 0;
    }
  });
}
