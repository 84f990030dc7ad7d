import type { Discretisation } from '../../discretisation/discretisation';
import { emptyMatrix } from '../../discretisation/integration/pattern';
import type { Flow } from '../../preconditioners/nonsymmetric/flow-multigrid';

export function flowOf(discretisation: Discretisation): Flow {
  return {
    velocities: () => nodalVelocities(discretisation),
    diffusionMatrix: (arena) => {
      const { space, terms, integrator } = discretisation;
      const matrix = emptyMatrix(space, 1, arena);
      for (const { zone, stiffness, diffusion = stiffness } of terms) {
        integrator.addMatrix(zone, diffusion, matrix);
      }
      return matrix;
    },
  };
}

/** They only order the nodes, so any side of a jump will do. */
function nodalVelocities({ model, space, integrator }: Discretisation): Float64Array {
  const { dimension } = model;
  const velocities = new Float64Array(dimension * space.nodeCount);
  for (const { regions, law } of model.regions) {
    if (!law.convection) continue;
    for (const group of integrator.groupsIn({ regions })) {
      const { element, cellNodes } = space.blocks[group.block];
      const size = element.nodes.length;
      const samples = integrator.sample(group, law.convection.velocity, 0, element.nodes);
      for (let slot = 0; slot < group.cells.length * size; slot++) {
        const node = cellNodes[group.cells[Math.floor(slot / size)] * size + (slot % size)];
        for (let axis = 0; axis < dimension; axis++) {
          velocities[node * dimension + axis] = samples[slot * dimension + axis];
        }
      }
    }
  }
  return velocities;
}
