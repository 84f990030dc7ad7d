// Expressions of the fields at single points, outside the kernels.
import type { Integrator } from '../discretisation/integration/integrator';
import { regionModelOf, type Model, type RegionModel } from '../discretisation/model';
import type { CellMap } from '../elements/cell-map';
import { locate, type Location } from '../elements/locate';
import { regionOf } from '../elements/sides';
import type { Small } from '../elements/small-matrices';
import type { Space } from '../elements/space';
import { hasCurves } from '../mesh/mesh';
import { substituteVariables } from '../problem/algebra';
import { evaluator } from '../problem/evaluate';
import { COORDINATES, gradientName, NORMAL, type Expression } from '../problem/expression';
import { decidedWithin, INNER, pulledInside, readsInner } from './jumping-laws';
import { lawsOfRegions } from './zones';

/** Nodal values that point values can be read from. */
export interface NodalField {
  model: Model;
  space: Space;
  values: Float64Array;
}

/** The same in an arena, where the kernels can read them. */
export interface KernelField extends NodalField {
  integrator: Integrator;
}

export type CellReader = (map: CellMap, reference: Small, face?: number) => number;

/** Spells out the derived fields, which depend on the material. */
export function inRegion({ law }: RegionModel, expression: Expression): Expression {
  return substituteVariables([expression], law.fields)[0];
}

export function cellReader(field: NodalField, region: RegionModel, root: Expression): CellReader {
  const { dimension, unknowns } = field.model;
  const axes = [...COORDINATES.keys()].slice(0, dimension);
  const expression = decidedWithin(field.model, region, root);
  const inner = readsInner(expression) ? INNER.slice(0, dimension) : [];
  const isCurved = inner.length > 0 && hasCurves(field.space.mesh);
  const evaluate = evaluator(expression, [
    ...inner,
    ...COORDINATES.slice(0, dimension),
    ...unknowns.flatMap((name) => [name, ...axes.map((axis) => gradientName(name, axis))]),
    ...NORMAL,
  ]);
  return (map, reference, face) => {
    const point = map.at(reference);
    const state = map.fieldAt(point, field.values, unknowns.length);
    const normal = face === undefined ? [] : map.normalAt(face, point);
    const inside =
      inner.length > 0 ? map.at(pulledInside(map.element, reference, isCurved)).position : [];
    return evaluate(inside.concat(point.position, ...state, normal));
  };
}

/** Reads an expression in any located cell. */
export function locationReader(
  field: NodalField,
  expression: Expression,
): (location: Location) => number {
  const readers = new Map<RegionModel, CellReader>();
  return (location) => {
    const region = regionModelOf(field.model, regionOf(field.space.mesh, location));
    const read = readers.get(region) ?? cellReader(field, region, expression);
    readers.set(region, read);
    return read(location.map, location.reference);
  };
}

/**
 * The cells at a point, by the side of it that they are on: across a slit, between two materials
 * or where a pressure jumps, a field has two values. The side of the latest material comes first.
 */
export function sidesAt({ model, space }: Omit<NodalField, 'values'>, point: Small): Location[][] {
  const lawOf = (location: Location): number =>
    lawsOfRegions(model)[regionOf(space.mesh, location)];
  const pressureOf = (location: Location): string | undefined =>
    regionModelOf(model, regionOf(space.mesh, location)).law.pressure?.unknown;
  const cornersOf = ({ block, cell }: Location): Int32Array => {
    const { shape, vertices } = space.mesh.blocks[block];
    return vertices.subarray(cell * shape.corners.length, (cell + 1) * shape.corners.length);
  };
  const areNeighbours = (a: Location, b: Location): boolean =>
    lawOf(a) === lawOf(b) &&
    pressureOf(a) === pressureOf(b) &&
    (a.map.nodes.some((node) => b.map.nodes.includes(node)) ||
      cornersOf(a).some((vertex) => cornersOf(b).includes(vertex)));

  let sides: Location[][] = [];
  for (const location of locate(space, point)) {
    const joined = sides.filter((side) => side.some((other) => areNeighbours(location, other)));
    sides = [...sides.filter((side) => !joined.includes(side)), [...joined.flat(), location]];
  }
  return sides.sort(([a], [b]) => lawOf(b) - lawOf(a));
}

/** For each side of the point, the mean over its cells. */
export function valuesAt(field: NodalField, expression: Expression, point: Small): number[] {
  const read = locationReader(field, expression);
  return sidesAt(field, point).map(
    (side) => side.reduce((sum, location) => sum + read(location), 0) / side.length,
  );
}
