// Compiles expressions to the instructions that kernels/assembly/cells/batch.ts interprets. A tape
// is data: nothing of the user's text becomes code.
import { nodesOf, type Expression } from '../problem/expression';
import type { Operator } from '../problem/operators';

type Opcode = Operator | 'tabulated' | 'interpolate' | 'output' | 'multiplyAdd';

/** In the order of `Opcode` in kernels/assembly/cells/operators.ts. */
const OPCODES: Opcode[] = [
  ...(['tabulated', 'interpolate', 'output', 'multiplyAdd', 'add', 'subtract'] as const),
  ...(['multiply', 'divide', 'negate', 'power', 'min', 'max', 'mod', 'abs', 'sign'] as const),
  ...(['floor', 'ceil', 'sqrt', 'exp', 'log', 'sin', 'cos', 'tan', 'asin', 'acos'] as const),
  ...(['atan', 'atan2', 'sinh', 'cosh', 'tanh', 'less', 'lessOrEqual', 'equal'] as const),
  ...(['and', 'or', 'not', 'if', 'noise'] as const),
];

/** What a variable stands for: at each point a number, or weights for some gathered registers. */
export interface Input {
  rows: ArrayLike<number>[];
  firstRegister?: number;
}

export interface Tape {
  /** Five integers an instruction: the opcode, the target and three operands. */
  code: number[];
  /** The instructions before this one run once a batch, the others once a point. */
  pointCodeStart: number;
  pointCount: number;
  /** One row a point. */
  table: Float64Array;
  registerCount: number;
  outputCount: number;
}

interface Value {
  id: number;
  opcode: Opcode;
  operands: Value[];
  input?: Input;
  /** The same at all points of a cell. */
  isUniform: boolean;
  uses: number;
}

export function compileTape(
  outputs: readonly Expression[],
  inputs: ReadonlyMap<string, Input>,
  pointCount: number,
  gatheredRegisters: number,
): Tape {
  const graph = new ValueGraph(inputs, pointCount);
  const results = graph.add(outputs);
  results.forEach(countUse);
  const live = graph.values.filter((value) => value.uses > 0);
  live.forEach(fuseMultiplyAdd);

  const writer = new TapeWriter(pointCount, gatheredRegisters);
  const needed = live.filter((value) => value.uses > 0);
  needed.filter((value) => value.isUniform).forEach((value) => writer.compute(value));
  const pointCodeStart = writer.instructionCount;
  needed.filter((value) => !value.isUniform).forEach((value) => writer.compute(value));
  results.forEach((value, output) => writer.output(output, value));
  const { code, registerCount } = writer;
  const table = writer.table();
  return { code, pointCodeStart, pointCount, table, registerCount, outputCount: outputs.length };
}

/** Gives equal computations one value. */
class ValueGraph {
  /** Operands come before their uses. */
  readonly values: Value[] = [];
  private readonly byKey = new Map<string, Value>();

  constructor(
    private readonly inputs: ReadonlyMap<string, Input>,
    private readonly pointCount: number,
  ) {}

  add(roots: readonly Expression[]): Value[] {
    const known = new Map<Expression, Value>();
    const valueOf = (node: Expression): Value => known.get(node) as Value;
    for (const node of nodesOf(roots)) known.set(node, this.translate(node, valueOf));
    return roots.map(valueOf);
  }

  private translate(node: Expression, valueOf: (node: Expression) => Value): Value {
    if (node.kind === 'constant') return this.constant(node.value);
    if (node.kind !== 'operation') {
      const input = node.kind === 'variable' && this.inputs.get(node.name);
      if (!input) throw new Error(`No value for ${JSON.stringify(node)}.`);
      return this.leaf(node.name, input);
    }
    const operands = node.operands.map(valueOf);
    const [first] = operands;
    // These have SIMD loops, which negation and powers lack.
    if (node.operator === 'negate') return this.operation('multiply', [this.constant(-1), first]);
    if (node.operator === 'power' && operands[1] === this.constant(2)) {
      return this.operation('multiply', [first, first]);
    }
    return this.operation(node.operator, operands);
  }

