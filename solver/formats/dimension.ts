import { FileFault } from './faults';
import type { Listing } from './listing';

/** Relative to the size of a mesh, the differences in z that still leave it plane. */
const PLANE_TOLERANCE = 1e-9;

/** 3 for solid cells and 2 for cells in a plane z = constant. Throws for anything else. */
export function dimensionOf(listing: Listing): number {
  const dimension = Math.max(0, ...[...listing.usedTypes].map((type) => type.dimension));
  const mend = 'If the model has physical groups, Gmsh saves only those: add one for the body.';
  if (dimension < 2) {
    throw new FileFault(
      'mesh-file-unsupported',
      `it has no plane or solid elements: it may be truncated, or not yet meshed. ${mend}`,
    );
  }
  if (dimension === 3) return 3;
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  listing.types.forEach((type, element) => {
    for (let place = 0; type.dimension === 2 && place < type.nodes.length; place++) {
      for (let axis = 0; axis < 3; axis++) {
        const value = listing.coordinates[3 * listing.node(element, place) + axis];
        low[axis] = Math.min(low[axis], value);
        high[axis] = Math.max(high[axis], value);
      }
    }
  });
  if (high[2] - low[2] <= PLANE_TOLERANCE * Math.hypot(high[0] - low[0], high[1] - low[1]))
    return 2;
  throw new FileFault(
    'mesh-file-unsupported',
    'it is a surface in space. A mesh must have solid elements, or lie in a plane ' +
      `z = constant. Mesh the volume, or draw the body in x and y. ${mend}`,
  );
}
