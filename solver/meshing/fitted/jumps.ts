// Where coefficients and loads jump, as selectors that change there.
import type { Box } from '../../geometry/box';
import { constant, operation, quotient } from '../../problem/algebra';
import { COORDINATES, type Expression, nodesOf, variablesOf } from '../../problem/expression';
import type { Block, Problem } from '../../problem/problem';
import { resolveRandom } from '../../problem/random';
import type { Selector } from '../../problem/selectors';

export interface Jump {
  selector: Selector;
  /** The selection in which it acts, if not everywhere. */
  within?: number;
}

export function jumpsOf(problem: Problem, bounds: Box): Jump[] {
  const blocks: (Block & { selection?: number })[] = [...problem.materials, ...problem.conditions];
  return blocks.flatMap(({ settings, selection }) => {
    const values = Object.values(settings).flatMap((value) => value?.components ?? []);
    return nodesOf(resolveRandom(values, bounds)).flatMap((node) => {
      const selector = selectorOf(node);
      const isPlain =
        selector && [...variablesOf([node])].every((name) => COORDINATES.includes(name));
      return isPlain ? [{ selector, within: selection }] : [];
    });
  });
}

function selectorOf(node: Expression): Selector | undefined {
  if (node.kind !== 'operation') return undefined;
  const [a, b] = node.operands;
  switch (node.operator) {
    case 'less':
    case 'lessOrEqual':
      return less(a, b);
    case 'sign':
      return less(a, constant(0));
    case 'floor':
    case 'ceil':
      return isEven(node);
    case 'mod':
      return isEven(operation('floor', quotient(a, b)));
    default:
      return undefined;
  }
}

function less(left: Expression, right: Expression): Selector {
  return { kind: 'comparison', relation: '<', left, right };
}

function isEven(whole: Expression): Selector {
  return less(operation('mod', whole, 2), constant(0.5));
}
