// The next order integrates a load no better if both orders use one rule, as on a coarse mesh, or if
// the load jumps or has a pole inside a cell. Finer rules show that error, and the dual weights it.
import type { Discretisation } from '../../discretisation/discretisation';
import type { ZoneTerms } from '../../discretisation/weak-form';
import { withArena } from '../../kernels/arena';
import { combine } from '../../linalg/vectors';
import { termsOf } from '../../physics/physics';
import { mayJump } from '../../problem/expression';
import { mayHavePole } from './expressions';

const known = new WeakMap<Discretisation, Float64Array | undefined>();

/** For each unknown, by how much finer rules change its load. Nothing if no load is in doubt. */
export function doubtOfLoad(discretisation: Discretisation): Float64Array | undefined {
  if (!known.has(discretisation)) known.set(discretisation, compareRules(discretisation));
  return known.get(discretisation);
}

function compareRules(discretisation: Discretisation): Float64Array | undefined {
  const { assembler, continuity, size, terms } = discretisation;
  let doubt: Float64Array | undefined;
  for (const term of terms) {
    const { used, finer } = degreesFor(discretisation, term);
    for (const degree of finer) {
      const sum = (doubt ??= new Float64Array(size));
      withArena((arena) => {
        const [given, better] = [used, degree].map((least) => {
          const load = arena.reals(size);
          assembler.vectorAdder(term.zone, term.load, least)(0, load);
          continuity?.fold(load);
          return load;
        });
        combine(-1, given, 1, better);
        // A point of the finer rule may hit a pole.
        better.forEach((gap, at) => (sum[at] += Number.isFinite(gap) ? Math.abs(gap) : 0));
      });
    }
  }
  return doubt;
}

/** Two finer rules where that is cheap, since one may agree with the rule in use by chance. */
function degreesFor(
  { integrator, space }: Discretisation,
  { zone, load }: ZoneTerms,
): { used: number; finer: number[] } {
  const data = termsOf(load);
  const used = integrator.degreeToResolve(zone, data);
  const beyondUsual = 2 * space.order + (space.mesh.dimension === 3 ? 3 : 5);
  if (used > 0) {
    return {
      used,
      finer: [1.5, 2].map((factor) => Math.ceil(factor * Math.max(used, beyondUsual))),
    };
  }
  return { used, finer: mayJump(data) || data.some(mayHavePole) ? [beyondUsual] : [] };
}
