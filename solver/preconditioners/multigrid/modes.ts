import type { Arena } from '../../kernels/arena';
import type { LinearSystem } from '../preconditioner';
import type { Level } from './level';

/** Fields that cost next to no energy, which the aggregates must be able to follow. */
export interface Modes {
  count: number;
  /** For each node a block with a column for each mode. */
  blocks: Float64Array;
}

/**
 * The constant fields, and those of the system's null space that vary. The constants count even
 * where they are not free of energy, like a radial shift of a body of revolution.
 */
export function nearNullSpace(
  system: LinearSystem,
  { matrix, held, origins }: Level,
  arena: Arena,
): Modes {
  const size = matrix.blockSize;
  const gradients = varyingModes(system);
  const count = size + gradients.length;
  const blocks = arena.reals(matrix.nodes * size * count);
  for (let node = 0; node < matrix.nodes; node++) {
    for (let i = 0; i < size; i++) blocks[size * (count * node + i) + i] = 1;
  }
  if (gradients.length > 0) {
    const { dimension } = system.mesh;
    const coordinates = system.nodeCoordinates();
    gradients.forEach((gradient, index) => {
      for (let node = 0; node < matrix.nodes; node++) {
        const start = size * (count * node + size + index);
        for (let axis = 0; axis < dimension; axis++) {
          // From a point of the body, which may lie far from the origin.
          const offset = coordinates[dimension * origins[node] + axis] - coordinates[axis];
          for (let i = 0; i < size; i++) blocks[start + i] += gradient[axis][i] * offset;
        }
      }
    });
  }

  const free = new Float64Array(size * count);
  held.nodes.forEach((node, index) => {
    const block = blocks.subarray(free.length * node, free.length * (node + 1));
    project(held.projectors.subarray(size * size * index), size, block, free);
    block.set(free);
  });
  return { count, blocks };
}

/** Rigid motions are affine, so their change along each axis tells all of them. */
function varyingModes(system: LinearSystem): number[][][] {
  const origin = new Array<number>(system.mesh.dimension).fill(0);
  const stepped = origin.map((_, axis) => system.nullSpace(origin.with(axis, 1)));
  return system
    .nullSpace(origin)
    .map((mode, index) => stepped.map((modes) => mode.map((value, i) => modes[index][i] - value)))
    .filter((gradient) => gradient.flat().some((slope) => slope !== 0));
}

function project(
  projector: Float64Array,
  size: number,
  block: Float64Array,
  result: Float64Array,
): void {
  result.fill(0);
  for (let column = 0; column < block.length; column += size) {
    for (let j = 0; j < size; j++) {
      for (let i = 0; i < size; i++)
        result[column + i] += projector[size * j + i] * block[column + j];
    }
  }
}
