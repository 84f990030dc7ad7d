// The differential geometry of a surface, as expressions of its two parameters.
import { dot, negative, norm, product, quotient, sum } from '../../problem/algebra';
import { derivative } from '../../problem/derivative';
import { PARAMETERS, type Expression } from '../../problem/expression';
import { cross } from '../../problem/matrices';

export type Vector = Expression[];

/** The two values of a surface index. */
export const AXES = [0, 1];

export function slopeOf(vector: Vector, axis: number): Vector {
  return vector.map((component) => derivative(component, PARAMETERS[axis]));
}

export function scaled(factor: Expression | number, vector: Vector): Vector {
  return vector.map((component) => product(factor, component));
}

export function unit(vector: Vector): Vector {
  return scaled(quotient(1, norm(vector)), vector);
}

/** A table over two surface indices. */
export function byPair<Entry>(entry: (a: number, b: number) => Entry): Entry[][] {
  return AXES.map((a) => AXES.map((b) => entry(a, b)));
}

export class Chart {
  /** A_a */
  readonly tangents: Vector[];
  /** ∂_a A_b */
  readonly bends: Vector[][];
  /** √a, the area for each unit of the parameters' area. */
  readonly area: Expression;
  readonly normal: Vector;
  /** A^a */
  readonly duals: Vector[];
  /** Unit vectors: along the first parameter, and across it. */
  readonly frame: Vector[];
  /** b_ab */
  readonly curvature: Expression[][];
  /** b^l_a, by l and a. */
  readonly mixedCurvature: Expression[][];
  /** Γ^l_ab, by l, a and b. */
  readonly christoffel: Expression[][][];
  /** b^l_a|b, by l, a and b. */
  readonly curvatureSlope: Expression[][][];

  constructor(readonly position: Vector) {
    const tangents = AXES.map((axis) => slopeOf(position, axis));
    const twist = slopeOf(tangents[0], 1);
    this.tangents = tangents;
    this.bends = byPair((a, b) => (a === b ? slopeOf(tangents[a], a) : twist));

    const perpendicular = cross(tangents[0], tangents[1]);
    this.area = norm(perpendicular);
    const perArea = quotient(1, this.area);
    this.normal = scaled(perArea, perpendicular);
    const duals = [cross(tangents[1], this.normal), cross(this.normal, tangents[0])];
    this.duals = duals.map((dual) => scaled(perArea, dual));
    this.frame = [unit(tangents[0]), unit(duals[1])];

    const inverseMetric = byPair((a, b) => dot(this.duals[a], this.duals[b]));
    this.curvature = byPair((a, b) => dot(this.normal, this.bends[a][b]));
    this.mixedCurvature = byPair((l, a) => dot(inverseMetric[l], this.curvature[a]));
    this.christoffel = this.duals.map((dual) => byPair((a, b) => dot(dual, this.bends[a][b])));
    // The tensor is fully symmetric, so an entry depends only on how many of its indices are 1.
    const codazzi = [
      this.codazzi(0, 0, 0),
      this.codazzi(0, 0, 1),
      this.codazzi(1, 1, 0),
      this.codazzi(1, 1, 1),
    ];
    this.curvatureSlope = inverseMetric.map((row) =>
      byPair((a, b) => dot(row, [codazzi[a + b], codazzi[a + b + 1]])),
    );
  }

  /** The unit vector in the surface that is normal to the lines of one parameter's values. */
  conormal(axis: number, sign: number): Vector {
    return scaled(sign, unit(this.duals[axis]));
  }

  /** b_ab|c */
  private codazzi(a: number, b: number, c: number): Expression {
    const turned = (i: number, j: number, k: number): Expression =>
      negative(dot([this.christoffel[0][i][j], this.christoffel[1][i][j]], this.curvature[k]));
    const third = dot(this.normal, slopeOf(this.bends[a][b], c));
    return sum(third, turned(a, b, c), turned(a, c, b), turned(b, c, a));
  }
}
