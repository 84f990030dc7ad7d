// Making vectors and tensors, and taking them apart.
import { COORDINATES } from '../../../../solver/problem/expression';
import { Mistake } from '../../diagnostics';
import type { Node, NodeOf } from '../../syntax/tree';
import { isDimensionless, isSame } from '../../units/dimension';
import { code, codeList } from '../../wording';
import type { Context } from '../context';
import { requireConstant } from './dependence';
import { commonDimension, requireDimension } from './dimensions';
import { kindOfChoice } from './temperatures';
import {
  asQuantity,
  asScalar,
  describe,
  describeSizes,
  quantity,
  scalar,
  wrongKind,
} from './values';
import type { Quantity, Value } from './values';

export function requireSameSizes(context: Context, values: Quantity[], action: string): void {
  const [first] = values;
  const odd = values.find(
    ({ sizes }) => sizes[0] !== first.sizes[0] || sizes[1] !== first.sizes[1],
  );
  if (!odd) return;
  const message =
    `${action} needs values of one kind. ${context.quote(first.node)} is ${describe(first)}, ` +
    `but ${context.quote(odd.node)} is ${describe(odd)}.`;
  throw new Mistake('type-mismatch', message, odd.node);
}

/** What values hand on to one that consists of them, or is one of them. */
export function sharedTraits(values: Quantity[]): Partial<Quantity> {
  const areBare = values.every(({ bare }) => bare);
  return {
    unit: values.find(({ unit }) => unit)?.unit,
    temperature: kindOfChoice(values),
    bare: areBare ? [...new Set(values.flatMap(({ bare }) => bare ?? []))] : undefined,
    origin: values.find(({ origin, dimension }) => origin && dimension)?.origin,
  };
}

export function tuple(context: Context, node: Node, values: Value[]): Value {
  const items = values.map((value) => asQuantity(value, 'A component'));
  if (context.isShell && isMixedPair(items)) return { kind: 'list', node, items };
  if (items.length > COORDINATES.length) {
    const message = `A vector has two or three components, not ${items.length}. A list stands in \`[ ]\`.`;
    throw decimalComma(node) ?? new Mistake('type-mismatch', message, node);
  }
  requireSameSizes(context, items, 'A vector or tensor');
  const sizes = [items.length, ...items[0].sizes];
  if (sizes.length > 2) throw wrongKind(items[0], 'A component', 'a number or a row of numbers');
  if (items.length > (context.dimension ?? 2) && context.units.isChecked) {
    // `(0,5 m, 1,5 m)` would otherwise be blamed for a missing unit.
    const mistake =
      items.some(({ bare }) => bare?.length) &&
      items.some(({ unit }) => unit) &&
      decimalComma(node);
    if (mistake) throw mistake;
  }
  const dimension = commonDimension(context, items, 'A vector');
  return quantity(
    node,
    sizes,
    items.flatMap(({ components }) => components),
    dimension,
    sharedTraits(items),
  );
}

/** Such as an angle and a length, which make a point on a shell but no vector. */
function isMixedPair(items: Quantity[]): boolean {
  const [first, second] = items.map(({ dimension }) => dimension);
  const isPair = items.length === 2 && items.every(({ sizes }) => sizes.length === 0);
  return isPair && first !== undefined && second !== undefined && !isSame(first, second);
}

/** The first value other than 0 that a parameter is given settles its dimension. */
function asParameters(context: Context, value: Value, subject: string): number[] {
  const isVector = value.kind === 'quantity' && value.sizes.join() === '2';
  const items = isVector
    ? value.components.map((each, axis) => {
        const node = value.node.kind === 'tuple' ? value.node.items[axis] : value.node;
        return { ...value, node, sizes: [], components: [each] };
      })
    : value.kind === 'list' &&
      value.node.kind !== 'list' &&
      value.items.map((each) => asScalar(each, subject));
  if (!items || items.length !== 2) {
    throw wrongKind(value, subject, 'a pair of parameters', 'On a shell, write it as `(a, b)`.');
  }
  return items.map((item, axis) => {
    const [number] = requireConstant(item, subject);
    if (number === 0 || !item.dimension) return number;
    const unit = isDimensionless(item.dimension) && isVector ? undefined : item.unit;
    const known = (context.parameters[axis] ??= { dimension: item.dimension, unit });
    requireDimension(
      context,
      item,
      known.dimension ?? item.dimension,
      `The ${['first', 'second'][axis]} parameter`,
    );
    return number;
  });
}

