// The values that a tape computes, each once, with sums and products fused into few instructions.
import { nodesOf, type Expression } from '../../problem/expression';
import type { Operator } from '../../problem/operators';

/** What a variable stands for: at each point a number, or weights for some gathered registers. */
export interface Input {
  rows: ArrayLike<number>[];
  firstRegister?: number;
}

/** A number that is the same in all cells: one for all points, or one for each. */
export type Tabulated = number | number[];

/** A coefficient times one or two values. */
export interface Term {
  coefficient: Tabulated;
  factors: Value[];
}

/** `scale` times the sum of the terms, added in their order. */
interface Sum {
  kind: 'sum';
  scale: Tabulated;
  terms: Term[];
}

export type Recipe =
  | Sum
  | { kind: 'tabulated'; numbers: Tabulated }
  | { kind: 'gathered'; register: number }
  | { kind: 'interpolate'; rows: ArrayLike<number>[]; firstRegister: number }
  | { kind: 'operation'; operator: Operator; operands: Value[] };

export interface Value {
  id: number;
  recipe: Recipe;
  /** The same at all points of a cell. */
  isUniform: boolean;
  uses: number;
}

/** Whole powers up to this are products, which run in SIMD. */
const HIGHEST_PRODUCT = 4;

/** The values of the outputs, and all that they need with operands before their uses. */
export function valuesOf(
  outputs: readonly Expression[],
  inputs: ReadonlyMap<string, Input>,
): { results: Value[]; needed: Value[] } {
  const graph = new ValueGraph(inputs);
  const results = graph.add(outputs);
  const inUse = (): Value[] => {
    for (const value of graph.values) value.uses = 0;
    results.forEach(countUse);
    return graph.values.filter(({ uses }) => uses > 0);
  };
  for (const value of inUse()) value.recipe = fused(value) ?? value.recipe;
  return { results, needed: inUse() };
}

/** Gives equal computations one value. */
class ValueGraph {
  readonly values: Value[] = [];
  private readonly byKey = new Map<string, Value>();

  constructor(private readonly inputs: ReadonlyMap<string, Input>) {}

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
      const isUniform = hasEqualRows(input);
      return this.intern(node.name, recipeOf(input, isUniform), isUniform);
    }
    const operands = node.operands.map(valueOf);
    const exponent = node.operator === 'power' ? tabulatedOf(operands[1]) : undefined;
    if (node.operator === 'negate') return this.product(this.constant(-1), operands[0]);
    if (!isSmallPower(exponent)) return this.operation(node.operator, operands);
    return new Array<Value>(exponent).fill(operands[0]).reduce((a, b) => this.product(a, b));
  }

  private constant(numbers: number): Value {
    return this.intern(`=${numbers}`, { kind: 'tabulated', numbers }, true);
  }

  private product(a: Value, b: Value): Value {
    return this.operation('multiply', [a, b]);
  }

  private operation(operator: Operator, operands: Value[]): Value {
    const key = `${operator} ${operands.map(({ id }) => id).join()}`;
    const isUniform = operands.every((operand) => operand.isUniform);
    return this.intern(key, { kind: 'operation', operator, operands }, isUniform);
  }

  private intern(key: string, recipe: Recipe, isUniform: boolean): Value {
    let value = this.byKey.get(key);
    if (!value) {
      value = { id: this.values.length, recipe, isUniform, uses: 0 };
      this.values.push(value);
      this.byKey.set(key, value);
    }
    return value;
  }
}

function isSmallPower(exponent: Tabulated | undefined): exponent is number {
  if (typeof exponent !== 'number') return false;
  return Number.isInteger(exponent) && exponent >= 2 && exponent <= HIGHEST_PRODUCT;
}

function hasEqualRows({ rows }: Input): boolean {
  const [first] = rows;
  for (const row of rows) {
    for (let at = 0; at < first.length; at++) if (row[at] !== first[at]) return false;
  }
  return true;
}

