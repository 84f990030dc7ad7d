import { COORDINATES, nodesOf, NORMAL, type Expression } from './expression';
import { OPERATORS } from './operators';

export type Evaluator = (values: ArrayLike<number>) => number;

/**
 * Turns an expression into a function of the named variables, given in that order. A value left
 * out counts as 0, so a plane point serves for x, y, z. Each shared subtree is computed once.
 */
export function evaluator(root: Expression, names: readonly string[] = COORDINATES): Evaluator {
  const nodes = nodesOf([root]);
  const slots = new Map(nodes.map((node, slot) => [node, slot]));
  const results = new Float64Array(nodes.length);

  const steps = nodes.map((node): Evaluator => {
    if (node.kind === 'constant') return () => node.value;
    if (node.kind === 'variable' && names.includes(node.name)) {
      const position = names.indexOf(node.name);
      return (values) => (position < values.length ? values[position] : 0);
    }
    if (node.kind !== 'operation') throw new Error(`No value for ${JSON.stringify(node)}.`);
    const compute: (a: number, b: number, c: number) => number = OPERATORS[node.operator];
    const [a, b = a, c = a] = node.operands.map((operand) => slots.get(operand) ?? 0);
    return () => compute(results[a], results[b], results[c]);
  });

  return (values) => {
    for (let slot = 0; slot < steps.length; slot++) results[slot] = steps[slot](values);
    return results[steps.length - 1];
  };
}

export type FaceEvaluator = (point: number[], normal: number[]) => number;

/** A function of a point on a face of a body, and of the normal there. */
export function faceEvaluator(root: Expression, dimension: number): FaceEvaluator {
  const evaluate = evaluator(root, [...COORDINATES.slice(0, dimension), ...NORMAL]);
  return (point, normal) => evaluate([...point, ...normal]);
}
