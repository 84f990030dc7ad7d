import type { CellBlock, Mesh } from '../../mesh/mesh';

/** From this ratio of its longest edge to its shortest on, a cell counts as stretched. */
const STRETCHED = 5;
const SHARE_OF_CELLS = 0.1;
const SAMPLES = 400;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * On stretched cells a sweep smooths only across them. A coarser level must then keep all detail
 * along them, which neither a lower order nor a coarser mesh does.
 */
export function hasStretchedCells(mesh: Mesh): boolean {
  let cells = 0;
  let stretched = 0;
  for (const block of mesh.blocks) {
    const count = block.regions.length;
    const samples = Math.min(count, SAMPLES);
    for (let sample = 0; sample < samples; sample++) {
      const cell = Math.floor(count * ((sample * GOLDEN_RATIO) % 1));
      if (edgeRatio(mesh, block, cell) >= STRETCHED) stretched += count / samples;
    }
    cells += count;
  }
  return stretched > SHARE_OF_CELLS * cells;
}

function edgeRatio(
  { dimension, coordinates }: Mesh,
  { shape, vertices }: CellBlock,
  cell: number,
): number {
  const first = cell * shape.corners.length;
  let shortest = Infinity;
  let longest = 0;
  for (const edge of shape.edges) {
    const from = dimension * vertices[first + edge[0]];
    const to = dimension * vertices[first + edge[1]];
    let squares = 0;
    for (let axis = 0; axis < dimension; axis++)
      squares += (coordinates[to + axis] - coordinates[from + axis]) ** 2;
    shortest = Math.min(shortest, squares);
    longest = Math.max(longest, squares);
  }
  return Math.sqrt(longest / shortest);
}
