// The squared jumps of a Crouzeix-Raviart solution across each face, in the energy norm's units.
import type {
  CrouzeixRaviart,
  NonconformingCell,
} from '../../discretisation/low-order/crouzeix-raviart';
import type { FaceSupports } from '../../discretisation/low-order/face-supports';
import { slopesAt, valueAt, type Quadratic } from '../../elements/quadratics';
import { quadratureRule } from '../../elements/quadrature';
import {
  between,
  combination,
  dotProduct,
  moved,
  unitVectors,
} from '../../elements/small-matrices';
import { constant } from '../../problem/algebra';
import { derivative } from '../../problem/derivative';
import { faceEvaluator, type FaceEvaluator } from '../../problem/evaluate';
import { COORDINATES, type Expression } from '../../problem/expression';

export interface NonconformingSolution {
  element: CrouzeixRaviart;
  supports: FaceSupports;
  velocity: Float64Array;
  pressures: Float64Array;
}

export interface Jumps {
  /** Of (μ grad u - p I) n. */
  normal: number;
  /** Of the derivatives along the face. */
  tangential: number;
  /** Of u itself. */
  value: number;
}

/** What one side sees at a point of a face. */
interface Trace {
  velocity: number[];
  /** A row for each component. */
  gradient: number[][];
  traction: number[];
}

export class FaceJumps {
  /** For each cell, each component of the velocity. */
  readonly polynomials: Quadratic[][];
  private readonly heldSlots: Map<number, number>;
  /** For each expression on faces, its value and then its gradient. */
  private readonly data = new Map<Expression | undefined, FaceEvaluator[]>();

  constructor(private readonly solution: NonconformingSolution) {
    const { element, supports, velocity } = solution;
    this.polynomials = element.cells.map((cell) => element.polynomialsIn(cell, velocity));
    this.heldSlots = new Map(Array.from(supports.held.nodes, (node, slot) => [node, slot]));
  }

  /**
   * Across a face of a cell, to `neighbour` or else to the conditions there. Held components are
   * then compared with their prescribed values, and the others' traction with the load.
   */
  across(number: number, face: number, neighbour: number | undefined): Jumps {
    const { cells, mesh } = this.solution.element;
    const cell = cells[number];
    const { normal, areaRatio } = cell.map.face(face);
    const { points, weights } = quadratureRule(cell.map.shape, mesh.dimension === 2 ? 3 : 4, face);
    const free = this.freeProjector(cell.nodes[face]);
    const isInner = neighbour !== undefined && !this.heldSlots.has(cell.nodes[face]);
    const viscosity = isInner ? (cell.viscosity + cells[neighbour].viscosity) / 2 : cell.viscosity;

    const jumps = { normal: 0, tangential: 0, value: 0 };
    points.forEach((point, at) => {
      const own = this.traceOf(number, point, normal);
      const other = isInner
        ? this.traceOf(neighbour, cell.map.referenceIn(cells[neighbour].map, point), normal)
        : this.conditionsAt(cell, face, cell.map.positionOf(point), normal);
      const heldPart = (jump: number[]): number[] =>
        isInner ? jump : between(combination(jump, free), jump);
      const along = own.gradient.map((row, axis) => {
        const jump = between(other.gradient[axis], row);
        return moved(jump, -dotProduct(jump, normal), normal);
      });
      const weight = weights[at] * areaRatio;
      jumps.normal +=
        (weight / viscosity) * squared(combination(between(other.traction, own.traction), free));
      jumps.value += weight * viscosity * squared(heldPart(between(other.velocity, own.velocity)));
      normal.forEach((_, axis) => {
        jumps.tangential += weight * viscosity * squared(heldPart(along.map((row) => row[axis])));
      });
    });
    return jumps;
  }

  private traceOf(number: number, point: number[], normal: number[]): Trace {
    const { map, viscosity } = this.solution.element.cells[number];
    const polynomials = this.polynomials[number];
    const gradient = polynomials.map((polynomial) =>
      combination(slopesAt(polynomial, point), map.inverse),
    );
    const pressure = this.solution.pressures[number];
    return {
      velocity: polynomials.map((polynomial) => valueAt(polynomial, point)),
      gradient,
      traction: gradient.map(
        (row, axis) => viscosity * dotProduct(row, normal) - pressure * normal[axis],
      ),
    };
  }

  private conditionsAt(
    cell: NonconformingCell,
    face: number,
    position: number[],
    normal: number[],
  ): Trace {
    const { element, supports } = this.solution;
    const { shape, patches } = element.mesh.blocks[cell.block];
    const patch = patches.get(cell.cell * shape.faces.length + face);
    const load = element.model.faces.find((loaded) => loaded.patches.includes(patch))?.load;
    const prescribed = supports.faces.get(cell.nodes[face])?.prescribed;
    const states = normal.map((_, axis) =>
      this.dataOf(prescribed?.[axis]).map((read) => read(position, normal)),
    );
    return {
      velocity: states.map(([value]) => value),
      gradient: states.map(([, ...slopes]) => slopes),
      traction: normal.map((_, axis) => this.dataOf(load?.[axis])[0](position, normal)),
    };
  }

  private dataOf(given: Expression | undefined): FaceEvaluator[] {
    const known = this.data.get(given);
    if (known) return known;
    const { model } = this.solution.element;
    const value = given ?? constant(0);
    const slopes = COORDINATES.slice(0, model.dimension).map((name) => derivative(value, name));
    const readers = [value, ...slopes].map((expression) =>
      faceEvaluator(expression, model.dimension),
    );
    this.data.set(given, readers);
    return readers;
  }

  private freeProjector(node: number): number[][] {
    const { blockSize: size, projectors } = this.solution.supports.held;
    const slot = this.heldSlots.get(node);
    return unitVectors(size).map((unit, row) => {
      if (slot === undefined) return unit;
      return [...projectors.subarray((slot * size + row) * size, (slot * size + row + 1) * size)];
    });
  }
}

function squared(vector: number[]): number {
  return dotProduct(vector, vector);
}
