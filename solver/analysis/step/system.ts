// The linear system of one mesh. Its unknown is the free part of u - base.
import { addLifting } from '../../discretisation/supports/constraints';
import type { Discretisation } from '../../discretisation/discretisation';
import { elementAccess } from '../../discretisation/element-access';
import { materialsOf, softened } from '../../discretisation/medium';
import { nodeCoordinates, vertexInterpolation } from '../../elements/node-places';
import { withArena, type Arena } from '../../kernels/arena';
import { holdInMatrix, projectOnFree } from '../../linalg/held-nodes';
import { matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { dropZeros } from '../../linalg/stored-zeros';
import { combine, dot } from '../../linalg/vectors';
import type { Flow } from '../../preconditioners/nonsymmetric/flow-multigrid';
import type { LinearSystem, Medium } from '../../preconditioners/preconditioner';
import { flowOf } from '../convection/flow';
import type { Defect } from '../newton/defect';

export interface HeldSystem extends LinearSystem {
  /** Present if the matrix is not symmetric. */
  flow?: Flow;
}

export interface AssembledSystem extends HeldSystem {
  /** l(φi), before any constraint. */
  load: Float64Array;
  /** A field that has the prescribed values. */
  base: Float64Array;
  rightHandSide: Float64Array;
}

export function assembleSystem(discretisation: Discretisation, arena: Arena): AssembledSystem {
  const { model, constraints, size } = discretisation;
  const { held } = constraints;
  const matrix = discretisation.assembleMatrix(arena);
  const load = discretisation.assembleLoad(arena);
  const base = arena.reals(size);
  addLifting(constraints, base);

  const rightHandSide = arena.reals(size);
  const updateRightHandSide = (): void => {
    matrixOperator(matrix).apply(base, rightHandSide);
    combine(1, load, -1, rightHandSide);
    projectOnFree(held, rightHandSide);
  };
  updateRightHandSide();
  if (model.isThermal) {
    raiseToBestLevel(discretisation, matrix, rightHandSide, base);
    updateRightHandSide();
  }
  return { ...heldSystem(discretisation, matrix, arena), load, base, rightHandSide };
}

/** The system for a step from the defect's field. It takes over the matrix, the derivative there. */
export function tangentSystem(defect: Defect, matrix: SparseMatrix): AssembledSystem {
  const { discretisation, load, values, vector } = defect;
  return { ...heldSystem(discretisation, matrix), load, base: values, rightHandSide: vector };
}

/** Takes the held directions out of the matrix, in place. Its `arena` gets back what that frees. */
export function heldSystem(
  discretisation: Discretisation,
  matrix: SparseMatrix,
  arena?: Arena,
): HeldSystem {
  const { model, space } = discretisation;
  const { held } = discretisation.constraints;
  holdInMatrix(matrix, held);
  // Only a matrix that is symmetric to the last bit is sure to keep a symmetric pattern.
  const isPlain = !model.hasFlow && !model.isNonlinear;
  if (isPlain) dropZeros(matrix, arena);
  return {
    flow: model.hasFlow ? flowOf(discretisation) : undefined,
    matrix,
    held,
    mesh: space.mesh,
    order: space.order,
    vertexNodes: space.vertexNodes,
    vertexInterpolation: (target) => vertexInterpolation(space, target),
    nodeCoordinates: () => nodeCoordinates(space),
    nullSpace: (point) => model.physics.nullSpace(point),
    elements: isPlain ? elementAccess(discretisation) : undefined,
    medium: isPlain ? mediumOf(discretisation) : undefined,
  };
}

function mediumOf(discretisation: Discretisation): Medium {
  return {
    ...materialsOf(discretisation.model),
    softened: (cap, arena) =>
      withArena((scratch) => {
        const soft = softened(discretisation, cap, scratch);
        return heldSystem(soft, soft.assembleMatrix(arena), arena).matrix;
      }),
  };
}

/**
 * Sets the free nodes of the base to the one temperature that leaves the least error. The
 * right-hand side, and so a relative residual, then does not depend on the zero of temperature.
 */
function raiseToBestLevel(
  { constraints, size, model }: Discretisation,
  matrix: SparseMatrix,
  rightHandSide: Float64Array,
  base: Float64Array,
): void {
  withArena((arena) => {
    const level = arena.reals(size).fill(1);
    projectOnFree(constraints.held, level);
    const response = arena.reals(size);
    matrixOperator(matrix).apply(level, response);
    projectOnFree(constraints.held, response);
    // Without symmetry there is no energy to lower, so the residual is lowered.
    const test = model.hasFlow ? response : level;
    const stiffness = dot(test, response);
    if (stiffness > 0) combine(dot(test, rightHandSide) / stiffness, level, 1, base);
  });
}
