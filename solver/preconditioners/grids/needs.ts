// What the methods for rectangular grids ask of a mesh.
import type { SystemTraits } from '../../linalg/system-traits';
import { latticeOf, type Lattice } from '../../mesh/lattice';
import { ProblemError } from '../../problem/findings';
import type { LinearSystem } from '../preconditioner';

function needsGrid(name: string): string {
  return `${name} needs a grid on a rectangle or box. Give mesh { cells = … }, or use multigrid.`;
}

export function gridRefusal(name: string, traits: SystemTraits): string | undefined {
  const { mesh, isPeriodic, refinesLocally } = traits;
  if (!mesh || !latticeOf(mesh.coordinates, mesh.dimension)) return needsGrid(name);
  if (isPeriodic) return `${name} cannot serve periodic faces. Use multigrid.`;
  if (!refinesLocally) return undefined;
  return `Local refinement would break the grid of ${name}. Set adapt { refinement = uniform }.`;
}

export function nodeLattice(name: string, system: LinearSystem): Lattice {
  const lattice = latticeOf(system.nodeCoordinates(), system.mesh.dimension);
  if (!lattice) throw new ProblemError('unmet-need', needsGrid(name), 0);
  return lattice;
}
