// Nested iteration: each mesh starts from the solution on the one before, so that the damped steps,
// which are many, fall on the coarsest, where they are cheap.
import { addLifting } from '../../discretisation/supports/constraints';
import { Discretisation } from '../../discretisation/discretisation';
import { buildModel } from '../../discretisation/model';
import { emptyMatrix } from '../../discretisation/integration/pattern';
import { prolong } from '../../discretisation/prolong';
import { buildSpace } from '../../elements/build-space';
import { relocate, type Field } from '../../elements/space';
import { Arena, withArena } from '../../kernels/arena';
import { projectOnFree } from '../../linalg/held-nodes';
import { matrixOperator } from '../../linalg/sparse-matrix';
import { combine, norm } from '../../linalg/vectors';
import { refineUniformly } from '../../mesh/refinement/red-refinement';
import { gradientOf, zeros } from '../../physics/physics';
import type { NewtonProgress, RunOptions, SolverEvent } from '../../problem/events';
import { readsReaction } from '../../problem/problem';
import { drained } from '../heartbeats';
import { SideSolver } from '../linear/side-solver';
import { DEFAULT_TOLERANCE } from '../settings';
import type { Start } from '../step/equations';
import { heldSystem, tangentSystem, type AssembledSystem } from '../step/system';
import { coarsestBody, onSameNodes } from './coarser-meshes';
import { Defect } from './defect';
import { iterateNewton, type NewtonContext } from './newton';

/** What Newton's method leaves on a mesh. */
export interface NewtonResult {
  defect: Defect;
  progress: NewtonProgress;
}

const ON_COARSEST = { tolerance: 1e-4 };
const IN_BETWEEN = { tolerance: 0, steps: 2 };
/** A step that is this small against the last mesh's error leaves next to nothing undone. */
const SMALL_CHANGE = 0.05;

export function* solveNonlinear(
  discretisation: Discretisation,
  start: Start | undefined,
  context: NewtonContext & { arena: Arena; options: RunOptions },
): Generator<SolverEvent, NewtonResult> {
  const { plan, arena } = context;
  const values = arena.reals(discretisation.size);
  const coarser: number[] = [];
  let hasStart = !plan.startsFromZero;
  if (hasStart && start) prolong(start, start.parentCells, discretisation.space, values);
  else if (hasStart) hasStart = yield* startFromCoarser(discretisation, values, context, coarser);

  const defect = defectOf(discretisation, values, hasStart, arena);
  const isTied = plan.tolerance === undefined && !readsReaction(discretisation.model.problem);
  const goal = {
    tolerance: plan.tolerance ?? DEFAULT_TOLERANCE,
    change: isTied ? SMALL_CHANGE * (start?.error ?? 0) : 0,
  };
  return { defect, progress: yield* iterateNewton(defect, goal, context, coarser) };
}

/** The system of one more step, whose matrix also serves `compare` and the export. */
export function lastStepOf({ defect }: NewtonResult, arena: Arena): AssembledSystem {
  return tangentSystem(defect, defect.discretisation.assembleMatrix(arena, defect.values));
}

/** Runs through the meshes that the first one is a uniform refinement of. False if there are none. */
function* startFromCoarser(
  { model: finest, space }: Discretisation,
  result: Float64Array,
  context: NewtonContext & { options: RunOptions },
  steps: number[],
): Generator<SolverEvent, boolean> {
  context.clock.enter('mesh');
  const coarsest = coarsestBody(finest, context.options);
  if (!coarsest) return false;
  const model = buildModel(finest.problem, coarsest.body);
  const { order } = space;

  let { mesh } = coarsest.body;
  let known: Field | undefined;
  for (let level = 0; level < coarsest.refinements; level++) {
    const arena = new Arena();
    try {
      const discretisation = new Discretisation(model, mesh, order, arena);
      const values = arena.reals(discretisation.size);
      if (known) values.set(known.values);
      const defect = defectOf(discretisation, values, level > 0, arena);
      const goal = level === 0 ? ON_COARSEST : IN_BETWEEN;
      steps.push((yield* iterateNewton(defect, goal, context, [...steps])).dampings.length);

      const refinement = refineUniformly(mesh);
      mesh = refinement.mesh;
      const finer = relocate(buildSpace(mesh, order, model.ties, arena));
      known = { space: finer, values: new Float64Array(finer.nodeCount) };
      prolong({ space: discretisation.space, values }, refinement.parentCells, finer, known.values);
    } finally {
      arena.free();
    }
  }
  return known !== undefined && onSameNodes(known, space, result);
}

function defectOf(
  on: Discretisation,
  values: Float64Array,
  hasStart: boolean,
  arena: Arena,
): Defect {
  projectOnFree(on.constraints.held, values);
  addLifting(on.constraints, values);
  if (!hasStart && norm(values) > 0) extendSmoothly(on, values);
  return new Defect(on, values, arena);
}

/** Prescribed values that fell to zero within one cell would saturate it beyond any curve's range. */
function extendSmoothly(discretisation: Discretisation, values: Float64Array): void {
  withArena((arena) => {
    const { model, space, integrator } = discretisation;
    const laplacian = {
      value: zeros(1),
      gradient: [gradientOf(model.unknowns[0], model.dimension)],
    };
    const matrix = emptyMatrix(space, 1, arena);
    for (const { regions } of model.regions) integrator.addMatrix({ regions }, laplacian, matrix);
    const [response, extension] = [arena.reals(values.length), arena.reals(values.length)];
    matrixOperator(matrix).apply(values, response);
    projectOnFree(discretisation.constraints.held, response);
    const solver = new SideSolver(model, heldSystem(discretisation, matrix), arena);
    drained(solver.solve(response, extension, 1e-6));
    combine(-1, extension, 1, values);
  });
}
