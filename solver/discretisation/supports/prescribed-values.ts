import type { Side } from '../../elements/sides';
import { between, lengthOf, meanOf, moved, normalised } from '../../elements/small-matrices';
import { nodePlace, type Space } from '../../elements/space';
import { difference, sum, variable } from '../../problem/algebra';
import {
  COORDINATES,
  mayJump,
  nodesOf,
  NORMAL,
  variablesOf,
  type Expression,
} from '../../problem/expression';
import { evaluator } from '../../problem/evaluate';
import { ProblemError, type SourceId } from '../../problem/findings';
import { placeIn, type Model } from '../model';
import { withExactOffsets } from '../tapes/near-points';
import { normalAtNode } from './normals';
import type { NodeVisitor } from './support-nodes';

export interface PrescribedValue {
  at(...node: Parameters<NodeVisitor>): number;
  /** The faces around a node may then disagree on its value. */
  mayJump: boolean;
}

export function prescribedValue(
  model: Model,
  space: Space,
  expression: Expression,
  source: SourceId,
): PrescribedValue {
  if (expression.kind === 'constant') return { at: () => expression.value, mayJump: false };
  const { dimension } = model;
  const isAngle = nodesOf([expression]).some(
    (node) => node.kind === 'operation' && node.operator === 'atan2',
  );
  const hasSides = isAngle || mayJump([expression]);
  const readsNormal = NORMAL.some((name) => variablesOf([expression]).has(name));
  const [coordinates, bases, rests] = ['', 'base ', 'rest '].map((part) =>
    COORDINATES.slice(0, dimension).map((name) => part + name),
  );
  const [exact] = withExactOffsets([expression], (axis, centre) =>
    sum(difference(variable(bases[axis]), centre), variable(rests[axis])),
  );
  const evaluate = evaluator(exact, [...coordinates, ...bases, ...rests, ...NORMAL]);

  const at: PrescribedValue['at'] = (cell, local) => {
    const side = cell.face === undefined ? undefined : (cell as Side);
    const place = nodePlace(space, cell, local);
    const rest = side && hasSides ? justInside(space, side, local, isAngle) : place.rest;
    const position = moved(place.base, 1, rest);
    const normal = side && readsNormal ? normalAtNode(space, side, local) : [];
    const value = evaluate([...position, ...place.base, ...rest, ...normal]);
    if (Number.isFinite(value)) return value;
    const message = `The prescribed value is ${value} at ${placeIn(model, position)}.`;
    throw new ProblemError('not-finite', message, source);
  };
  return { at, mayJump: hasSides };
}

/**
 * A value that jumps is read a hair towards the middle of the face, so that each face sees its
 * own side of the jump. An angle is read from inside the cell, which tells a slit's sides apart.
 */
function justInside(space: Space, side: Side, local: number, isAngle: boolean): number[] {
  const { shape } = space.blocks[side.block].element;
  const { base, rest } = nodePlace(space, side, local);
  const corners = (isAngle ? [...shape.corners.keys()] : shape.faces[side.face]).map((corner) => {
    const place = nodePlace(space, side, corner);
    return moved(between(base, place.base), 1, place.rest);
  });
  const step = between(rest, meanOf(corners));
  const length = lengthOf(step);
  const rounding = Math.min(8 * Number.EPSILON * lengthOf(base), 1e-6 * length);
  return length > 0 ? moved(rest, Math.max(1e-12 * length, rounding), normalised(step)) : rest;
}
