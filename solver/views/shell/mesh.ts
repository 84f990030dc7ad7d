// A shell's grid as quadrilaterals in space, and the lines that show its form.
import { QUADRILATERAL } from '../../mesh/cell-shapes';
import { FacePatches } from '../../mesh/face-patches';
import { FLAT_GEOMETRY, noParents, type Mesh } from '../../mesh/mesh';
import { NO_CELL } from '../../shells/surface/grid';
import type { ShellSpace } from '../../shells/assembly/space';
import { Batches, wholeCells } from '../pieces';
import type { Skin } from '../skin';

const meshes = new WeakMap<ShellSpace, Mesh>();
const spaces = new WeakMap<Mesh, ShellSpace>();

/** For pictures only. Its cells, vertices and tags are numbered as the grid's are. */
export function meshOf(space: ShellSpace): Mesh {
  const known = meshes.get(space);
  if (known) return known;
  const { grid, model, tags } = space;
  const positions = grid.corners.flatMap((_, vertex) =>
    model.surface.positionAt(grid.pointAt(grid.siteOfVertex(vertex))),
  );
  const mesh: Mesh = {
    dimension: 3,
    coordinates: Float64Array.from(positions),
    blocks: [
      {
        shape: QUADRILATERAL,
        vertices: grid.vertices,
        regions: tags.regions,
        patches: FacePatches.of(tags.patches),
      },
    ],
    parents: noParents(grid.vertexCount),
    geometry: { ...FLAT_GEOMETRY, isCurved: () => true },
  };
  meshes.set(space, mesh);
  spaces.set(mesh, space);
  return mesh;
}

/** Of a mesh that `meshOf` has made. A seam is no part of the outline. */
export function shellSkinOf(mesh: Mesh): Skin {
  const space = spaces.get(mesh) as ShellSpace;
  const selected = new Set(space.model.layout.selected.flatMap(({ patches }) => patches));
  const [outline, selectedEdges] = [new Batches(), new Batches()];
  space.grid.neighbours.forEach((beyond, side) => {
    const [cell, face] = [side >> 2, side & 3];
    const isBorder = beyond === NO_CELL || space.materialOf(cell) > space.materialOf(beyond);
    if (isBorder) outline.add(mesh, 0, cell, face);
    if (selected.has(space.tags.patches[side])) selectedEdges.add(mesh, 0, cell, face);
  });
  return {
    mesh,
    facets: wholeCells(mesh),
    outline: outline.list,
    selectedEdges: selectedEdges.list,
    borders: [],
    ownFaces: [],
  };
}
