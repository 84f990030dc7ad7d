// What the form of a query's expression tells about its value.
import type { Model } from '../../discretisation/model';
import { constantValue } from '../../problem/algebra';
import {
  gradientName,
  isPressure,
  mayJump,
  nodesOf,
  NORMAL,
  variablesOf,
  type Expression,
} from '../../problem/expression';
import type { Operator } from '../../problem/operators';
import type { Query } from '../../problem/problem';
import { inRegion } from '../../results/point-values';

const BOUNDED: Operator[] = ['sign', 'sin', 'cos', 'asin', 'acos', 'atan', 'atan2', 'tanh'];
/** Under a point load in a solid, an unknown goes like 1/r and its gradient like 1/r². */
const POWER_OF_UNKNOWN = 0.5;
/** How a divisor vanishes cannot be told from its form, so it counts as much as an energy. */
const POWER_OF_POLE = 2;

/** A pressure is as rough as a gradient. */
export function readsGradient(
  { regions, unknowns, dimension }: Model,
  expression: Expression,
): boolean {
  const names = variablesOf(regions.map((region) => inRegion(region, expression)));
  const axes = [...new Array<number>(dimension).keys()];
  if ([...names].some(isPressure)) return true;
  return unknowns.some((unknown) => axes.some((axis) => names.has(gradientName(unknown, axis))));
}

export function readsNormal(expression: Expression): boolean {
  const names = variablesOf([expression]);
  return NORMAL.some((name) => names.has(name));
}

/** Quadrature errs by an unknown amount in the cells that a jump of the integrand runs through. */
export function integratesAJump(query: Query): boolean {
  if (query.kind !== 'integral' && query.kind !== 'mean') return false;
  return mayJump([query.value]);
}

/** Whether the expression may be infinite where all fields are finite. */
export function mayHavePole(expression: Expression): boolean {
  return nodesOf([expression]).some(isPole);
}

/** The highest power of a gradient that the expression may grow like. */
export function powerOfGradient(model: Model, root: Expression): number {
  const powers = new Map<Expression, number>();
  for (const node of nodesOf([root])) {
    if (node.kind === 'operation') {
      const operands = node.operands.map((operand) => powers.get(operand) ?? 0);
      powers.set(node, powerOfOperation(node, operands));
    } else if (node.kind === 'variable') {
      const ofValue = model.unknowns.includes(node.name) ? POWER_OF_UNKNOWN : 0;
      powers.set(node, readsGradient(model, node) ? 1 : ofValue);
    }
  }
  return powers.get(root) ?? 0;
}

function powerOfOperation(node: Expression & { kind: 'operation' }, powers: number[]): number {
  const [first, second] = powers;
  if (BOUNDED.includes(node.operator)) return 0;
  if (isPole(node)) return first + POWER_OF_POLE;
  switch (node.operator) {
    case 'multiply':
      return first + second;
    case 'power':
      return first * (constantValue(node.operands[1]) ?? 0);
    case 'sqrt':
      return first / 2;
    case 'exp':
    case 'sinh':
    case 'cosh':
      return first > 0 ? Infinity : 0;
    default:
      return Math.max(...powers);
  }
}

function isPole(node: Expression): boolean {
  if (node.kind !== 'operation') return false;
  const second = node.operands.length > 1 ? constantValue(node.operands[1]) : undefined;
  if (node.operator === 'divide') return second === undefined;
  if (node.operator === 'power') return second === undefined || second < 0;
  return node.operator === 'log' || node.operator === 'tan';
}
