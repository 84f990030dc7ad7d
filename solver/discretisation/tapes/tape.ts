// Compiles expressions to the instructions that kernels/assembly/cells/batch.ts interprets. A tape
// is data: nothing of the user's text becomes code.
import type { Expression } from '../../problem/expression';
import type { Operator } from '../../problem/operators';
import {
  atPoint,
  plain,
  valuesOf,
  type Input,
  type Recipe,
  type Tabulated,
  type Value,
} from './tape-values';

export type { Input };

type Opcode = Operator | 'tabulated' | 'interpolate' | 'sum';

/** In the order of `Opcode` in kernels/assembly/cells/operators.ts. */
const OPCODES: Opcode[] = [
  ...(['tabulated', 'interpolate', 'sum', 'divide', 'min', 'max', 'mod', 'abs'] as const),
  ...(['floor', 'ceil', 'sqrt', 'less', 'lessOrEqual', 'equal', 'and', 'or', 'not', 'if'] as const),
  ...(['power', 'sign', 'exp', 'log', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const),
  ...(['atan2', 'sinh', 'cosh', 'tanh', 'noise'] as const),
];

/** In place of the second factor of a term that has only one. */
export const NO_FACTOR = -1;

export interface Tape {
  /**
   * An instruction is its opcode, its target, the number of its operands, and these. The target is
   * a register, or -1 - o for output o at the present point.
   */
  code: number[];
  /** The code before this position runs once a batch, the rest once a point. */
  pointCodeStart: number;
  pointCount: number;
  /** One row a point. */
  table: Float64Array;
  registerCount: number;
  outputCount: number;
}

export interface Instruction {
  opcode: Opcode;
  target: number;
  operands: number[];
}

export function instructionsOf(code: number[]): Instruction[] {
  const instructions: Instruction[] = [];
  for (let at = 0; at < code.length;) {
    const [opcode, target, count] = code.slice(at, (at += 3));
    instructions.push({ opcode: OPCODES[opcode], target, operands: code.slice(at, (at += count)) });
  }
  return instructions;
}

export function compileTape(
  outputs: readonly Expression[],
  inputs: ReadonlyMap<string, Input>,
  pointCount: number,
  gatheredRegisters: number,
): Tape {
  const { results, needed } = valuesOf(outputs, inputs);
  const writer = new TapeWriter(pointCount, gatheredRegisters);
  // What only one output needs is computed in that output's place.
  const isFinal = (value: Value): boolean =>
    value.uses === 1 && value.recipe.kind !== 'gathered' && (!value.isUniform || pointCount === 1);
  const finals = new Set(results.filter(isFinal));
  const steps = needed.filter((value) => !finals.has(value));

  for (const value of steps) if (value.isUniform) writer.compute(value);
  const pointCodeStart = writer.code.length;
  for (const value of steps) if (!value.isUniform) writer.compute(value);
  results.forEach((value, output) => {
    const copy: Recipe = { kind: 'sum', scale: 1, terms: [plain(value)] };
    writer.output(output, finals.has(value) ? value.recipe : copy);
  });
  const { code, registerCount } = writer;
  const table = writer.table();
  return { code, pointCodeStart, pointCount, table, registerCount, outputCount: outputs.length };
}

/** Reuses a register after its value's last use, which keeps a batch in the fastest cache. */
class TapeWriter {
  readonly code: number[] = [];
  private readonly columns: Tabulated[] = [];
  private readonly columnOfNumber = new Map<Tabulated, number>();
  private readonly registers = new Map<Value, number>();
  private readonly freeRegisters: number[] = [];

  constructor(
    private readonly pointCount: number,
    public registerCount: number,
  ) {}

  compute(value: Value): void {
    const { recipe, isUniform } = value;
    if (recipe.kind === 'gathered') return;
    const operands = this.operandsOf(recipe, isUniform);
    const target = this.freeRegisters.pop() ?? this.registerCount++;
    this.registers.set(value, target);
    this.emit(recipe, target, operands);
  }

  output(index: number, recipe: Recipe): void {
    this.emit(recipe, -1 - index, this.operandsOf(recipe, false));
  }

  table(): Float64Array {
    const table = new Float64Array(this.pointCount * this.columns.length);
    for (let point = 0, index = 0; point < this.pointCount; point++) {
      for (const column of this.columns) table[index++] = atPoint(column, point);
    }
    return table;
  }

  private operandsOf(recipe: Recipe, isUniform: boolean): number[] {
    const read = (value: Value): number => this.read(value, isUniform);
    switch (recipe.kind) {
      case 'gathered':
        return [];
      case 'tabulated':
        return [this.columnOf(recipe.numbers)];
      case 'interpolate':
        return [recipe.firstRegister, this.columnsOf(recipe.rows), recipe.rows[0].length];
      case 'operation':
        return recipe.operands.map(read);
      case 'sum':
        return [
          this.columnOf(recipe.scale),
          ...recipe.terms.flatMap(({ coefficient, factors: [first, second] }) => [
            this.columnOf(coefficient),
            read(first),
            second ? read(second) : NO_FACTOR,
          ]),
        ];
    }
  }

  private read(value: Value, isForUniform: boolean): number {
    if (value.recipe.kind === 'gathered') return value.recipe.register;
    const register = this.registers.get(value) ?? 0;
    const isNeededAtNextPoint = value.isUniform && !isForUniform;
    if (!isNeededAtNextPoint && --value.uses === 0) this.freeRegisters.push(register);
    return register;
  }

  private columnOf(numbers: Tabulated): number {
    const column = this.columnOfNumber.get(numbers) ?? this.columns.push(numbers) - 1;
    this.columnOfNumber.set(numbers, column);
    return column;
  }

  /** Returns the first of them. */
  private columnsOf(rows: ArrayLike<number>[]): number {
    const first = this.columns.length;
    for (let at = 0; at < rows[0].length; at++) this.columns.push(rows.map((row) => row[at]));
    return first;
  }

  private emit(recipe: Recipe, target: number, operands: number[]): void {
    const opcode = (recipe.kind === 'operation' ? recipe.operator : recipe.kind) as Opcode;
    this.code.push(OPCODES.indexOf(opcode), target, operands.length, ...operands);
  }
}
