// A grid over a shell's parameters: all cells between two sets of lines that lie in the shape.
import { hasSlit, isOnSlit, signedDistance } from '../../geometry/shapes';
import { QUADRILATERAL } from '../../mesh/cell-shapes';
import { DisjointSets } from '../../mesh/disjoint-sets';
import type { Shape } from '../../problem/shapes';
import { AXES } from './chart';

/** The set of parameters that a shell covers. */
export interface ParameterDomain {
  shape: Shape;
  low: number[];
  high: number[];
  /** For each parameter, whether its two ends are one line in space. */
  isClosed: boolean[];
}

export interface Line {
  at: number;
  /** The first level that has it. Each level halves some intervals of the one before. */
  level: number;
}

/** A point by its cell and its coordinates in the unit square. */
export interface Site {
  cell: number;
  local: number[];
}

export const NO_CELL = -1;

/** For each face of a cell, the parameter that is constant on it, and 1 if at its upper end. */
export const FACES = [
  { axis: 1, end: 0 },
  { axis: 0, end: 1 },
  { axis: 1, end: 1 },
  { axis: 0, end: 0 },
];

/** The point of a face at this share of the other parameter's range. */
export function onFace(face: number, share: number): number[] {
  return AXES.map((axis) => (axis === FACES[face].axis ? FACES[face].end : share));
}

/** Whether a point of the unit square lies on a face. Without a face, any does. */
export function isOnFace(local: readonly number[], face: number | undefined): boolean {
  return face === undefined || local[FACES[face].axis] === FACES[face].end;
}

/** The lines with the chosen intervals halved. */
export function halved(
  lines: Line[],
  isChosen: (interval: number) => boolean = () => true,
): Line[] {
  return lines.flatMap((line, index) => {
    const next = lines.at(index + 1);
    if (!next || !isChosen(index)) return [line];
    return [line, { at: (line.at + next.at) / 2, level: Math.max(line.level, next.level) + 1 }];
  });
}

/** Sides and corners are numbered four to a cell, as in a quadrilateral. */
export class Grid {
  readonly cellCount: number;
  readonly vertexCount: number;
  /** For each cell its interval along each parameter. */
  readonly intervals: number[][] = [[], []];
  /** For each side the cell beyond it. A seam has one, and a slit has none. */
  readonly neighbours: Int32Array;
  /** For each corner its vertex. The two banks of a slit have their own. */
  readonly vertices: Int32Array;
  /** For each vertex one corner that lies there. */
  readonly corners: number[] = [];
  private readonly cells: Int32Array;

