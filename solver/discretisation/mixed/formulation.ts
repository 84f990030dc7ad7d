// Which regions have a pressure among their unknowns, and which of them share one. A pressure
// jumps where the material changes, and at a wall or a load inside the body, so the regions on the
// two sides get different unknowns.
import { regionOf, sidesOf, type Side } from '../../elements/sides';
import { meanOf } from '../../elements/small-matrices';
import { cellNeighbours, NO_NEIGHBOUR } from '../../mesh/faces';
import type { Body } from '../../meshing/body';
import type { Formulation, Physics } from '../../physics/physics';
import { constantValue } from '../../problem/algebra';
import { evaluator } from '../../problem/evaluate';
import { pressureName, type Expression } from '../../problem/expression';
import type { Problem } from '../../problem/problem';
import { resolveRandom } from '../../problem/random';

export interface Formulations {
  /** For each region of the mesh. */
  ofRegions: Formulation[];
  pressures: string[];
}

export function elementOf({ mesh }: Problem): string {
  return mesh?.settings.element?.choice ?? 'auto';
}

export function materialsWithPressure(problem: Problem, body: Body, physics: Physics): number[] {
  const element = elementOf(problem);
  return [...new Set(body.regionMaterials)].filter((index) => {
    if (index < 0 || !physics.wantsPressure) return false;
    if (physics.declaration.pressure) return true;
    if (element === 'lagrange') return false;
    const material = problem.materials[index];
    if (element !== 'auto') return material.settings.poisson !== undefined;
    return holdsSomewhere(physics.wantsPressure(material), body, index);
  });
}

export function formulationsOf(problem: Problem, body: Body, physics: Physics): Formulations {
  const materials = materialsWithPressure(problem, body, physics);
  const isScaled = problem.mesh?.settings.element?.options?.pressure?.choice === 'continuous';
  const jumps = materials.length > 0 && !isScaled ? jumpsOf(problem, body, physics) : [];
  const groups = Array.from(body.regionMaterials, (material, region) => {
    if (!materials.includes(material)) return undefined;
    return isScaled ? 'all' : [material, ...jumps.map((regions) => regions.has(region))].join();
  });
  const colours = coloured(groups, body);
  const isLaplacian = elementOf(problem) === 'crouzeix_raviart';
  return {
    ofRegions: groups.map((group) =>
      group === undefined
        ? {}
        : { pressure: pressureName(colours.get(group) ?? 0), isScaled, isLaplacian },
    ),
    pressures: [...new Set(colours.values())].sort((a, b) => a - b).map(pressureName),
  };
}

/** Looks at the corners and the centre of each cell of the material. */
export function holdsSomewhere(condition: Expression, body: Body, material: number): boolean {
  if (condition.kind === 'constant') return constantValue(condition) !== 0;
  const holds = evaluator(resolveRandom([condition], body.bounds)[0]);
  const { dimension, coordinates, blocks } = body.mesh;
  return blocks.some(({ shape, vertices, regions }) =>
    regions.some((region, cell) => {
      if (body.regionMaterials[region] !== material) return false;
      const corners = shape.corners.map((_, corner) => {
        const first = vertices[cell * shape.corners.length + corner] * dimension;
        return coordinates.subarray(first, first + dimension);
      });
      return [meanOf(corners), ...corners].some((point) => holds(point) !== 0);
    }),
  );
}

/** For each condition that makes the pressure jump, the regions on one side of the jump. */
function jumpsOf({ conditions }: Problem, body: Body, { declaration }: Physics): Set<number>[] {
  const { mesh, selected, regionMaterials } = body;
  const areApartAnyway = new Set(regionMaterials).size === regionMaterials.length;
  if (areApartAnyway) return [];
  const neighbours = cellNeighbours(mesh);
  const isInner = ({ block, cell, face }: Side): boolean =>
    neighbours[block][cell * mesh.blocks[block].shape.faces.length + face] !== NO_NEIGHBOUR;
  return conditions.flatMap((condition) => {
    if (condition.kind === 'at') return [];
    const { settings, selection } = condition;
    const { regions, patches } = selected[selection];
    if (condition.kind === 'on') {
      const inner = sidesOf(mesh, patches).filter(isInner);
      return new Set(inner.map((side) => regionOf(mesh, side)));
    }
    const holds = declaration.in.some(({ name, prescribes }) => prescribes && settings[name]);
    return holds || settings.temperature_change ? new Set(regions) : [];
  });
}

/** Gives each group the first number that no group touching it has. */
function coloured(groups: (string | undefined)[], body: Body): Map<string, number> {
  const names = [...new Set(groups)].filter((group) => group !== undefined);
  if (names.length <= 1) return new Map(names.map((name) => [name, 0]));
  const verticesOf = new Map(names.map((name) => [name, new Set<number>()]));
  for (const { shape, vertices, regions } of body.mesh.blocks) {
    vertices.forEach((vertex, index) => {
      const group = groups[regions[Math.floor(index / shape.corners.length)]];
      if (group !== undefined) verticesOf.get(group)?.add(vertex);
    });
  }

  const taken: Set<number>[] = [];
  const colours = new Map<string, number>();
  for (const [name, vertices] of verticesOf) {
    const own = [...vertices];
    let colour = taken.findIndex((others) => !own.some((vertex) => others.has(vertex)));
    if (colour < 0) colour = taken.push(new Set()) - 1;
    for (const vertex of own) taken[colour].add(vertex);
    colours.set(name, colour);
  }
  return colours;
}
