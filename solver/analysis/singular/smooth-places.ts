// Where nothing can be infinite, which spares a closer look. In a solid that takes seconds.
import type { Model } from '../../discretisation/model';
import { isSameSurface, normalAtNode } from '../../discretisation/supports/normals';
import { locate } from '../../elements/locate';
import { constantValue } from '../../problem/algebra';
import { nodesOf, type Expression } from '../../problem/expression';
import type { Operator } from '../../problem/operators';
import type { NodalField } from '../../results/point-values';
import { sidesAtVertices, vertexOf } from '../corners/corners';
import { liesOnRoughRidge } from '../corners/rough-ridges';

const SMOOTH: Operator[] = [
  'add',
  'subtract',
  'negate',
  'multiply',
  'exp',
  'sin',
  'cos',
  'sinh',
  'cosh',
  'tanh',
  'atan',
];

/** Point loads and jumps of prescribed values are not looked for. */
export function isSmoothAt(field: NodalField, point: number[]): boolean {
  return hasSmoothData(field.model) && !liesOnRoughRidge(field, point) && !isAtTip(field, point);
}

function hasSmoothData({ problem: { materials, conditions } }: Model): boolean {
  const data = [...materials, ...conditions].flatMap(({ settings }) =>
    Object.values(settings).flatMap((value) => value?.components ?? []),
  );
  return nodesOf(data).every(keepsSmooth);
}

function keepsSmooth(node: Expression): boolean {
  if (node.kind !== 'operation' || SMOOTH.includes(node.operator)) return true;
  const second = constantValue(node.operands[node.operands.length - 1]) ?? NaN;
  if (node.operator === 'divide') return !Number.isNaN(second);
  return node.operator === 'power' && Number.isInteger(second) && second > 0;
}

/** Whether a cell at the point touches a vertex at which one curved face has several normals, as a cone has. */
function isAtTip({ space }: NodalField, point: number[]): boolean {
  const vertices = locate(space, point).flatMap((cell) =>
    cell.map.element.shape.corners.map((_, corner) => vertexOf(space, cell, corner)),
  );
  return [...new Set(vertices)].some((vertex) => {
    const curved = (sidesAtVertices(space).get(vertex) ?? []).filter(({ patch }) =>
      space.mesh.geometry.isCurved(patch),
    );
    const normals = new Map<number, number[]>();
    return curved.some((side) => {
      const normal = normalAtNode(space, side, side.corner);
      const first = normals.get(side.patch) ?? normal;
      normals.set(side.patch, first);
      return !isSameSurface(first, normal);
    });
  });
}
