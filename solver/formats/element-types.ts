import { type CellShape } from '../mesh/cell-shapes';

/** How a file format lists the nodes of one kind of element. */
export interface ElementType {
  dimension: number;
  /** Absent for points and lines. */
  shape?: CellShape;
  /** For each node, the corners in whose middle it lies. A cell lists its corners first. */
  nodes: number[][];
}

export const POINT: ElementType = { dimension: 0, nodes: [[0]] };

/** `nodes` are rows of digits, such as '0 1 01'. */
export function lineType(nodes: string): ElementType {
  return { dimension: 1, nodes: digitRows(nodes) };
}

/** `middles` are the nodes after the corners, such as '01 12 20'. */
export function cellType(shape: CellShape, middles = ''): ElementType {
  const corners = shape.corners.map((_, corner) => [corner]);
  return { dimension: shape.dimension, shape, nodes: [...corners, ...digitRows(middles)] };
}

export function digitRows(digits: string): number[][] {
  return digits
    .split(' ')
    .filter(Boolean)
    .map((row) => [...row].map(Number));
}

/** The place of the node in the middle of these corners, or -1. */
export function nodeAmid(type: ElementType, corners: readonly number[]): number {
  return type.nodes.findIndex(
    (node) => node.length === corners.length && corners.every((corner) => node.includes(corner)),
  );
}
