// Numbers the faces of a mesh and the points on them, alike from both sides.
import type { CellGroup } from '../../discretisation/integration/cell-groups';
import type { Discretisation } from '../../discretisation/discretisation';
import { lagrangeElement, tabulate } from '../../elements/lagrange';
import { periodicVertices } from '../../elements/periodic';
import { sidesOf } from '../../elements/sides';
import { meshFaces } from '../../mesh/faces';
import { sideRule } from './programs';

type SideKind = Omit<CellGroup, 'cells'> & { face: number };

export class FacePoints {
  readonly faceCount: number;
  /** For each block, laid out as its `patches`. A periodic face has the number of its image. */
  readonly faces: Int32Array[];
  /** For each block, the vertices of the images of its periodic sides. */
  private readonly images: Map<number, number[]>[];

  constructor(private readonly discretisation: Discretisation) {
    const { model, space } = discretisation;
    const { table, ofCells } = meshFaces(space.mesh);
    this.faceCount = table.count;
    this.faces = ofCells;
    this.images = ofCells.map(() => new Map<number, number[]>());
    for (const tie of model.ties) {
      const imageOf = new Map(periodicVertices(space, tie));
      for (const { block, cell, face } of sidesOf(space.mesh, tie.patches)) {
        const { shape, vertices } = space.mesh.blocks[block];
        const image = shape.faces[face].map(
          (corner) => imageOf.get(vertices[cell * shape.corners.length + corner]) ?? -1,
        );
        const number = image.includes(-1) ? -1 : table.find(image, 0, [...image.keys()]);
        if (number < 0) continue;
        ofCells[block][cell * shape.faces.length + face] = number;
        this.images[block].set(cell * shape.faces.length + face, image);
      }
    }
  }

  /** A function that gives, for a cell, the place on the face of each point of `sideRule`. */
  placesOn(kind: SideKind): (cell: number) => number[] {
    const { shape, vertices } = this.discretisation.space.mesh.blocks[kind.block];
    const corners = shape.faces[kind.face];
    const images = this.images[kind.block];
    const own = corners.map(() => 0);
    const byOrientation: number[][] = [];
    return (cell) => {
      const first = cell * shape.corners.length;
      for (let at = 0; at < own.length; at++) own[at] = vertices[first + corners[at]];
      const face = (images.size > 0 && images.get(cell * shape.faces.length + kind.face)) || own;
      return (byOrientation[orientationOf(face)] ??= placesFor(kind, face));
    };
  }
}

/** One bit for each pair of vertices, which says which has the lower number. */
function orientationOf(vertices: number[]): number {
  let bits = 0;
  for (let a = 1; a < vertices.length; a++) {
    for (let b = 0; b < a; b++) bits = 2 * bits + Number(vertices[a] < vertices[b]);
  }
  return bits;
}

/** Sorts the points by an uneven blend of their nearness to the vertices, lowest number first. */
function placesFor(kind: SideKind, vertices: number[]): number[] {
  const { shape } = kind.element;
  const ranks = vertices.map((vertex) => vertices.filter((other) => other < vertex).length);
  const keys = tabulate(lagrangeElement(shape, 1), sideRule(kind).points).map((basis) =>
    shape.faces[kind.face].reduce(
      (key, corner, at) => key + basis[shape.dimension][corner] * Math.log(ranks[at] + Math.PI),
      0,
    ),
  );
  return keys.map((key) => keys.filter((other) => other < key).length);
}
