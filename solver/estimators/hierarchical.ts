// The hierarchical estimator: the error is what elements of the next order would add. That
// surplus varies from cell to cell, so a few Jacobi-preconditioned CG steps find most of it, and
// they need no matrix. It sees the error in prescribed values and curved faces too.
import { addLifting } from '../discretisation/constraints';
import { Discretisation } from '../discretisation/discretisation';
import { raiseOrder } from '../discretisation/transfer';
import { withArena, type Arena } from '../kernels/arena';
import { ConjugateGradients } from '../krylov/conjugate-gradients';
import { blockJacobi } from '../linalg/block-jacobi';
import { projectOnFree } from '../linalg/held-nodes';
import type { Operator } from '../linalg/operator';
import { combine, copy } from '../linalg/vectors';

/**
 * The next order leaves a share β of the error, so the surplus is the error times √(1 - β²). With
 * β from 0 (smooth) to 0.7 (a crack tip), this factor centres the effectivity on 1.
 */
const SATURATION_FACTOR = 1.15;
/** The iteration ends when a step adds less than this share to the squared surplus. */
const LEAST_GAIN = 0.03;
const MOST_STEPS = 40;

/** Each cell's squared error in the energy norm. */
export function* hierarchicalIndicators(
  discretisation: Discretisation,
  values: Float64Array,
  arena: Arena,
): Generator<undefined, Float64Array> {
  const { model, space } = discretisation;
  const enriched = new Discretisation(model, space.mesh, space.order + 1, arena, space);
  const { held } = enriched.constraints;

  const improved = arena.reals(enriched.size);
  raiseOrder(discretisation, values, enriched.space, improved);
  const surplus = arena.reals(enriched.size);
  copy(improved, surplus);
  projectOnFree(held, improved);
  addLifting(enriched.constraints, improved);
  combine(1, improved, -1, surplus);

  const residual = enriched.assembleLoad(arena);
  withArena((scratch) => {
    const response = scratch.reals(enriched.size);
    enriched.applyStiffness(improved, response);
    combine(-1, response, 1, residual);
  });
  projectOnFree(held, residual);
  yield;

  const correction = improved.fill(0);
  const iteration = new ConjugateGradients(
    ...freeOperators(enriched, arena),
    residual,
    correction,
    arena,
  );
  for (let gained = 0; iteration.iterations < MOST_STEPS;) {
    iteration.step();
    gained += iteration.lastGain;
    if (iteration.lastGain <= LEAST_GAIN * gained) break;
    yield;
  }
  combine(1, correction, 1, surplus);
  return enriched.cellEnergies(surplus).map((energy) => SATURATION_FACTOR ** 2 * Math.abs(energy));
}

/** The stiffness and its Jacobi preconditioner, both on the free directions. */
function freeOperators(enriched: Discretisation, arena: Arena): [Operator, Operator] {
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
  return [
    projected((x, result) => enriched.applyStiffness(x, result)),
    projected((x, result) => jacobi.apply(x, result)),
  ];
}
