// Polynomials in the reference coordinates, by their coefficients of
// 1, x, y, z, x², y², z², xy, xz, yz and xyz.
import type { Small } from './small-matrices';

export type Quadratic = number[];

export const MONOMIALS = 11;

/** The coefficients of a function that is such a polynomial. */
export function quadraticOf(f: (x: number, y: number, z: number) => number): Quadratic {
  const one = f(0, 0, 0);
  const ahead = [f(1, 0, 0), f(0, 1, 0), f(0, 0, 1)];
  const behind = [f(-1, 0, 0), f(0, -1, 0), f(0, 0, -1)];
  const linear = ahead.map((value, axis) => (value - behind[axis]) / 2);
  const squares = ahead.map((value, axis) => (value + behind[axis]) / 2 - one);
  const mixed = [
    f(1, 1, 0) - ahead[0] - ahead[1] + one,
    f(1, 0, 1) - ahead[0] - ahead[2] + one,
    f(0, 1, 1) - ahead[1] - ahead[2] + one,
  ];
  const lower = [one, ...linear, ...squares, ...mixed];
  return [...lower, lower.reduce((rest, coefficient) => rest - coefficient, f(1, 1, 1))];
}

export function valueAt(c: Small, [x, y, z = 0]: number[]): number {
  const withX = c[1] + c[4] * x + c[7] * y + c[8] * z + c[10] * y * z;
  return c[0] + x * withX + y * (c[2] + c[5] * y + c[9] * z) + z * (c[3] + c[6] * z);
}

/** As many derivatives as the point has coordinates. */
export function slopesAt(c: Small, point: number[]): number[] {
  const [x, y, z = 0] = point;
  const alongX = c[1] + 2 * c[4] * x + c[7] * y + c[8] * z + c[10] * y * z;
  const alongY = c[2] + 2 * c[5] * y + c[7] * x + c[9] * z + c[10] * x * z;
  if (point.length === 2) return [alongX, alongY];
  return [alongX, alongY, c[3] + 2 * c[6] * z + c[8] * x + c[9] * y + c[10] * x * y];
}

/** The second derivatives at the middle of the unit cube. */
export function curvaturesOf(c: Small): number[][] {
  const [xy, xz, yz] = [c[7], c[8], c[9]].map((coefficient) => coefficient + c[10] / 2);
  return [
    [2 * c[4], xy, xz],
    [xy, 2 * c[5], yz],
    [xz, yz, 2 * c[6]],
  ];
}
