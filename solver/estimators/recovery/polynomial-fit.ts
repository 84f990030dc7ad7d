// The polynomial that comes nearest, by least squares, to values at scattered points.

/** A monomial counts as undetermined if the lower ones leave less of its square than this. */
const LEAST_PIVOT = 1e-3;

export class PolynomialFit {
  /** The number of monomials. */
  readonly size: number;
  /** Monomial m, from 1 on, is monomial `lower[m]` times coordinate `axes[m]`. */
  private readonly lower = [0];
  private readonly axes = [0];
  /** For each axis and monomial, the monomial that its derivative is a multiple of, and the factor. */
  private readonly derived: number[][];
  private readonly powers: number[][];
  /** Maps points to coordinates in which they spread evenly, so that stretched cells do no harm. */
  private readonly centre: Float64Array;
  private readonly spread: Float64Array;
  private readonly local: Float64Array;
  private readonly monomials: Float64Array;
  private readonly normalMatrix: Float64Array;
  /** `size` for each component. */
  private readonly coefficients: Float64Array;

  constructor(
    private readonly dimension: number,
    degree: number,
    private readonly components: number,
  ) {
    const exponents = [new Array<number>(dimension).fill(0)];
    for (let known = 0; exponents[known].reduce((a, b) => a + b) < degree; known++) {
      for (let axis = this.axes[known]; axis < dimension; axis++) {
        exponents.push(exponents[known].with(axis, exponents[known][axis] + 1));
        this.lower.push(known);
        this.axes.push(axis);
      }
    }
    const names = exponents.map((powers) => powers.join());
    this.powers = exponents[0].map((_, axis) => exponents.map((powers) => powers[axis]));
    this.derived = exponents[0].map((_, axis) =>
      exponents.map((powers) =>
        names.indexOf(powers.with(axis, Math.max(0, powers[axis] - 1)).join()),
      ),
    );
    this.size = exponents.length;
    this.centre = new Float64Array(dimension);
    this.spread = new Float64Array(dimension ** 2);
    this.local = new Float64Array(dimension);
    this.monomials = new Float64Array(this.size);
    this.normalMatrix = new Float64Array(this.size ** 2);
    this.coefficients = new Float64Array(this.size * components);
  }

  /** Returns how many monomials the points determine. The others are left out. */
  fit(points: Float64Array, values: Float64Array, count: number): number {
    const { size, components, monomials, normalMatrix, coefficients } = this;
    this.findSpread(points, count);
    normalMatrix.fill(0);
    coefficients.fill(0);
    for (let point = 0; point < count; point++) {
      this.evaluateMonomials(points, point);
      for (let row = 0; row < size; row++) {
        const factor = monomials[row];
        for (let column = 0, at = row * size; column <= row; column++, at++) {
          normalMatrix[at] += factor * monomials[column];
        }
      }
      for (let component = 0; component < components; component++) {
        const value = values[point * components + component] - values[component];
        for (let row = 0; row < size; row++) {
          coefficients[component * size + row] += monomials[row] * value;
        }
      }
    }
    const rank = factorise(normalMatrix, size, LEAST_PIVOT);
    for (let first = 0; first < coefficients.length; first += size) {
      solveLower(normalMatrix, size, coefficients, first);
      solveUpper(normalMatrix, size, coefficients, first);
    }
    return rank;
  }

  /** Writes each component at one of the points, less its value at the first. */
  valueAt(points: Float64Array, point: number, result: Float64Array, first: number): void {
    const { size, monomials, coefficients } = this;
    this.evaluateMonomials(points, point);
    for (let component = 0; component < this.components; component++) {
      let value = 0;
      for (let at = 0; at < size; at++)
        value += coefficients[component * size + at] * monomials[at];
      result[first + component] = value;
    }
  }

  /** Writes the gradient of each component at one of the points. */
  gradientAt(points: Float64Array, point: number, result: Float64Array): void {
    const { dimension, size, monomials, coefficients } = this;
    this.evaluateMonomials(points, point);
    for (let component = 0; component < this.components; component++) {
      for (let axis = 0; axis < dimension; axis++) {
        const powers = this.powers[axis];
        const derived = this.derived[axis];
        let slope = 0;
        for (let at = 1; at < size; at++) {
          slope += powers[at] * coefficients[component * size + at] * monomials[derived[at]];
        }
        result[component * dimension + axis] = slope;
      }
      solveUpper(this.spread, dimension, result, component * dimension);
    }
  }

  private findSpread(points: Float64Array, count: number): void {
    const { dimension, centre, spread } = this;
    for (let row = 0; row < dimension; row++) {
      let sum = 0;
      for (let point = 0; point < count; point++) sum += points[point * dimension + row];
      centre[row] = sum / count;
      for (let column = 0; column <= row; column++) {
        let moment = 0;
        for (let at = 0; at < count * dimension; at += dimension) {
          moment += (points[at + row] - centre[row]) * (points[at + column] - centre[column]);
        }
        spread[row * dimension + column] = moment / count;
      }
    }
    factorise(spread, dimension, 0);
  }

  private evaluateMonomials(points: Float64Array, point: number): void {
    const { dimension, local, monomials, lower, axes } = this;
    for (let axis = 0; axis < dimension; axis++) {
      local[axis] = points[point * dimension + axis] - this.centre[axis];
    }
    solveLower(this.spread, dimension, local, 0);
    monomials[0] = 1;
    for (let at = 1; at < this.size; at++) monomials[at] = monomials[lower[at]] * local[axes[at]];
  }
}

/**
 * Turns the lower triangle into its Cholesky factor L, with the reciprocals on the diagonal: 0 for
 * a column that is dropped. Returns the number of those that are kept.
 */
function factorise(matrix: Float64Array, size: number, leastPivot: number): number {
  let rank = 0;
  for (let row = 0; row < size; row++) {
    const own = row * size;
    let pivot = matrix[own + row];
    for (let column = 0; column < row; column++) {
      let entry = matrix[own + column];
      for (let k = 0; k < column; k++) entry -= matrix[own + k] * matrix[column * size + k];
      matrix[own + column] = entry * matrix[column * size + column];
      pivot -= matrix[own + column] * matrix[own + column];
    }
    const isKept = pivot > leastPivot * matrix[own + row];
    matrix[own + row] = isKept ? 1 / Math.sqrt(pivot) : 0;
    if (isKept) rank++;
  }
  return rank;
}

function solveLower(factor: Float64Array, size: number, x: Float64Array, first: number): void {
  for (let row = 0; row < size; row++) {
    let value = x[first + row];
    for (let k = 0; k < row; k++) value -= factor[row * size + k] * x[first + k];
    x[first + row] = value * factor[row * size + row];
  }
}

function solveUpper(factor: Float64Array, size: number, x: Float64Array, first: number): void {
  for (let row = size - 1; row >= 0; row--) {
    let value = x[first + row];
    for (let k = row + 1; k < size; k++) value -= factor[k * size + row] * x[first + k];
    x[first + row] = value * factor[row * size + row];
  }
}
