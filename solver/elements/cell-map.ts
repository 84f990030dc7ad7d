// One cell at a time, outside the kernels: for probes, supports and peaks.
import { lagrangeElement, type Basis, type Element } from './lagrange';
import { faceTangents } from './quadrature';
import type { CellAddress } from './sides';
import {
  between,
  combination,
  copyOf,
  crossProduct,
  distance,
  dotProduct,
  invert,
  lengthOf,
  moved,
  normalised,
  type Small,
} from './small-matrices';
import type { Space } from './space';

export interface MappedPoint {
  position: number[];
  /** The derivatives of the position along the reference axes. */
  tangents: number[][];
  basis: Basis;
}

export class CellMap {
  readonly element: Element;
  readonly nodes: Int32Array;
  private readonly origin: Small;
  /** In a deep mesh, what rounding took from the origin. */
  private readonly tail: Small | undefined;
  /** Of the nodes, from the origin. */
  private readonly offsets: number[][];

  constructor(space: Space, { block, cell }: CellAddress) {
    const { element, cellVertices, cellNodes, steps: inherited } = space.blocks[block];
    const { dimension, corners } = element.shape;
    const size = element.nodes.length;
    this.element = element;
    this.nodes = cellNodes.subarray(cell * size, (cell + 1) * size);

    const entryOf = (array: Float64Array, index: number): Small =>
      array.subarray(index * dimension, (index + 1) * dimension);
    const positions = corners.map((_, corner) =>
      entryOf(space.coordinates, cellVertices[cell * corners.length + corner]),
    );
    this.origin = positions[0];
    this.tail = space.tails && entryOf(space.tails, cellVertices[cell * corners.length]);
    const steps = positions.map((position, corner) =>
      inherited && corner > 0
        ? entryOf(inherited, cell * (corners.length - 1) + corner - 1)
        : between(this.origin, position),
    );
    this.offsets = element.cornerWeights.map((weights, local) => {
      const straight = combination(weights, steps);
      return space.bends ? moved(straight, 1, entryOf(space.bends, this.nodes[local])) : straight;
    });
  }

  /** About the length of the longest edge. */
  get size(): number {
    return Math.max(...this.offsets.map(lengthOf));
  }

  get centre(): number[] {
    return this.at(referenceCentre(this.element)).position;
  }

  at(reference: Small): MappedPoint {
    return this.withBasis(this.element.basisAt(reference));
  }

  withBasis(basis: Basis): MappedPoint {
    const tangents = basis.map((row) => combination(row, this.offsets));
    const [offset] = tangents.splice(-1);
    const position = moved(this.origin, 1, this.tail ? moved(offset, 1, this.tail) : offset);
    return { position, tangents, basis };
  }

  /** The distance of a position from a point of the cell, finer than positions are rounded. */
  gapBetween(reference: Small, position: Small): number {
    const weights = this.element.basisAt(reference)[reference.length];
    return distance(combination(weights, this.offsets), this.offsetOf(position));
  }

  /** The unit outward normal of a face at a point of it. */
  normalAt(face: number, { tangents }: MappedPoint): number[] {
    if (tangents.length === 1) return [face === 0 ? 1 : -1];
    const spans = faceTangents(this.element.shape, face);
    const [first, second] = spans.map((span) => combination(span, tangents));
    return normalised(spans.length === 2 ? crossProduct(first, second) : [first[1], -first[0]]);
  }

  /** Each component of a field at a point, followed by its gradient. */
  fieldAt(point: MappedPoint, values: Float64Array, components: number): number[][] {
    const { rows } = invert(point.tangents);
    const field: number[][] = [];
    for (let component = 0; component < components; component++) {
      const nodal = copyOf(this.nodes).map((node) => values[node * components + component]);
      const derivatives = point.basis.map((row) => dotProduct(row, nodal));
      field.push([derivatives[rows.length], ...combination(derivatives, rows)]);
    }
    return field;
  }

  /** The reference point that maps to a position, by Newton's method. It may lie outside. */
  referenceOf(position: Small): number[] {
    let reference = referenceCentre(this.element);
    const target = this.offsetOf(position);
    for (let round = 0; round < 12; round++) {
      const { tangents, basis } = this.at(reference);
      const miss = between(combination(basis[tangents.length], this.offsets), target);
      const step = invert(tangents).rows.map((row) => dotProduct(row, miss));
      const length = lengthOf(step);
      if (!Number.isFinite(length)) break;
      reference = moved(reference, 1 / Math.max(1, length), step);
      // The error is then about the square of this.
      if (length < 1e-8) break;
    }
    return reference;
  }

  private offsetOf(position: Small): number[] {
    const offset = between(this.origin, position);
    return this.tail ? between(this.tail, offset) : offset;
  }
}

export function referenceCentre({ shape }: Element): number[] {
  const { nodes } = lagrangeElement(shape, 1);
  return combination(new Array<number>(nodes.length).fill(1 / nodes.length), nodes);
}

/** A point of the reference cell near the given one. */
export function clampToCell({ shape }: Element, reference: Small): number[] {
  const point = copyOf(reference).map((value) => Math.max(value, 0));
  let axis = 0;
  return shape.factors.flatMap((size) => {
    const part = point.slice(axis, (axis += size));
    const total = part.reduce((sum, value) => sum + value);
    return total > 1 ? part.map((value) => value / total) : part;
  });
}
