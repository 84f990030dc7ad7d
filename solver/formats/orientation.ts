// Turns the elements of a file the right way out, and refuses those that have none.
import type { CellShape, ShapeName } from '../mesh/cell-shapes';
import { cornerFrames, frameVolume } from '../mesh/measures';
import { digitRows } from './element-types';
import { FileFault } from './faults';
import type { Listing } from './listing';

/** An order of the corners that turns a cell inside out. Each is its own inverse. */
export const MIRRORS: Record<ShapeName, number[]> = {
  segment: digitRows('10')[0],
  triangle: digitRows('021')[0],
  quadrilateral: digitRows('0321')[0],
  tetrahedron: digitRows('0213')[0],
  hexahedron: digitRows('03214765')[0],
  prism: digitRows('021354')[0],
};

/** Relative to a cell's extent, the thickness that rounding alone can give to a flat cell. */
const FLAT_TOLERANCE = 1e-13;

/** The corners of elements of one shape, each in a positive order. Notes which had to be mirrored. */
export function orientedCorners(
  listing: Listing,
  elements: Int32Array,
  shape: CellShape,
  coordinates: Float64Array,
  isMirrored: Uint8Array,
): Int32Array {
  const mirror = MIRRORS[shape.name];
  const frames = cornerFrames(shape);
  const corners = new Int32Array(elements.length * mirror.length);
  for (let cell = 0, slot = 0; cell < elements.length; cell++) {
    const element = elements[cell];
    const isTurned = isInsideOut(listing, element, shape, frames, coordinates);
    if (isTurned) isMirrored[element] = 1;
    for (let corner = 0; corner < mirror.length; corner++) {
      corners[slot++] = listing.node(element, isTurned ? mirror[corner] : corner);
    }
  }
  return corners;
}

/** Throws if the element is flat, or partly inside out. */
function isInsideOut(
  listing: Listing,
  element: number,
  shape: CellShape,
  frames: number[][],
  coordinates: Float64Array,
): boolean {
  const { dimension } = shape;
  const nodes = listing.nodes.values;
  const start = listing.starts.values[element];
  const end = start + shape.corners.length;

  let extent = 0;
  for (let slot = start + 1; slot < end; slot++) {
    for (let earlier = start; earlier < slot; earlier++) {
      if (nodes[earlier] !== nodes[slot]) continue;
      throw invalidCell(
        listing,
        element,
        'has the same node twice. Export collapsed cells as the shapes they really are.',
      );
    }
    for (let axis = 0; axis < dimension; axis++) {
      const origin = coordinates[nodes[start] * dimension + axis];
      extent = Math.max(extent, Math.abs(coordinates[nodes[slot] * dimension + axis] - origin));
    }
  }
  let least = Infinity;
  let most = -Infinity;
  for (let at = 0; at < frames.length; at++) {
    const jacobian = frameVolume(coordinates, nodes, start, frames[at]);
    least = Math.min(least, jacobian);
    most = Math.max(most, jacobian);
  }
  const noise = FLAT_TOLERANCE * extent * extent * (dimension === 3 ? extent : 1);
  if (least < -noise && most > noise) {
    throw invalidCell(
      listing,
      element,
      'is inverted at a corner: it is twisted or not convex. Mesh that place again.',
    );
  }
  if (!(least < -noise || most > noise)) {
    throw invalidCell(
      listing,
      element,
      `is flat: it has no ${dimension === 2 ? 'area' : 'volume'}. Mesh that place again.`,
    );
  }
  return least < -noise;
}

function invalidCell({ labels }: Listing, element: number, cause: string): FileFault {
  return new FileFault('invalid-cell', `element ${labels[element]} ${cause}`);
}
