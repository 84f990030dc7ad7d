// The mathematical functions.
import * as algebra from '../../../../solver/problem/algebra';
import { chainRule } from '../../../../solver/problem/derivative';
import { COORDINATES, gradientName, type Expression } from '../../../../solver/problem/expression';
import type { Operator } from '../../../../solver/problem/operators';
import { Mistake } from '../../diagnostics';
import { DIMENSIONLESS, raised, times } from '../../units/dimension';
import { code, codeList } from '../../wording';
import { finite } from './arithmetic';
import { taking, type Builtin, type Call } from './calls';
import { commonDimension, requireDimension } from '../values/dimensions';
import { countsOf, integerOf } from '../values/numbers';
import { derivedKind } from '../values/temperatures';
import { asQuantity, asScalar, quantity, scalar, type Quantity } from '../values/values';
import { asVector, sizesOfVector, sharedTraits } from '../values/vectors';

function subjectOf({ node }: Call): string {
  return `${node.operands.length > 1 ? 'An' : 'The'} argument of ${code(node.callee.text)}`;
}

function scalarsOf(call: Call): Quantity[] {
  return call.operands.map((operand) =>
    asScalar(operand, subjectOf(call), 'Take a component, or its `norm`.'),
  );
}

/** A function from plain numbers to plain numbers. */
function plain(compute: (argument: Expression, call: Call) => Expression): Builtin {
  return taking(1, (call) => {
    const [argument] = scalarsOf(call);
    requireDimension(call.context, argument, DIMENSIONLESS, subjectOf(call));
    return scalar(call.node, compute(argument.components[0], call), DIMENSIONLESS);
  });
}

/** A function whose arguments and result share a dimension. */
export function homogeneous(operator: Operator): (call: Call) => Quantity {
  return (call) => {
    const values = scalarsOf(call);
    const dimension = commonDimension(call.context, values, code(call.node.callee.text));
    const operands = values.map(({ components }) => components[0]);
    const value =
      operands.length === 1
        ? finite(call.node, operator, operands[0])
        : paired(call, operator, operands);
    return scalar(call.node, value, dimension, sharedTraits(values));
  };
}

/** Joins the operands as a balanced tree, so that a long list makes no high expression. */
function paired(call: Call, operator: Operator, operands: Expression[]): Expression {
  if (operands.length === 1) return operands[0];
  const middle = operands.length >> 1;
  const halves = [operands.slice(0, middle), operands.slice(middle)];
  return finite(call.node, operator, ...halves.map((half) => paired(call, operator, half)));
}

/** A function whose arguments share a dimension, and whose result has none. */
function ratio(operator: Operator): Builtin {
  return (call) => scalar(call.node, homogeneous(operator)(call).components[0], DIMENSIONLESS);
}

const squareRoot: Builtin = (call) => {
  const [argument] = scalarsOf(call);
  const dimension = argument.dimension && raised(argument.dimension, 0.5);
  const value = finite(call.node, 'sqrt', argument.components[0]);
  return scalar(call.node, value, dimension, { temperature: derivedKind(argument) });
};

const norm: Builtin = (call) => {
  const { components, dimension, unit } = asQuantity(call.operands[0], subjectOf(call), 'a vector');
  const value = finite(call.node, 'sqrt', algebra.dot(components, components));
  return scalar(call.node, value, dimension, { unit: unit?.offset === 0 ? unit : undefined });
};

function vectorProduct(multiply: (a: Expression[], b: Expression[]) => Expression[]): Builtin {
  return taking(2, (call) => {
    const { dimension: axes, sizeOnly } = call.context;
    const isNumber = asQuantity(call.operands[0], subjectOf(call), 'a vector').sizes.length === 0;
    const takesNumbers = isNumber && (axes === 1 || sizeOnly) && call.node.callee.text === 'dot';
    const a = asVector(call.operands[0], takesNumbers ? 1 : undefined, subjectOf(call));
    const b = asVector(call.operands[1], a.components.length, subjectOf(call));
    const components = multiply(a.components, b.components);
    const dimension = a.dimension && b.dimension && times(a.dimension, b.dimension);
    return quantity(call.node, components.length > 1 ? a.sizes : [], components, dimension);
  });
}

