// Projections on the free directions of held nodes, which have at most three directions. Further
// components are pressures, and always free.
import { Integers, Reals } from '../pointers';

/** Replaces the vector of `size` entries, `stride` apart, by its projection. */
function project(size: i32, projector: Reals, vector: Reals, stride: i32): void {
  const x = vector[0];
  const y = size > 1 ? vector[stride] : 0;
  const z = size > 2 ? vector[2 * stride] : 0;
  for (let i = 0; i < min(size, 3); i++) {
    let sum = projector[i] * x;
    if (size > 1) sum += projector[size + i] * y;
    if (size > 2) sum += projector[2 * size + i] * z;
    vector[i * stride] = sum;
  }
}

export function projectHeldNodes(
  first: i32,
  end: i32,
  _thread: i32,
  size: i32,
  nodes: Integers,
  projectors: Reals,
  x: Reals,
): void {
  for (let k = first; k < end; k++) {
    project(size, projectors.from(size * size * k), x.from(size * nodes[k]), 1);
  }
}

/** A = Π A Π + α (I - Π). `slots` has for each node 0, or 1 more than its place among the held. */
export function holdRows(
  first: i32,
  end: i32,
  _thread: i32,
  size: i32,
  rowStart: Integers,
  columns: Integers,
  values: Reals,
  slots: Integers,
  projectors: Reals,
): void {
  const area = size * size;
  for (let row = first; row < end; row++) {
    const rowSlot = slots[row];
    for (let k = rowStart[row], stop = rowStart[row + 1]; k < stop; k++) {
      const columnSlot = slots[columns[k]];
      if ((rowSlot | columnSlot) == 0) continue;
      const block = values.from(area * k);
      const left = projectors.from(area * (rowSlot - 1));
      const right = projectors.from(area * (columnSlot - 1));
      const stiffness = columns[k] == row ? meanDiagonal(size, block) : 0;
      if (rowSlot) for (let j = 0; j < size; j++) project(size, left, block.from(size * j), 1);
      if (columnSlot) for (let i = 0; i < size; i++) project(size, right, block.from(i), size);
      if (columns[k] == row) addComplement(size, stiffness > 0 ? stiffness : 1, left, block);
    }
  }
}

function meanDiagonal(size: i32, block: Reals): f64 {
  let trace: f64 = 0;
  for (let i = 0; i < size; i++) trace += block[i * size + i];
  return trace / size;
}

/** block += stiffness (I - Π) */
function addComplement(size: i32, stiffness: f64, projector: Reals, block: Reals): void {
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < size; i++) {
      const identity: f64 = i == j ? 1 : 0;
      block[j * size + i] += stiffness * (identity - projector[j * size + i]);
    }
  }
}
