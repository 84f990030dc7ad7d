// The operators on numbers, vectors and tensors.
import {
  constantValue,
  dot,
  isZero,
  negative,
  operation,
} from '../../../../solver/problem/algebra';
import type { Expression } from '../../../../solver/problem/expression';
import type { Operator } from '../../../../solver/problem/operators';
import { formatNumber } from '../../../../solver/problem/wording';
import { Mistake, replacement } from '../../diagnostics';
import type { Node, NodeOf } from '../../syntax/tree';
import { DIMENSIONLESS, isDimensionless, raised, times } from '../../units/dimension';
import { code, codeList } from '../../wording';
import type { Context } from '../context';
import { commonDimension, dimensionOf, requireDimension } from '../values/dimensions';
import * as temperatures from '../values/temperatures';
import { asScalar, describe, quantity, scalar, type Quantity } from '../values/values';
import { requireSameSizes } from '../values/vectors';

/** An operation that refuses to give an infinite or undefined constant. */
export function finite(node: Node, operator: Operator, ...operands: Expression[]): Expression {
  if ((operator === 'divide' || operator === 'mod') && isZero(operands[1])) {
    throw new Mistake('not-finite', 'This divides by zero.', node);
  }
  const result = operation(operator, ...operands);
  const value = constantValue(result) ?? 0;
  if (Number.isFinite(value)) return result;
  if (!Number.isNaN(value) && !isZero(operands[0])) {
    throw new Mistake('not-finite', 'This is too large to compute with.', node);
  }
  const [a, b] = operands.map((operand) => formatNumber(constantValue(operand) ?? NaN));
  const what = operator === 'power' ? `(${a})^${b}` : `${operator}(${a})`;
  throw new Mistake('not-finite', `This is ${code(what)}, which has no finite real value.`, node);
}

export function negate(context: Context, node: Node, value: Quantity): Quantity {
  temperatures.warnIfScaled(context, value);
  const components = value.components.map((each) => (isZero(each) ? each : negative(each)));
  const traits = {
    ...scalingTraits(value),
    temperature: temperatures.derivedKind(value),
    bare: value.bare,
  };
  return quantity(node, value.sizes, components, value.dimension, traits);
}

export function addOrSubtract(
  context: Context,
  node: NodeOf<'infix'>,
  left: Quantity,
  right: Quantity,
): Quantity {
  const isSum = node.operator.text === '+';
  const action = isSum ? 'A sum' : 'A difference';
  requireSameSizes(context, [left, right], action);
  const dimension = commonDimension(context, [left, right], action);
  const temperature = isSum
    ? temperatures.kindOfSum(left, right, node)
    : temperatures.kindOfDifference(left, right);
  const keepsOffset = temperature === 'scale' || temperature === 'absolute';
  const unit = [left.unit, right.unit].find((each) => each && (keepsOffset || each.offset === 0));
  const components = left.components.map((each, index) =>
    finite(node, isSum ? 'add' : 'subtract', each, right.components[index]),
  );
  const origin = left.origin ?? right.origin;
  return quantity(node, left.sizes, components, dimension, { unit, temperature, origin });
}

/** What a value keeps when a plain number scales it. */
function scalingTraits({ unit, origin }: Quantity): Partial<Quantity> {
  return { unit: unit?.offset === 0 ? unit : undefined, origin };
}

export function multiply(context: Context, node: Node, left: Quantity, right: Quantity): Quantity {
  const dimension = left.dimension && right.dimension && times(left.dimension, right.dimension);
  const traits = productTraits(context, [left, right], dimension);
  if (left.sizes.length === 0 || right.sizes.length === 0) {
    const [factor, other] = left.sizes.length === 0 ? [left, right] : [right, left];
    const components = other.components.map((each) =>
      finite(node, 'multiply', factor.components[0], each),
    );
    return quantity(node, other.sizes, components, dimension, traits);
  }

  const [rows, inner] = left.sizes;
  if (inner !== right.sizes[0]) {
    const mend = inner === undefined ? ' For the scalar product, write `dot(a, b)`.' : '';
    throw new Mistake(
      'type-mismatch',
      `\`*\` cannot multiply ${describe(left)} by ${describe(right)}.${mend}`,
      node,
    );
  }
  const columns = right.sizes[1] ?? 1;
  const components = Array.from({ length: rows * columns }, (_, index) => {
    const start = Math.floor(index / columns) * inner;
    const column = right.components.filter((_entry, at) => at % columns === index % columns);
    return dot(left.components.slice(start, start + inner), column);
  });
  return quantity(node, [rows, ...right.sizes.slice(1)], components, dimension, traits);
}

