// Where a flow leaves the body, the solution turns to meet the condition there within k / (b · n).
import type { Discretisation } from '../../discretisation/discretisation';
import type { Model } from '../../discretisation/model';
import { CellMap } from '../../elements/cell-map';
import { quadratureRule } from '../../elements/quadrature';
import { cellNumber } from '../../elements/sides';
import { nodePosition } from '../../elements/space';
import { cellNeighbours, NO_NEIGHBOUR } from '../../mesh/faces';
import type { Mesh } from '../../mesh/mesh';
import { dot, quotient, variable } from '../../problem/algebra';
import { NORMAL } from '../../problem/expression';
import { times } from '../../problem/matrices';

/** A face that the flow leaves through, whose cell is too large for the layer there. */
export interface CoarseOutflow {
  cell: number;
  region: number;
  patch: number;
  corners: number[][];
  thickness: number;
  /** A value or an inflow is given there. On a free face only the slope has a layer. */
  hasCondition: boolean;
}

export function coarseOutflows({ model, space, integrator }: Discretisation): CoarseOutflow[] {
  const normal = NORMAL.slice(0, model.dimension).map(variable);
  const conditioned = conditionedPatches(model);
  const tied = model.ties.flatMap(({ patches }) => patches);
  const outflows: CoarseOutflow[] = [];
  for (const [patch, region] of model.patchRegions) {
    const { convection } = model.regions.find(({ regions }) => regions.includes(region))?.law ?? {};
    const hasCondition = conditioned.has(patch);
    if (!convection || tied.includes(patch) || !(hasCondition || isOuter(model.body.mesh, patch)))
      continue;
    const { velocity, conductivity } = convection;
    const rate = quotient(dot(velocity, normal), dot(normal, times(conductivity, normal)));
    integrator.maximisePerCell(
      { patches: [patch] },
      rate,
      0,
      ({ element, face }) => quadratureRule(element.shape, 2, face).points,
      ({ block, cells, element, face = 0 }, rates) =>
        cells.forEach((cell, index) => {
          const address = { block, cell };
          if (!(rates[index] > 0)) return;
          if (new CellMap(space, address).size * rates[index] <= 2 * space.order) return;
          const corners = element.shape.faces[face].map((at) => nodePosition(space, address, at));
          const where = { cell: cellNumber(space.mesh, address), region, patch, corners };
          outflows.push({ ...where, thickness: 1 / rates[index], hasCondition });
        }),
    );
  }
  return outflows;
}

function conditionedPatches({ supports, faces }: Model): Set<number> {
  return new Set([
    ...supports.flatMap(({ place }) => ('patches' in place ? place.patches : [])),
    ...faces.flatMap(({ patches }) => patches),
  ]);
}

const outerPatches = new WeakMap<Mesh, Set<number>>();

function isOuter(mesh: Mesh, patch: number): boolean {
  const known =
    outerPatches.get(mesh) ??
    new Set(
      cellNeighbours(mesh).flatMap((neighbours, block) => {
        const { slots, values } = mesh.blocks[block].patches;
        return [...values.filter((_, at) => neighbours[slots[at]] === NO_NEIGHBOUR)];
      }),
    );
  outerPatches.set(mesh, known);
  return known.has(patch);
}
