// Which regions have a pressure among their unknowns, and which of them share one. A pressure
// jumps where the material changes, so materials that touch get different unknowns.
import { meanOf } from '../../elements/small-matrices';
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

export function formulationsOf(problem: Problem, body: Body, physics: Physics): Formulations {
  const element = elementOf(problem);
  const wanting = materialsWantingPressure(problem, body, physics);
  const hasPressure = (material: number): boolean => {
    if (material < 0 || !physics.wantsPressure) return false;
    if (physics.declaration.pressure) return true;
    if (element === 'lagrange') return false;
    return element === 'auto'
      ? wanting.has(material)
      : !!problem.materials[material].settings.poisson;
  };

  const isScaled = problem.mesh?.settings.element?.options?.pressure?.choice === 'continuous';
  const groups = Array.from(body.regionMaterials, (material, region) => {
    if (!hasPressure(material)) return undefined;
    return isScaled ? 'all' : [material, ...heatingsOf(problem, body, region)].join();
  });
  const colours = coloured(groups, body);
  const isLaplacian = element === 'crouzeix_raviart';
  return {
    ofRegions: groups.map((group) =>
      group === undefined
        ? {}
        : { pressure: pressureName(colours.get(group) ?? 0), isScaled, isLaplacian },
    ),
    pressures: [...new Set(colours.values())].sort((a, b) => a - b).map(pressureName),
  };
}

/** Those that elements without a pressure would make too stiff, somewhere on the first mesh. */
function materialsWantingPressure(problem: Problem, body: Body, physics: Physics): Set<number> {
  const wanting = [...new Set(body.regionMaterials)].filter((material) => {
    const wants = material >= 0 && physics.wantsPressure?.(problem.materials[material]);
    return wants && holdsSomewhere(wants, body, material);
  });
  return new Set(wanting);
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

/** The pressure also jumps where a thermal strain does. */
function heatingsOf({ conditions }: Problem, body: Body, region: number): number[] {
  return conditions.flatMap((condition, rank) => {
    const heats = condition.kind === 'in' && condition.settings.temperature_change;
    return heats && body.selected[condition.selection].regions.includes(region) ? [rank] : [];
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
