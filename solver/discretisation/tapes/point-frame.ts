// The geometry and the unknowns at reference points of a cell, as expressions of a tape's inputs.
import { lagrangeElement, tabulate, type Basis, type Element } from '../../elements/lagrange';
import { faceTangents } from '../../elements/quadrature';
import {
  constant,
  difference,
  negative,
  norm,
  product,
  quotient,
  substituteVariables,
  sum,
  variable,
} from '../../problem/algebra';
import { COORDINATES, gradientName, NORMAL, type Expression } from '../../problem/expression';
import {
  adjugate,
  cross,
  determinant,
  squareMatrix,
  times,
  transposed,
  type Tensor,
} from '../../problem/matrices';
import { replaceData } from './data-apart';
import { withExactOffsets } from './near-points';
import type { Input } from './tape';

/** What the cells of one loop have in common. */
export interface CellKind {
  element: Element;
  isCurved: boolean;
  /** The mesh has tails, with which differences of coordinates stay exact. */
  isDeep?: boolean;
  /** The cells are so many that data varies little within one. */
  isFine?: boolean;
  /** Set when the points lie on this face. */
  face?: number;
  /** Formulas of the place become inputs, and are listed in the frame's `data`. */
  setsDataApart?: boolean;
}

/** The first register of each kind of input. The corners come before them all. */
export function registerLayout(
  { element, isCurved }: CellKind,
  components: number,
): Record<'bends' | 'values' | 'tail' | 'data', number> {
  const { shape, nodes } = element;
  const bends = shape.dimension * shape.corners.length;
  const values = bends + (isCurved ? shape.dimension * nodes.length : 0);
  const tail = values + components * nodes.length;
  return { bends, values, tail, data: tail + shape.dimension };
}

export class PointFrame {
  readonly inputs = new Map<string, Input>();
  /** Each has a register for each point. */
  readonly data: Expression[] = [];
  /** The derivatives of the reference coordinates (rows) along x, y and z. */
  readonly inverseJacobian: Tensor;
  /** Volume, or area on a face, for each unit of it in the reference cell. */
  readonly measure: Expression;
  /** For each unknown, the inputs that hold its reference derivatives and then its value. */
  readonly fieldInputs: string[][];
  private readonly variables = new Map<string, Expression>();
  private readonly layout: ReturnType<typeof registerLayout>;

  constructor(
    private readonly kind: CellKind,
    readonly points: number[][],
    unknowns: readonly string[],
  ) {
    const { shape, nodes } = kind.element;
    const { dimension } = shape;
    this.layout = registerLayout(kind, unknowns.length);
    const jacobian = squareMatrix(dimension, (axis, along) => this.geometry(axis, along));
    const volume = determinant(jacobian);
    const reciprocal = quotient(1, volume);
    this.inverseJacobian = adjugate(jacobian).map((row) => row.map((x) => product(x, reciprocal)));
    this.measure = kind.face === undefined ? volume : this.defineNormal(jacobian, kind.face);
    for (let axis = 0; axis < dimension; axis++) {
      const origin = this.input(`origin ${axis}`, axis * shape.corners.length, () => [1]);
      this.variables.set(COORDINATES[axis], sum(origin, this.geometry(axis, dimension)));
    }

    this.fieldInputs = unknowns.map((unknown, component) =>
      this.defineField(unknown, this.layout.values + component * nodes.length),
    );
  }

  get gatheredRegisters(): number {
    return this.layout.data + this.data.length * this.points.length;
  }

  /** Puts expressions of coordinates, normal and unknowns in terms of the inputs. */
  resolve(expressions: readonly Expression[]): Expression[] {
    if (this.kind.setsDataApart)
      expressions = replaceData(expressions, (data) => this.standIn(data));
    const offset = (axis: number, centre: number): Expression => this.offset(axis, centre);
    const exact = this.kind.isDeep ? withExactOffsets(expressions, offset) : expressions;
    return substituteVariables(exact, this.variables);
  }

  /** An input that has these values at the points. */
  tabulated(name: string, values: number[]): Expression {
    this.inputs.set(name, { rows: values.map((value) => [value]) });
    return variable(name);
  }

  private standIn(formula: Expression): Expression {
    const { data, points, layout } = this;
    if (!data.includes(formula)) data.push(formula);
    const index = data.indexOf(formula);
    const picks = (point: number): number[] => points.map((_, at) => Number(at === point));
    return this.input(`data ${index}`, layout.data + index * points.length, picks);
  }

  /** A coordinate less a number, in a deep mesh. */
  private offset(axis: number, centre: number): Expression {
    const { dimension } = this.kind.element.shape;
    const tail = this.input(`tail ${axis}`, this.layout.tail + axis, () => [1]);
    const ofOrigin = sum(difference(variable(`origin ${axis}`), centre), tail);
    return sum(ofOrigin, this.geometry(axis, dimension));
  }

  /** One row of the basis applied to a coordinate: a derivative, or the step from corner 0. */
  private geometry(axis: number, row: number): Expression {
    const { element, isCurved } = this.kind;
    const cornerCount = element.shape.corners.length;
    const linear = tabulate(lagrangeElement(element.shape, 1), this.points);
    const straight = this.input(`corners ${axis} ${row}`, axis * cornerCount + 1, (point) =>
      linear[point][row].slice(1),
    );
    if (!isCurved) return straight;
    const firstBend = this.layout.bends + axis * element.nodes.length;
    return sum(straight, this.input(`bends ${axis} ${row}`, firstBend, this.basisRow(row)));
  }

  private defineNormal(jacobian: Tensor, face: number): Expression {
    if (jacobian.length === 1) {
      this.variables.set(NORMAL[0], constant(face === 0 ? 1 : -1));
      return constant(1);
    }
    const spans = faceTangents(this.kind.element.shape, face);
    const [first, second] = spans.map((span) => times(jacobian, span));
    const outward = spans.length === 2 ? cross(first, second) : [first[1], negative(first[0])];
    const area = norm(outward);
    outward.forEach((component, axis) =>
      this.variables.set(NORMAL[axis], quotient(component, area)),
    );
    return area;
  }

  private defineField(unknown: string, firstRegister: number): string[] {
    const { dimension } = this.kind.element.shape;
    const names = Array.from({ length: dimension + 1 }, (_, row) => `field ${unknown} ${row}`);
    const rows = names.map((name, row) => this.input(name, firstRegister, this.basisRow(row)));
    this.variables.set(unknown, rows[dimension]);
    times(transposed(this.inverseJacobian), rows).forEach((slope, axis) => {
      this.variables.set(gradientName(unknown, axis), slope);
    });
    return names;
  }

  private basisRow(row: number): (point: number) => Basis[number] {
    const table = tabulate(this.kind.element, this.points);
    return (point) => table[point][row];
  }

  private input(
    name: string,
    firstRegister: number,
    weightsAt: (point: number) => ArrayLike<number>,
  ): Expression {
    this.inputs.set(name, { firstRegister, rows: this.points.map((_, at) => weightsAt(at)) });
    return variable(name);
  }
}
