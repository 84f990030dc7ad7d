import type { Space } from '../../elements/space';
import { withArena, type Arena } from '../../kernels/arena';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import type { Form } from '../../physics/physics';
import { isZero, variable } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import { groupsIn, roundsOf, type CellGroup, type Zone } from './cell-groups';
import * as kernels from './cell-loop';
import { loadCellLoop, type Values } from './cell-loop';
import { degreeToResolve } from '../tapes/degree';
import {
  formProgram,
  integralProgram,
  isZeroForm,
  matrixProgram,
  samplingProgram,
  type Program,
} from '../tapes/programs';

/** One number for each cell of a group. */
export type GroupVisitor = (group: CellGroup, perCell: Float64Array) => void;

/** Adds a form, at the field `values`, tested with each basis function. */
export type VectorAdder = (values: Values, result: Float64Array) => void;

/** A zone, or one of its groups. */
type Cells = Zone | CellGroup;

const CELL_GRAIN = 512;

/** Runs forms and expressions over the cells or faces of a space that lives in the arena. */
export class Integrator {
  private readonly groups = new Map<string, CellGroup[]>();
  /** By a group's list of cells. */
  private readonly rounds: Map<Int32Array, Int32Array[]>;

  /** `sibling`, on the same mesh and in an arena that lasts as long, lends what it has found. */
  constructor(
    readonly space: Space,
    readonly unknowns: readonly string[],
    private readonly arena: Arena,
    sibling?: Integrator,
  ) {
    this.rounds = new Map(space.hanging ? [] : sibling?.rounds);
    if (!sibling || space.bends || sibling.space.bends) return;
    const withOwnElement = (group: CellGroup): CellGroup => ({
      ...group,
      element: space.blocks[group.block].element,
    });
    sibling.groups.forEach((groups, key) => this.groups.set(key, groups.map(withOwnElement)));
  }

  groupsIn(zone: Cells): CellGroup[] {
    if ('cells' in zone) return [zone];
    const key = JSON.stringify(zone);
    const groups = this.groups.get(key) ?? groupsIn(this.space, zone, this.arena);
    this.groups.set(key, groups);
    return groups;
  }

  /** The least degree of quadrature that does not overlook a feature of the data in a zone. */
  degreeToResolve(zone: Zone, data: Expression[]): number {
    const cells = this.groupsIn(zone).reduce((count, group) => count + group.cells.length, 0);
    return degreeToResolve(data, cells, this.space.mesh.dimension - ('patches' in zone ? 1 : 0));
  }

  vectorAdder(zone: Cells, form: Form, leastDegree = 0): VectorAdder {
    const loops = this.formLoops(zone, form, 'vector', leastDegree, this.arena);
    return (values, result) => {
      for (const { loop, basis, chunks } of loops) {
        kernels.addCellVectors(chunks.length / 2, 1, loop, chunks, basis, values, result);
      }
    };
  }

  /** Adds a symmetric form's matrix to a sparse one, or its diagonal blocks to a list of them. */
  addMatrix(zone: Cells, form: Form, target: SparseMatrix | Float64Array): void {
    withArena((arena) => {
      const isDiagonal = target instanceof Float64Array;
      const matrix = arena.record(
        isDiagonal
          ? { rowStart: 0, columns: 0, values: target }
          : { rowStart: target.rowStart, columns: target.columns, values: target.values },
      );
      for (const { loop, basis, chunks } of this.formLoops(zone, form, 'matrix', 0, arena)) {
        kernels.addCellMatrices(chunks.length / 2, 1, loop, chunks, basis, matrix, +isDiagonal);
      }
    });
  }

  integratePerCell(
    zone: Cells,
    integrand: Expression,
    values: Values,
    visit: GroupVisitor,
    leastDegree = 0,
  ): void {
    if (isZero(integrand)) return;
    for (const group of this.groupsIn(zone)) {
      const program = integralProgram(group, this.unknowns, integrand, leastDegree);
      this.reduce(group, program, values, false, visit);
    }
  }

  integrate(zone: Zone, integrand: Expression, values: Values, leastDegree = 0): number {
    return this.integrateInto(zone, integrand, values, undefined, leastDegree);
  }