export function divide(context: Context, node: Node, left: Quantity, value: Quantity): Quantity {
  const right = asScalar(value, 'A divisor');
  const components = left.components.map((each) =>
    finite(node, 'divide', each, right.components[0]),
  );
  const dimension = left.dimension && times(left.dimension, dimensionOf(right), -1);
  temperatures.warnIfScaled(context, right);
  const divisor = { ...right, temperature: undefined, unit: undefined };
  return quantity(
    node,
    left.sizes,
    components,
    dimension,
    productTraits(context, [left, divisor], dimension),
  );
}

function productTraits(
  context: Context,
  factors: Quantity[],
  dimension: Quantity['dimension'],
): Partial<Quantity> {
  factors.forEach((factor) => temperatures.warnIfScaled(context, factor));
  const origin = factors.find((factor) => factor.origin)?.origin;
  if (!dimension || isDimensionless(dimension)) return { origin };

  const sized = factors.filter((factor) => !isDimensionless(dimensionOf(factor)));
  const temperature = temperatures.derivedKind({ temperature: temperatures.kindOfChoice(factors) });
  return { ...(sized.length === 1 && scalingTraits(sized[0])), origin, temperature };
}

export function power(
  context: Context,
  node: NodeOf<'infix'>,
  left: Quantity,
  right: Quantity,
): Quantity {
  refuseMisreadPower(context, node);
  const base = asScalar(
    left,
    'The base of a power',
    'For the square of its length, write `dot(a, a)`.',
  );
  const exponent = asScalar(right, 'An exponent');
  requireDimension(context, exponent, DIMENSIONLESS, 'An exponent');

  const fixed = constantValue(exponent.components[0]);
  if (fixed === undefined)
    requireDimension(context, base, DIMENSIONLESS, 'The base of a varying power');
  const dimension = fixed ? base.dimension && raised(base.dimension, fixed) : DIMENSIONLESS;
  const value = finite(node, 'power', base.components[0], exponent.components[0]);
  return scalar(node, value, dimension, {
    temperature: temperatures.derivedKind(base),
    origin: base.origin,
  });
}

/** `10 mm ^ 2` could be 10 mm² or 100 mm², and `10^3 mm` puts the unit into the exponent. */
function refuseMisreadPower(context: Context, node: NodeOf<'infix'>): void {
  const { left, right } = node;
  if (left.kind !== 'number') return;
  const [base, exponent] = [left, right].map((side) => context.textOf(side));
  if (left.unit) {
    const readings = [
      ...(/^-?\d+$/.test(exponent) ? [`${base}^${exponent}`] : []),
      `(${base})^${exponent}`,
    ];
    const message = `It is not clear whether the power is of the unit or of the whole value. Write ${codeList(readings, 'or')}.`;
    throw new Mistake(
      'ambiguous-unit',
      message,
      node,
      readings.map((text) => replacement(node, text)),
    );
  }
  const [, digits, unit] = /^(-?\d+) (\S+)$/.exec(exponent) ?? [];
  if (unit) {
    const meant = base === '10' ? `1e${digits} ${unit}` : `${base}^${digits} * 1 ${unit}`;
    const message = `The unit ${code(unit)} is read as part of the exponent. Write ${code(meant)}.`;
    throw new Mistake('unit-mismatch', message, node, [replacement(node, meant)]);
  }
}
