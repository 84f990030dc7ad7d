// The linear system of one mesh. Its unknown is the free part of u - base.
import { addLifting } from '../discretisation/constraints';
import type { Discretisation } from '../discretisation/discretisation';
import { elementAccess } from '../discretisation/element-access';
import { nodeCoordinates, vertexInterpolation } from '../elements/space';
import { withArena, type Arena } from '../kernels/arena';
import { holdInMatrix, projectOnFree } from '../linalg/held-nodes';
import { matrixOperator, type SparseMatrix } from '../linalg/sparse-matrix';
import { dropZeros } from '../linalg/stored-zeros';
import { combine, dot } from '../linalg/vectors';
import type { LinearSystem } from '../preconditioners/preconditioner';

export interface AssembledSystem extends LinearSystem {
  /** l(φi), before any constraint. */
  load: Float64Array;
  /** A field that has the prescribed values. */
  base: Float64Array;
  rightHandSide: Float64Array;
}

export function assembleSystem(discretisation: Discretisation, arena: Arena): AssembledSystem {
  const { model, space, constraints, size } = discretisation;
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
  holdInMatrix(matrix, held);
  dropZeros(matrix, arena);

  return {
    matrix,
    held,
    mesh: space.mesh,
    order: space.order,
    vertexNodes: space.vertexNodes,
    vertexInterpolation: (target) => vertexInterpolation(space, target),
    nodeCoordinates: () => nodeCoordinates(space),
    nullSpace: (point) => model.physics.nullSpace(point),
    elements: elementAccess(discretisation),
    load,
    base,
    rightHandSide,
  };
}

/**
 * Sets the free nodes of the base to the one temperature that leaves the least error. The
 * right-hand side, and so a relative residual, then does not depend on the zero of temperature.
 */
function raiseToBestLevel(
  { constraints, size }: Discretisation,
  matrix: SparseMatrix,
  rightHandSide: Float64Array,
  base: Float64Array,
): void {
  withArena((arena) => {
    const level = arena.reals(size).fill(1);
    projectOnFree(constraints.held, level);
    const response = arena.reals(size);
    matrixOperator(matrix).apply(level, response);
    const stiffness = dot(level, response);
    if (stiffness > 0) combine(dot(level, rightHandSide) / stiffness, level, 1, base);
  });
}
