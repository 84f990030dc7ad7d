// What elements of the next order would add, where the form is nonsymmetric or nonlinear. A flow
// carries errors far and saturation couples cells strongly, so that order is solved on its matrix.
import { addLifting } from '../../discretisation/supports/constraints';
import type { Discretisation } from '../../discretisation/discretisation';
import { raiseOrder } from '../../discretisation/raise-order';
import { energiesBetween } from '../../estimators/monotone-energy';
import type { Surplus } from '../../estimators/surplus';
import { withArena, type Arena } from '../../kernels/arena';
import { blockJacobi } from '../../linalg/block-jacobi';
import { projectOnFree } from '../../linalg/held-nodes';
import { transposed } from '../../linalg/lu';
import type { Operator } from '../../linalg/operator';
import { diagonalBlocks, matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { combine, copy } from '../../linalg/vectors';
import { sharesOfCells } from '../bars/dual';
import { SideSolver } from '../linear/side-solver';
import { Defect } from '../newton/defect';
import { heldSystem } from './system';

/** Of the linear solves. What they leave is in the surplus' `residual`. */
const TOLERANCE = 1e-3;
const MOST_NEWTON_STEPS = 4;

export function* findTangentSurplus(
  discretisation: Discretisation,
  values: Float64Array,
  arena: Arena,
): Generator<undefined, Surplus> {
  const { model } = discretisation;
  const enriched = discretisation.enriched(arena);
  const [raised, improved] = [arena.reals(enriched.size), arena.reals(enriched.size)];
  raiseOrder(discretisation, values, enriched.space, raised);
  copy(raised, improved);
  projectOnFree(enriched.constraints.held, improved);
  addLifting(enriched.constraints, improved);

  const defect = new Defect(enriched, improved, arena);
  const tangent = enriched.assembleMatrix(arena, improved);
  const jacobi = withArena((scratch) => blockJacobi(sizesOfDiagonal(tangent, scratch), 1, arena));
  const sources = withArena((scratch) => {
    const local = scratch.reals(enriched.size);
    jacobi.apply(defect.vector, local);
    return sharesOfCells(enriched.space, defect.vector, local);
  });
  yield* improve(defect, tangent, arena.child());

  const surplus = arena.reals(enriched.size);
  copy(improved, surplus);
  combine(-1, raised, 1, surplus);
  const energies = model.isNonlinear
    ? energiesBetween(enriched, raised, improved)
    : enriched.cellEnergies(surplus);
  return {
    enriched,
    improved,
    residual: defect.vector,
    stiffness: adjointOf(enriched, tangent, arena),
    jacobi,
    energies: energies.map(Math.abs),
    scaledEnergies: (factor) => energies.map((energy) => factor * Math.abs(energy)),
    tangent: { surplus, sources },
  };
}

function sizesOfDiagonal(matrix: SparseMatrix, arena: Arena): Float64Array {
  const diagonal = diagonalBlocks(matrix, arena);
  diagonal.forEach((entry, node) => (diagonal[node] = Math.abs(entry)));
  return diagonal;
}

/** A linear form needs one step, and so does a nonlinear one on all but coarse meshes. */
function* improve(defect: Defect, tangent: SparseMatrix, scratch: Arena): Generator<undefined> {
  const { discretisation, values } = defect;
  const first = defect.size;
  for (let step = 0; step < MOST_NEWTON_STEPS && defect.size > first / 4; step++) {
    const matrix =
      step === 0
        ? { ...tangent, values: scratch.copyOfReals(tangent.values) }
        : discretisation.assembleMatrix(scratch, values);
    const solver = new SideSolver(
      discretisation.model,
      heldSystem(discretisation, matrix),
      scratch,
    );
    const direction = scratch.reals(values.length);
    yield* solver.solve(defect.vector, direction, TOLERANCE);
    const hasMoved = defect.moveAlong(direction) !== undefined;
    scratch.free();
    if (!hasMoved) return;
  }
}

function adjointOf(enriched: Discretisation, tangent: SparseMatrix, arena: Arena): Operator {
  let adjoint: Operator | undefined;
  return {
    size: enriched.size,
    apply(x, result) {
      adjoint ??= matrixOperator(enriched.model.hasFlow ? transposed(tangent, arena) : tangent);
      adjoint.apply(x, result);
      projectOnFree(enriched.constraints.held, result);
    },
  };
}
