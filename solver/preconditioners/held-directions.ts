import { withArena } from '../kernels/arena';
import { diagonalBlocks } from '../linalg/sparse-matrix';
import type { LinearSystem, Preconditioner } from './preconditioner';

/** For a preconditioner of the free directions. Scaling the held ones by the diagonal makes it definite. */
export function withHeldDirections(
  free: Preconditioner,
  { matrix, held }: LinearSystem,
): Preconditioner {
  const { blockSize: size, nodes, projectors } = held;
  const scales = withArena((scratch) => {
    const diagonal = diagonalBlocks(matrix, scratch);
    return Float64Array.from(nodes, (node) => 1 / diagonal[node * size * size]);
  });
  return {
    ...free,
    apply(residual, result) {
      free.apply(residual, result);
      for (let slot = 0; slot < nodes.length; slot++) {
        const first = nodes[slot] * size;
        for (let row = 0; row < size; row++) {
          let part = residual[first + row];
          for (let k = 0; k < size; k++) {
            part -= projectors[(slot * size + row) * size + k] * residual[first + k];
          }
          result[first + row] += scales[slot] * part;
        }
      }
    },
  };
}

/** For each node, 1 if it is held in any direction. */
export function heldFlags({ matrix, held }: Pick<LinearSystem, 'matrix' | 'held'>): Uint8Array {
  const isHeld = new Uint8Array(matrix.nodes);
  for (const node of held.nodes) isHeld[node] = 1;
  return isHeld;
}
