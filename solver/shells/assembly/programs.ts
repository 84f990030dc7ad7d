// Tapes for a shell's cells, and the loops that run them.
import { cellLoopOf } from '../../discretisation/integration/cell-loop';
import type { LoopTape } from '../../discretisation/integration/cell-loop';
import { compileTape, type Input } from '../../discretisation/tapes/tape';
import { quadratureRule } from '../../elements/quadrature';
import type { Arena } from '../../kernels/arena';
import { QUADRILATERAL } from '../../mesh/cell-shapes';
import { product, quotient, substituteVariables, sum, variable } from '../../problem/algebra';
import { PARAMETERS, variablesOf, type Expression } from '../../problem/expression';
import { AXES } from '../surface/chart';
import { ordersOf, type ShellElement } from './elements';
import { JETS } from '../model/koiter';
import type { ShellSpace } from './space';

/** Four by four Gauss points. */
export const CELL_RULE = quadratureRule(QUADRILATERAL, 7);

const WIDTH_NAMES = ['width 1', 'width 2'];
/** Of the cell, along each parameter. */
export const WIDTHS = WIDTH_NAMES.map(variable);

/** A cell comes to the kernel as its lower corner and its widths, in a register each. */
const CORNER_REGISTERS = 4;

/** The product of the widths, each to the power of its order. */
export function widthPower(orders: readonly number[]): Expression {
  return product(
    ...orders.flatMap((order, axis) => new Array<Expression>(order).fill(WIDTHS[axis])),
  );
}

/** Outputs expressions of the parameters, the widths and the `JETS`, at points of the unit square. */
export function programOf(
  element: ShellElement,
  expressions: readonly Expression[],
  points: number[][],
): LoopTape {
  const inputs = new Map<string, Input>();
  for (const axis of AXES) {
    const firstRegister = 2 * axis;
    inputs.set(PARAMETERS[axis], { firstRegister, rows: points.map((point) => [1, point[axis]]) });
    inputs.set(WIDTH_NAMES[axis], { firstRegister, rows: points.map(() => [0, 1]) });
  }

  const read = variablesOf(expressions);
  const nodeCount = 4 * element.kinds;
  const jets = JETS.filter(({ name }) => read.has(name)).map(({ name, component, orders }) => {
    const basis = points.map((point) => element.basis(orders, point));
    const terms = Array.from({ length: element.kinds }, (_, kind) => {
      inputs.set(`${name} ${kind}`, {
        firstRegister: CORNER_REGISTERS + component * nodeCount + 4 * kind,
        rows: basis.map((row) => row.slice(4 * kind, 4 * kind + 4)),
      });
      return product(widthPower(ordersOf(kind)), variable(`${name} ${kind}`));
    });
    return [name, quotient(sum(...terms), widthPower(orders))] as const;
  });

  const outputs = substituteVariables(expressions, new Map(jets));
  const tape = compileTape(outputs, inputs, points.length, CORNER_REGISTERS + 3 * nodeCount);
  return { ...tape, readsField: jets.length > 0 };
}

/** The kernels' `CellLoop` over these cells, which count from 0 in it. */
export function loopOver(
  space: ShellSpace,
  cells: readonly number[],
  program: LoopTape,
  spareRegisters: number,
  arena: Arena,
): Int32Array {
  const nodeCount = 4 * space.element.kinds;
  const coordinates = arena.reals(4 * cells.length);
  const cellNodes = arena.integers(nodeCount * cells.length);
  cells.forEach((cell, index) => {
    for (let slot = 0; slot < 4; slot++) {
      coordinates[4 * index + slot] = space.grid.bound(cell, slot & 1, slot >> 1);
    }
    cellNodes.set(space.nodesOf(cell), nodeCount * index);
  });
  const counting = arena.integers(2 * cells.length);
  counting.forEach((_, index) => (counting[index] = index));
  const source = {
    cells: counting,
    dimension: 2,
    cornerCount: 2,
    cellVertices: counting,
    coordinates,
    nodeCount,
    cellNodes,
    bendComponents: 0,
    bends: 0,
  };
  return cellLoopOf(source, 3, program, spareRegisters, arena);
}
