import { DisjointSets } from '../../mesh/disjoint-sets';
import { FacePatches } from '../../mesh/face-patches';
import { FaceTable } from '../../mesh/faces';
import { type Mesh, NO_PATCH, noParents, vertexCount } from '../../mesh/mesh';
import { gatherRows } from '../../mesh/rows';
import {
  cellOfSlot,
  faceVertices,
  forEachPatchedFace,
  meanOf,
  positionOf,
} from '../selection/mesh-places';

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
  for (let slot = 0; slot < block.regions.length * shape.faces.length; slot++) {
    const face = shape.faces[slot % shape.faces.length];
    const first = cellOfSlot(block, slot) * corners;
    if (!face.some((corner) => isOnBoundary[vertices[first + corner]])) continue;
    const patch = patches.get(slot);
    if (patch !== NO_PATCH && isOuter(patch)) continue;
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

/**
 * Where the front of a slit turns a corner, a triangle may have all its vertices on the front, and
 * stay shut. Its longest edge crosses the slit, so it gets a new vertex that can be doubled.
 */
export function withSlitsOpen(mesh: Mesh, isOuter: (patch: number) => boolean): Mesh {
  const faces = new FaceTable(vertexCount(mesh));
  let opened = mesh;
  forEachPatchedFace(mesh, (block, slot, patch) => {
    const vertices = faceVertices(block, slot);
    const known = faces.count;
    if (!isOuter(patch) || faces.add(vertices, 0, [0, 1, 2]) === known) return;
    const edges = vertices.map((a, i) => [a, vertices[(i + 1) % 3]]);
    const lengthOf = (edge: number[]): number => {
      const [from, to] = edge.map((vertex) => positionOf(mesh, vertex));
      return Math.hypot(...from.map((value, axis) => to[axis] - value));
    };
    const [a, b] = edges.reduce((best, edge) => (lengthOf(edge) > lengthOf(best) ? edge : best));
    opened = withEdgeHalved(opened, a, b);
  });
  return opened === mesh ? mesh : separated(opened, isOuter);
}

function withEdgeHalved(mesh: Mesh, a: number, b: number): Mesh {
  const [block] = mesh.blocks;
  const middle = vertexCount(mesh);
  const around = [...block.regions.keys()].filter((cell) => {
    const own = block.vertices.subarray(4 * cell, 4 * cell + 4);
    return own.includes(a) && own.includes(b);
  });
  const rows = Int32Array.from([...block.regions.keys(), ...around]);
  const vertices = gatherRows(block.vertices, 4, rows);
  const patches = [...rows].flatMap((cell) => block.patches.ofCell(cell, 4));
  // A half has the new vertex in place of one end, and its new face is opposite the other.
  const halve = (cell: number, lost: number, kept: number): void => {
    patches[vertices.indexOf(kept, 4 * cell)] = NO_PATCH;
    vertices[vertices.indexOf(lost, 4 * cell)] = middle;
  };
  around.forEach((cell, i) => {
    halve(cell, a, b);
    halve(block.regions.length + i, b, a);
  });
  const point = meanOf([positionOf(mesh, a), positionOf(mesh, b)]);
  return {
    ...mesh,
    coordinates: Float64Array.from([...mesh.coordinates, ...point]),
    blocks: [
      {
        ...block,
        vertices,
        patches: FacePatches.of(patches),
        regions: gatherRows(block.regions, 1, rows),
      },
    ],
    parents: noParents(middle + 1),
  };
}
