// What the analysis needs of an element of low order with a cellwise pressure.
import type { BrokenField } from '../../discretisation/low-order/broken-field';
import type { EstimatorInput } from '../../estimators/estimator';
import type { Arena } from '../../kernels/arena';
import type { Reactions } from '../../results/reactions';
import type { LinearExport } from '../exports';
import type { Solvable } from '../linear/solvable';

export interface LowOrderProblem {
  solvable: Solvable;
  /** On the mesh of the analysis, or on a refinement of it. */
  field: BrokenField;
  /** For each cell of the field, the cell of the analysis' mesh that it lies in. */
  parentCells: Int32Array;
  /** Writes a solution of the system into the field. */
  show(solution: Float64Array): void;
  /** Of the solution that was shown last. */
  reactions(): Pick<Reactions, 'total'>;
  nonconforming?: EstimatorInput['nonconforming'];
  exported(arena: Arena): LinearExport;
}
