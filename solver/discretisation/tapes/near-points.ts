// Close to a point c, x - c has few digits left if x is rounded first. Data that is singular there
// keeps them all if c is taken from a nearby vertex, and the small rest of x is added afterwards.
import { constantValue, negative, operation } from '../../problem/algebra';
import { COORDINATES, nodesOf, type Expression } from '../../problem/expression';

/** A coordinate less a number. */
type Offset = (axis: number, centre: number) => Expression;

/** Puts `offset` wherever a coordinate is compared with a number, added to it or taken from it. */
export function withExactOffsets(roots: readonly Expression[], offset: Offset): Expression[] {
  const rebuilt = new Map<Expression, Expression>();
  const lookUp = (node: Expression): Expression => rebuilt.get(node) ?? node;
  for (const node of nodesOf(roots)) {
    if (node.kind !== 'operation') continue;
    const exact = exactForm(node, offset);
    if (exact) rebuilt.set(node, exact);
    else if (node.operands.some((operand) => rebuilt.has(operand))) {
      rebuilt.set(node, operation(node.operator, ...node.operands.map(lookUp)));
    }
  }
  return roots.map(lookUp);
}

function exactForm(
  { operator, operands }: Expression & { kind: 'operation' },
  offset: Offset,
): Expression | undefined {
  if (operands.length !== 2) return undefined;
  const isFirst = operands[1].kind === 'constant';
  const [coordinate, other] = isFirst ? operands : operands.toReversed();
  const axis = coordinate.kind === 'variable' ? COORDINATES.indexOf(coordinate.name) : -1;
  const number = constantValue(other);
  if (axis < 0 || number === undefined) return undefined;
  if (operator === 'add') return offset(axis, -number);
  const gap = (): Expression => (isFirst ? offset(axis, number) : negative(offset(axis, number)));
  if (operator === 'subtract') return gap();
  return operator === 'less' || operator === 'lessOrEqual'
    ? operation(operator, gap(), 0)
    : undefined;
}
