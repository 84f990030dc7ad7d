// Splits a body into a soft phase and a stiff one, from the stiffness of a sample of its cells.
import type { Mesh } from '../../mesh/mesh';
import { cellSamples, centreOf, regionOfCell } from '../cell-samples';
import type { Medium } from '../preconditioner';

/** A smaller step between two stiffnesses is no border between phases. */
const LEAST_GAP = 30;
/** At least this share of the cells is soft, and where there is no border, that share. */
const SOFT_SHARE = { least: 0.35, otherwise: 0.85 };

export interface Phases {
  /** The largest stiffness over the least. */
  contrast: number;
  /** The largest stiffness of the soft phase. */
  soft: number;
  /** Of the cells. */
  stiffShare: number;
  /** There are no stiffnesses in between. */
  areDistinct: boolean;
  /** The contrast within the soft phase. */
  softContrast: number;
}

export function phasesOf(mesh: Mesh, medium: Medium): Phases {
  const sorted = Float64Array.from(cellSamples(mesh), (cell) =>
    medium.stiffnessAt(regionOfCell(cell), centreOf(mesh, cell)),
  ).sort();
  const count = sorted.length;
  let last = Math.floor(SOFT_SHARE.otherwise * count);
  let widest = LEAST_GAP;
  for (let index = Math.floor(SOFT_SHARE.least * count); index + 1 < count; index++) {
    const gap = sorted[index + 1] / sorted[index];
    if (gap > widest) [last, widest] = [index, gap];
  }
  const soft = sorted[last];
  return {
    contrast: sorted[count - 1] / sorted[0],
    soft,
    stiffShare: sorted.filter((stiffness) => stiffness > soft).length / count,
    areDistinct: widest > LEAST_GAP,
    softContrast: soft / sorted[0],
  };
}
