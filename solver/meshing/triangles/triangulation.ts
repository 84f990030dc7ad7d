import { incircle, orient2d } from 'robust-predicates';
import type { Vector } from '../../geometry/vector';
import { withRoom } from '../../mesh/growth';
import type { Outline, Piece } from './outline';

export const NONE = -1;

export function next(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

export function previous(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

export function triangleOf(edge: number): number {
  return (edge / 3) | 0;
}

/**
 * A constrained Delaunay triangulation of the body and its surroundings. Triangle t has the
 * half-edges 3t to 3t + 2, counter-clockwise.
 */
export class Triangulation {
  count: number;
  /** For each half-edge the piece that it is, or `NONE`. */
  pieces: Int32Array;
  zones: Int32Array;
  /** For each piece one of its half-edges. */
  readonly edgeOfPiece: number[] = [];
  /** Hears of every triangle that is made or changed. */
  onChange?: (triangle: number) => void;

  constructor(
    readonly outline: Outline,
    /** For each half-edge the vertex that it leaves. */
    public origins: Int32Array,
    /** For each half-edge the opposite one, or `NONE`. */
    public twins: Int32Array,
  ) {
    this.count = origins.length / 3;
    this.pieces = new Int32Array(origins.length).fill(NONE);
    this.zones = new Int32Array(this.count);
  }

  /** Positive if the point is to the left of the half-edge. Exact. */
  side(edge: number, [x, y]: Vector): number {
    const xy = this.outline.coordinates;
    const a = 2 * this.origins[edge];
    const b = 2 * this.origins[next(edge)];
    return -orient2d(xy[a], xy[a + 1], xy[b], xy[b + 1], x, y);
  }

  /** Positive if the three vertices are in counter-clockwise order. Exact. */
  turn(a: number, b: number, c: number): number {
    const xy = this.outline.coordinates;
    return -orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
  }

  /** Whether the point is strictly inside the circle around the triangle. Exact. */
  encircles(triangle: number, x: number, y: number): boolean {
    const xy = this.outline.coordinates;
    const a = 2 * this.origins[3 * triangle];
    const b = 2 * this.origins[3 * triangle + 1];
    const c = 2 * this.origins[3 * triangle + 2];
    return incircle(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1], x, y) > 0;
  }

  /** The corner opposite a half-edge. */
  apex(edge: number): number {
    return this.origins[previous(edge)];
  }

  setPiece(edge: number, piece: number): void {
    this.link(edge, this.twins[edge], piece);
  }

  /** The half-edges of a piece: the one that has its left side, and the other. */
  sidesOf(piece: Piece): [number, number] {
    const edge = this.edgeOfPiece[piece.index];
    const twin = this.twins[edge];
    return this.origins[edge] === piece.start ? [edge, twin] : [twin, edge];
  }

  /** Walks to the triangle that holds a point, unless a piece is in the way. */
  walk(from: number, point: Vector): { triangle: number; obstacle?: Piece } {
    let triangle = from;
    for (let steps = 0; steps < this.count; steps++) {
      const exits = [0, 1, 2].map((i) => 3 * triangle + i).filter((e) => this.side(e, point) < 0);
      if (exits.length === 0) break;
      const open = exits.find((edge) => this.pieces[edge] === NONE);
      if (open === undefined)
        return { triangle, obstacle: this.outline.pieces[this.pieces[exits[0]]] };
      triangle = triangleOf(this.twins[open]);
    }
    return { triangle };
  }

  /** Adds a vertex that lies in the triangle or on its border. */
  insert(triangle: number, vertex: number): void {
    this.reserve(this.count + 2);
    const fan = [3 * triangle, 3 * this.count, 3 * this.count + 3];
    this.count += 2;
    const { origins, twins, pieces } = this;
    const corners = [origins[fan[0]], origins[fan[0] + 1], origins[fan[0] + 2]];
    for (let i = 1; i < 3; i++) this.link(fan[i], twins[fan[0] + i], pieces[fan[0] + i]);
    for (let i = 0; i < 3; i++) {
      const following = (i + 1) % 3;
      origins[fan[i]] = corners[i];
      origins[fan[i] + 1] = corners[following];
      origins[fan[i] + 2] = vertex;
      this.link(fan[i] + 1, fan[following] + 2, NONE);
      this.zones[fan[i] / 3] = this.zones[triangle];
      this.onChange?.(fan[i] / 3);
    }
    this.legalise(fan, false);
  }

  /**
   * Flips these half-edges, and then others, until all are Delaunay. If they face a vertex that was
   * just inserted, only the edges that come to face it need a look.
   */
  legalise(suspects: number[], looksAllRound = true): void {
    const { twins, pieces } = this;
    const xy = this.outline.coordinates;
    for (let edge = suspects.pop(); edge !== undefined; edge = suspects.pop()) {
      const twin = twins[edge];
      if (twin === NONE || pieces[edge] !== NONE) continue;
      const far = 2 * this.apex(twin);
      if (!this.encircles(triangleOf(edge), xy[far], xy[far + 1])) continue;
      this.flip(edge, twin);
      suspects.push(edge, previous(twin));
      if (looksAllRound) suspects.push(previous(edge), twin);
    }
  }

  legaliseAll(): void {
    const suspects: number[] = [];
    for (let edge = 0; edge < 3 * this.count; edge++) {
      if (edge > this.twins[edge]) continue;
      suspects.push(edge);
      this.legalise(suspects);
    }
  }

  /** Triangles abc and bad become adc and bcd, with `edge` from a to d. */
  flip(edge: number, twin: number): void {
    const { origins, twins, pieces } = this;
    const [afterEdge, afterTwin] = [next(edge), next(twin)];
    const beyondEdge = twins[afterEdge];
    const pieceAfterEdge = pieces[afterEdge];
    origins[afterEdge] = this.apex(twin);
    origins[afterTwin] = this.apex(edge);
    this.link(edge, twins[afterTwin], pieces[afterTwin]);
    this.link(twin, beyondEdge, pieceAfterEdge);
    this.link(afterEdge, afterTwin, NONE);
    this.onChange?.(triangleOf(edge));
    this.onChange?.(triangleOf(twin));
  }

  private link(edge: number, twin: number, piece: number): void {
    this.twins[edge] = twin;
    this.pieces[edge] = piece;
    if (piece !== NONE) this.edgeOfPiece[piece] = edge;
    if (twin === NONE) return;
    this.twins[twin] = edge;
    this.pieces[twin] = piece;
  }

  private reserve(triangles: number): void {
    if (triangles <= this.zones.length) return;
    this.zones = withRoom(this.zones, triangles);
    const edges = 3 * this.zones.length;
    this.origins = withRoom(this.origins, edges);
    this.twins = withRoom(this.twins, edges);
    this.pieces = withRoom(this.pieces, edges);
  }
}
