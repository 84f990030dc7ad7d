// Lagrange elements of any order on any product of simplices, with equally spaced nodes.
import type { CellShape } from '../mesh/cell-shapes';
import { copyOf } from './small-matrices';

export interface Element {
  shape: CellShape;
  order: number;
  /** Reference coordinates. The corners come first, in their own order. */
  nodes: number[][];
  /** For each node the order 1 basis functions there, one a corner. */
  cornerWeights: number[][];
  /** For each of the shape's edges its inner nodes, from the first corner to the second. */
  edgeNodes: number[][];
  /** For each of the shape's faces all nodes on it. */
  faceNodes: number[][];
  basisAt(point: ArrayLike<number>): Basis;
}

/** One row for the derivative along each reference axis, then one for the value. */
export type Basis = number[][];

const elements = new Map<string, Element>();

export function lagrangeElement(shape: CellShape, order: number): Element {
  const key = `${shape.name} ${order}`;
  let element = elements.get(key);
  if (!element) {
    element = buildElement(shape, order);
    elements.set(key, element);
  }
  return element;
}

function buildElement(shape: CellShape, order: number): Element {
  const nodes = latticeOf(shape, order).map((steps) => steps.map((step) => step / order));
  const cornerBasis = basisFunction(shape, 1);
  const cornerWeights = nodes.map((node) =>
    cornerBasis(node)[shape.dimension].map((weight) => (weight < 1e-12 ? 0 : weight)),
  );
  const nodesAmong = (corners: number[]): number[] =>
    [...nodes.keys()].filter((node) =>
      cornerWeights[node].every((weight, corner) => weight === 0 || corners.includes(corner)),
    );
  const edgeNodes = shape.edges.map((edge) =>
    nodesAmong(edge)
      .filter((node) => node >= shape.corners.length)
      .sort((a, b) => cornerWeights[a][edge[1]] - cornerWeights[b][edge[1]]),
  );
  const faceNodes = shape.faces.map(nodesAmong);
  const basisAt = basisFunction(shape, order);
  return { shape, order, nodes, cornerWeights, edgeNodes, faceNodes, basisAt };
}

/** The integer points of the reference cell scaled by `order`, corners first. */
function latticeOf(shape: CellShape, order: number): number[][] {
  let box: number[][] = [[]];
  for (let axis = 0; axis < shape.dimension; axis++) {
    box = box.flatMap((steps) => Array.from({ length: order + 1 }, (_, step) => [...steps, step]));
  }
  const isInside = (steps: number[]): boolean =>
    barycentric(shape, steps, order).every((step) => step >= 0);
  const isCorner = (steps: number[]): boolean => steps.every((step) => step % order === 0);
  const corners = shape.corners.map((corner) => corner.map((value) => value * order));
  return [...corners, ...box.filter((steps) => isInside(steps) && !isCorner(steps))];
}

/**
 * The point's coordinates, then for each simplex factor what its coordinates leave of `whole`.
 * None is negative inside the cell.
 */
export function barycentric(shape: CellShape, point: ArrayLike<number>, whole = 1): number[] {
  const coordinates = copyOf(point);
  let axis = 0;
  for (const dimension of shape.factors) {
    let rest = whole;
    for (const end = axis + dimension; axis < end; axis++) rest -= point[axis];
    coordinates.push(rest);
  }
  return coordinates;
}

/** Silvester's formula: the function of the node with steps (i, j, ...) is R_i(λ0) R_j(λ1) ... */
function basisFunction(shape: CellShape, order: number): (point: ArrayLike<number>) => Basis {
  const { dimension } = shape;
  const stepsOfNodes = latticeOf(shape, order).map((steps) => barycentric(shape, steps, order));
  // Moving along an axis raises its own coordinate and lowers the rest of its factor.
  const restOfAxis = shape.factors.flatMap((size, factor) =>
    new Array<number>(size).fill(dimension + factor),
  );

  return (point) => {
    const factors = barycentric(shape, point).map((lambda) => silvesterFactors(order, lambda));
    const productOf = (steps: number[], differentiated: number): number => {
      let product = 1;
      for (let index = 0; index < steps.length; index++) {
        const { values, slopes } = factors[index];
        product *= (index === differentiated ? slopes : values)[steps[index]];
      }
      return product;
    };

    const basis = restOfAxis.map((rest, axis) =>
      stepsOfNodes.map((steps) => productOf(steps, axis) - productOf(steps, rest)),
    );
    basis.push(stepsOfNodes.map((steps) => productOf(steps, -1)));
    return basis;
  };
}

/** R_i(λ), the product of (order λ - k) / (k + 1) over k < i, for each i up to the order. */
function silvesterFactors(order: number, lambda: number): { values: number[]; slopes: number[] } {
  const values = [1];
  const slopes = [0];
  for (let k = 0; k < order; k++) {
    const factor = (order * lambda - k) / (k + 1);
    slopes.push(slopes[k] * factor + (values[k] * order) / (k + 1));
    values.push(values[k] * factor);
  }
  return { values, slopes };
}

const tabulations = new WeakMap<number[][], Map<Element, Basis[]>>();

/** The basis at each of the points, remembered for as long as the list of points lives. */
export function tabulate(element: Element, points: number[][]): Basis[] {
  const byElement = tabulations.get(points) ?? new Map<Element, Basis[]>();
  tabulations.set(points, byElement);
  const table = byElement.get(element) ?? points.map((point) => element.basisAt(point));
  byElement.set(element, table);
  return table;
}
