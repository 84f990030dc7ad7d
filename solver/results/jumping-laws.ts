// A mesh follows the line at which a coefficient jumps, as by `if`. On that line rounding would pick
// the branch, and give the gradient of one side the coefficient of the other. So a law decides by a
// point a little further inside the cell.
import type { RegionModel } from '../discretisation/model';
import { referenceCentre } from '../elements/cell-map';
import type { Element } from '../elements/lagrange';
import { between, moved, type Small } from '../elements/small-matrices';
import {
  difference,
  operation,
  product,
  quotient,
  substituteVariables,
  variable,
} from '../problem/algebra';
import { COORDINATES, nodesOf, variablesOf, type Expression } from '../problem/expression';
import type { Operator } from '../problem/operators';

/** The coordinates of that point. */
export const INNER = COORDINATES.map((name) => `inner ${name}`);

/** Of the way to the cell's centre: beyond rounding, and beyond the gap between a curve and its chord. */
const PULL = { straight: 1e-7, curved: 0.25 };
const DECIDING: Operator[] = ['less', 'lessOrEqual', 'sign', 'floor', 'ceil'];
const TO_INNER = new Map(COORDINATES.map((name, axis) => [name, variable(INNER[axis])]));

const fieldsByRegion = new WeakMap<RegionModel, Map<string, Expression>>();

/** Spells out the derived fields, with all that jumps in them read at `INNER`. */
export function decidedWithin(region: RegionModel, expression: Expression): Expression {
  const fields =
    fieldsByRegion.get(region) ??
    new Map([...region.law.fields].map(([name, field]) => [name, withInnerDecisions(field)]));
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

function withInnerDecisions(root: Expression): Expression {
  const atInner = (node: Expression): Expression => substituteVariables([node], TO_INNER)[0];
  const done = new Map<Expression, Expression>();
  for (const node of nodesOf([root])) {
    if (node.kind !== 'operation') continue;
    const operands = node.operands.map((operand) => done.get(operand) ?? operand);
    const [a, b] = operands;
    if (DECIDING.includes(node.operator)) done.set(node, atInner(node));
    else if (node.operator === 'mod')
      done.set(node, difference(a, product(b, atInner(operation('floor', quotient(a, b))))));
    else if (node.operands.some((operand) => done.has(operand)))
      done.set(node, { ...node, operands });
  }
  return done.get(root) ?? root;
}
