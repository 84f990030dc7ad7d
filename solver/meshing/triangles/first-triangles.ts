// The constrained Delaunay triangulation of an outline. Every decision is an exact predicate.
import { boxOfCoordinates, grown, sizeOf } from '../../geometry/box';
import { between } from '../../geometry/vector';
import { type Outline, OUTSIDE, type Piece } from './outline';
import { next, NONE, previous, triangleOf, Triangulation } from './triangulation';
import { Unmeshable } from './unmeshable';

const UNKNOWN = -2;

/** Triangulates the vertices within a wide frame, makes the pieces edges, and fills in the zones. */
export function firstTriangles(outline: Outline): Triangulation {
  const count = outline.vertexCount;
  const triangles = frameAround(outline);
  const stars = new Stars(triangles);
  // From coarse to fine along the lines: in their plain order each vertex would flip many edges.
  let last = 0;
  for (const vertex of coarseToFine(count)) {
    last = triangles.walk(last, outline.at(vertex)).triangle;
    triangles.insert(last, vertex);
  }

  const pieces = outline.livePieces;
  for (const piece of pieces) {
    const edge = recover(piece, triangles, stars);
    if (triangles.pieces[edge] !== NONE) throw unmeshableAt(outline, piece);
    triangles.setPiece(edge, piece.index);
  }
  triangles.onChange = undefined;
  triangles.legaliseAll();
  fillZones(triangles, pieces);
  return triangles;
}

function frameAround(outline: Outline): Triangulation {
  const box = boxOfCoordinates(outline.coordinates.subarray(0, 2 * outline.vertexCount), 2);
  const { low, high } = grown(box, 2 * sizeOf(box));
  const a = outline.addVertex([low[0], low[1]]);
  const b = outline.addVertex([high[0], low[1]]);
  const c = outline.addVertex([high[0], high[1]]);
  const d = outline.addVertex([low[0], high[1]]);
  const twins = Int32Array.of(NONE, NONE, 3, 2, NONE, NONE);
  return new Triangulation(outline, Int32Array.of(a, b, c, a, c, d), twins);
}

function coarseToFine(count: number): number[] {
  const order = [0];
  for (let stride = 2 ** Math.floor(Math.log2(count)); stride >= 1; stride /= 2) {
    for (let vertex = stride; vertex < count; vertex += 2 * stride) order.push(vertex);
  }
  return order;
}

/** Keeps track of the half-edges that leave each vertex within the frame. */
class Stars {
  private readonly first: Int32Array;

  constructor(private readonly triangles: Triangulation) {
    this.first = new Int32Array(triangles.outline.vertexCount);
    triangles.onChange = (triangle) => {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        this.first[triangles.origins[edge]] = edge;
      }
    };
  }

  find(vertex: number, isSought: (edge: number) => boolean): number {
    let edge = this.first[vertex];
    do {
      if (isSought(edge)) return edge;
      edge = this.triangles.twins[previous(edge)];
    } while (edge !== this.first[vertex]);
    return NONE;
  }

  /** The frame's vertices come last, so the search goes round the other end. */
  joining(a: number, b: number): number {
    const { origins } = this.triangles;
    return this.find(Math.min(a, b), (edge) => origins[next(edge)] === Math.max(a, b));
  }
}

/** Sloan's method: flips the edges that cross the piece, in turn, as they come to allow it. */
function recover(piece: Piece, triangles: Triangulation, stars: Stars): number {
  const { outline, origins, twins } = triangles;
  const known = stars.joining(piece.start, piece.end);
  if (known !== NONE) return known;
  const parts = (a: number, b: number, c: number, d: number): boolean =>
    Math.sign(triangles.turn(a, b, c)) * Math.sign(triangles.turn(a, b, d)) < 0;

  const crossing = edgesAcross(piece, triangles, stars);
  for (let waited = 0, head = 0; head < crossing.length; head++) {
    const [a, b] = crossing[head];
    const edge = stars.joining(a, b);
    const [c, d] = [triangles.apex(edge), triangles.apex(twins[edge])];
    if (parts(c, d, origins[edge], origins[next(edge)])) {
      triangles.flip(edge, twins[edge]);
      if (parts(piece.start, piece.end, c, d)) crossing.push([c, d]);
      waited = 0;
    } else {
      crossing.push([a, b]);
      if (++waited > crossing.length - head) throw unmeshableAt(outline, piece);
    }
  }
  return stars.joining(piece.start, piece.end);
}

/** As pairs of vertices. Throws if the piece meets a vertex or another piece. */
function edgesAcross(piece: Piece, triangles: Triangulation, stars: Stars): [number, number][] {
  const { outline, origins, twins } = triangles;
  const sideOf = (vertex: number): number => triangles.turn(piece.start, piece.end, vertex);
  const spoke = stars.find(
    piece.start,
    (edge) => sideOf(origins[next(edge)]) < 0 && sideOf(triangles.apex(edge)) > 0,
  );
  if (spoke === NONE) throw unmeshableAt(outline, piece);
  const crossing: [number, number][] = [];
  for (let edge = next(spoke); ;) {
    crossing.push([origins[edge], origins[next(edge)]]);
    const ahead = triangles.apex(twins[edge]);
    const isBlocked = triangles.pieces[edge] !== NONE;
    if (!isBlocked && ahead === piece.end) return crossing;
    if (isBlocked || sideOf(ahead) === 0) throw unmeshableAt(outline, piece);
    edge = sideOf(ahead) > 0 ? next(twins[edge]) : previous(twins[edge]);
  }
}

function unmeshableAt(outline: Outline, { start, end }: Piece): Unmeshable {
  return new Unmeshable(between(outline.at(start), outline.at(end), 0.5));
}

/** All the pieces around a part must agree on its zone, which checks the whole arrangement. */
function fillZones(triangles: Triangulation, pieces: Piece[]): void {
  const { zones, twins } = triangles;
  const flood = (seed: number, zone: number): void => {
    const front = [seed];
    for (let triangle = front.pop(); triangle !== undefined; triangle = front.pop()) {
      if (zones[triangle] !== UNKNOWN) continue;
      zones[triangle] = zone;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const isOpen = twins[edge] !== NONE && triangles.pieces[edge] === NONE;
        if (isOpen) front.push(triangleOf(twins[edge]));
      }
    }
  };
  zones.fill(UNKNOWN);
  flood(triangleOf(twins.indexOf(NONE)), OUTSIDE);
  for (const piece of pieces) {
    triangles.sidesOf(piece).forEach((edge, side) => {
      const zone = piece.line.zones[side];
      flood(triangleOf(edge), zone);
      if (zones[triangleOf(edge)] !== zone) throw unmeshableAt(triangles.outline, piece);
    });
  }
}
