// The two sweeps of multilevel diagonal scaling. Each visits every vertex and every hat once.
import { Integers, Reals } from '../pointers';

/** Built by solver/preconditioners/mds/hat-sum.ts from its `Births`. */
@unmanaged
class HatTable {
  size: i32;
  levelCount: i32;
  rows: Integers;
  levelStart: Integers;
  parentStart: Integers;
  parents: Integers;
  hatStart: Integers;
  hats: Integers;
  /** For each hat the inverse of its energy. */
  inverses: Reals;
  /** For each vertex the number of its projector, or -1. */
  heldSlots: Integers;
  projectors: Reals;
  /** For each hat its multiple in the result. */
  corrections: Reals;
  spare: Reals;
}

/** Finds each hat's multiple, and leaves the residual of the coarsest level at the start of `work`. */
export function descendHats(table: HatTable, residual: Reals, work: Reals): void {
  const size = table.size;
  for (let vertex = 0; vertex < table.levelStart[table.levelCount]; vertex++) {
    for (let i = 0; i < size; i++)
      work[vertex * size + i] = residual[table.rows[vertex] * size + i];
  }
  for (let level = table.levelCount - 1; level > 0; level--) {
    for (let hat = table.hatStart[level]; hat < table.hatStart[level + 1]; hat++) {
      const correction = table.corrections.from(hat * size);
      const inverse = table.inverses.from(hat * size * size);
      multiplyBlock(size, inverse, work.from(table.hats[hat] * size), correction);
      project(table, table.hats[hat], correction);
    }
    // A parent may be of the same level, so the youngest goes first.
    for (
      let vertex = table.levelStart[level + 1] - 1;
      vertex >= table.levelStart[level];
      vertex--
    ) {
      const own = work.from(vertex * size);
      const end = table.parentStart[vertex + 1];
      const weight = 1.0 / <f64>(end - table.parentStart[vertex]);
      project(table, vertex, own);
      for (let at = table.parentStart[vertex]; at < end; at++) {
        for (let i = 0; i < size; i++) work[table.parents[at] * size + i] += weight * own[i];
      }
    }
  }
}

/** Adds up the hats, given the correction on the coarsest level at the start of `work`. */
export function ascendHats(table: HatTable, work: Reals, result: Reals): void {
  const size = table.size;
  for (let level = 1; level < table.levelCount; level++) {
    for (let vertex = table.levelStart[level]; vertex < table.levelStart[level + 1]; vertex++) {
      const own = work.from(vertex * size);
      const first = table.parentStart[vertex];
      const end = table.parentStart[vertex + 1];
      for (let i = 0; i < size; i++) {
        let sum: f64 = 0;
        for (let at = first; at < end; at++) sum += work[table.parents[at] * size + i];
        own[i] = sum / <f64>(end - first);
      }
      project(table, vertex, own);
    }
    for (let hat = table.hatStart[level]; hat < table.hatStart[level + 1]; hat++) {
      const own = work.from(table.hats[hat] * size);
      for (let i = 0; i < size; i++) own[i] += table.corrections[hat * size + i];
    }
  }
  for (let vertex = 0; vertex < table.levelStart[table.levelCount]; vertex++) {
    for (let i = 0; i < size; i++) result[table.rows[vertex] * size + i] = work[vertex * size + i];
  }
}

function project(table: HatTable, vertex: i32, x: Reals): void {
  const slot = table.heldSlots[vertex];
  if (slot < 0) return;
  const size = table.size;
  multiplyBlock(size, table.projectors.from(slot * size * size), x, table.spare);
  for (let i = 0; i < size; i++) x[i] = table.spare[i];
}

function multiplyBlock(size: i32, block: Reals, x: Reals, result: Reals): void {
  for (let i = 0; i < size; i++) {
    let sum: f64 = 0;
    for (let j = 0; j < size; j++) sum += block[j * size + i] * x[j];
    result[i] = sum;
  }
}
