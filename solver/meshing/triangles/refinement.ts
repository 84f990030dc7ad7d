// Delaunay refinement after Ruppert and Chew, with Üngör's off-centres placed as an advancing front.
import { parameterOn } from '../../geometry/arrangement';
import { signChange } from '../../geometry/roots';
import {
  between,
  cross,
  distance,
  dot,
  minus,
  moved,
  rightOf,
  type Vector,
} from '../../geometry/vector';
import { IntList, withRoom } from '../../mesh/growth';
import type { Sizing } from './division';
import { type Outline, OUTSIDE, type Piece } from './outline';
import { next, NONE, previous, triangleOf, type Triangulation } from './triangulation';
import { Unmeshable } from './unmeshable';

const LEAST_SINE = Math.sin((26 * Math.PI) / 180);
/** The height, over its base, of the triangle that mends a bad angle. Its tip has 35 degrees. */
const MENDING_HEIGHT = 1.6;
/** An edge may exceed the size by this factor, which makes the mean edge about the size. */
const LONGEST = 1.4;

/** A triangle to get rid of, by the half-edge of its shortest side. */
interface Fault {
  edge: number;
  remedy: Vector;
  /** No side is of the right length yet, so no front has reached it. */
  isAhead: boolean;
}

export function refine(triangles: Triangulation, sizing: Sizing): void {
  new Refinement(triangles, sizing).run();
}

class Refinement {
  private readonly outline: Outline;
  private queue = new IntList();
  private isQueued = new Uint8Array(0);
  private nextWatch = 4096;

  constructor(
    private readonly triangles: Triangulation,
    private readonly sizing: Sizing,
  ) {
    this.outline = triangles.outline;
  }

  run(): void {
    const { triangles } = this;
    triangles.onChange = (triangle) => this.enqueue(triangle);
    for (let triangle = 0; triangle < triangles.count; triangle++) this.enqueue(triangle);
    const postponed = new Set<number>();
    const drain = (): void => {
      while (this.queue.length > 0) {
        const batch = this.queue.toArray();
        this.queue.length = 0;
        for (const triangle of batch) {
          this.isQueued[triangle] = 0;
          const fault = this.faultOf(triangle);
          if (fault?.isAhead) postponed.add(triangle);
          else if (fault) this.mend(fault);
        }
      }
    };
    drain();
    for (const triangle of postponed) {
      postponed.delete(triangle);
      const fault = this.faultOf(triangle);
      if (fault) this.mend(fault);
      drain();
    }
    triangles.onChange = undefined;
  }

  private enqueue(triangle: number): void {
    if (triangle >= this.isQueued.length) this.isQueued = withRoom(this.isQueued, triangle + 1);
    if (this.isQueued[triangle]) return;
    this.isQueued[triangle] = 1;
    this.queue.push(triangle);
  }

  private faultOf(triangle: number): Fault | undefined {
    const { triangles, outline, sizing } = this;
    if (triangles.zones[triangle] === OUTSIDE) return undefined;
    let edge = 3 * triangle;
    for (let other = edge + 1; other < 3 * triangle + 3; other++) {
      if (this.squareOf(other) < this.squareOf(edge)) edge = other;
    }
    const a = outline.at(triangles.origins[edge]);
    const b = outline.at(triangles.origins[next(edge)]);
    const c = outline.at(triangles.apex(edge));
    const shortest = distance(a, b);
    const toA = minus(a, c);
    const toB = minus(b, c);
    const sine = cross(toA, toB) / Math.sqrt(dot(toA, toA) * dot(toB, toB));
    const size = sizing.sizeAt([(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3]);

    const isLarge = Math.max(dot(toA, toA), dot(toB, toB)) > (LONGEST * size) ** 2;
    const isSkinny = sine < LEAST_SINE && shortest > sizing.leastLength;
    if (!isLarge && (!isSkinny || this.isForced(edge, sine))) return undefined;

    // Heights above the shortest side, on its bisector.
    const toCircumcentre = (shortest / 2) * (dot(toA, toB) / cross(toA, toB));
    const middle = between(a, b, 0.5);
    const wanted = Math.min(size, sizing.sizeAt(middle));
    const isAhead = shortest > LONGEST * wanted;
    const toSize = isAhead ? Infinity : Math.sqrt(wanted ** 2 - shortest ** 2 / 4);
    const toAngle = isSkinny ? MENDING_HEIGHT * shortest : Infinity;
    const height = Math.min(toCircumcentre, Math.max(toSize, 0.7 * shortest), toAngle);
    return { edge, isAhead, remedy: moved(middle, rightOf(minus(a, b)), height / shortest) };
  }

  private squareOf(edge: number): number {
    const xy = this.outline.coordinates;
    const a = 2 * this.triangles.origins[edge];
    const b = 2 * this.triangles.origins[next(edge)];
    return (xy[a] - xy[b]) ** 2 + (xy[a + 1] - xy[b + 1]) ** 2;
  }

  /** Whether the triangle fills a sharp corner from side to side, which explains its angle. */
  private isForced(edge: number, sine: number): boolean {
    const { triangles, outline } = this;
    const ends = [triangles.origins[edge], triangles.origins[next(edge)]];
    const tip = triangles.apex(edge);
    if (ends.every((end) => outline.apexesAcross(tip, end).length === 0)) return false;
    const [a, b] = ends.map((end) => outline.at(end));
    const width = distance(a, b);
    return outline.apexesAcross(ends[0], ends[1]).some((apex) => {
      const [first, second] = [distance(apex, a), distance(apex, b)];
      return Math.abs(first - second) <= 0.6 * width && sine >= (0.4 * width) / first;
    });
  }

  private mend({ edge, remedy }: Fault): void {
    const { triangles, outline } = this;
    if (triangles.count > this.nextWatch) {
      this.nextWatch = 1.25 * triangles.count;
      this.sizing.watch(triangles.count, outline.at(triangles.origins[edge]));
    }
    const { home, encroached } = this.survey(triangleOf(edge), remedy);
    if (encroached.length === 0) {
      if (home !== NONE) triangles.insert(home, outline.addVertex(remedy));
      return;
    }
    const before = outline.vertexCount;
    const splits = encroached.map((side) => ({
      piece: outline.pieces[triangles.pieces[side]],
      facing: triangles.apex(side),
    }));
    for (const { piece, facing } of splits) {
      if (!piece.halves) this.split(piece, this.splitPlace(piece, facing), 0);
    }
    if (outline.vertexCount > before) this.enqueue(triangleOf(edge));
  }

  /** Of the triangles that a new point would replace: the one it is in, and pieces too close. */
  private survey(first: number, point: Vector): { home: number; encroached: number[] } {
    const { triangles, outline } = this;
    const cavity = [first];
    const encroached: number[] = [];
    let home = NONE;
    for (const triangle of cavity) {
      let isHome = true;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const side = triangles.side(edge, point);
        isHome &&= side >= 0;
        if (triangles.pieces[edge] !== NONE) {
          const toStart = minus(outline.at(triangles.origins[edge]), point);
          const toEnd = minus(outline.at(triangles.origins[next(edge)]), point);
          if (side <= 0 || dot(toStart, toEnd) < 0) encroached.push(edge);
          continue;
        }
        const beyond = triangleOf(triangles.twins[edge]);
        if (!cavity.includes(beyond) && triangles.encircles(beyond, point[0], point[1])) {
          cavity.push(beyond);
        }
      }
      if (isHome) home = triangle;
      if (encroached.length > 0) break;
    }
    return { home, encroached };
  }