  constructor(
    readonly domain: ParameterDomain,
    readonly lines: Line[][],
  ) {
    const [columns, rows] = this.counts;
    this.cells = new Int32Array(columns * rows).fill(NO_CELL);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const centre = [column, row].map(
          (i, axis) => (lines[axis][i].at + lines[axis][i + 1].at) / 2,
        );
        if (signedDistance(domain.shape, centre) >= 0) continue;
        this.cells[row * columns + column] = this.intervals[0].push(column) - 1;
        this.intervals[1].push(row);
      }
    }
    this.cellCount = this.intervals[0].length;
    this.neighbours = this.findNeighbours();
    this.vertices = this.numberVertices();
    this.vertexCount = this.corners.length;
  }

  /** Of the intervals along each parameter. */
  get counts(): number[] {
    return this.lines.map(({ length }) => length - 1);
  }

  get finestLevel(): number {
    return Math.max(...this.lines.flat().map(({ level }) => level));
  }

  get allCells(): number[] {
    return [...this.intervals[0].keys()];
  }

  onLevel(level: number): Grid {
    const lines = this.lines.map((all) => all.filter((line) => line.level <= level));
    return new Grid(this.domain, lines);
  }

  /** The lower (0) or upper (1) end of a cell along one parameter. */
  bound(cell: number, axis: number, end: number): number {
    return this.lines[axis][this.intervals[axis][cell] + end].at;
  }

  widthsOf(cell: number): number[] {
    return AXES.map((axis) => this.bound(cell, axis, 1) - this.bound(cell, axis, 0));
  }

  pointAt({ cell, local }: Site): number[] {
    return local.map(
      (share, axis) => (1 - share) * this.bound(cell, axis, 0) + share * this.bound(cell, axis, 1),
    );
  }

  centreOf(cell: number): number[] {
    return this.pointAt({ cell, local: [0.5, 0.5] });
  }

  siteOfVertex(vertex: number): Site {
    const corner = this.corners[vertex];
    return { cell: corner >> 2, local: QUADRILATERAL.corners[corner & 3] };
  }

  /** The vertex that a site lies on, if any. */
  vertexAt({ cell, local }: Site): number | undefined {
    const corner = QUADRILATERAL.corners.findIndex(([s, t]) => s === local[0] && t === local[1]);
    return corner < 0 ? undefined : this.vertices[4 * cell + corner];
  }

  verticesOfSide(side: number): number[] {
    return QUADRILATERAL.faces[side & 3].map((corner) => this.vertices[(side & ~3) + corner]);
  }

  /** The same side as the cell beyond it has it. Negative if there is none. */
  oppositeOf(side: number): number {
    return 4 * this.neighbours[side] + ((side & 3) ^ 2);
  }

  middleOf(side: number): number[] {
    return this.pointAt({ cell: side >> 2, local: onFace(side & 3, 0.5) });
  }

  /** A point on a line counts to the cell above it. */
  cellAround([a, b]: readonly number[]): number {
    return this.cellIn(this.intervalAround(0, a), this.intervalAround(1, b));
  }

  siteIn(cell: number, point: readonly number[]): Site {
    const widths = this.widthsOf(cell);
    return {
      cell,
      local: AXES.map((axis) => (point[axis] - this.bound(cell, axis, 0)) / widths[axis]),
    };
  }

  /** The point in every cell that touches it, also across a seam. None if it is outside. */
  sitesAt(point: readonly number[]): Site[] {
    const [columns, rows] = AXES.map((axis) => this.intervalsAt(axis, point[axis]));
    return rows
      .flatMap(([row, t]) =>
        columns.map(([column, s]) => ({ cell: this.cellIn(column, row), local: [s, t] })),
      )
      .filter(({ cell }) => cell !== NO_CELL);
  }

  private cellIn(column: number, row: number): number {
    return this.cells[row * (this.lines[0].length - 1) + column];
  }

  private intervalAround(axis: number, value: number): number {
    const lines = this.lines[axis];
    let [first, last] = [0, lines.length - 2];
    while (first < last) {
      const middle = (first + last + 1) >> 1;
      if (lines[middle].at <= value) first = middle;
      else last = middle - 1;
    }
    return first;
  }

  /** The intervals that hold a value, each with the share of it that lies below the value. */
  private intervalsAt(axis: number, value: number): number[][] {
    const interval = this.intervalAround(axis, value);
    const [from, to] = [0, 1].map((end) => this.lines[axis][interval + end].at);
    const noise = 1e-13 * Math.max(Math.abs(from), Math.abs(to));
    const end = [from, to].findIndex((at) => Math.abs(at - value) <= noise);
    if (end < 0)
      return value > from && value < to ? [[interval, (value - from) / (to - from)]] : [];
    const beyond = this.stepFrom(axis, interval, end);
    return [[interval, end], ...(beyond === undefined ? [] : [[beyond, 1 - end]])];
  }

  /** The interval before (0) or after (1) this one. */
  private stepFrom(axis: number, interval: number, end: number): number | undefined {
    const count = this.lines[axis].length - 1;
    const next = interval + 2 * end - 1;
    if (next >= 0 && next < count) return next;
    return this.domain.isClosed[axis] ? (next + count) % count : undefined;
  }

  private findNeighbours(): Int32Array {
    const neighbours = new Int32Array(4 * this.cellCount).fill(NO_CELL);
    const mayBeCut = hasSlit(this.domain.shape);
    for (let cell = 0; cell < this.cellCount; cell++) {
      for (const axis of AXES) {
        const place = this.intervals.map((intervals) => intervals[cell]);
        const next = this.stepFrom(axis, place[axis], 1);
        if (next === undefined) continue;
        place[axis] = next;
        const beyond = this.cellIn(place[0], place[1]);
        const [side, opposite] = [4 * cell + axis + 1, 4 * beyond + ((axis + 3) & 3)];
        if (beyond === NO_CELL || (mayBeCut && (this.isCut(side) || this.isCut(opposite))))
          continue;
        [neighbours[side], neighbours[opposite]] = [beyond, cell];
      }
    }
    return neighbours;
  }

  private isCut(side: number): boolean {
    const cell = side >> 2;

    const tolerance = 1e-3 * Math.min(...this.widthsOf(cell));
    return isOnSlit(this.domain.shape, [this.middleOf(side)], this.centreOf(cell), tolerance);
  }

  private numberVertices(): Int32Array {
    const sets = new DisjointSets(4 * this.cellCount);
    this.neighbours.forEach((beyond, side) => {
      if (beyond === NO_CELL) return;
      // A side starts at the corner of its own number, where the opposite side ends.
      sets.join(side, 4 * beyond + ((side + 3) & 3));
    });
    const vertices = new Int32Array(4 * this.cellCount);
    for (let corner = 0; corner < vertices.length; corner++) {
      const first = sets.find(corner);
      vertices[corner] = first === corner ? this.corners.push(corner) - 1 : vertices[first];
    }
    return vertices;
  }
}
