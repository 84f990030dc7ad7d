// What the solvers need to know of a system in order to refuse it, before it is assembled.
import { elementOf } from '../../discretisation/mixed/formulation';
import { isLowOrder } from '../../elements/settings';
import type { SystemTraits } from '../../linalg/system-traits';
import { cellCount } from '../../mesh/mesh';
import type { Body } from '../../meshing/body';
import { physicsNamed } from '../../physics/registry';
import type { Problem } from '../../problem/problem';
import { commonPoisson } from '../low-order/reduced-p1';
import { needsPressure } from '../mixed/checks';
import type { Plan } from '../plan';
import { isRefinedUniformly } from '../adaptive/refinement-choice';

export function traitsOf(problem: Problem, { order, adapt }: Plan, body: Body): SystemTraits {
  const { dimension, physics, conditions } = problem;
  const { mesh } = body;
  const isReduced = elementOf(problem) === 'reduced_p1';
  return {
    dimension,
    blockSize: physicsNamed(physics.name).declaration.unknowns(dimension).length,
    order: isLowOrder(problem) ? 1 : order,
    hasCoarserMeshes: isReduced || adapt !== undefined || mesh.parents.vertices.length > 0,
    mesh,
    cells: cellCount(mesh),
    shapes: mesh.blocks.map(({ shape }) => shape.name),
    isPeriodic: conditions.some(({ settings }) => settings.periodic),
    refinesLocally: adapt !== undefined && !isRefinedUniformly(problem, adapt.refinement),
    hasHangingNodes: adapt?.refinement === 'hanging_nodes',
    hasPressure: !isReduced && needsPressure(problem, body),
    reducedIntegration: isReduced
      ? { hasOnePoisson: commonPoisson(problem) !== undefined }
      : undefined,
  };
}
