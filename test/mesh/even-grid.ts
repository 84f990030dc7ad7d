import { evenLines, gridOfLines } from '../../solver/mesh/grid';

/** The grid with `counts` equal boxes along the axes. */
export function gridMesh(low, high, counts, shape) {
  const lines = counts.map((count, axis) => evenLines(low[axis], high[axis], count));
  return gridOfLines(lines, shape);
}
