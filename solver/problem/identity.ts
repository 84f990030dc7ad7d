import { nodesOf, type Expression } from './expression';

/** Beyond this many the table starts afresh. Old numbers stay valid, since none is used twice. */
const MOST_KNOWN = 200_000;

const numbers = new WeakMap<Expression, number>();
const byStructure = new Map<string, number>();
let nextNumber = 0;

/** A number for the expression's structure: expressions with the same number are equal. */
export function identityOf(root: Expression): number {
  if (!numbers.has(root)) {
    if (byStructure.size > MOST_KNOWN) byStructure.clear();
    for (const node of nodesOf([root])) if (!numbers.has(node)) numbers.set(node, lookUp(node));
  }
  return numbers.get(root) as number;
}

function lookUp(node: Expression): number {
  const key = structureOf(node);
  const number = byStructure.get(key) ?? nextNumber++;
  byStructure.set(key, number);
  return number;
}

function structureOf(node: Expression): string {
  if (node.kind === 'constant') return `=${node.value}`;
  if (node.kind !== 'operation') return JSON.stringify(node);
  return `${node.operator} ${node.operands.map((operand) => numbers.get(operand)).join()}`;
}
