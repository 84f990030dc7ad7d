// What an expression of the text evaluates to.
import { constantValue } from '../../../../solver/problem/algebra';
import type { Expression } from '../../../../solver/problem/expression';
import type { Selector } from '../../../../solver/problem/selectors';
import type { Shape } from '../../../../solver/problem/shapes';
import { Mistake, type TextRange } from '../../diagnostics';
import { MAX_HEIGHT, MAX_PARTS } from '../../limits';
import type { Node } from '../../syntax/tree';
import type { Dimension } from '../../units/dimension';
import type { Measure } from '../../units/table';

interface Written {
  node: Node;
  /** The `let` that it came from, so that a wrong `let` is blamed once however often it is used. */
  origin?: string;
}

/**
 * How a value relates to the zero of temperature. `scale`: written in degC or degF. `absolute`:
 * computed from such values or from the field. `either`: written in K, which may be meant as a
 * difference. `unclear`: a temperature less such a value. None of these: a difference.
 */
export type TemperatureKind = 'scale' | 'absolute' | 'either' | 'unclear';

export interface Quantity extends Written {
  kind: 'quantity';
  /** None for a number, one for a vector, rows and columns for a tensor. */
  sizes: number[];
  components: Expression[];
  /** Absent for a bare 0, which fits every dimension. */
  dimension?: Dimension;
  /** The unit that the user wrote it in. */
  unit?: Measure;
  temperature?: TemperatureKind;
  /** The numbers without a unit that it consists of: where a unit would have to go. */
  bare?: TextRange[];
}

/** A selector, a truth value, or both. */
export interface Predicate extends Written {
  kind: 'predicate';
  selector: Selector;
  /** Absent if it speaks of shapes, materials or groups. */
  holds?: Expression;
  /** Both sides of each comparison in it. */
  sides: Quantity[];
  parts: number;
}

export interface ShapeValue extends Written {
  kind: 'shape';
  shape: Shape;
  dimension: number;
  /** It consists of slits, and can only be taken away. */
  isCut: boolean;
  parts: number;
  unit?: Measure;
}

export type Value =
  | Quantity
  | Predicate
  | ShapeValue
  | (Written & { kind: 'text'; text: string })
  | (Written & { kind: 'list'; items: Value[] })
  | (Written & { kind: 'range'; from: Quantity; to: Quantity });

export function quantity(
  node: Node,
  sizes: number[],
  components: Expression[],
  dimension: Dimension | undefined,
  traits?: Partial<Quantity>,
): Quantity {
  for (const component of components) limitHeight(component, node);
  return { kind: 'quantity', node, sizes, components, dimension, ...traits };
}

export function scalar(
  node: Node,
  value: Expression,
  dimension: Dimension | undefined,
  traits?: Partial<Quantity>,
): Quantity {
  return quantity(node, [], [value], dimension, traits);
}

/** The components, if all are constants. */
export function constantsOf({ components }: Quantity): number[] | undefined {
  const values = components.map(constantValue);
  return values.every((value) => value !== undefined) ? values : undefined;
}

export function describeSizes(sizes: readonly number[]): string {
  if (sizes.length === 0) return 'a number';
  return sizes.length === 1
    ? `a vector with ${sizes[0]} components`
    : `a ${sizes.join(' × ')} tensor`;
}

export function describe(value: Value): string {
  if (value.kind === 'quantity') return describeSizes(value.sizes);
  if (value.kind === 'predicate') return value.holds ? 'a condition' : 'a selector';
  return `a ${value.kind}`;
}

/** `subject` is what wanted the value, as in "The radius". */
export function wrongKind(value: Value, subject: string, wanted: string, mend = ''): Mistake {
  const message = `${subject} must be ${wanted}, but this is ${describe(value)}. ${mend}`;
  return new Mistake('type-mismatch', message.trimEnd(), value.node).rootedIn(value.origin);
}

export function asQuantity(value: Value, subject: string, wanted = 'a number'): Quantity {
  if (value.kind === 'quantity') return value;
  throw wrongKind(value, subject, wanted, mendFor(value));
}

export function asScalar(value: Value, subject: string, mend = ''): Quantity {
  const result = asQuantity(value, subject);
  if (result.sizes.length > 0) throw wrongKind(value, subject, 'a number', mend);
  return result;
}

function mendFor(value: Value): string {
  if (value.kind === 'list') return 'A vector stands in round brackets: `(a, b)`.';
  if (value.kind === 'text') return 'Leave out the quotes.';
  return value.kind === 'predicate' && value.holds ? 'Write `if … then … else …`.' : '';
}

export function limitParts(parts: number, node: Node): number {
  if (parts <= MAX_PARTS) return parts;
  const message = `Written out, this has more than ${MAX_PARTS} parts. Simplify it, or import a mesh.`;
  throw new Mistake('too-complex', message, node);
}

const heights = new WeakMap<Expression, number>();

function heightOf(expression: Expression): number {
  if (expression.kind !== 'operation') return 0;
  const height = heights.get(expression) ?? 1 + Math.max(...expression.operands.map(heightOf));
  heights.set(expression, height);
  return height;
}

function limitHeight(expression: Expression, node: Node): void {
  if (heightOf(expression) <= MAX_HEIGHT) return;
  const message = `Written out, this chains more than ${MAX_HEIGHT} operations. Simplify it.`;
  throw new Mistake('too-complex', message, node);
}
