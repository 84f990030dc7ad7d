// Integrates the terms of the weak form. On a large mesh their arithmetic is compiled for the element,
// which is three times as fast as its tape. The user's formulas stay on a tape, and come in as data.
import type { Space } from '../../elements/space';
import { withArena, type Arena } from '../../kernels/arena';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import type { Form } from '../../physics/physics';
import { isZero, variable } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import type { CellGroup, Zone } from './cell-groups';
import { pairLoop, type PairLoop } from '../compiled/pair-loop';
import * as tasks from '../compiled/tasks';
import type { Integrator, VectorAdder } from './integrator';
import type { CellKind } from '../tapes/point-frame';
import { formProgram, integralProgram, matrixProgram, samplingProgram } from '../tapes/programs';
import { isZeroForm, type FormProgram, type Program } from '../tapes/programs';

/** On fewer cells, compiling takes longer than it saves. */
export const CELLS_WORTH_COMPILING = 100_000;

/** Its methods mean what those of the integrator do. */
export class Assembler {
  constructor(
    private readonly integrator: Integrator,
    private readonly arena: Arena,
    private readonly leastCells: number,
  ) {}

  vectorAdder(zone: Zone, form: Form, leastDegree = 0): VectorAdder {
    const { integrator } = this;
    const programFor = (kind: CellKind): FormProgram =>
      formProgram(kind, integrator.unknowns, form, 'vector', leastDegree);
    const adders = this.groupsFor(zone, form).map((group): VectorAdder => {
      const loop = this.compile(group, tasks.ADD_VECTOR, programFor, this.arena);
      if (!loop) return integrator.vectorAdder(group, form, leastDegree);
      return (values, result) => loop({ values, result });
    });
    return (values, result) => adders.forEach((add) => add(values, result));
  }

  addDiagonal(zone: Zone, form: Form, blocks: Float64Array): void {
    const { integrator } = this;
    const programFor = (kind: CellKind): FormProgram =>
      matrixProgram(kind, integrator.unknowns, form);
    withArena((arena) => {
      for (const group of this.groupsFor(zone, form)) {
        const loop = this.compile(group, tasks.ADD_DIAGONAL, programFor, arena);
        if (loop) loop({ result: blocks });
        else integrator.addMatrix(group, form, blocks);
      }
    });
  }

  addMatrix(zone: Zone, form: Form, matrix: SparseMatrix): void {
    const { integrator } = this;
    // With blocks the time goes into adding them to the matrix.
    if (matrix.blockSize > 1) return integrator.addMatrix(zone, form, matrix);
    const { rowStart, columns, values } = matrix;
    const programFor = (kind: CellKind): FormProgram =>
      matrixProgram(kind, integrator.unknowns, form);
    withArena((arena) => {
      for (const group of this.groupsFor(zone, form)) {
        const loop = this.compile(group, tasks.LIST_MATRIX, programFor, arena);
        if (loop) loop({}, 'matrix', arena.record({ rowStart, columns, values }));
        else integrator.addMatrix(group, form, matrix);
      }
    });
  }

  /** Returns the integral. Each cell's share is added to `shares`, which has an array for each block. */
  integrate(
    zone: Zone,
    integrand: Expression,
    values: Float64Array,
    shares?: Float64Array[],
  ): number {
    if (isZero(integrand)) return 0;
    const { integrator } = this;
    const programFor = (kind: CellKind): Program =>
      integralProgram(kind, integrator.unknowns, integrand, 0);
    return withArena((arena) => {
      let total = 0;
      for (const group of integrator.groupsIn(zone)) {
        const loop = this.compile(group, tasks.SUM_OVER_POINTS, programFor, arena);
        const target = shares?.[group.block];
        if (loop) total += loop({ values }, 'sums', target);
        else total += integrator.integrateInto(group, integrand, values, target);
      }
      return total;
    });
  }

  interpolate(zone: Zone, values: Float64Array, target: Space, result: Float64Array): void {
    const { integrator } = this;
    const { unknowns } = integrator;
    withArena((arena) => {
      for (const group of integrator.groupsIn(zone)) {
        const { element, cellNodes } = target.blocks[group.block];
        const programFor = (kind: CellKind): Program =>
          samplingProgram(kind, unknowns, unknowns.map(variable), element.nodes);
        const loop = this.compile(group, tasks.SET_NODES, programFor, arena);
        if (loop) loop({ values, resultNodes: cellNodes, result });
        else integrator.interpolate(group, values, target, result);
      }
    });
  }

  private groupsFor(zone: Zone, form: Form): CellGroup[] {
    return isZeroForm(form) ? [] : this.integrator.groupsIn(zone);
  }

  private compile<Kind extends Program>(
    group: CellGroup,
    task: tasks.Task<Kind>,
    programFor: (kind: CellKind) => Kind,
    arena: Arena,
  ): PairLoop | undefined {
    if (group.cells.length < this.leastCells || group.isDeep) return undefined;
    const program = programFor({ ...group, setsDataApart: true });
    return pairLoop(task, program, group, this.integrator, arena);
  }
}
