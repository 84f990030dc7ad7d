// Sorts the cells of a given mesh into the classifier's kinds.
import type { CellBlock, Mesh } from '../../mesh/mesh';
import type { Classifier } from './classifier';
import { type Landmarks, UNCLEAR } from './landmarks';
import { centroidOf } from './mesh-places';

/** So many cells that follow one another, and hence lie close together, are placed at once. */
export const CELLS_PER_RUN = 32;

export interface CellKinds {
  kinds: Int32Array;
  /** For each run of cells, 1 if the edge of a selector may pass through it. */
  unclearRuns?: Uint8Array;
}

export function kindsByPlace(
  mesh: Mesh,
  block: CellBlock,
  classifier: Classifier,
  landmarks: Landmarks,
): CellKinds {
  const tags = block.regions;
  const kinds = new Int32Array(tags.length);
  const unclearRuns = new Uint8Array(Math.ceil(tags.length / CELLS_PER_RUN));
  const centroid: number[] = [];
  const kindOf = (cell: number): number =>
    classifier.cellKindAt(centroidOf(mesh, block, cell, centroid), tags[cell]);
  const kindsInZones: number[][] = [];

  for (let run = 0; run < unclearRuns.length; run++) {
    const first = run * CELLS_PER_RUN;
    const end = Math.min(first + CELLS_PER_RUN, tags.length);
    const zone = landmarks.zoneOfCells(block, first, end);
    if (zone === UNCLEAR) {
      unclearRuns[run] = 1;
      for (let cell = first; cell < end; cell++) kinds[cell] = kindOf(cell);
    } else {
      const known = (kindsInZones[zone] ??= []);
      for (let cell = first; cell < end; cell++) kinds[cell] = known[tags[cell]] ??= kindOf(cell);
    }
  }
  return { kinds, unclearRuns };
}
