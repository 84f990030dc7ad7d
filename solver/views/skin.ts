// The parts of a mesh that can be seen, and the lines that show its form.
import { cross, dot, minus, normalised } from '../drawing/space';
import { cellNumber } from '../elements/sides';
import { EdgeTable } from '../mesh/edges';
import { cellNeighbours, NO_NEIGHBOUR } from '../mesh/faces';
import { cellCount, NO_PATCH, vertexCount, type Mesh } from '../mesh/mesh';
import type { Body } from '../meshing/body';
import type { Vector } from '../problem/views';
import { Batches, patchOf, positionOf, verticesOf, wholeCells, type Batch } from './pieces';

export interface Skin {
  mesh: Mesh;
  /** The cells of a plane body. Of a solid, the outer faces and the inner ones that text can name. */
  facets: Batch[];
  /** Edges: boundaries, creases, and borders between materials or conditions. */
  outline: Batch[];
  /** In the plane, the edges that a selection takes. */
  selectedEdges: Batch[];
  /** For each block and cell, a bit for each face that is outer or borders another material. */
  borders: Uint8Array[];
  /** The same for faces that are drawn with this cell and not with its neighbour. */
  ownFaces: Uint8Array[];
}

const DEGREE = Math.PI / 180;

/** Whether directions differ by more than the flat pieces of one smooth surface or curve do. */
export function isSharp(a: Vector, b: Vector, isCurved: boolean): boolean {
  return dot(a, b) < Math.cos((isCurved ? 55 : 35) * DEGREE);
}

export function skinOf(mesh: Mesh, body: Body): Skin {
  const selected = new Set(body.selected.flatMap(({ patches }) => patches));
  const regionOfCell = regionsOfCells(mesh);
  const [outer, inner, interfaces, selectedFaces] = [0, 1, 2, 3].map(() => new Batches());

  const ownFaces = mesh.blocks.map(({ regions }) => new Uint8Array(regions.length));
  const borders = cellNeighbours(mesh).map((neighbours, block) => {
    const firstCell = cellNumber(mesh, { block, cell: 0 });
    const { shape, regions, patches } = mesh.blocks[block];
    const bits = new Uint8Array(regions.length);
    for (let slot = 0; slot < neighbours.length; slot++) {
      const [cell, neighbour] = [Math.floor(slot / shape.faces.length), neighbours[slot]];
      const face = slot - cell * shape.faces.length;
      if (neighbour < firstCell + cell) ownFaces[block][cell] |= 1 << face;
      const isOuter = neighbour === NO_NEIGHBOUR;
      const isSameRegion = !isOuter && regionOfCell[neighbour] === regions[cell];
      if (isSameRegion && patches.get(slot) === NO_PATCH) continue;

      const isSelected = selected.has(patches.get(slot));
      const own = body.regionMaterials[regions[cell]];
      const other = isOuter ? own : body.regionMaterials[regionOfCell[neighbour]];
      if (isOuter || own !== other) bits[cell] |= 1 << face;
      if (isOuter) outer.add(mesh, block, cell, face);
      else if (isSelected || !isSameRegion) inner.add(mesh, block, cell, face);
      if (own > other) interfaces.add(mesh, block, cell, face);
      if (isSelected) selectedFaces.add(mesh, block, cell, face);
    }
    return bits;
  });

  const isPlane = mesh.dimension === 2;
  return {
    mesh,
    facets: isPlane ? wholeCells(mesh) : [...outer.list, ...inner.list],
    outline: isPlane ? [...outer.list, ...interfaces.list] : creases(mesh, body, outer.list),
    selectedEdges: isPlane ? selectedFaces.list : [],
    borders,
    ownFaces,
  };
}

function regionsOfCells(mesh: Mesh): Int32Array {
  const all = new Int32Array(cellCount(mesh));
  mesh.blocks.forEach(({ regions }, block) =>
    all.set(regions, cellNumber(mesh, { block, cell: 0 })),
  );
  return all;
}

interface Facet {
  normal: Vector;
  patch: number;
  material: number;
}

function creases(mesh: Mesh, body: Body, outer: Batch[]): Batch[] {
  const isCrease = creaseTest(mesh, body);
  const edges = new EdgeTable(vertexCount(mesh));
  const firstFacets: Facet[] = [];
  const found = new Batches();
  for (const batch of outer) {
    const { block, face = 0 } = batch;
    for (const cell of batch.cells) {
      const vertices = verticesOf(mesh, batch, cell);
      const [a, b, c, d = a] = vertices.map((vertex) => positionOf(mesh, vertex));
      const facet = {
        normal: normalised(cross(minus(c, a), minus(d, b))),
        patch: patchOf(mesh, batch, cell),
        material: body.regionMaterials[mesh.blocks[block].regions[cell]],
      };
      vertices.forEach((vertex, side) => {
        const edge = edges.add(vertex, vertices[(side + 1) % vertices.length]);
        const first = (firstFacets[edge] ??= facet);
        if (first !== facet && isCrease(first, facet)) found.add(mesh, block, cell, face, side);
      });
    }
  }
  return found.list;
}

function creaseTest({ geometry }: Mesh, body: Body): (a: Facet, b: Facet) => boolean {
  const selections = body.selected.map(({ patches }) => new Set(patches));
  return (a, b) => {
    if (a.patch === b.patch) return isSharp(a.normal, b.normal, geometry.isCurved(a.patch));
    return (
      a.material !== b.material ||
      selections.some((patches) => patches.has(a.patch) !== patches.has(b.patch)) ||
      isSharp(a.normal, b.normal, geometry.isCurved(a.patch) && geometry.isCurved(b.patch))
    );
  };
}
