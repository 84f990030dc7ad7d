import { stepBetween } from '../../mesh/inheritance';
import { cellCount, type CellBlock, type Mesh } from '../../mesh/mesh';

/** So that a few slivers do not speak for a mesh. */
const LARGEST_RATIO = 30;
const SAMPLES = 400;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The root mean square of the ratio of a cell's longest edge to its shortest, from a sample. */
export function cellStretch(mesh: Mesh): number {
  let squares = 0;
  for (const block of mesh.blocks) {
    const count = block.regions.length;
    const samples = Math.min(count, SAMPLES);
    for (let sample = 0; sample < samples; sample++) {
      const cell = Math.floor(count * ((sample * GOLDEN_RATIO) % 1));
      squares += (count / samples) * Math.min(edgeRatio(mesh, block, cell), LARGEST_RATIO) ** 2;
    }
  }
  return Math.sqrt(squares / cellCount(mesh));
}

function edgeRatio(mesh: Mesh, { shape, vertices }: CellBlock, cell: number): number {
  const first = cell * shape.corners.length;
  let shortest = Infinity;
  let longest = 0;
  for (const edge of shape.edges) {
    const from = vertices[first + edge[0]];
    const to = vertices[first + edge[1]];
    let squares = 0;
    for (let axis = 0; axis < mesh.dimension; axis++)
      squares += stepBetween(mesh, from, to, axis) ** 2;
    shortest = Math.min(shortest, squares);
    longest = Math.max(longest, squares);
  }
  return Math.sqrt(longest / shortest);
}
