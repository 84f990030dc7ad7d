// The faces at which something changes: the boundary, interfaces, and inner faces with a condition.
import type { Model } from '../../discretisation/model';
import { patchSides, regionOf, type CellAddress, type Side } from '../../elements/sides';
import { NO_PATCH, vertexCount, type Mesh } from '../../mesh/mesh';
import { lawsOfRegions } from '../../results/zones';

export interface Facet extends Side {
  vertices: number[];
  /** The cell on the other side, if it is an inner face. */
  neighbour?: CellAddress;
}

export function facetsOf(model: Model, mesh: Mesh): Facet[] {
  const laws = lawsOfRegions(model);
  const lawOf = (cell: CellAddress): number => laws[regionOf(mesh, cell)];
  const byVertices = new Map<string, Facet>();
  const add = (side: Side): void => {
    const vertices = verticesOf(mesh, side);
    const key = vertices.toSorted((a, b) => a - b).join();
    const first = byVertices.get(key);
    if (!first) byVertices.set(key, { ...side, vertices });
    else if (first.block !== side.block || first.cell !== side.cell) first.neighbour = side;
  };
  const isMarked = betweenLaws(mesh, laws);
  for (const sides of patchSides(mesh).values()) sides.forEach(add);
  for (const { vertices } of byVertices.values())
    for (const vertex of vertices) isMarked[vertex] = 1;
  forEachFaceWithin(mesh, isMarked, add);

  const withCondition = new Set([
    ...model.supports.flatMap(({ place }) => ('patches' in place ? place.patches : [])),
    ...model.faces.flatMap(({ patches }) => patches),
  ]);
  return [...byVertices.values()].filter(({ neighbour, ...side }) =>
    neighbour
      ? lawOf(neighbour) !== lawOf(side) || withCondition.has(side.patch)
      : side.patch !== NO_PATCH,
  );
}

/** Marks the vertices that cells of two laws share. */
export function betweenLaws(mesh: Mesh, laws: Int32Array): Uint8Array {
  const isShared = new Uint8Array(vertexCount(mesh));
  if (laws.every((law) => law === laws[0])) return isShared;
  const lawAt = new Int32Array(isShared.length).fill(-1);
  for (const { shape, vertices, regions } of mesh.blocks) {
    vertices.forEach((vertex, index) => {
      const law = laws[regions[Math.floor(index / shape.corners.length)]];
      if (lawAt[vertex] !== -1 && lawAt[vertex] !== law) isShared[vertex] = 1;
      lawAt[vertex] = law;
    });
  }
  return isShared;
}

function verticesOf(mesh: Mesh, { block, cell, face }: Side): number[] {
  const { shape, vertices } = mesh.blocks[block];
  return shape.faces[face].map((corner) => vertices[cell * shape.corners.length + corner]);
}

/** The faces whose vertices are all marked, without their patches. */
function forEachFaceWithin(mesh: Mesh, isMarked: Uint8Array, visit: (side: Side) => void): void {
  mesh.blocks.forEach(({ shape, vertices, regions }, block) => {
    const corners = shape.corners.length;
    for (let cell = 0; cell < regions.length; cell++) {
      let marks = 0;
      for (let at = cell * corners; at < (cell + 1) * corners; at++)
        marks += isMarked[vertices[at]];
      if (marks < mesh.dimension) continue;
      shape.faces.forEach((ofFace, face) => {
        const isWithin = ofFace.every((corner) => isMarked[vertices[cell * corners + corner]]);
        if (isWithin) visit({ block, cell, face, patch: NO_PATCH });
      });
    }
  });
}
