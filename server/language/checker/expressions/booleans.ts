// The operators that combine shapes.
import type { Shape } from '../../../../solver/problem/shapes';
import { insertion, Mistake, replacement } from '../../diagnostics';
import type { Node, NodeOf } from '../../syntax/tree';
import { code } from '../../wording';
import type { Context } from '../context';
import { invalidShape } from './shapes';
import { limitParts, wrongKind, type ShapeValue, type Value } from '../values/values';

const BOOLEANS: Partial<Record<string, 'union' | 'difference' | 'intersection'>> = {
  '+': 'union',
  '-': 'difference',
  '&': 'intersection',
};

export const LONE_SLIT = 'A slit has no area. It can only be taken away from a shape, with `-`.';

export function combineShapes(
  context: Context,
  node: NodeOf<'infix'>,
  left: ShapeValue,
  right: Value,
): ShapeValue {
  const { operator } = node;
  const kind = BOOLEANS[operator.text];
  if (!kind) {
    const message = `Shapes are combined with \`+\`, \`-\` and \`&\`, not with ${code(operator.text)}.`;
    throw new Mistake(
      'type-mismatch',
      message,
      operator,
      operator.text === '*' ? [replacement(operator, '&')] : [],
    );
  }
  if (right.kind !== 'shape')
    throw wrongKind(right, `What ${code(operator.text)} joins to a shape`, 'a shape');
  if ((left.dimension === 1) !== (right.dimension === 1)) {
    throw invalidShape('An interval can be combined only with other intervals.', right);
  }
  if (left.dimension !== right.dimension) {
    const mend = 'Give it a height with `extrude(shape, bottom .. top)`.';
    throw invalidShape(
      `A plane shape cannot be combined with a solid. ${mend}`,
      left.dimension === 2 ? left : right,
    );
  }
  const isCut = kind === 'union' && left.isCut && right.isCut;
  if (!isCut && (left.isCut || (right.isCut && kind !== 'difference')))
    throw invalidShape(LONE_SLIT, left.isCut ? left : right);
  if (kind !== 'intersection') warnOfPrecedence(context, node.right);

  const source = context.sourceOf(node);
  const operands = right.isCut && !isCut ? slitsOf(right.shape) : [right.shape];
  const shape = operands.reduce<Shape>(
    (result, each) => ({ kind, left: result, right: each, source }),
    left.shape,
  );
  const parts = limitParts(left.parts + right.parts, node);
  return {
    kind: 'shape',
    node,
    shape,
    dimension: left.dimension,
    isCut,
    parts,
    unit: left.unit ?? right.unit,
  };
}

function slitsOf(shape: Shape): Shape[] {
  return shape.kind === 'union' ? [...slitsOf(shape.left), ...slitsOf(shape.right)] : [shape];
}

/** Readers differ on `a - b & c`, and the two readings are different bodies. */
function warnOfPrecedence({ reporter }: Context, node: Node): void {
  if (node.kind !== 'infix' || node.operator.text !== '&') return;
  const fix = {
    title: 'Add brackets',
    edits: [insertion(node.start, '('), insertion(node.end, ')')],
  };
  const message =
    '`&` binds tighter than `+` and `-`, so this part is worked out first. Add brackets to say what you mean.';
  reporter.warning('unclear-precedence', message, node, [fix]);
}
