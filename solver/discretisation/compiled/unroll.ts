// Runs a tape as kernels/assembly/cells/batch.ts does, but writes down the arithmetic for all points.
import type { Local } from '../../kernels/generated/function-writer';
import { instructionsOf, NO_FACTOR, type Instruction, type Tape } from '../tapes/tape';
import { NotCompiled, type Arithmetic, type Term } from './arithmetic';

type Reader = (register: number) => Local;

/** Output o at point q is entry `o * pointCount + q`. `gathered` reads the tape's inputs. */
export function unroll(tape: Tape, arithmetic: Arithmetic, gathered: Reader): Local[] {
  const { code, pointCodeStart, pointCount, table } = tape;
  const width = table.length / pointCount;
  const registers = new Map<number, Local>();
  const read: Reader = (register) => registers.get(register) ?? gathered(register);
  const outputs: Local[] = [];
  const run = (instructions: Instruction[], point: number): void => {
    const row = table.subarray(point * width);
    for (const instruction of instructions) {
      const { target } = instruction;
      const result = resultOf(instruction, row, arithmetic, read);
      if (target >= 0) registers.set(target, result);
      else outputs[(-1 - target) * pointCount + point] = result;
    }
  };

  run(instructionsOf(code.slice(0, pointCodeStart)), 0);
  const atEachPoint = instructionsOf(code.slice(pointCodeStart));
  for (let point = 0; point < pointCount; point++) run(atEachPoint, point);
  return outputs;
}

function resultOf(
  { opcode, operands }: Instruction,
  row: Float64Array,
  arithmetic: Arithmetic,
  read: Reader,
): Local {
  switch (opcode) {
    case 'tabulated':
      return arithmetic.number(row[operands[0]]);
    case 'interpolate': {
      const [firstRegister, firstWeight, count] = operands;
      const weights = row.subarray(firstWeight, firstWeight + count);
      return arithmetic.weightedSum(weights, (index) => read(firstRegister + index));
    }
    case 'sum': {
      const terms = termsOf(operands, row, arithmetic, read);
      return arithmetic.scaled(row[operands[0]], arithmetic.sum(terms));
    }
    case 'divide':
      return arithmetic.compute('divide', ...operands.map(read));
    default:
      throw new NotCompiled();
  }
}

function termsOf(
  operands: number[],
  row: Float64Array,
  arithmetic: Arithmetic,
  read: Reader,
): Term[] {
  const terms: Term[] = [];
  for (let at = 1; at < operands.length; at += 3) {
    const [column, first, second] = operands.slice(at, at + 3);
    const value =
      second === NO_FACTOR
        ? read(first)
        : arithmetic.compute('multiply', read(first), read(second));
    terms.push({ coefficient: row[column], value });
  }
  return terms;
}
