// Dense solves with small parts of a sparse matrix.
import { dot, rowOf, solveLower, substitute } from '../dense/triangles';
import { Integers, Reals } from '../pointers';

/** A pivot this small against its diagonal entry is rounding noise. Its unknown is left out. */
const NOISE: f64 = 1e-14;

/** Built by solver/preconditioners/mds/vertex-patches.ts. */
@unmanaged
export class Patches {
  size: i32;
  rowStart: Integers;
  columns: Integers;
  values: Reals;
  memberStart: Integers;
  members: Integers;
  factorStart: Integers;
  factors: Reals;
  /** 0 if the factors are stored. Else `factors` holds one for each thread. */
  roomPerThread: i32;
  /** Laid out as `members`. */
  solutions: Reals;

  @inline orderOf(patch: i32): i32 {
    return (this.memberStart[patch + 1] - this.memberStart[patch]) * this.size;
  }
}

export function factorPatches(first: i32, end: i32, _thread: i32, patches: Patches): void {
  for (let patch = first; patch < end; patch++) {
    factorPatch(patches, patch, patches.factors.from(patches.factorStart[patch]));
  }
}

export function solvePatches(
  first: i32,
  end: i32,
  thread: i32,
  patches: Patches,
  residual: Reals,
): void {
  const size = patches.size;
  const isStored = patches.roomPerThread == 0;
  for (let patch = first; patch < end; patch++) {
    const start = isStored ? patches.factorStart[patch] : thread * patches.roomPerThread;
    const factor = patches.factors.from(start);
    if (!isStored) factorPatch(patches, patch, factor);
    for (let at = patches.memberStart[patch]; at < patches.memberStart[patch + 1]; at++) {
      const node = patches.members[at];
      for (let i = 0; i < size; i++) patches.solutions[at * size + i] = residual[node * size + i];
    }
    const x = patches.solutions.from(patches.memberStart[patch] * size);
    substitute(factor, patches.orderOf(patch), x);
  }
}

export function addPatchSolutions(patches: Patches, count: i32, result: Reals): void {
  const size = patches.size;
  for (let at = 0; at < patches.memberStart[count]; at++) {
    const node = patches.members[at];
    for (let i = 0; i < size; i++) result[node * size + i] += patches.solutions[at * size + i];
  }
}

function factorPatch(patches: Patches, patch: i32, factor: Reals): void {
  copyLowerTriangle(patches, patch, factor);
  for (let row = 0, order = patches.orderOf(patch); row < order; row++) {
    const own = rowOf(factor, row);
    solveLower(factor, row, own);
    const pivot = own[row] - dot(row, own, own);
    own[row] = pivot > NOISE * own[row] ? 1 / sqrt(pivot) : 0;
  }
}

function copyLowerTriangle(patches: Patches, patch: i32, triangle: Reals): void {
  const size = patches.size;
  const order = patches.orderOf(patch);
  const members = patches.members.from(patches.memberStart[patch]);
  memory.fill(triangle.address(0), 0, (order * (order + 1)) << 2);
  for (let a = 0; a * size < order; a++) {
    // Both lists ascend, and the row holds its diagonal, so the search cannot run past it.
    let at = patches.rowStart[members[a]];
    for (let b = 0; b <= a; b++) {
      while (patches.columns[at] < members[b]) at++;
      if (patches.columns[at] != members[b]) continue;
      for (let i = 0; i < size; i++) {
        const row = rowOf(triangle, a * size + i).from(b * size);
        const width = a == b ? i + 1 : size;
        for (let j = 0; j < width; j++) row[j] = patches.values[(at * size + j) * size + i];
      }
    }
  }
}
