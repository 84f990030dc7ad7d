// A straight cell that is the image of its reference cell under an affine map.
import { isSimplex, type CellShape } from '../mesh/cell-shapes';
import { stepBetween } from '../mesh/inheritance';
import type { Mesh } from '../mesh/mesh';
import { faceTangents } from './quadrature';
import type { CellAddress } from './sides';
import {
  between,
  combination,
  crossProduct,
  distance,
  dotProduct,
  invert,
  lengthOf,
  moved,
} from './small-matrices';

export interface AffineFace {
  /** Outwards, of length 1. */
  normal: number[];
  area: number;
  /** The area of the reference face is 1, or a half for a triangle. */
  areaRatio: number;
  /** The sides from its first corner. */
  spans: number[][];
}

export class AffineCell {
  readonly shape: CellShape;
  readonly origin: number[];
  /** From the origin to each corner. */
  readonly corners: number[][];
  /** The images of the reference axes, and the rows of the inverse map. */
  readonly axes: number[][];
  readonly inverse: number[][];
  readonly determinant: number;
  readonly volume: number;

  constructor(mesh: Mesh, { block, cell }: CellAddress) {
    const { shape, vertices } = mesh.blocks[block];
    const { dimension, corners } = shape;
    const own = [...vertices.subarray(cell * corners.length, (cell + 1) * corners.length)];
    this.shape = shape;
    this.origin = [...mesh.coordinates.subarray(own[0] * dimension, (own[0] + 1) * dimension)];
    this.corners = own.map((vertex) =>
      this.origin.map((_, axis) => stepBetween(mesh, own[0], vertex, axis)),
    );
    this.axes = this.origin.map(
      (_, axis) =>
        this.corners[
          corners.findIndex((corner) => corner.every((x, at) => x === Number(at === axis)))
        ],
    );
    ({ rows: this.inverse, determinant: this.determinant } = invert(this.axes));
    this.volume = shape.factors.reduce(
      (volume, size) => volume / [1, 2, 6][size - 1],
      this.determinant,
    );
  }

  /** Whether the corners that the map was not made from lie where it puts them. */
  get isAffine(): boolean {
    if (isSimplex(this.shape)) return true;
    return this.corners.every(
      (corner, at) => distance(this.referenceOfStep(corner), this.shape.corners[at]) < 1e-5,
    );
  }

  get diameter(): number {
    return Math.max(
      ...this.corners.flatMap((from) => this.corners.map((to) => distance(from, to))),
    );
  }

  positionOf(reference: number[]): number[] {
    return moved(this.origin, 1, combination(reference, this.axes));
  }

  /** The same point of space, as a reference point of a neighbour. */
  referenceIn(other: AffineCell, reference: number[]): number[] {
    const step = moved(between(other.origin, this.origin), 1, combination(reference, this.axes));
    return other.referenceOfStep(step);
  }

  face(face: number): AffineFace {
    const spans = faceTangents(this.shape, face).map((span) => combination(span, this.axes));
    const outwards =
      spans.length === 2 ? crossProduct(spans[0], spans[1]) : [spans[0][1], -spans[0][0]];
    const areaRatio = lengthOf(outwards);
    const area = this.shape.faces[face].length === 3 ? areaRatio / 2 : areaRatio;
    return { normal: outwards.map((part) => part / areaRatio), area, areaRatio, spans };
  }

  private referenceOfStep(step: number[]): number[] {
    return this.inverse.map((row) => dotProduct(row, step));
  }
}
