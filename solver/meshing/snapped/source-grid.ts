// The uniform grid that a locally modified mesh is made from. A triangular one is a sheared square
// grid, whose rising diagonals are edges like any other.
import type { Box } from '../../geometry/box';
import type { Vector } from '../../geometry/vector';

/** The square or equilateral triangle around the body. */
export interface Figure {
  isSquare: boolean;
  /** The left end of its base. */
  corner: Vector;
  side: number;
}

const HEIGHT = Math.sqrt(3) / 2;

/** Its nodes cover a box, with one more all round. */
export class SourceGrid {
  readonly step: number;
  readonly width: number;
  readonly nodeCount: number;
  /** The steps in i and j along the lines of the grid. */
  readonly directions: Vector[];

  constructor(
    readonly figure: Figure,
    readonly depth: number,
    box: Box,
  ) {
    this.step = figure.side / 2 ** depth;
    const [i, j] = this.placeOf([box.high[0], box.high[1]]);
    this.width = Math.ceil(i) + 3;
    this.nodeCount = this.width * (Math.ceil(j) + 3);
    this.directions = [[1, 0], [0, 1], ...(figure.isSquare ? [] : [[1, 1] as const])];
  }

  /** Of one triangle. */
  get cellArea(): number {
    return (this.step ** 2 * (this.figure.isSquare ? 1 : HEIGHT)) / 2;
  }

  /** The indices i and j of a point, which are whole at a node. */
  placeOf([x, y]: Vector): Vector {
    const { corner, isSquare } = this.figure;
    const [along, up] = [(x - corner[0]) / this.step, (y - corner[1]) / this.step];
    return isSquare ? [along, up] : [along + up / HEIGHT / 2, up / HEIGHT];
  }

  nodeAt(i: number, j: number): number {
    return i + 1 + this.width * (j + 1);
  }

  indicesOf(node: number): Vector {
    return [(node % this.width) - 1, Math.floor(node / this.width) - 1];
  }

  positionOf(node: number): Vector {
    const { corner, isSquare } = this.figure;
    const [i, j] = this.indicesOf(node);
    const [along, up] = isSquare ? [i, j] : [i - j / 2, j * HEIGHT];
    return [corner[0] + this.step * along, corner[1] + this.step * up];
  }

  /** Whether an edge of the grid joins two nodes. */
  areJoined(a: number, b: number): boolean {
    return this.directions.some(([i, j]) => Math.abs(a - b) === i + this.width * j);
  }

  /** The nodes that an edge of the mesh can lead to. A square may be cut along either diagonal. */
  around(node: number): number[] {
    const { width } = this;
    const steps = [1, width, width + 1, ...(this.figure.isSquare ? [width - 1] : [])];
    return steps.flatMap((step) => [node + step, node - step]);
  }
}

/** The smallest figure that holds a box. */
export function figureAround({ low, high }: Box, isSquare: boolean): Figure {
  const [width, height] = [high[0] - low[0], high[1] - low[1]];
  if (isSquare) return { isSquare, corner: [low[0], low[1]], side: Math.max(width, height) };
  const overhang = height / HEIGHT / 2;
  return { isSquare, corner: [low[0] - overhang, low[1]], side: width + 2 * overhang };
}
