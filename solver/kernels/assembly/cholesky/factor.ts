import { Integers, Reals } from '../pointers';
import { Structure } from './structure';

/**
 * The factor L. A panel is stored row by row, padded with a zero to an even length, so that all
 * its work is products of rows. The diagonal is left zero and kept apart, as reciprocals.
 */
@unmanaged
export class Factor {
  structure: Structure;
  blockSize: i32;
  valueStart: Integers;
  values: Reals;
  reciprocals: Reals;
}

/** The number of unknowns that a panel eliminates. */
export function widthOf(factor: Factor, panel: i32): i32 {
  const panelStart = factor.structure.panelStart;
  return factor.blockSize * (panelStart[panel + 1] - panelStart[panel]);
}

export function strideOf(factor: Factor, panel: i32): i32 {
  return (widthOf(factor, panel) + 1) & ~1;
}

export function firstUnknownOf(factor: Factor, panel: i32): i32 {
  return factor.blockSize * factor.structure.panelStart[panel];
}

export function valuesOf(factor: Factor, panel: i32): Reals {
  return factor.values.from(factor.valueStart[panel]);
}

export function rowsOf(factor: Factor, panel: i32): Integers {
  return factor.structure.rows.from(factor.structure.rowStart[panel]);
}

/** In nodes. */
export function rowCountOf(factor: Factor, panel: i32): i32 {
  return factor.structure.rowStart[panel + 1] - factor.structure.rowStart[panel];
}
