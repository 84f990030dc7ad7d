// A solution meets prescribed values only at its nodes, and on faces that are only nearly the true
// ones. No residual shows that, but the nodes of the next order do.
import type { Discretisation } from '../discretisation/discretisation';
import type { Support } from '../discretisation/model';
import { raiseOrder } from '../discretisation/raise-order';
import { withArena } from '../kernels/arena';
import { combine } from '../linalg/vectors';
import type { Mesh } from '../mesh/mesh';
import { withPrescribedValues } from './surplus';

/** Adds the energy of what the prescribed values of the next order change. */
export function addPrescribedError(
  discretisation: Discretisation,
  values: Float64Array,
  indicators: Float64Array,
): void {
  const { model, space } = discretisation;
  if (model.supports.every((support) => isMetExactly(support, space.mesh))) return;
  withArena((arena) => {
    const enriched = discretisation.enriched(arena);
    const [raised, change] = [arena.reals(enriched.size), arena.reals(enriched.size)];
    raiseOrder(discretisation, values, enriched.space, raised);
    withPrescribedValues(enriched, raised, change);
    combine(-1, raised, 1, change);
    enriched.cellEnergies(change).forEach((energy, cell) => (indicators[cell] += Math.abs(energy)));
  });
}

function isMetExactly({ place, prescribed }: Support, { geometry }: Mesh): boolean {
  const isFlat = 'patches' in place && !place.patches.some((patch) => geometry.isCurved(patch));
  return isFlat && prescribed.every((value) => !value || value.kind === 'constant');
}
