import { DisjointSets } from '../../mesh/disjoint-sets';
import { FaceTable } from '../../mesh/faces';
import { type Mesh, NO_PATCH, noParents, vertexCount } from '../../mesh/mesh';
import { cellOfSlot, faceVertices, forEachPatchedFace } from '../selection/mesh-places';

/**
 * Gives each group of cells around a vertex that hang together by faces a vertex of its own. That
 * opens slits, and parts what touches only in a point or along an edge. The mesh has one block.
 */
export function separated(mesh: Mesh, isOuter: (patch: number) => boolean): Mesh {
  const [block] = mesh.blocks;
  const { shape, vertices, patches } = block;
  const corners = shape.corners.length;
  const isOnBoundary = new Uint8Array(vertexCount(mesh));
  forEachPatchedFace(mesh, (_, slot, patch) => {
    if (isOuter(patch)) for (const vertex of faceVertices(block, slot)) isOnBoundary[vertex] = 1;
  });

  // The members of these sets are places in `vertices`.
  const fans = new DisjointSets(vertices.length);
  const faces = new FaceTable(isOnBoundary.length);
  const firstCells: number[] = [];
  for (let slot = 0; slot < patches.length; slot++) {
    const face = shape.faces[slot % shape.faces.length];
    const first = cellOfSlot(block, slot) * corners;
    if (!face.some((corner) => isOnBoundary[vertices[first + corner]])) continue;
    if (patches[slot] !== NO_PATCH && isOuter(patches[slot])) continue;
    const other = (firstCells[faces.add(vertices, first, face)] ??= first);
    for (const corner of face)
      fans.join(first + corner, vertices.indexOf(vertices[first + corner], other));
  }

  const { dimension } = mesh;
  const copies: number[] = [];
  const isClaimed = new Uint8Array(isOnBoundary.length);
  const renumbered = vertices.slice();
  vertices.forEach((vertex, slot) => {
    if (!isOnBoundary[vertex]) return;
    const root = fans.find(slot);
    if (root < slot) renumbered[slot] = renumbered[root];
    else if (isClaimed[vertex]) renumbered[slot] = isOnBoundary.length + copies.push(vertex) - 1;
    isClaimed[vertex] = 1;
  });
  const coordinates = new Float64Array(mesh.coordinates.length + dimension * copies.length);
  coordinates.set(mesh.coordinates);
  copies.forEach((vertex, copy) =>
    coordinates.copyWithin(
      (isOnBoundary.length + copy) * dimension,
      vertex * dimension,
      (vertex + 1) * dimension,
    ),
  );
  const parents = noParents(coordinates.length / dimension);
  return { ...mesh, coordinates, parents, blocks: [{ ...block, vertices: renumbered }] };
}

/** The vertices of a face of a slit that could not open, because all of them are on its front. */
export function closedSlitFace(
  mesh: Mesh,
  isOuter: (patch: number) => boolean,
): number[] | undefined {
  const faces = new FaceTable(vertexCount(mesh));
  let closed: number[] | undefined;
  forEachPatchedFace(mesh, (block, slot, patch) => {
    if (!isOuter(patch)) return;
    const vertices = faceVertices(block, slot);
    const known = faces.count;
    if (faces.add(vertices, 0, [...vertices.keys()]) < known) closed = vertices;
  });
  return closed;
}