/** In `(0,5, 1)` there are too many components because a comma stands for a decimal point. */
function decimalComma(node: Node): Mistake | undefined {
  if (node.kind !== 'tuple') return undefined;
  const { items } = node;
  const commas = items.slice(1).flatMap((item, index) => {
    const isTight = item.kind === 'number' && item.start === items[index].end + 1;
    return isTight ? [{ start: items[index].end, end: item.start }] : [];
  });
  if (commas.length === 0 || ![2, 3].includes(items.length - commas.length)) return undefined;
  const fix = {
    title: 'Write decimal points',
    edits: commas.map((range) => ({ range, text: '.' })),
  };
  const message = `This has ${items.length} components, which is too many. A number has a decimal point and no comma.`;
  return new Mistake('type-mismatch', message, node, [fix]);
}

/** On a line, a vector is a plain number. */
export function sizesOfVector(length: number): number[] {
  return length === 1 ? [] : [length];
}

export function asVector(value: Value, length: number | undefined, subject: string): Quantity {
  if (length === 1) return asScalar(value, subject, 'On a line, points and vectors are numbers.');
  const wanted = length === undefined ? 'a vector' : describeSizes([length]);
  const vector = asQuantity(value, subject, wanted);
  if (vector.sizes.length === 1 && vector.sizes[0] === (length ?? vector.sizes[0])) return vector;
  const form = length === 3 ? '`(x, y, z)`' : '`(x, y)`';
  throw decimalComma(value.node) ?? wrongKind(value, subject, wanted, `Write it as ${form}.`);
}

export function asPoint(
  context: Context,
  value: Value,
  dimension: number | undefined,
  subject: string,
): number[] {
  if (context.isShell && dimension === 2) return asParameters(context, value, subject);
  const point = asVector(value, dimension, subject);
  requireDimension(context, point, context.units.length, subject);
  return requireConstant(point, subject);
}

/** `.x` of a vector is a number. Of a tensor it is a row, and `.xy` is an entry. */
export function component(context: Context, node: NodeOf<'component'>, value: Value): Quantity {
  const { text } = node.name;
  const subject = `What ${code(`.${text}`)} follows`;
  const target = asQuantity(value, subject, 'a vector');
  const { sizes, components, dimension, unit, temperature } = target;
  const [rows, columns] = sizes;
  if (rows === undefined && context.dimension === 1 && text === 'x') return { ...target, node };
  if (rows === undefined) throw wrongKind(target, subject, 'a vector');

  const rowNames = COORDINATES.slice(0, rows);
  const entryNames = rowNames.flatMap((row) =>
    COORDINATES.slice(0, columns ?? 0).map((axis) => row + axis),
  );
  if (rowNames.includes(text)) {
    const length = columns ?? 1;
    const start = rowNames.indexOf(text) * length;
    return quantity(node, sizes.slice(1), components.slice(start, start + length), dimension, {
      unit,
      temperature,
    });
  }
  if (entryNames.includes(text)) {
    return scalar(node, components[entryNames.indexOf(text)], dimension, { unit, temperature });
  }
  const known = codeList(
    [...rowNames, ...entryNames].map((name) => `.${name}`),
    'and',
  );
  throw new Mistake(
    'type-mismatch',
    `There is no ${code(`.${text}`)} in ${describe(target)}. It has ${known}.`,
    node.name,
  );
}
