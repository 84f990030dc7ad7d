import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { boxOfCoordinates, grown, sizeOf } from '../../geometry/box';
import { between } from '../../geometry/vector';
import { EdgeTable } from '../../mesh/edges';
import { type Outline, OUTSIDE, type Piece } from './outline';
import { next, NONE, triangleOf, Triangulation } from './triangulation';
import { Unmeshable } from './unmeshable';

const UNKNOWN = -2;

/** Triangulates the vertices of an outline within a wide frame, and fills in the zones. */
export function firstTriangles(outline: Outline): Triangulation {
  const used = (): Float64Array => outline.coordinates.subarray(0, 2 * outline.vertexCount);
  const box = boxOfCoordinates(used(), 2);
  const { low, high } = grown(box, 2 * sizeOf(box));
  for (const x of [low[0], high[0]]) for (const y of [low[1], high[1]]) outline.addVertex([x, y]);

  // Delaunator has an absolute tolerance, and y pointing down. A power of two scales exactly.
  const scale = 2 ** -Math.round(Math.log2(sizeOf(box)));
  const delaunay = new Delaunator(used().map((value, slot) => (slot % 2 ? -scale : scale) * value));
  const constrainer = new Constrainautor(delaunay);
  const pieces = outline.livePieces;
  const table = new EdgeTable(outline.vertexCount);
  pieces.forEach((piece, index) => {
    if (table.add(piece.start, piece.end) !== index) throw unmeshableAt(outline, piece);
    try {
      constrainer.constrainOne(piece.start, piece.end);
    } catch {
      throw unmeshableAt(outline, piece);
    }
  });

  const origins = Int32Array.from(delaunay.triangles);
  const triangles = new Triangulation(outline, origins, delaunay.halfedges.slice());
  origins.forEach((origin, edge) => {
    const index = table.find(origin, origins[next(edge)]);
    if (index >= 0) triangles.setPiece(edge, pieces[index].index);
  });
  const lost = pieces.find(({ index }) => triangles.edgeOfPiece[index] === undefined);
  if (lost) throw unmeshableAt(outline, lost);
  triangles.legalise([...origins.keys()]);
  fillZones(triangles, pieces);
  return triangles;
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
