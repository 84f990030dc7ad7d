// All that a linear solve knows of a system. Each kind of system brings the solvers that suit it.
import type { Arena } from '../../kernels/arena';
import type { HeldNodes } from '../../linalg/held-nodes';
import type { Operator } from '../../linalg/operator';
import { matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import type { LinearSystem } from '../../preconditioners/preconditioner';
import type { Advice } from '../auto/advice';
import type { Trials } from '../auto/adviser';
import type { SolverPlan } from '../plan';
import type { BuiltSolver } from './built-solver';
import type { SolverHistory } from './solver-choice';

export interface Solvable {
  /** With an `operator`, only its leading block. */
  matrix: SparseMatrix;
  operator?: Operator;
  rightHandSide: Float64Array;
  held?: HeldNodes;
  pointOfNode: (node: number) => ArrayLike<number>;
  buildSolver: (plan: SolverPlan, history: SolverHistory, arena: Arena) => BuiltSolver;
  /** It takes this many times the iterations of a positive definite system. */
  patience?: number;
  /** Than so many iterations. Absent if the direct method is a factor of `matrix`. */
  isDirectFaster?: (iterations: number) => boolean;
  /** On what would beat the preconditioner of that name. */
  advice?: (plan: SolverPlan, name: string, trials: Trials) => Advice | undefined;
}

export function operatorOf({ operator, matrix }: Solvable): Operator {
  return operator ?? matrixOperator(matrix);
}

export function nodePointsOf(system: LinearSystem): Solvable['pointOfNode'] {
  const { dimension } = system.mesh;
  return (node) => system.nodeCoordinates().subarray(node * dimension, (node + 1) * dimension);
}
