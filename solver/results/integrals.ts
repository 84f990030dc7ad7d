import type { Model, RegionModel } from '../discretisation/model';
import { cellNumber } from '../elements/sides';
import { sumOfEntries } from '../linalg/vectors';
import { cellCount } from '../mesh/mesh';
import { constant, product } from '../problem/algebra';
import type { Expression } from '../problem/expression';
import { inRegion, type KernelField } from './point-values';
import { zonesOf } from './zones';

/** Integrals are over the body of revolution where there is one. A thickness plays no part. */
export function integrandIn(
  { physics }: Model,
  region: RegionModel,
  value: Expression,
): Expression {
  const weight = physics.declaration.axisymmetric ? region.law.depth : constant(1);
  return product(inRegion(region, value), weight);
}

export function integral(field: KernelField, value: Expression, selection?: number): number {
  return sumOfEntries(integralsOfCells(field, value, selection));
}

/** Over each cell, or over its selected faces. */
export function integralsOfCells(
  field: KernelField,
  value: Expression,
  selection?: number,
): Float64Array {
  const { model, space, integrator, values } = field;
  const integrals = new Float64Array(cellCount(space.mesh));
  for (const { region, zone } of zonesOf(model, selection)) {
    integrator.integratePerCell(
      zone,
      integrandIn(model, region, value),
      values,
      ({ block, cells }, perCell) => {
        const first = cellNumber(space.mesh, { block, cell: 0 });
        for (let at = 0; at < cells.length; at++) integrals[first + cells[at]] += perCell[at];
      },
      integrator.degreeToResolve(zone, [value]),
    );
  }
  return integrals;
}
