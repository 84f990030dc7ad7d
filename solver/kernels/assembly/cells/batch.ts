// Evaluates a tape at the same reference points of a batch of cells.
import { Integers, Reals } from '../pointers';
import { gather } from './gather';
import { fill, LANES, register, subtract, sumOfTerms, weightedSum } from './lanes';
import { Opcode, operate } from './operators';

/** An instruction's opcode, target and number of operands. */
const HEADER_SIZE = 3;

/**
 * Built by solver/discretisation/integration/cell-loop.ts. The registers begin with the gathered
 * inputs, one component after the other: corner coordinates, the nodes' bends, the nodes' values.
 */
@unmanaged
export class CellLoop {
  cells: Integers;
  dimension: i32;
  cornerCount: i32;
  cellVertices: Integers;
  coordinates: Reals;
  nodeCount: i32;
  cellNodes: Integers;
  /** The dimension for curved cells, else 0. */
  bendComponents: i32;
  bends: Reals;
  /** 0 if the tape reads no field. */
  valueComponents: i32;
  /** First those that serve all points, then from `pointCodeStart` those for each point. */
  code: Integers;
  pointCodeStart: i32;
  codeEnd: i32;
  pointCount: i32;
  /** One row a point: basis functions, weights and constants. */
  table: Reals;
  tableWidth: i32;
  outputCount: i32;
  /** Output o at point q is register `outputStart + o * pointCount + q`. */
  outputStart: i32;
  scratch: Reals;
  registersPerThread: i32;
  /** Those of a deep mesh, or else 0. */
  steps: Reals;
  tails: Reals;
  /** From this register on, the tail of corner 0. */
  tailStart: i32;

  @inline registersOf(thread: i32): Reals {
    return register(this.scratch, thread * this.registersPerThread);
  }

  @inline output(registers: Reals, index: i32): Reals {
    return register(registers, this.outputStart + index * this.pointCount);
  }

  /** The registers after the outputs, for the kernel's own use. */
  @inline spare(registers: Reals): Reals {
    return this.output(registers, this.outputCount);
  }

  @inline nodesOf(position: i32): Integers {
    return this.cellNodes.from(this.cells[position] * this.nodeCount);
  }
}

/** Fills the outputs for the `count` cells from `first` on. Spare lanes repeat the last cell. */
export function evaluateBatch(
  loop: CellLoop,
  registers: Reals,
  values: Reals,
  first: i32,
  count: i32,
): void {
  const bendStart = loop.dimension * loop.cornerCount;
  const valueStart = bendStart + loop.bendComponents * loop.nodeCount;
  const cells = loop.cells.from(first);
  const bendSlots = register(registers, bendStart);
  const valueSlots = register(registers, valueStart);
  gather(
    registers,
    loop.coordinates,
    loop.dimension,
    loop.cellVertices,
    loop.cornerCount,
    cells,
    count,
  );
  gather(bendSlots, loop.bends, loop.bendComponents, loop.cellNodes, loop.nodeCount, cells, count);
  gather(valueSlots, values, loop.valueComponents, loop.cellNodes, loop.nodeCount, cells, count);
  if (changetype<usize>(loop.steps) == 0) makeCornersRelative(loop, registers);
  else gatherInherited(loop, registers, first, count);

  run(loop, registers, 0, loop.pointCodeStart, 0);
  for (let point = 0; point < loop.pointCount; point++) {
    run(loop, registers, loop.pointCodeStart, loop.codeEnd, point);
  }
}

/** All Jacobians come from these differences to corner 0, never from positions. */
function makeCornersRelative(loop: CellLoop, registers: Reals): void {
  for (let axis = 0; axis < loop.dimension; axis++) {
    const origin = register(registers, axis * loop.cornerCount);
    for (let corner = 1; corner < loop.cornerCount; corner++) {
      subtract(register(origin, corner), origin);
    }
  }
}

/** In a deep mesh those differences would cancel, so each cell brings its own. */
function gatherInherited(loop: CellLoop, registers: Reals, first: i32, count: i32): void {
  const dimension = loop.dimension;
  const corners = loop.cornerCount;
  for (let lane = 0; lane < LANES; lane++) {
    const cell = loop.cells[first + min(lane, count - 1)];
    const steps = loop.steps.from(cell * (corners - 1) * dimension);
    const tail = loop.tails.from(loop.cellVertices[cell * corners] * dimension);
    for (let axis = 0; axis < dimension; axis++) {
      register(registers, loop.tailStart + axis)[lane] = tail[axis];
      for (let corner = 1; corner < corners; corner++) {
        register(registers, axis * corners + corner)[lane] = steps[(corner - 1) * dimension + axis];
      }
    }
  }
}

function run(loop: CellLoop, registers: Reals, first: i32, end: i32, point: i32): void {
  const row = loop.table.from(point * loop.tableWidth);
  const code = loop.code;
  const pointCount = loop.pointCount;
  const firstOutput = loop.outputStart + point;
  for (let at = first; at < end;) {
    const instruction = code.from(at);
    const opcode = instruction[0];
    const place = instruction[1];
    const operandCount = instruction[2];
    const operands = instruction.from(HEADER_SIZE);
    const target = register(registers, place >= 0 ? place : firstOutput + ~place * pointCount);
    if (opcode == Opcode.Sum) sumOfTerms(target, operands, operandCount, row, registers);
    else if (opcode == Opcode.Interpolate) {
      weightedSum(target, row.from(operands[1]), register(registers, operands[0]), operands[2]);
    } else if (opcode == Opcode.Tabulated) fill(target, row[operands[0]]);
    else operateOn(opcode, target, operands, operandCount, registers);
    at += HEADER_SIZE + operandCount;
  }
}

function operateOn(
  opcode: Opcode,
  target: Reals,
  operands: Integers,
  count: i32,
  registers: Reals,
): void {
  const a = register(registers, operands[0]);
  const b = count > 1 ? register(registers, operands[1]) : a;
  const c = count > 2 ? register(registers, operands[2]) : a;
  operate(opcode, target, a, b, c);
}
