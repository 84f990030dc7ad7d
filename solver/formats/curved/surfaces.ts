// The curves and surfaces that the faces of a second-order mesh lie on.
import { cross, dot, minus, toVector } from '../../drawing/space';
import { DisjointSets } from '../../mesh/disjoint-sets';
import { EdgeTable } from '../../mesh/edges';
import { vertexCount } from '../../mesh/mesh';
import { addTo } from '../../problem/lists';
import type { Vector } from '../../problem/views';
import { type ListedCells, middleNode } from '../cells';
import { cellOfSide, faceOfSide, type Sides } from '../sides';
import { PieceTree } from './piece-tree';
import { Arc, combine, type Piece, Sheet } from './quadratic';

/** Relative to an edge, the bulge that the few digits of some files can give to a straight one. */
const STRAIGHT = 1e-6;
/** Faces that meet at a larger angle belong to different surfaces. */
const SMOOTH_COSINE = Math.cos(Math.PI / 9);

/** One side of a face that has patches. Only faces of the same kind can share a surface. */
export interface KindOfSide {
  side: number;
  kind: string;
}

interface Face {
  kind: string;
  piece: Arc | Sheet;
  isFlat: boolean;
}

/** Where faces meet: an edge in a solid, a vertex in the plane. */
interface Ridge {
  /** In a solid, and whether it is bent. */
  arc?: Arc;
  isBent: boolean;
  /** Each face with the place of the ridge in it. */
  faces: { face: number; place: number }[];
}

/** A surface is a smooth run of curved faces, or all the flat faces of one kind. */
export class Surfaces {
  readonly ofFaces: number[];
  private readonly faces: Face[] = [];
  private readonly ridges: Ridge[] = [];
  private readonly curved = new Set<number>();
  private readonly members = new Map<number, Piece[]>();
  /** For each surface the edges where it meets others. */
  private readonly seams = new Map<number, { arc: Arc; surfaces: number[] }[]>();
  private readonly trees = new Map<string, PieceTree>();

  constructor(cells: ListedCells, sides: Sides, marked: KindOfSide[]) {
    const ridgeTable = new EdgeTable(vertexCount(cells.mesh));
    for (const { side, kind } of marked) this.addFace(cells, sides, side, kind, ridgeTable);
    this.ofFaces = this.joinFaces();
    this.faces.forEach(({ piece, isFlat }, face) => {
      if (isFlat) return;
      this.curved.add(this.ofFaces[face]);
      addTo(this.members, this.ofFaces[face], piece);
    });
    for (const ridge of this.ridges) this.addSeam(ridge);
  }

  isCurved(surface: number): boolean {
    return this.curved.has(surface);
  }

  /** Moves a point onto one surface, or onto the seam of several. */
  project(surfaces: number[], point: Float64Array): void {
    const key = surfaces.join();
    let tree = this.trees.get(key);
    if (!tree) {
      const seam = (this.seams.get(surfaces[0]) ?? [])
        .filter((edge) => surfaces.every((surface) => edge.surfaces.includes(surface)))
        .map(({ arc }) => arc);
      tree = new PieceTree(surfaces.length > 1 ? seam : (this.members.get(surfaces[0]) ?? []));
      this.trees.set(key, tree);
    }
    const nearest = tree.nearest(toVector(point));
    point.set(nearest.slice(0, point.length));
  }