  /** The middle, or in a sharp corner the mirror image of the vertex on its other side. */
  private splitPlace({ line, from, to, start, end }: Piece, facing: number): number {
    const { outline } = this;
    const vertex = outline.at(facing);
    for (const apex of outline.apexesBetween(line, facing)) {
      const excess = (t: number): number =>
        distance(apex, line.curve.at(t)) - distance(apex, vertex);
      if (excess(from) * excess(to) >= 0) continue;
      const t = signChange(excess, from, to);
      const mirror = line.curve.at(t);
      const room = Math.min(distance(mirror, outline.at(start)), distance(mirror, outline.at(end)));
      if (room > 0.5 * distance(mirror, vertex)) return t;
    }
    return (from + to) / 2;
  }

  /** The new vertex is on the true curve, so the chord of a close neighbour may have to go first. */
  private split(piece: Piece, t: number, depth: number): void {
    const { outline } = this;
    if (outline.lengthOf(piece) <= this.sizing.leastLength) return;
    const point = piece.line.curve.at(t);
    const { obstacle } = this.triangles.walk(triangleOf(this.sideFacing(piece, point)), point);
    if (!obstacle) {
      for (const done of outline.split(piece, t)) this.insertHalves(done);
      return;
    }
    const foot = parameterOn({ ...obstacle, curve: obstacle.line.curve }, point);
    if (depth > 50 || !(foot > obstacle.from && foot < obstacle.to)) throw new Unmeshable(point);
    this.split(obstacle, foot, depth + 1);
    if (!piece.halves) this.split(piece, t, depth + 1);
  }

  private sideFacing(piece: Piece, point: Vector): number {
    const [left, right] = this.triangles.sidesOf(piece);
    return this.triangles.side(left, point) >= 0 ? left : right;
  }

  /** Inserts the vertex beside the chord, and hands the sliver between them to the other side. */
  private insertHalves(piece: Piece): void {
    const { triangles, outline } = this;
    const [first, second] = piece.halves ?? [];
    if (!first || !second) return;
    const point = outline.at(first.end);
    const isLeft = triangles.side(triangles.sidesOf(piece)[0], point) >= 0;
    const chord = (): number => triangles.sidesOf(piece)[isLeft ? 0 : 1];
    const { triangle, obstacle } = triangles.walk(triangleOf(chord()), point);
    if (obstacle) throw new Unmeshable(point);
    triangles.insert(triangle, first.end);

    const edge = chord();
    const [after, before] = [next(edge), previous(edge)];
    const isSliver = triangles.pieces[after] === NONE && triangles.pieces[before] === NONE;
    if (triangles.apex(edge) !== first.end || !isSliver) throw new Unmeshable(point);
    triangles.setPiece(after, (isLeft ? second : first).index);
    triangles.setPiece(before, (isLeft ? first : second).index);
    triangles.setPiece(edge, NONE);
    triangles.zones[triangleOf(edge)] = piece.line.zones[isLeft ? 1 : 0];
    this.enqueue(triangleOf(edge));
    triangles.legalise([edge]);
  }
}
