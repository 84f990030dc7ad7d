import { describe, expect, test } from 'vitest';
import { lagrangeElement } from '../../solver/elements/lagrange';
import { quadratureRule } from '../../solver/elements/quadrature';
import { CELL_SHAPES } from '../../solver/mesh/cell-shapes';

const factorial = (n) => (n <= 1 ? 1 : n * factorial(n - 1));
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** The exponents of each simplex factor, for all monomials up to a degree in each factor. */
function monomials(shape, degree) {
  const within = (size, left) =>
    size === 0
      ? [[]]
      : [...Array(left + 1).keys()].flatMap((k) =>
          within(size - 1, left - k).map((r) => [k, ...r]),
        );
  return shape.factors.reduce(
    (all, size) => all.flatMap((parts) => within(size, degree).map((part) => [...parts, part])),
    [[]],
  );
}

const valueOf = (parts, point) => parts.flat().reduce((all, k, axis) => all * point[axis] ** k, 1);

/** Dirichlet's integral over the unit simplex: the product of the k! over (d + their sum)!. */
const integralOf = (parts) =>
  parts.reduce(
    (all, part) =>
      (all * part.reduce((top, k) => top * factorial(k), 1)) / factorial(part.length + total(part)),
    1,
  );

describe.each(Object.values(CELL_SHAPES))('$name', (shape) => {
  test.each([1, 2, 3, 4, 5, 6, 7, 9])('the rule of degree %i is exact', (degree) => {
    const { points, weights } = quadratureRule(shape, degree);
    const errors = monomials(shape, degree).map((parts) => {
      const sum = total(points.map((point, at) => weights[at] * valueOf(parts, point)));
      return Math.abs(sum / integralOf(parts) - 1);
    });
    expect(Math.max(...errors)).toBeLessThan(1e-13);
  });

  test.each([1, 2, 3, 4])('order %i reproduces its polynomials and their slopes', (order) => {
    const element = lagrangeElement(shape, order);
    const point = [0.21, 0.34, 0.13].slice(0, shape.dimension);
    const basis = element.basisAt(point);
    expect(element.nodes).toHaveLength(monomials(shape, order).length);
    for (const parts of monomials(shape, order)) {
      const interpolate = (row) =>
        total(element.nodes.map((node, at) => row[at] * valueOf(parts, node)));
      const value = valueOf(parts, point);
      expect(interpolate(basis[shape.dimension])).toBeCloseTo(value, 12);
      parts.flat().forEach((k, axis) => {
        expect(interpolate(basis[axis])).toBeCloseTo((k * value) / point[axis], 11);
      });
    }
  });
});
