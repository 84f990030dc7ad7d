// A tetrahedron whose edges all lie on the boundary has no free node of order 2 once the boundary
// is held, and nothing then determines the pressure in its tip. No refinement removes such a tip.
import { TETRAHEDRON } from '../cell-shapes';
import { FacePatches } from '../face-patches';
import { cellNeighbours, NO_NEIGHBOUR } from '../faces';
import { NO_PATCH, vertexCount, type CellBlock, type Mesh } from '../mesh';

/** Cuts each such tetrahedron into four at its centre. Vertices keep their numbers. */
export function withInnerEdges(mesh: Mesh): Mesh {
  const index = mesh.blocks.findIndex(({ shape }) => shape === TETRAHEDRON);
  if (index < 0) return mesh;
  const block = mesh.blocks[index];
  const cells = cellsWithoutInnerEdge(mesh, index);
  if (cells.length === 0) return mesh;

  const cornersOf = (cell: number): number[] => [
    ...block.vertices.subarray(4 * cell, 4 * cell + 4),
  ];
  const centres = cells.flatMap((cell) =>
    [0, 1, 2].map((axis) =>
      cornersOf(cell).reduce((sum, vertex) => sum + mesh.coordinates[3 * vertex + axis] / 4, 0),
    ),
  );
  const { start, vertices: parents } = mesh.parents;
  return {
    ...mesh,
    coordinates: Float64Array.from([...mesh.coordinates, ...centres]),
    blocks: mesh.blocks.with(index, cutAtCentres(block, cells, vertexCount(mesh))),
    parents: {
      ...mesh.parents,
      start: Int32Array.from([...start, ...cells.map((_, at) => parents.length + 4 * (at + 1))]),
      vertices: Int32Array.from([...parents, ...cells.flatMap(cornersOf)]),
    },
  };
}

function cellsWithoutInnerEdge(mesh: Mesh, index: number): number[] {
  const count = vertexCount(mesh);
  const keyOf = (a: number, b: number): number => Math.min(a, b) * count + Math.max(a, b);
  const outerEdges = new Set<number>();
  cellNeighbours(mesh).forEach((neighbours, block) => {
    const { shape, vertices } = mesh.blocks[block];
    neighbours.forEach((neighbour, slot) => {
      if (neighbour !== NO_NEIGHBOUR) return;
      const first = Math.floor(slot / shape.faces.length) * shape.corners.length;
      const corners = shape.faces[slot % shape.faces.length].map(
        (corner) => vertices[first + corner],
      );
      corners.forEach((vertex, at) =>
        outerEdges.add(keyOf(vertex, corners[(at + 1) % corners.length])),
      );
    });
  });
  const { vertices, regions } = mesh.blocks[index];
  return [...regions.keys()].filter((cell) =>
    TETRAHEDRON.edges.every(([a, b]) =>
      outerEdges.has(keyOf(vertices[4 * cell + a], vertices[4 * cell + b])),
    ),
  );
}

/** Child i has the centre in place of corner i, and so keeps face i. */
function cutAtCentres(block: CellBlock, cells: number[], firstCentre: number): CellBlock {
  const centres = new Map(cells.map((cell, at) => [cell, firstCentre + at]));
  const [vertices, patches, regions]: number[][] = [[], [], []];
  block.regions.forEach((region, cell) => {
    const corners = [...block.vertices.subarray(4 * cell, 4 * cell + 4)];
    const sides = block.patches.ofCell(cell, 4);
    const centre = centres.get(cell);
    for (let child = 0; child < (centre === undefined ? 1 : 4); child++) {
      vertices.push(...(centre === undefined ? corners : corners.with(child, centre)));
      patches.push(
        ...sides.map((patch, face) => (centre === undefined || face === child ? patch : NO_PATCH)),
      );
      regions.push(region);
    }
  });
  return {
    shape: TETRAHEDRON,
    vertices: Int32Array.from(vertices),
    patches: FacePatches.of(patches),
    regions: Int32Array.from(regions),
  };
}
