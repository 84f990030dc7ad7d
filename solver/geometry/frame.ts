import { COORDINATES } from '../problem/expression';
import type { Point, Shape } from '../problem/shapes';
import { type Box, boxesMeet } from './box';
import { type Curve, Ellipse, segmentWithin } from './curves';
import { type Primitive, primitivesOf, toVector } from './shapes';
import type { Vector } from './vector';

/** The curves of a cross-section, and the heights at which something ends. */
export interface Traces {
  curves: Curve[];
  heights: number[];
}

/** Splits space into a plane and a height along one axis. A plane body has no such axis. */
export class Frame {
  /** The axes of the plane. With the height they are right-handed. */
  readonly across: [number, number];
  readonly names: string[];

  constructor(readonly axis?: number) {
    this.across = axis === undefined ? [0, 1] : [(axis + 1) % 3, (axis + 2) % 3];
    this.names = this.across.map((index) => COORDINATES[index]);
  }

  flatten(point: ArrayLike<number>): Vector {
    return [point[this.across[0]], point[this.across[1]]];
  }

  flattenBox({ low, high }: Box): Box {
    return { low: [...this.flatten(low)], high: [...this.flatten(high)] };
  }

  heightOf(point: ArrayLike<number>): number {
    return this.axis === undefined ? 0 : point[this.axis];
  }

  lift([u, v]: Vector, height: number): Point {
    if (this.axis === undefined) return [u, v];
    const point = [height, height, height];
    point[this.across[0]] = u;
    point[this.across[1]] = v;
    return point;
  }

  /** The outlines of a shape's primitives in a window of the plane, if it is layered this way. */
  tracesOf(shape: Shape, window: Box, tolerance: number): Traces | undefined {
    const parts = primitivesOf(shape).map((part) => this.tracesOfPart(part, window, tolerance));
    if (!parts.every((part) => part !== undefined)) return undefined;
    const { curves, heights } = joinTraces(parts);
    return { curves: curves.filter(({ box }) => boxesMeet(box, window)), heights };
  }

  private tracesOfPart(part: Primitive, window: Box, tolerance: number): Traces | undefined {
    const sides = (corners: Vector[]): Curve[] =>
      corners.flatMap((from, i) => segmentWithin(window, from, corners[(i + 1) % corners.length]));
    const rectangle = (low: Vector, high: Vector): Curve[] =>
      sides([low, [high[0], low[1]], high, [low[0], high[1]]]);
    const heightsOf = (...points: Point[]): number[] => points.map((end) => this.heightOf(end));

    if (part.kind === 'box') {
      const curves = rectangle(this.flatten(part.low), this.flatten(part.high));
      return { curves, heights: heightsOf(part.low, part.high) };
    }
    if (part.kind === 'cylinder') {
      const { from, to, radius } = part;
      if (this.across.some((axis) => Math.abs(to[axis] - from[axis]) > tolerance)) return undefined;
      const curves = [new Ellipse(this.flatten(from), [radius, radius])];
      return { curves, heights: heightsOf(from, to) };
    }
    if (this.axis !== undefined && this.axis !== 2) return this.tracesSideways(part, window);
    switch (part.kind) {
      case 'rectangle':
        return { curves: rectangle(toVector(part.low), toVector(part.high)), heights: [] };
      case 'polygon':
        return { curves: sides(part.corners.map(toVector)), heights: [] };
      case 'ellipse':
        return { curves: [new Ellipse(toVector(part.centre), part.radii)], heights: [] };
      case 'slit':
        return {
          curves: segmentWithin(window, toVector(part.from), toVector(part.to)),
          heights: [],
        };
      case 'extrusion': {
        const section = this.tracesOf(part.section, window, tolerance);
        return section && { curves: section.curves, heights: [part.bottom, part.top] };
      }
      default:
        return undefined;
    }
  }

  /** Columns along z are layered along x or y too, if they stand on rectangles. */
  private tracesSideways(
    part: Primitive,
    window: Box,
    [bottom, top] = [-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
  ): Traces | undefined {
    if (part.kind === 'rectangle') {
      const box = { low: [...part.low, bottom], high: [...part.high, top] };
      return this.tracesOfPart({ ...part, ...box, kind: 'box' }, window, 0);
    }
    if (part.kind !== 'extrusion') return undefined;
    const parts = primitivesOf(part.section).map((section) =>
      this.tracesSideways(section, window, [part.bottom, part.top]),
    );
    return parts.every((traces) => traces !== undefined) ? joinTraces(parts) : undefined;
  }
}

export function joinTraces(parts: readonly Traces[]): Traces {
  return {
    curves: parts.flatMap(({ curves }) => curves),
    heights: parts.flatMap(({ heights }) => heights),
  };
}
