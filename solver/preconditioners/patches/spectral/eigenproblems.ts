// On each patch, the fields whose energy is small against what cutting them off would cost.
import { lowModes, type Mode } from '../../../linalg/dense/low-modes';
import type { SparseMatrix } from '../../../linalg/sparse-matrix';
import type { CellConduction, Conduction } from '../../preconditioner';
import type { Patch } from './patches';
import { withPlaces, type GeneratedSpace } from './space';

/** The finest mesh. */
export interface FineCells {
  corners: Int32Array[];
  /** Row by row, before any support. */
  matrices: Float64Array[];
  /** Their sum. */
  matrix: SparseMatrix;
  conduction: Conduction;
  /** For each node, 1 if it is held. */
  isHeld: Uint8Array;
}

/** The coefficients of the modes are those of each patch's `all`. */
export function patchModes(
  patches: Patch[],
  space: GeneratedSpace,
  fine: FineCells,
  refinements: number,
  threshold: number,
): Mode[][] {
  const places = new Int32Array(space.owners.length).fill(-1);
  const unity = new Float64Array(fine.isHeld.length);
  const orders = patches.map(({ all }) => all.length);
  return lowModes(orders, threshold, (index, stiffness, mass) => {
    const patch = patches[index];
    const floor = (2 * fine.conduction.least) / squaredSide(patch, fine, refinements);
    patch.nodes.forEach((node, at) => (unity[node] = patch.unity[at]));
    withPlaces(places, patch.all, () => {
      for (const cell of patch.cells) {
        const corners = fine.corners[cell];
        const cellMass = weightedMass(fine.conduction.cells[cell], corners, unity, floor);
        addCell(
          space,
          places,
          orders[index],
          corners,
          [fine.matrices[cell], cellMass],
          [stiffness, mass],
        );
      }
    });
    for (const node of patch.nodes) unity[node] = 0;
  });
}

/** H² of the coarse cells. A triangle counts as half a square. */
function squaredSide(
  { cells }: Patch,
  { conduction, corners }: FineCells,
  refinements: number,
): number {
  let total = 0;
  for (const cell of cells) {
    const area = conduction.cells[cell].areas.reduce((a, b) => a + b);
    total += corners[cell].length === 3 ? 2 * area : area;
  }
  return (4 ** refinements * total) / cells.length;
}

/** The integrals of w u v, with the weight w = max(2 κ ∇ξ · ∇ξ, floor) of the partition's ξ. */
function weightedMass(
  { areas, hats, slopes }: CellConduction,
  corners: Int32Array,
  unity: Float64Array,
  floor: number,
): number[] {
  const size = corners.length;
  const mass = new Array<number>(size * size).fill(0);
  for (let point = 0; point < areas.length; point++) {
    let first = 0;
    let second = 0;
    for (let a = 0; a < size; a++) {
      first += unity[corners[a]] * slopes[2 * (size * point + a)];
      second += unity[corners[a]] * slopes[2 * (size * point + a) + 1];
    }
    const weight = areas[point] * Math.max(2 * (first * first + second * second), floor);
    for (let a = 0; a < size; a++) {
      for (let b = 0; b < size; b++) mass[a * size + b] += weight * hats[point][a] * hats[point][b];
    }
  }
  return mass;
}

/** Adds Zᵀ A Z and Zᵀ M Z, where Z holds the generators' values at the cell's corners. */
function addCell(
  { values: { rowStart, columns, values } }: GeneratedSpace,
  places: Int32Array,
  order: number,
  corners: Int32Array,
  [cellStiffness, cellMass]: [Float64Array, number[]],
  [stiffness, mass]: [Float64Array, Float64Array],
): void {
  const size = corners.length;
  for (let a = 0; a < size; a++) {
    for (let i = rowStart[corners[a]]; i < rowStart[corners[a] + 1]; i++) {
      const row = places[columns[i]] * order;
      for (let b = 0; b < size; b++) {
        const energy = values[i] * cellStiffness[a * size + b];
        const weight = values[i] * cellMass[a * size + b];
        for (let j = rowStart[corners[b]]; j < rowStart[corners[b] + 1]; j++) {
          stiffness[row + places[columns[j]]] += energy * values[j];
          mass[row + places[columns[j]]] += weight * values[j];
        }
      }
    }
  }
}
