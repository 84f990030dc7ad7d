// Comparisons, `and`, `or`, `not`, and their use as selectors.
import { operation } from '../../../../solver/problem/algebra';
import type { Expression } from '../../../../solver/problem/expression';
import type { Relation, Selection, Selector } from '../../../../solver/problem/selectors';
import { KnownMistake, Mistake, type TextRange } from '../../diagnostics';
import type { Node } from '../../syntax/tree';
import type { Context } from '../context';
import { requireOnly, type Dependence } from '../values/dependence';
import { commonDimension } from '../values/dimensions';
import { requireComparable } from '../values/temperatures';
import { asQuantity, limitParts, wrongKind, type Predicate, type Value } from '../values/values';
import { requireSameSizes } from '../values/vectors';

const RELATIONS: Record<Relation, (a: Expression, b: Expression) => Expression> = {
  '==': (a, b) => operation('equal', a, b),
  '!=': (a, b) => operation('not', operation('equal', a, b)),
  '<': (a, b) => operation('less', a, b),
  '<=': (a, b) => operation('lessOrEqual', a, b),
  '>': (a, b) => operation('less', b, a),
  '>=': (a, b) => operation('lessOrEqual', b, a),
};

export function isRelation(text: string): text is Relation {
  return Object.hasOwn(RELATIONS, text);
}

export function selecting(node: Node, selector: Selector, parts = 1): Predicate {
  return { kind: 'predicate', node, selector, sides: [], parts };
}

/** Vectors are equal if all their components are. */
export function compare(
  context: Context,
  node: Node,
  relation: Relation,
  a: Value,
  b: Value,
): Predicate {
  const sides = [a, b].map((side) => asQuantity(side, 'A side of a comparison'));
  const [left, right] = sides;
  requireSameSizes(context, sides, 'A comparison');
  if (left.sizes.length > 0 && relation !== '==' && relation !== '!=') {
    throw wrongKind(
      left,
      `A side of \`${relation}\``,
      'a number',
      'Compare a component, or its `norm`.',
    );
  }
  commonDimension(context, sides, 'A comparison');
  requireComparable(context, left, right);

  const comparisons = left.components.map((component, index): Predicate => {
    const other = right.components[index];
    const selector: Selector = { kind: 'comparison', relation, left: component, right: other };
    return { ...selecting(node, selector), holds: RELATIONS[relation](component, other) };
  });
  const joint = relation === '==' ? 'and' : 'or';
  return { ...comparisons.reduce((all, one) => join(node, joint, all, one)), sides };
}

export function join(node: Node, kind: 'and' | 'or', left: Predicate, right: Predicate): Predicate {
  const parts = limitParts(left.parts + right.parts, node);
  return {
    ...selecting(node, { kind, left: left.selector, right: right.selector }, parts),
    holds: left.holds && right.holds && operation(kind, left.holds, right.holds),
    sides: [...left.sides, ...right.sides],
  };
}

export function invert(node: Node, { selector, holds, sides, parts }: Predicate): Predicate {
  const inverse = selecting(node, { kind: 'not', operand: selector }, limitParts(parts + 1, node));
  return { ...inverse, holds: holds && operation('not', holds), sides };
}

export function materialSelector(context: Context, node: Node, name: string): Predicate {
  context.selectsByMaterial = true;
  const selectors = context.materials.flatMap((material, index) =>
    material.name?.text === name ? [selecting(node, { kind: 'material', index })] : [],
  );
  if (selectors.length === 0) throw new KnownMistake();
  return selectors.reduce((all, one) => join(node, 'or', all, one));
}

export function asPredicate(context: Context, value: Value, subject: string): Predicate {
  const { node } = value;
  if (value.kind === 'predicate') return value;
  if (value.kind === 'text') {
    return selecting(node, { kind: 'group', group: value.text, source: context.sourceOf(node) });
  }
  if (value.kind === 'shape') {
    if (context.dimension && (value.dimension === 1) !== (context.dimension === 1)) {
      const message =
        'An interval selects on a line, and no other shape does. Compare coordinates.';
      throw new Mistake('type-mismatch', message, node);
    }
    if (value.dimension > (context.dimension ?? 3) && context.physics) {
      throw new Mistake(
        'type-mismatch',
        'A solid cannot select in a plane body. Use a plane shape.',
        node,
      );
    }
    return selecting(node, { kind: 'shape', shape: value.shape }, value.parts);
  }
  const isPoint = value.kind === 'quantity' && value.sizes.length === 1;
  const mend = isPoint
    ? 'For a point, write `at`.'
    : 'Compare it, as in `x == 0`, or name a mesh group, as in `group(3)`.';
  throw wrongKind(value, subject, 'a condition, a shape, a material or a group', mend);
}

/** For `if` and `expect`. */
export function asTruth(value: Value, subject: string): Predicate & { holds: Expression } {
  if (value.kind === 'predicate' && value.holds) return { ...value, holds: value.holds };
  const isPlace = value.kind === 'predicate' || value.kind === 'shape';
  const mend = isPlace
    ? 'Compare coordinates instead, or give the region a statement of its own.'
    : '';
  throw wrongKind(value, subject, 'a comparison such as `a < b`', mend);
}

export function selectionOf(
  context: Context,
  use: Selection['use'],
  { selector, sides }: Predicate,
  place: TextRange,
  fallsBack = false,
): Selection {
  const allowed: Dependence[] = use === 'on' ? ['position', 'normal'] : ['position'];
  for (const side of sides) requireOnly(side, allowed, `A selector after \`${use}\``);
  return { use, selector, fallsBack, source: context.sourceOf(place) };
}
