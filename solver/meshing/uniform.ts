import { cellCount, type Mesh } from '../mesh/mesh';
import { withEdgesHalved } from '../mesh/refinement/red-refinement';
import type { Problem } from '../problem/problem';
import { numberOf } from '../problem/settings';
import type { MeshingOptions } from './body';

export function refinementsOf(problem: Problem): number {
  return numberOf(problem.mesh?.settings.refine) ?? 0;
}

/** Throws if a mesh of this many cells would be too large after `refine`. */
export function admitRefined(problem: Problem, cells: number, options: MeshingOptions): void {
  options.admit(cells * 2 ** (problem.dimension * refinementsOf(problem)));
}

export function refineAsAsked(problem: Problem, mesh: Mesh, options: MeshingOptions): Mesh {
  admitRefined(problem, cellCount(mesh), options);
  for (let left = refinementsOf(problem); left > 0; left--) {
    mesh = withEdgesHalved(mesh, left === 1 ? options.arena : undefined).mesh;
  }
  return mesh;
}
