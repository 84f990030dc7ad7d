// The lines that a plane mesh must contain, cut into pieces that become its edges.
import { type Arc, parameterOn } from '../../geometry/arrangement';
import { angleBetween, distance, moved, scaled, type Vector } from '../../geometry/vector';
import { withRoom } from '../../mesh/growth';

export const OUTSIDE = -1;

/** An arc that the mesh follows. Its nodes are the first vertices. */
export interface Line extends Arc {
  /** What lies to its left and right: a zone, or `OUTSIDE`. */
  zones: number[];
  /** A slit needs a vertex within it, to be opened at. */
  leastPieces: number;
  /** The lines that this one becomes by a periodic shift. */
  images: { line: Line; shift: Vector }[];
}

export interface Piece {
  index: number;
  line: Line;
  from: number;
  to: number;
  start: number;
  end: number;
  images: { piece: Piece; shift: Vector }[];
  /** Once it has been split. */
  halves?: [Piece, Piece];
}

/** Two lines that leave a node at less than this angle get special care. */
const SHARP = Math.PI / 3.01;

export class Outline {
  coordinates = new Float64Array(0);
  vertexCount = 0;
  /** Those that have been split too. */
  readonly pieces: Piece[] = [];
  private readonly linesAt: Line[][] = [];
  private readonly wedges = new Map<Line, { other: Line; apex: Vector }[]>();

  constructor(
    nodes: readonly Vector[],
    readonly lines: readonly Line[],
  ) {
    for (const node of nodes) this.linesAt[this.addVertex(node)] = [];
    const whole = new Map(lines.map((line) => [line, this.addPiece(line, line)]));
    for (const [line, piece] of whole) {
      for (const node of new Set([line.start, line.end])) this.linesAt[node].push(line);
      piece.images = line.images.flatMap(({ line: image, shift }) => {
        const other = whole.get(image);
        return other ? [{ piece: other, shift }] : [];
      });
    }
    nodes.forEach((_, node) => this.findWedges(node));
  }

  get livePieces(): Piece[] {
    return this.pieces.filter(({ halves }) => !halves);
  }

  at(vertex: number): Vector {
    return [this.coordinates[2 * vertex], this.coordinates[2 * vertex + 1]];
  }

  lengthOf({ start, end }: Piece): number {
    return distance(this.at(start), this.at(end));
  }

  /** Whether the vertex is a node or lies on a line. */
  isFixed(vertex: number): boolean {
    return this.linesAt[vertex] !== undefined;
  }

  addVertex([x, y]: Vector): number {
    this.coordinates = withRoom(this.coordinates, 2 * this.vertexCount + 2);
    this.coordinates[2 * this.vertexCount] = x;
    this.coordinates[2 * this.vertexCount + 1] = y;
    return this.vertexCount++;
  }

  /** Splits a piece and its periodic images, and returns all of these. */
  split(piece: Piece, t: number, point = piece.line.curve.at(t)): Piece[] {
    const { line, from, to, start, end } = piece;
    const vertex = this.addVertex(point);
    this.linesAt[vertex] = [line];
    const halves = (piece.halves = [
      this.addPiece(line, { from, to: t, start, end: vertex }),
      this.addPiece(line, { from: t, to, start: vertex, end }),
    ]);
    const done = [piece];
    for (const { piece: image, shift } of piece.images) {
      const target = moved(point, shift);
      const onImage = parameterOn({ ...image, curve: image.line.curve }, target);
      if (!image.halves) done.push(...this.split(image, onImage, image.line.curve.at(onImage)));
      const heading = image.line.curve.tangent(onImage);
      const isReversed = angleBetween(line.curve.tangent(t), heading) > Math.PI / 2;
      image.halves?.forEach((half, i) =>
        halves[isReversed ? 1 - i : i].images.push({ piece: half, shift }),
      );
    }
    return done;
  }

  /** The sharp corners that a line through this vertex makes with the given line. */
  apexesBetween(line: Line, vertex: number): Vector[] {
    const wedges = this.wedges.get(line) ?? [];
    return wedges
      .filter(({ other }) => this.linesAt[vertex]?.includes(other))
      .map(({ apex }) => apex);
  }

  /** The sharp corners between a line through one vertex and a line through the other. */
  apexesAcross(a: number, b: number): Vector[] {
    return this.linesAt[a]?.flatMap((line) => this.apexesBetween(line, b)) ?? [];
  }

  private addPiece(line: Line, span: Pick<Piece, 'from' | 'to' | 'start' | 'end'>): Piece {
    const { from, to, start, end } = span;
    const piece = { index: this.pieces.length, line, from, to, start, end, images: [] };
    this.pieces.push(piece);
    return piece;
  }

  private findWedges(node: number): void {
    const rays = this.linesAt[node].flatMap((line) => [
      ...(line.start === node ? [{ line, heading: line.curve.tangent(line.from) }] : []),
      ...(line.end === node ? [{ line, heading: scaled(line.curve.tangent(line.to), -1) }] : []),
    ]);
    for (const ray of rays) {
      const close = rays.filter(
        (other) => other !== ray && angleBetween(ray.heading, other.heading) < SHARP,
      );
      const wedges = close.map(({ line }) => ({ other: line, apex: this.at(node) }));
      this.wedges.set(ray.line, [...(this.wedges.get(ray.line) ?? []), ...wedges]);
    }
  }
}
