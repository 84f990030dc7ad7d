// Damped Newton steps on one mesh, each solved to one per cent (Jung 1999, Alg. 5.1).
import { placeIn } from '../../discretisation/model';
import { nodeCoordinates } from '../../elements/node-places';
import { Arena } from '../../kernels/arena';
import { Breakdown } from '../../krylov/conjugate-gradients';
import { NotPositiveDefinite } from '../../linalg/cholesky/cholesky';
import { roundingFloor } from '../../linalg/sparse-matrix';
import { dot } from '../../linalg/vectors';
import type { NewtonProgress, SolverEvent } from '../../problem/events';
import { formatNumber } from '../../problem/wording';
import { SolveFailure } from '../failure';
import { LinearSolve, type SolveContext } from '../linear/linear-solve';
import { nodalSolvable } from '../linear/solver-choice';
import type { SolverPlan } from '../plan';
import { tangentSystem } from '../step/system';
import type { Defect } from './defect';

export type NewtonContext = Omit<SolveContext, 'placeOf' | 'arena'>;

export interface NewtonGoal {
  /** For the defect, against the loads. */
  tolerance: number;
  /** It may also end after so many steps, … */
  steps?: number;
  /** … or after a whole step that is shorter than this in the energy norm. */
  change?: number;
}

const LINEAR_TOLERANCE = 0.01;
const MOST_STEPS = 200;
/** The defect is a sum of several terms that each round as the product with the matrix does. */
const FLOOR_MARGIN = 10;

export function linearPlanOf(plan: SolverPlan): SolverPlan {
  return { ...plan, tolerance: LINEAR_TOLERANCE };
}

/** `coarser` has the numbers of steps on the meshes that gave the start. */
export function* iterateNewton(
  defect: Defect,
  goal: NewtonGoal,
  context: NewtonContext,
  coarser: number[],
): Generator<SolverEvent, NewtonProgress> {
  const sizes = [defect.size];
  const [dampings, iterations]: number[][] = [[], []];
  const progress = (): NewtonProgress => ({
    defects: sizes.map((size) => size && size / defect.scale),
    dampings: [...dampings],
    iterations: [...iterations],
    coarser,
  });
  if (!Number.isFinite(defect.size)) throw failure(defect, 'The defect is not finite');

  while (defect.size > goal.tolerance * defect.scale && dampings.length !== goal.steps) {
    if (dampings.length === MOST_STEPS) throw failure(defect, `It took ${MOST_STEPS} steps`);
    const step = yield* takeStep(defect, context);
    if (!step) break;
    sizes.push(defect.size);
    dampings.push(step.damping);
    iterations.push(step.iterations);
    yield { kind: 'newton', newton: progress() };
    if (step.damping === 1 && step.change < (goal.change ?? 0)) break;
  }
  return progress();
}

/** Nothing if only rounding is left of the defect. */
function* takeStep(
  defect: Defect,
  context: NewtonContext,
): Generator<SolverEvent, { damping: number; iterations: number; change: number } | undefined> {
  const { discretisation, values } = defect;
  const { step, clock, plan } = context;
  const arena = new Arena();
  try {
    yield { kind: 'phase', step, phase: 'assemble', unknowns: discretisation.size };
    clock.enter('assemble');
    const system = tangentSystem(defect, discretisation.assembleMatrix(arena, values));
    if (defect.size <= FLOOR_MARGIN * roundingFloor(system.matrix, values)) return undefined;

    const direction = arena.reals(values.length);
    const placeOf = (point: ArrayLike<number>): string => placeIn(discretisation.model, point);
    const own = { ...context, plan: linearPlanOf(plan), arena, placeOf };
    const linear = new LinearSolve(nodalSolvable(system), direction, own);
    yield { kind: 'solver', solver: linear.choice };
    yield { kind: 'phase', step, phase: 'solve', unknowns: discretisation.size };
    yield* linear.toTolerance();

    clock.enter('assemble');
    const change = Math.sqrt(Math.abs(dot(direction, defect.vector)));
    const damping = defect.moveAlong(direction);
    if (damping === undefined) throw failure(defect, 'No step lowers the defect');
    return { damping, iterations: linear.iterations, change };
  } catch (error) {
    const isIndefinite = error instanceof Breakdown || error instanceof NotPositiveDefinite;
    throw isIndefinite ? failure(defect, 'The Jacobian is not positive') : error;
  } finally {
    arena.free();
  }
}

function failure({ discretisation, vector, size, scale }: Defect, cause: string): SolveFailure {
  const { model, space } = discretisation;
  const isWorse = (entry: number, than: number): boolean => !(Math.abs(entry) <= Math.abs(than));
  const worst = vector.reduce((at, entry, node) => (isWorse(entry, vector[at]) ? node : at), 0);
  const point = nodeCoordinates(space)
    .subarray(worst * model.dimension)
    .slice(0, model.dimension);
  const left = Number.isFinite(size) ? ` at a defect of ${formatNumber(size / scale, 2)}` : '';
  const message =
    `Newton's method stopped${left}, so there are no results. ${cause}, and the defect is largest ` +
    `near ${placeIn(model, point)}. H must rise with B without jumps, however strong the field.`;
  const { source } =
    model.regions.find(({ law }) => law.isNonlinear)?.material ?? model.problem.physics;
  return new SolveFailure({ severity: 'error', code: 'not-converged', message, source });
}