  /** The same, and adds each cell's share to `shares`, by its number in its block. */
  integrateInto(
    zone: Cells,
    integrand: Expression,
    values: Values,
    shares: Float64Array | undefined,
    leastDegree = 0,
  ): number {
    let total = 0;
    const addUp: GroupVisitor = ({ cells }, perCell) => {
      for (let position = 0; position < perCell.length; position++) {
        total += perCell[position];
        if (shares) shares[cells[position]] += perCell[position];
      }
    };
    this.integratePerCell(zone, integrand, values, addUp, leastDegree);
    return total;
  }

  /** The largest value at the reference points of each cell. NaN counts as largest. */
  maximisePerCell(
    zone: Zone,
    expression: Expression,
    values: Values,
    pointsFor: (group: CellGroup) => number[][],
    visit: GroupVisitor,
  ): void {
    for (const group of this.groupsIn(zone)) {
      const program = samplingProgram(group, this.unknowns, [expression], pointsFor(group));
      this.reduce(group, program, values, true, visit);
    }
  }

  /** Each expression at each point of each cell, the first varying fastest. */
  sample(
    group: CellGroup,
    expressions: readonly Expression[],
    values: Values,
    points: number[][],
  ): Float64Array {
    return this.run(group, samplingProgram(group, this.unknowns, expressions, points), values);
  }

  /** All outputs of a program, laid out as by `sample`. */
  run(group: CellGroup, program: Program, values: Values): Float64Array {
    return withArena((arena) => {
      const result = arena.reals(group.cells.length * program.pointCount * program.outputCount);
      const loop = this.load(group, program, 0, arena);
      kernels.sampleCells(group.cells.length, CELL_GRAIN, loop, values, result);
      return result.slice();
    });
  }

  /** Writes a field's values at the nodes of another space on the same mesh. */
  interpolate(zone: Cells, values: Float64Array, target: Space, result: Float64Array): void {
    withArena((arena) => {
      for (const group of this.groupsIn(zone)) {
        const { element, cellNodes } = target.blocks[group.block];
        const fields = this.unknowns.map(variable);
        const program = samplingProgram(group, this.unknowns, fields, element.nodes);
        const loop = this.load(group, program, 0, arena);
        for (const chunks of this.roundsOf(group)) {
          kernels.interpolateCells(chunks.length / 2, 1, loop, chunks, values, cellNodes, result);
        }
      }
    });
  }

  private formLoops(
    zone: Cells,
    form: Form,
    target: 'vector' | 'matrix',
    leastDegree: number,
    arena: Arena,
  ): Record<'loop' | 'basis' | 'chunks', Int32Array>[] {
    if (isZeroForm(form)) return [];
    const components = this.unknowns.length;
    return this.groupsIn(zone).flatMap((group) => {
      const program =
        target === 'vector'
          ? formProgram(group, this.unknowns, form, target, leastDegree)
          : matrixProgram(group, this.unknowns, form);
      const { kinds, testRows, pairRows, pointCount } = program;
      const nodes = group.element.nodes.length;
      const forMatrix = components ** 2 * (nodes + kinds * pointCount);
      const spare = target === 'vector' ? components * nodes : forMatrix;
      const loop = this.load(group, program, spare, arena);
      const basis = arena.record({
        components,
        kinds,
        rows: arena.copyOfReals(testRows),
        pairRows: pairRows ? arena.copyOfReals(pairRows) : 0,
      });
      return this.roundsOf(group).map((chunks) => ({ loop, basis, chunks }));
    });
  }

  /** The sum, or else the maximum, of a program's one output over the points of each cell. */
  reduce(
    group: CellGroup,
    program: Program,
    values: Values,
    takesMaximum: boolean,
    visit: GroupVisitor,
  ): void {
    withArena((arena) => {
      const perCell = arena.reals(group.cells.length);
      const loop = this.load(group, program, 0, arena);
      kernels.reduceCells(perCell.length, CELL_GRAIN, loop, values, +takesMaximum, perCell);
      visit(group, perCell);
    });
  }

  private load(group: CellGroup, program: Program, spare: number, arena: Arena): Int32Array {
    return loadCellLoop(this.space, this.unknowns.length, group, program, spare, arena);
  }

  roundsOf(group: CellGroup): Int32Array[] {
    const rounds = this.rounds.get(group.cells) ?? roundsOf(this.space, group, this.arena);
    this.rounds.set(group.cells, rounds);
    return rounds;
  }
}
