// Meshes the body, unless the element does not suit it or the mesh would not fit in memory.
import { CELL_SHAPES, SEGMENT, TETRAHEDRON, TRIANGLE } from '../../mesh/cell-shapes';
import type { Body, MeshingOptions } from '../../meshing/body';
import { namedShape } from '../../meshing/generators';
import { meshBody } from '../../meshing/mesh-body';
import { physicsNamed } from '../../physics/registry';
import type { Problem } from '../../problem/problem';
import { meshForPressure } from '../mixed/fitting';
import { admit, cellCountsOf } from './size';
import { requireLowOrderSettings } from '../low-order/checks';
import { requireSuitableElement } from '../mixed/checks';
import type { Plan } from '../plan';

/** The angle by which a curve may turn along one edge of the first mesh, by dimension. */
const MAX_TURN = {
  straight: { 2: Math.PI / 16, 3: Math.PI / 8 },
  curved: { 2: Math.PI / 8, 3: Math.PI / 6 },
};

interface FirstMeshOptions extends Pick<MeshingOptions, 'gmsh' | 'arena'> {
  /** Hears the predicted need of memory, before the cells are made. */
  onSize?: (bytes: number) => void;
}

export function firstMesh(
  problem: Problem,
  plan: Plan,
  { gmsh, arena, onSize }: FirstMeshOptions,
): Body {
  requireSuitableElement(problem, plan);
  requireLowOrderSettings(problem, plan);
  const { dimension } = problem;
  const components = physicsNamed(problem.physics.name).declaration.unknowns(dimension).length;
  const named = namedShape(problem);
  const shape = named ? CELL_SHAPES[named] : [SEGMENT, TRIANGLE, TETRAHEDRON][dimension - 1];
  const options: MeshingOptions = {
    maxTurn: MAX_TURN[plan.order === 1 ? 'straight' : 'curved'][dimension === 3 ? 3 : 2],
    admit(count) {
      const bytes = admit([{ shape, count }], plan, components);
      onSize?.(bytes);
    },
    gmsh,
    arena,
  };
  return meshForPressure(problem, (meshed) => {
    const body = meshBody(meshed, options);
    admit(cellCountsOf(body.mesh), plan, components);
    return body;
  });
}
