// What elements of the next order would add to a solution. That surplus varies from cell to cell,
// so a few Jacobi-preconditioned CG steps find most of it, and they need no matrix. It includes
// the error in prescribed values and curved faces.
import { addLifting } from '../discretisation/supports/constraints';
import type { Discretisation } from '../discretisation/discretisation';
import type { Model } from '../discretisation/model';
import { raiseOrder } from '../discretisation/raise-order';
import { withArena, type Arena } from '../kernels/arena';
import { ConjugateGradients } from '../krylov/conjugate-gradients';
import { blockJacobi } from '../linalg/block-jacobi';
import { projectOnFree, type HeldNodes } from '../linalg/held-nodes';
import type { Operator } from '../linalg/operator';
import { combine, copy, scaleSizes } from '../linalg/vectors';
import { findMixedSurplus } from './mixed-surplus';

/** Its vectors belong to the enriched space. What only error bars need is made on first use. */
export interface Surplus {
  enriched: Discretisation;
  /** The solution plus the surplus. */
  readonly improved: Float64Array;
  /** l(φ) - a(improved, φ) on the free directions. */
  residual: Float64Array;
  /** The stiffness and its Jacobi preconditioner, both on the free directions. */
  stiffness: Operator;
  jacobi: Operator;
  /** In a mixed model, what takes the place of the projection of a load on the free directions. */
  project?: (load: Float64Array) => void;
  /** Each cell's share of the surplus' energy. */
  readonly energies: Float64Array;
  /** The same times a factor, as a new array that lasts as long as the surplus. */
  scaledEnergies(factor: number): Float64Array;
  /**
   * For a nonsymmetric or nonlinear form, whose `stiffness` is the transpose of its derivative: the
   * surplus itself, and for each cell the energy of the error that arises there.
   */
  tangent?: { surplus: Float64Array; sources: Float64Array };
}

/** The iteration ends when less than this share of the squared surplus seems to be left. */
const LEFT_OVER = 0.03;
const MOST_STEPS = 200;

/** Yields between its passes over the cells, of which it makes at least `least`. */
export function* findSurplus(
  discretisation: Discretisation,
  values: Float64Array,
  arena: Arena,
  least = 0,
): Generator<undefined, Surplus> {
  const enriched = discretisation.enriched(arena);
  if (enriched.pressure)
    return yield* findMixedSurplus(discretisation, values, enriched, enriched.pressure, arena);
  const solution = arena.copyOfReals(values);
  const { stiffness, jacobi } = freeOperators(enriched, enriched.constraints.held, arena);
  const surplus = arena.reals(enriched.size);
  const residual = enriched.assembleLoad(arena);
  withArena((scratch) => {
    const start = scratch.reals(enriched.size);
    raiseOrder(discretisation, solution, enriched.space, surplus);
    withPrescribedValues(enriched, surplus, start);
    combine(1, start, -1, surplus);
    subtractResponse(enriched, start, residual);
  });
  yield;

  const scratch = arena.child();
  const iteration = new ConjugateGradients(stiffness, jacobi, { residual }, surplus, scratch);
  yield* iterateWhileItPays(iteration, Math.max(least, leastSteps(enriched.model)));
  scratch.free();
  enriched.continuity?.fillIn(surplus);

  let improved: Float64Array | undefined;
  let energies: Float64Array | undefined;
  const scaledEnergies = (factor: number): Float64Array => {
    const shares = enriched.cellEnergiesIn(arena, surplus);
    scaleSizes(factor, shares);
    return shares;
  };
  return {
    enriched,
    residual,
    stiffness,
    jacobi,
    get improved() {
      if (improved) return improved;
      improved = arena.reals(enriched.size);
      raiseOrder(discretisation, solution, enriched.space, improved);
      combine(1, surplus, 1, improved);
      enriched.continuity?.fillIn(improved);
      return improved;
    },
    get energies() {
      return (energies ??= scaledEnergies(1));
    },
    scaledEnergies,
  };
}

/** `result` becomes the field `values`, but with the prescribed values where there are any. */
export function withPrescribedValues(
  { constraints, continuity }: Discretisation,
  values: Float64Array,
  result: Float64Array,
): void {
  copy(values, result);
  projectOnFree(constraints.held, result);
  addLifting(constraints, result);
  continuity?.fillIn(result);
}

/** Turns l(φ) into l(φ) - a(values, φ) on the free directions. */
function subtractResponse(
  enriched: Discretisation,
  values: Float64Array,
  load: Float64Array,
): void {
  withArena((scratch) => {
    const response = scratch.reals(enriched.size);
    enriched.applyStiffness(values, response);
    combine(-1, response, 1, load);
  });
  projectOnFree(enriched.constraints.held, load);
}

function* iterateWhileItPays(
  iteration: ConjugateGradients,
  least: number,
): Generator<undefined, void> {
  for (let gained = 0, previous = Infinity; iteration.iterations < MOST_STEPS;) {
    const before = iteration.preconditionedNorm;
    iteration.step();
    const gain = iteration.lastGain;
    if (gain === 0) return;
    gained += gain;
    // A step gains its length times r · B r, and the length changes little from one to the next.
    const ahead = (iteration.preconditionedNorm / before) ** 2;
    // Gains that shrink slowly, as in a nearly incompressible body, add up to many times the next.
    const ratio = Math.min(Math.max(ahead, gain / previous), 0.97);
    const leftOver = (gain * ratio) / (1 - ratio);
    if (leftOver <= LEFT_OVER * gained && iteration.iterations >= least) return;
    previous = gain;
    yield;
  }
}

/** In a nearly incompressible body the gains pause, while CG learns to keep the volume. */
function leastSteps({ regions }: Model): number {
  const ratio = Math.max(...regions.map(({ law }) => law.incompressibility ?? 0));
  return ratio > 50 ? 2 * Math.sqrt(ratio) : 2;
}

export function freeOperators(
  enriched: Discretisation,
  held: HeldNodes,
  arena: Arena,
): Pick<Surplus, 'stiffness' | 'jacobi'> {
  const { size, model } = enriched;
  const jacobi = withArena((scratch) =>
    blockJacobi(enriched.assembleDiagonal(scratch), model.unknowns.length, arena),
  );
  const projected = (apply: Operator['apply']): Operator => ({
    size,
    apply(x, result) {
      apply(x, result);
      projectOnFree(held, result);
    },
  });
  return {
    stiffness: projected((x, result) => enriched.applyStiffness(x, result)),
    jacobi: projected((x, result) => jacobi.apply(x, result)),
  };
}