  private constant(value: number): Value {
    const key = `=${value}`;
    return (
      this.byKey.get(key) ??
      this.leaf(key, { rows: new Array<number[]>(this.pointCount).fill([value]) })
    );
  }

  private leaf(key: string, input: Input): Value {
    const opcode = input.firstRegister === undefined ? 'tabulated' : 'interpolate';
    return (
      this.byKey.get(key) ??
      this.remember(key, { opcode, operands: [], input, isUniform: hasEqualRows(input) })
    );
  }

  private operation(opcode: Opcode, operands: Value[]): Value {
    const key = `${opcode} ${operands.map((operand) => operand.id).join()}`;
    const isUniform = operands.every((operand) => operand.isUniform);
    return this.byKey.get(key) ?? this.remember(key, { opcode, operands, isUniform });
  }

  private remember(key: string, parts: Omit<Value, 'id' | 'uses'>): Value {
    const value = { ...parts, id: this.values.length, uses: 0 };
    this.values.push(value);
    this.byKey.set(key, value);
    return value;
  }
}

function hasEqualRows({ rows }: Input): boolean {
  const [first] = rows;
  for (const row of rows) {
    for (let at = 0; at < first.length; at++) if (row[at] !== first[at]) return false;
  }
  return true;
}

function countUse(value: Value): void {
  if (value.uses++ === 0) value.operands.forEach(countUse);
}

function fuseMultiplyAdd(value: Value): void {
  if (value.opcode !== 'add') return;
  const index = value.operands.findIndex(
    ({ opcode, uses, isUniform }) =>
      opcode === 'multiply' && uses === 1 && isUniform === value.isUniform,
  );
  if (index < 0) return;
  const product = value.operands[index];
  product.uses = 0;
  value.opcode = 'multiplyAdd';
  value.operands = [...product.operands, value.operands[1 - index]];
}

/** Reuses a register after its value's last use, which keeps a batch in the fastest cache. */
class TapeWriter {
  readonly code: number[] = [];
  private readonly tabulated: Input[] = [];
  private width = 0;
  private readonly registers = new Map<Value, number>();
  private readonly freeRegisters: number[] = [];

  constructor(
    private readonly pointCount: number,
    public registerCount: number,
  ) {}

  get instructionCount(): number {
    return this.code.length / 5;
  }

  compute(value: Value): void {
    const operands = value.input
      ? this.tabulate(value.input)
      : value.operands.map((operand) => this.read(operand, value.isUniform));
    const target = this.freeRegisters.pop() ?? this.registerCount++;
    this.registers.set(value, target);
    this.emit(value.opcode, target, operands);
  }

  output(index: number, value: Value): void {
    this.emit('output', index, [this.read(value, false)]);
  }

  table(): Float64Array {
    const table = new Float64Array(this.pointCount * this.width);
    for (let point = 0, index = 0; point < this.pointCount; point++) {
      for (const { rows } of this.tabulated) {
        const row = rows[point];
        for (let column = 0; column < row.length; column++) table[index++] = row[column];
      }
    }
    return table;
  }

  private read(value: Value, isForUniform: boolean): number {
    const register = this.registers.get(value) ?? 0;
    const isNeededAtNextPoint = value.isUniform && !isForUniform;
    if (!isNeededAtNextPoint && --value.uses === 0) this.freeRegisters.push(register);
    return register;
  }

  private tabulate(input: Input): number[] {
    const [column, count] = [this.width, input.rows[0].length];
    this.tabulated.push(input);
    this.width += count;
    return [input.firstRegister ?? 0, column, count];
  }

  private emit(opcode: Opcode, target: number, [a = 0, b = 0, c = 0]: number[]): void {
    this.code.push(OPCODES.indexOf(opcode), target, a, b, c);
  }
}