function cross(a: Expression[], b: Expression[]): Expression[] {
  const area = (i: number, j: number): Expression =>
    algebra.difference(algebra.product(a[i], b[j]), algebra.product(a[j], b[i]));
  return a.length === 2 ? [area(0, 1)] : [area(1, 2), area(2, 0), area(0, 1)];
}

function slope({ context, node }: Call, root: Expression, axis: number): Expression {
  const { physics, dimension } = context.body(node);
  if (physics.isShell) {
    const message = `${code(node.callee.text)} is not supported on a shell. Read its membrane forces and moments instead.`;
    throw new Mistake('not-supported', message, node);
  }
  const unknowns = physics.unknowns(dimension).concat(physics.pressure ?? []);
  return chainRule(root, (leaf) => {
    if (leaf.kind !== 'variable') return algebra.constant(0);
    if (COORDINATES.includes(leaf.name))
      return algebra.constant(Number(leaf.name === COORDINATES[axis]));
    if (unknowns.includes(leaf.name)) return algebra.variable(gradientName(leaf.name, axis));
    const known = codeList([...COORDINATES.slice(0, dimension), ...unknowns], 'and');
    const message = `${code(node.callee.text)} of ${code(leaf.name)} is not supported. It takes expressions of ${known}.`;
    throw new Mistake('not-supported', message, node);
  });
}

function perLength({ context }: Call, { dimension }: Quantity): Quantity['dimension'] {
  return dimension && times(dimension, context.units.length, -1);
}

const gradient: Builtin = (call) => {
  const axes = COORDINATES.slice(0, call.context.body(call.node).dimension);
  const field = asQuantity(call.operands[0], subjectOf(call));
  if (field.sizes.length > 1) asVector(field, undefined, subjectOf(call));
  const components = field.components.flatMap((each) =>
    axes.map((_, axis) => slope(call, each, axis)),
  );
  const sizes = [...field.sizes, ...sizesOfVector(axes.length)];
  return quantity(call.node, sizes, components, perLength(call, field));
};

const divergence: Builtin = (call) => {
  const { physics, dimension } = call.context.body(call.node);
  const field = asVector(call.operands[0], dimension, subjectOf(call));
  const terms = field.components.map((each, axis) => slope(call, each, axis));
  if (physics.axisymmetric)
    terms.push(algebra.quotient(field.components[0], algebra.variable('x')));
  return scalar(call.node, algebra.sum(...terms), perLength(call, field));
};

const random: Builtin = ({ context, node, operands }) => {
  const { dimension } = context.body(node);
  const seed = integerOf(context, operands[0], { atLeast: 0, below: 2 ** 31 }, 'The seed');
  const cells = countsOf(context, operands[1], dimension, 'The number of cells');
  return scalar(node, { kind: 'random', seed, cells }, DIMENSIONLESS);
};

const PLAIN_OPERATORS: Operator[] = [
  ...(['exp', 'log', 'floor', 'ceil', 'sin', 'cos', 'tan'] as const),
  ...(['asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh'] as const),
];

export const MATHEMATICS: Record<string, Builtin> = {
  ...Object.fromEntries(
    PLAIN_OPERATORS.map((operator) => [
      operator,
      plain((a, { node }) => finite(node, operator, a)),
    ]),
  ),
  log10: plain((a, { node }) => algebra.quotient(finite(node, 'log', a), Math.LN10)),
  round: plain((a) => algebra.operation('floor', algebra.sum(a, 0.5))),
  abs: taking(1, homogeneous('abs')),
  mod: taking(2, homogeneous('mod')),
  sign: taking(1, ratio('sign')),
  atan2: taking(2, ratio('atan2')),
  sqrt: taking(1, squareRoot),
  norm: taking(1, norm),
  dot: vectorProduct((a, b) => [algebra.dot(a, b)]),
  cross: vectorProduct(cross),
  grad: taking(1, gradient),
  div: taking(1, divergence),
  random: taking(2, random),
};
