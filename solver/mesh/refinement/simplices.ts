import { type CellShape, isSimplex, TETRAHEDRON, TRIANGLE } from '../cell-shapes';
import { PatchList } from '../face-patches';
import { IntList } from '../growth';
import { inheritSteps } from '../inheritance';
import { type Mesh, type Refinement, vertexCount } from '../mesh';

/** Along no edge or diagonal of a mesh that anyone would draw is this direction level. */
const UPHILL = [1, 0.7548776662466927, 0.5698402909980532];

/**
 * Splits all cells into triangles or tetrahedra, without new vertices. A cell becomes the cone from
 * its lowest corner over the faces that lack it, and a face is cut from its own lowest corner, so
 * both of its cells cut it alike. So do faces that are shifted copies of each other.
 */
export function splitIntoSimplices(mesh: Mesh): Refinement {
  const heights = vertexHeights(mesh);
  const vertices = new IntList();
  const regions = new IntList();
  const patches = new PatchList();
  const parentCells = new IntList();
  const simplex = mesh.dimension === 2 ? TRIANGLE : TETRAHEDRON;

  let parent = 0;
  for (const block of mesh.blocks) {
    const { shape } = block;
    const patterns = new Map<number, Piece[]>();
    const wholeCell = [...shape.corners.keys()];
    for (let cell = 0; cell < block.regions.length; cell++, parent++) {
      const first = cell * shape.corners.length;
      const lowestOf = (corners: number[]): number =>
        corners.reduce((best, corner) => {
          const a = block.vertices[first + corner];
          const b = block.vertices[first + best];
          return (heights[a] - heights[b] || a - b) < 0 ? corner : best;
        });
      const key = isSimplex(shape)
        ? 0
        : shape.faces.reduce((digits, face) => 8 * digits + lowestOf(face), lowestOf(wholeCell));
      let pieces = patterns.get(key);
      if (!pieces) {
        const cones = isSimplex(shape) ? [wholeCell] : cone(shape, lowestOf(wholeCell), lowestOf);
        pieces = cones.map((corners) => pieceOf(shape, simplex, corners));
        patterns.set(key, pieces);
      }
      const ofParent = block.patches.ofCell(cell, shape.faces.length);
      for (const { corners, parentFaces } of pieces) {
        for (const corner of corners) vertices.push(block.vertices[first + corner]);
        parentFaces.forEach((face, own) => {
          if (face >= 0) patches.add(regions.length * parentFaces.length + own, ofParent[face]);
        });
        regions.push(block.regions[cell]);
        parentCells.push(parent);
      }
    }
  }
  const block = {
    shape: simplex,
    vertices: vertices.toArray(),
    regions: regions.toArray(),
    patches: patches.toPatches(),
  };
  const split = { mesh: { ...mesh, blocks: [block] }, parentCells: parentCells.toArray() };
  inheritSteps(mesh.blocks, split.mesh, split.parentCells);
  return split;
}

interface Piece {
  corners: number[];
  /** For each face, the face of the cell that it lies in, or -1. */
  parentFaces: number[];
}

function vertexHeights(mesh: Mesh): Float64Array {
  const { dimension, coordinates } = mesh;
  const heights = new Float64Array(vertexCount(mesh));
  for (let slot = 0; slot < coordinates.length; slot++) {
    heights[Math.floor(slot / dimension)] += UPHILL[slot % dimension] * coordinates[slot];
  }
  return heights;
}

function cone(shape: CellShape, apex: number, lowestOf: (face: number[]) => number): number[][] {
  return shape.faces
    .filter((face) => !face.includes(apex))
    .flatMap((face) => {
      if (face.length < 4) return [[apex, ...face]];
      const lowest = face.indexOf(lowestOf(face));
      const [a, b, c, d] = face.map((_, i) => face[(lowest + i) % 4]);
      return [
        [apex, a, b, c],
        [apex, a, c, d],
      ];
    });
}

function pieceOf(shape: CellShape, simplex: CellShape, corners: number[]): Piece {
  const parentFaces = simplex.faces.map((side) =>
    shape.faces.findIndex((face) => side.every((corner) => face.includes(corners[corner]))),
  );
  return { corners, parentFaces };
}