function recipeOf({ rows, firstRegister }: Input, isUniform: boolean): Recipe {
  if (firstRegister === undefined) {
    return { kind: 'tabulated', numbers: isUniform ? rows[0][0] : rows.map((row) => row[0]) };
  }
  const weights = Array.from(rows[0]);
  const picksOne = isUniform && weights.filter(Boolean).length === 1 && weights.includes(1);
  if (picksOne) return { kind: 'gathered', register: firstRegister + weights.indexOf(1) };
  return { kind: 'interpolate', rows, firstRegister };
}

function countUse(value: Value): void {
  if (value.uses++ > 0) return;
  const { recipe } = value;
  if (recipe.kind === 'operation') recipe.operands.forEach(countUse);
  if (recipe.kind === 'sum') for (const { factors } of recipe.terms) factors.forEach(countUse);
}

/**
 * An addition, subtraction or multiplication as a `Sum` that takes in those of its operands. Terms
 * keep their order and no factor is carried into a sum, so a difference cancels as it is written.
 */
function fused(value: Value): Sum | undefined {
  if (value.recipe.kind !== 'operation') return undefined;
  const [a, b] = value.recipe.operands;
  switch (value.recipe.operator) {
    case 'add':
      return termsOf(b, value).length > 1 ? fusedSum(b, 1, a, value) : fusedSum(a, 1, b, value);
    case 'subtract':
      return fusedSum(a, -1, b, value);
    case 'multiply':
      return scaled(a, b, value) ?? scaled(b, a, value) ?? fusedProduct(a, b, value);
    default:
      return undefined;
  }
}

function fusedSum(first: Value, sign: number, second: Value, user: Value): Sum {
  const { coefficient, factors } = termOf(second, user);
  const last = { coefficient: times(sign, coefficient), factors };
  return { kind: 'sum', scale: 1, terms: [...termsOf(first, user), last] };
}

function scaled(factor: Value, value: Value, user: Value): Sum | undefined {
  const numbers = tabulatedOf(factor);
  if (numbers === undefined) return undefined;
  const { scale, terms } = sumOf(value, user);
  return { kind: 'sum', scale: times(numbers, scale), terms };
}

function fusedProduct(a: Value, b: Value, user: Value): Sum {
  const [left, right] = [a, b].map((operand) => {
    const term = termOf(operand, user);
    return term.factors.length === 1 ? term : plain(operand);
  });
  const coefficient = times(left.coefficient, right.coefficient);
  const factors = [...left.factors, ...right.factors];
  return { kind: 'sum', scale: 1, terms: [{ coefficient, factors }] };
}

/** A value is taken apart only if nothing else needs it, and it is computed as often as its user. */
function sumOf(value: Value, user: Value): Sum {
  const { recipe, uses, isUniform } = value;
  const isOwn = recipe.kind === 'sum' && uses === 1 && isUniform === user.isUniform;
  return isOwn ? recipe : { kind: 'sum', scale: 1, terms: [plain(value)] };
}

function termsOf(value: Value, user: Value): Term[] {
  const { scale, terms } = sumOf(value, user);
  return scale === 1 ? terms : [termOf(value, user)];
}

function termOf(value: Value, user: Value): Term {
  const { scale, terms } = sumOf(value, user);
  if (terms.length > 1) return plain(value);
  return { coefficient: times(scale, terms[0].coefficient), factors: terms[0].factors };
}

export function plain(value: Value): Term {
  return { coefficient: 1, factors: [value] };
}

function tabulatedOf({ recipe }: Value): Tabulated | undefined {
  return recipe.kind === 'tabulated' ? recipe.numbers : undefined;
}

export function atPoint(numbers: Tabulated, point: number): number {
  return typeof numbers === 'number' ? numbers : numbers[point];
}

function times(a: Tabulated, b: Tabulated): Tabulated {
  if (typeof a !== 'number') return a.map((number, point) => number * atPoint(b, point));
  return typeof b === 'number' ? a * b : times(b, a);
}
