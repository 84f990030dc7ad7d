import { CellMap, referenceCentre } from '../elements/cell-map';
import type { Side } from '../elements/sides';
import { between, lengthOf, meanOf, moved, normalised } from '../elements/small-matrices';
import { nodePosition, type Space } from '../elements/space';
import { COORDINATES, nodesOf, NORMAL, variablesOf, type Expression } from '../problem/expression';
import { evaluator } from '../problem/evaluate';
import { ProblemError, type SourceId } from '../problem/findings';
import type { Operator } from '../problem/operators';
import { placeIn, type Model } from './model';
import { normalAtNode } from './normals';
import type { NodeVisitor } from './support-nodes';

export interface PrescribedValue {
  at(...node: Parameters<NodeVisitor>): number;
  /** The faces around a node may then disagree on its value. */
  mayJump: boolean;
}

const JUMPING: Operator[] = ['if', 'sign', 'floor', 'ceil', 'mod', 'atan2', 'less', 'lessOrEqual'];

export function prescribedValue(
  model: Model,
  space: Space,
  expression: Expression,
  source: SourceId,
): PrescribedValue {
  if (expression.kind === 'constant') return { at: () => expression.value, mayJump: false };
  const { dimension } = model;
  const operators = nodesOf([expression]).flatMap((node) =>
    node.kind === 'operation' ? [node.operator] : [],
  );
  const mayJump = JUMPING.some((operator) => operators.includes(operator));
  const readsNormal = NORMAL.some((name) => variablesOf([expression]).has(name));
  const evaluate = evaluator(expression, [...COORDINATES.slice(0, dimension), ...NORMAL]);

  const at: PrescribedValue['at'] = (cell, local) => {
    const side = cell.face === undefined ? undefined : (cell as Side);
    let position = nodePosition(space, cell, local);
    if (side && mayJump) position = justInside(space, side, position, operators.includes('atan2'));
    const normal = side && readsNormal ? normalAtNode(space, side, local) : [];
    const value = evaluate([...position, ...normal]);
    if (Number.isFinite(value)) return value;
    const message = `The prescribed value is ${value} at ${placeIn(model, position)}.`;
    throw new ProblemError('not-finite', message, source);
  };
  return { at, mayJump };
}

/**
 * A value that jumps is read a hair towards the middle of the face, so that each face sees its
 * own side of the jump. An angle is read from inside the cell, which tells a slit's sides apart.
 */
function justInside(space: Space, side: Side, position: number[], isAngle: boolean): number[] {
  const { element } = space.blocks[side.block];
  const corners = element.shape.faces[side.face].map((at) => nodePosition(space, side, at));
  const middle = isAngle
    ? new CellMap(space, side).at(referenceCentre(element)).position
    : meanOf(corners);
  const step = between(position, middle);
  const hair = Math.max(1e-12 * lengthOf(step), 8 * Number.EPSILON * lengthOf(position));
  return lengthOf(step) > hair ? moved(position, hair, normalised(step)) : position;
}