  private addFace(
    cells: ListedCells,
    sides: Sides,
    side: number,
    kind: string,
    ridgeTable: EdgeTable,
  ): void {
    const { dimension, coordinates } = cells.mesh;
    const corners = sides.locate(side).block.shape.faces[faceOfSide(side)];
    const vertices = sides.vertices(side);
    const points = vertices.map((vertex) => vectorAt(coordinates, dimension * vertex, dimension));
    const middleOf = (some: number[]): Vector | undefined => {
      const node = middleNode(cells, cellOfSide(side), some);
      return node < 0 ? undefined : vectorAt(cells.listing.coordinates, 3 * node, dimension);
    };
    const edges = (dimension === 2 ? [0] : [...corners.keys()]).map((i) => {
      const next = (i + 1) % corners.length;
      return edgeThrough(points[i], middleOf([corners[i], corners[next]]), points[next]);
    });

    const face = this.faces.length;
    vertices.forEach((vertex, place) => {
      const next = dimension === 2 ? vertex : vertices[(place + 1) % vertices.length];
      const ridge = ridgeTable.add(vertex, next);
      this.ridges[ridge] ??= { isBent: false, ...(dimension === 3 && edges[place]), faces: [] };
      this.ridges[ridge].faces.push({ face, place });
    });
    if (dimension === 2) {
      this.faces.push({ kind, piece: edges[0].arc, isFlat: !edges[0].isBent });
      return;
    }
    const arcs = edges.map(({ arc }) => arc);
    const piece = new Sheet(arcs, corners.length === 4 ? middleOf(corners) : undefined);
    // A warped face with straight edges needs no more than its corners either.
    const isFlat = edges.every(({ isBent }) => !isBent) || isPlanar(piece.hull(), points);
    this.faces.push({ kind, piece, isFlat });
  }

  /** A surface is numbered as one of its faces. */
  private joinFaces(): number[] {
    const sets = new DisjointSets(this.faces.length);
    const flatOfKind = new Map<string, number>();
    this.faces.forEach(({ kind, isFlat }, face) => {
      if (!isFlat) return;
      sets.join(face, flatOfKind.get(kind) ?? face);
      flatOfKind.set(kind, face);
    });
    for (const { faces } of this.ridges) {
      if (faces.length !== 2) continue;
      const [a, b] = faces.map(({ face }) => this.faces[face]);
      if (a.isFlat || b.isFlat || a.kind !== b.kind) continue;
      const [p, q] = [direction(a.piece, faces[0].place), direction(b.piece, faces[1].place)];
      if (Math.abs(dot(p, q)) < SMOOTH_COSINE * Math.hypot(...p) * Math.hypot(...q)) continue;
      sets.join(faces[0].face, faces[1].face);
    }
    return this.faces.map((_, face) => sets.find(face));
  }

  private addSeam({ arc, isBent, faces }: Ridge): void {
    const surfaces = [...new Set(faces.map(({ face }) => this.ofFaces[face]))];
    if (!arc || surfaces.length < 2) return;
    // A bent line between flat surfaces, such as the rim of a round load, needs one to be curved.
    if (isBent && !surfaces.some((surface) => this.curved.has(surface))) {
      this.curved.add(surfaces[0]);
    }
    for (const surface of surfaces) addTo(this.seams, surface, { arc, surfaces });
  }
}

function vectorAt(coordinates: Float64Array, slot: number, dimension: number): Vector {
  return [coordinates[slot], coordinates[slot + 1], dimension === 3 ? coordinates[slot + 2] : 0];
}

/** A middle node that is only shifted along its edge, as at a crack tip, leaves it straight. */
function edgeThrough(
  from: Vector,
  middle: Vector | undefined,
  to: Vector,
): { arc: Arc; isBent: boolean } {
  const chord = minus(to, from);
  const bulge = middle ? Math.hypot(...cross(minus(middle, from), chord)) / dot(chord, chord) : 0;
  if (middle && bulge > STRAIGHT) return { arc: new Arc(from, middle, to), isBent: true };
  return { arc: new Arc(from, combine([0.5, 0.5], [from, to]), to), isBent: false };
}

function isPlanar(hull: Vector[], [a, b, c]: Vector[]): boolean {
  const normal = cross(minus(b, a), minus(c, a));
  const limit = STRAIGHT * Math.hypot(...normal) * Math.hypot(...minus(b, a));
  return hull.every((point) => Math.abs(dot(minus(point, a), normal)) <= limit);
}

/** The tangent at an end of a curve, or the normal at an edge of a face. */
function direction(piece: Arc | Sheet, place: number): Vector {
  return piece instanceof Arc ? piece.tangent(place) : piece.normalAtEdge(place);
}
