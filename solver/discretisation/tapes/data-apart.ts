import { operation } from '../../problem/algebra';
import { COORDINATES, nodesOf, NORMAL, type Expression } from '../../problem/expression';

/**
 * Replaces each largest part that depends on the place alone. Those are the user's coefficients and
 * loads, and what is left is the form that a physics has written.
 */
export function replaceData(
  roots: readonly Expression[],
  standIn: (data: Expression) => Expression,
): Expression[] {
  /** Has the nodes that read anything else than the place. */
  const rebuilt = new Map<Expression, Expression>();
  const lookUp = (node: Expression): Expression =>
    rebuilt.get(node) ?? (node.kind === 'constant' ? node : standIn(node));
  for (const node of nodesOf(roots)) {
    if (node.kind === 'variable' && !isOfPlace(node.name)) rebuilt.set(node, node);
    if (node.kind === 'operation' && node.operands.some((operand) => rebuilt.has(operand))) {
      rebuilt.set(node, operation(node.operator, ...node.operands.map(lookUp)));
    }
  }
  return roots.map(lookUp);
}

function isOfPlace(name: string): boolean {
  return COORDINATES.includes(name) || NORMAL.includes(name);
}
