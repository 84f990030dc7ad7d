// Hermite elements on the unit square. A node is one kind of derivative at one corner: the value,
// ∂_1, ∂_2 or ∂_1 ∂_2, so a kind has a bit for each parameter. Nodes count corner by corner within
// a kind, and each has the three components of the displacement.
import { QUADRILATERAL } from '../../mesh/cell-shapes';

export interface ShellElement {
  name: string;
  /** The nodes at each vertex. */
  kinds: number;
  /** Each node's function, differentiated so often along each axis, at a point. */
  basis(orders: readonly number[], point: readonly number[]): number[];
}

/** The coefficients of polynomials on [0, 1], by the end that they belong to. */
type Shapes = number[][];

const LINEAR: Shapes = [
  [1, -1],
  [0, 1],
];
const VALUE: Shapes = [
  [1, 0, -3, 2],
  [0, 0, 3, -2],
];
const SLOPE: Shapes = [
  [0, 1, -2, 1],
  [0, 0, -1, 1],
];

function polynomial(coefficients: number[], order: number, s: number): number {
  let value = 0;
  for (let power = coefficients.length - 1; power >= order; power--) {
    const falling = order === 0 ? 1 : order === 1 ? power : power * (power - 1);
    value = value * s + falling * coefficients[power];
  }
  return value;
}

/** Each kind is a sum of products of a function of each parameter. */
function elementOf(name: string, kinds: [sign: number, Shapes, Shapes][][]): ShellElement {
  return {
    name,
    kinds: kinds.length,
    basis(orders, [s, t]) {
      const values: number[] = [];
      for (const terms of kinds) {
        for (const [i, j] of QUADRILATERAL.corners) {
          let value = 0;
          for (const [sign, first, second] of terms) {
            value +=
              sign * polynomial(first[i], orders[0], s) * polynomial(second[j], orders[1], t);
          }
          values.push(value);
        }
      }
      return values;
    },
  };
}

export const BFS = elementOf('bfs', [
  [[1, VALUE, VALUE]],
  [[1, SLOPE, VALUE]],
  [[1, VALUE, SLOPE]],
  [[1, SLOPE, SLOPE]],
]);

/** The cubics with s³t and st³ are just the linear blends of cubics along the four edges. */
export const ADINI = elementOf('adini', [
  [
    [1, VALUE, LINEAR],
    [1, LINEAR, VALUE],
    [-1, LINEAR, LINEAR],
  ],
  [[1, SLOPE, LINEAR]],
  [[1, LINEAR, SLOPE]],
]);

/** How often a kind of node differentiates by each parameter. */
export function ordersOf(kind: number): number[] {
  return [kind & 1, kind >> 1];
}

/** The same basis on a cell of these widths, where nodes are derivatives by the parameters. */
export function basisOnCell(
  element: ShellElement,
  orders: readonly number[],
  point: readonly number[],
  [first, second]: readonly number[],
): number[] {
  return element.basis(orders, point).map((value, node) => {
    const [i, j] = ordersOf(node >> 2);
    return value * first ** (i - orders[0]) * second ** (j - orders[1]);
  });
}
