// What elements of the next order would add to a solution. That surplus varies from cell to cell,
// so a few Jacobi-preconditioned CG steps find most of it, and they need no matrix. It includes
// the error in prescribed values and curved faces.
import { addLifting } from '../discretisation/constraints';
import { Discretisation } from '../discretisation/discretisation';
import type { Model } from '../discretisation/model';
import { raiseOrder } from '../discretisation/raise-order';
import { withArena, type Arena } from '../kernels/arena';
import { ConjugateGradients } from '../krylov/conjugate-gradients';
import { blockJacobi } from '../linalg/block-jacobi';
import { projectOnFree } from '../linalg/held-nodes';
import type { Operator } from '../linalg/operator';
import { clear, combine, copy } from '../linalg/vectors';
import { findMixedSurplus } from './mixed-surplus';

/** Its vectors belong to the enriched space. */
export interface Surplus {
  enriched: Discretisation;
  /** The solution plus the surplus. */
  improved: Float64Array;
  /** l(φ) - a(improved, φ) on the free directions. */
  residual: Float64Array;
  /** The stiffness and its Jacobi preconditioner, both on the free directions. */
  stiffness: Operator;
  jacobi: Operator;
  /** In a mixed model, what takes the place of the projection of a load on the free directions. */
  project?: (load: Float64Array) => void;
  /** Each cell's share of the surplus' energy. */
  energies: Float64Array;
}

/** The iteration ends when less than this share of the squared surplus seems to be left. */
const LEFT_OVER = 0.03;
const MOST_STEPS = 200;

/** Yields between its passes over the cells. */
export function* findSurplus(
  discretisation: Discretisation,
  values: Float64Array,
  arena: Arena,
): Generator<undefined, Surplus> {
  const { model, space } = discretisation;
  const enriched = new Discretisation(model, space.mesh, space.order + 1, arena, space);
  if (enriched.pressure)
    return yield* findMixedSurplus(discretisation, values, enriched, enriched.pressure, arena);
  const { stiffness, jacobi } = freeOperators(enriched, arena);
  const improved = arena.reals(enriched.size);
  const residual = enriched.assembleLoad(arena);
  const scratch = arena.child();
  raiseOrder(discretisation, values, enriched.space, improved);
  const surplus = scratch.reals(enriched.size);
  copy(improved, surplus);
  projectOnFree(enriched.constraints.held, improved);
  addLifting(enriched.constraints, improved);
  enriched.continuity?.fillIn(improved);
  combine(1, improved, -1, surplus);

  const correction = scratch.reals(enriched.size);
  stiffness.apply(improved, correction);
  projectOnFree(enriched.constraints.held, residual);
  combine(-1, correction, 1, residual);
  clear(correction);
  yield;

  const iteration = new ConjugateGradients(stiffness, jacobi, residual, correction, scratch);
  yield* iterateWhileItPays(iteration, leastSteps(model));
  copy(iteration.residual, residual);
  enriched.continuity?.fillIn(correction);
  combine(1, correction, 1, surplus);
  combine(1, correction, 1, improved);
  const energies = enriched.cellEnergies(surplus).map(Math.abs);
  scratch.free();
  return { enriched, improved, residual, stiffness, jacobi, energies };
}

function* iterateWhileItPays(
  iteration: ConjugateGradients,
  least: number,
): Generator<undefined, void> {
  for (let gained = 0, previous = Infinity; iteration.iterations < MOST_STEPS;) {
    iteration.step();
    const gain = iteration.lastGain;
    gained += gain;
    // Gains that shrink slowly, as in a nearly incompressible body, add up to many times the last.
    const ratio = Math.min(gain / previous, 0.97);
    const isNearlyDone = gain * Math.max(1, ratio / (1 - ratio)) <= LEFT_OVER * gained;
    if (gain === 0 || (isNearlyDone && iteration.iterations >= least)) return;
    previous = gain;
    yield;
  }
}

/** In a nearly incompressible body the gains pause, while CG learns to keep the volume. */
function leastSteps({ regions }: Model): number {
  const ratio = Math.max(...regions.map(({ law }) => law.incompressibility ?? 0));
  return ratio > 50 ? 2 * Math.sqrt(ratio) : 0;
}

function freeOperators(
  enriched: Discretisation,
  arena: Arena,
): Pick<Surplus, 'stiffness' | 'jacobi'> {
  const { size, model, constraints } = enriched;
  const jacobi = withArena((scratch) =>
    blockJacobi(enriched.assembleDiagonal(scratch), model.unknowns.length, arena),
  );
  const projected = (apply: Operator['apply']): Operator => ({
    size,
    apply(x, result) {
      apply(x, result);
      projectOnFree(constraints.held, result);
    },
  });
  return {
    stiffness: projected((x, result) => enriched.applyStiffness(x, result)),
    jacobi: projected((x, result) => jacobi.apply(x, result)),
  };
}
