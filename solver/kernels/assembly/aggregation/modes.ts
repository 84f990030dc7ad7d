// The modes that cost next to no energy, as a block for each node with a column for each mode.
import { Integers, Reals } from '../pointers';
import { addScaled } from '../sparse/blocks';
import { findBlock } from '../sparse/diagonal';
import { Matrix } from '../sparse/matrix';

/** A mode of which the others leave no more than this share is a combination of them. */
const DEPENDENT: f64 = 1e-11;

/**
 * Factors the modes on each aggregate as Q R by Gram-Schmidt, turning `modes` into Q. R holds the
 * modes of the coarse node. A dependent mode gets a zero column in the inverse of R.
 */
export function orthonormaliseModes(
  first: i32,
  end: i32,
  _thread: i32,
  members: Matrix,
  size: i32,
  count: i32,
  modes: Reals,
  coarseModes: Reals,
  inverses: Reals,
): void {
  for (let aggregate = first; aggregate < end; aggregate++) {
    const nodes = members.columns.from(members.rowStart[aggregate]);
    const length = members.rowStart[aggregate + 1] - members.rowStart[aggregate];
    const factor = coarseModes.from(count * count * aggregate);
    const inverse = inverses.from(count * count * aggregate);
    for (let j = 0; j < count; j++) {
      const mode = modes.from(size * j);
      const before = sqrt(dotOfModes(nodes, length, size, count, mode, mode));
      inverse[count * j + j] = 1;
      for (let i = 0; i < j; i++) {
        const earlier = modes.from(size * i);
        const overlap = dotOfModes(nodes, length, size, count, earlier, mode);
        combineModes(nodes, length, size, count, -overlap, earlier, 1, mode);
        addScaled(count, -overlap, inverse.from(count * i), inverse.from(count * j));
        factor[count * j + i] = overlap;
      }
      const left = sqrt(dotOfModes(nodes, length, size, count, mode, mode));
      const scale = left > DEPENDENT * before ? 1 / left : 0;
      combineModes(nodes, length, size, count, 0, mode, scale, mode);
      for (let i = 0; i <= j; i++) inverse[count * j + i] *= scale;
      factor[count * j + j] = scale > 0 ? left : 0;
    }
  }
}

function dotOfModes(nodes: Integers, length: i32, size: i32, count: i32, x: Reals, y: Reals): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < length; k++) {
    const start = size * count * nodes[k];
    for (let i = start; i < start + size; i++) sum += x[i] * y[i];
  }
  return sum;
}

/** y = a x + b y on the given nodes. */
function combineModes(
  nodes: Integers,
  length: i32,
  size: i32,
  count: i32,
  a: f64,
  x: Reals,
  b: f64,
  y: Reals,
): void {
  for (let k = 0; k < length; k++) {
    const start = size * count * nodes[k];
    for (let i = start; i < start + size; i++) y[i] = a * x[i] + b * y[i];
  }
}

/** The unknown of a dependent mode is tied to nothing. A diagonal entry keeps it at rest. */
export function restIdleUnknowns(first: i32, end: i32, _thread: i32, matrix: Matrix): void {
  const size = matrix.height;
  for (let row = first; row < end; row++) {
    const block = matrix.values.from(
      size * size * findBlock(matrix.rowStart, matrix.columns, row, row),
    );
    for (let i = 0; i < size; i++) if (block[size * i + i] == 0) block[size * i + i] = 1;
  }
}
