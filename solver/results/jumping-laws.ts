// A mesh follows the line at which a coefficient jumps, as by `if`. On that line rounding would pick
// the branch, and give the gradient of one side the coefficient of the other. So a law decides by a
// point a little further inside the cell.
import type { Model, RegionModel } from '../discretisation/model';
import { referenceCentre } from '../elements/cell-map';
import type { Element } from '../elements/lagrange';
import { between, moved, type Small } from '../elements/small-matrices';
import { onExactAxis } from '../physics/depth';
import {
  difference,
  operation,
  product,
  quotient,
  substituteVariables,
  variable,
} from '../problem/algebra';
import { COORDINATES, nodesOf, variablesOf, type Expression } from '../problem/expression';
import { identityOf } from '../problem/identity';
import type { Operator } from '../problem/operators';

/** The coordinates of that point. */
export const INNER = COORDINATES.map((name) => `inner ${name}`);

/** Of the way to the cell's centre: beyond rounding, and beyond the gap between a curve and its chord. */
const PULL = { straight: 1e-7, curved: 0.25 };
const DECIDING: Operator[] = ['less', 'lessOrEqual', 'sign', 'floor', 'ceil', 'mod'];
const TO_INNER = new Map(COORDINATES.map((name, axis) => [name, variable(INNER[axis])]));

const fieldsByRegion = new WeakMap<RegionModel, Map<string, Expression>>();

/** Spells out the derived fields, with all that jumps in them read at `INNER`. */
export function decidedWithin(
  model: Model,
  region: RegionModel,
  expression: Expression,
): Expression {
  const fields = fieldsByRegion.get(region) ?? innerFields(model, region);
  fieldsByRegion.set(region, fields);
  return substituteVariables([expression], fields)[0];
}

export function readsInner(expression: Expression): boolean {
  const names = variablesOf([expression]);
  return INNER.some((name) => names.has(name));
}

export function pulledInside(element: Element, reference: Small, isCurved: boolean): number[] {
  const pull = isCurved ? PULL.curved : PULL.straight;
  return moved(reference, pull, between(reference, referenceCentre(element)));
}

/** Only the user's jumps move. The law's own, such as its limit on the axis, stay where they are. */
function innerFields(
  { physics, size }: Model,
  { material, loads, law }: RegionModel,
): Map<string, Expression> {
  const data = [material, ...loads].flatMap(({ settings }) =>
    Object.values(settings).flatMap((value) => value?.components ?? []),
  );
  const jumps = nodesOf(data).filter(
    (node) => node.kind === 'operation' && DECIDING.includes(node.operator),
  );
  if (jumps.length === 0) return law.fields;
  const inLaw = physics.declaration.axisymmetric ? onExactAxis(jumps, size) : jumps;
  const identities = new Set(inLaw.map(identityOf));
  return new Map([...law.fields].map(([name, field]) => [name, withInnerJumps(field, identities)]));
}

function withInnerJumps(root: Expression, jumps: Set<number>): Expression {
  const changed = new Map<Expression, Expression>();
  for (const node of nodesOf([root])) {
    if (node.kind !== 'operation') continue;
    const operands = node.operands.map((operand) => changed.get(operand) ?? operand);
    if (jumps.has(identityOf(node))) changed.set(node, innerJump({ ...node, operands }));
    else if (node.operands.some((one) => changed.has(one)))
      changed.set(node, { ...node, operands });
  }
  return changed.get(root) ?? root;
}

function innerJump(node: Expression & { kind: 'operation' }): Expression {
  if (node.operator !== 'mod') return substituteVariables([node], TO_INNER)[0];
  const [a, b] = node.operands;
  const [whole] = substituteVariables([operation('floor', quotient(a, b))], TO_INNER);
  return difference(a, product(b, whole));
}
