// A supernodal sparse Cholesky factorisation, A = L Lᵀ.
import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel, serialKernel } from '../../kernels/kernel';
import { threadCount } from '../../kernels/pool';
import type { Operator } from '../operator';
import type { SparseMatrix } from '../sparse-matrix';
import { hasSuspiciousPivot, requireStiffness, softestMode } from './definiteness';
import { planCholesky, type CholeskyPlan } from './plan';

export { NotPositiveDefinite } from './definiteness';

/** The inverse of a matrix. */
export interface Cholesky extends Operator {
  /** Of the factor. */
  nonzeros: number;
  /** If the matrix is badly conditioned, the field that it resists least, with an energy of 1. */
  softMode?: Float64Array;
}

/** A tile of a dense product may read three rows beyond the last panel. */
const SPARE_VALUES = 256;
const ROWS_PER_CHUNK = 96;

const listSources =
  serialKernel<[structure: Int32Array, start: Int32Array, sources: Int32Array | 0]>('listSources');
const eliminateBranches =
  parallelKernel<[job: Int32Array, branches: Int32Array]>('eliminateBranches');
const collectPanelRows = parallelKernel<[job: Int32Array, panel: number]>('collectPanelRows');
const factorPanelTop = serialKernel<[factor: Int32Array, panel: number]>('factorPanelTop');
const solvePanelRows = parallelKernel<[factor: Int32Array, panel: number]>('solvePanelRows');
const substitute =
  serialKernel<[factor: Int32Array, b: Float64Array, x: Float64Array, work: Float64Array]>(
    'substitute',
  );

/** Throws `OutOfMemory` before the numeric work, and `NotPositiveDefinite` after it. */
export function cholesky(
  matrix: SparseMatrix,
  arena: Arena,
  plan: CholeskyPlan = planCholesky(matrix, arena),
): Cholesky {
  const size = matrix.nodes * matrix.blockSize;
  const structure = arena.record(plan.structure);
  const values = arena.reals(plan.bytes / 8 + SPARE_VALUES);
  const reciprocals = arena.reals(size);
  const work = arena.reals(size + 1);
  const valueStart = arena.copyOfIntegers(plan.valueStart);
  const factor = arena.record({
    structure,
    blockSize: matrix.blockSize,
    valueStart,
    values,
    reciprocals,
  });
  withArena((scratch) => eliminate(matrix, plan, structure, factor, scratch));

  const inverse: Cholesky = {
    size,
    nonzeros: plan.nonzeros,
    apply: (b, x) => void substitute(factor, b, x, work),
  };
  if (hasSuspiciousPivot(matrix, plan.structure.order, reciprocals)) {
    inverse.softMode = softestMode(matrix, inverse, arena);
    requireStiffness(matrix, inverse.softMode);
  }
  return inverse;
}

/** First the branches, a thread to each. Then the panels between them, with their rows shared. */
function eliminate(
  matrix: SparseMatrix,
  { structure: { panels, panelStart, rowStart }, branches }: CholeskyPlan,
  structure: Int32Array,
  factor: Int32Array,
  scratch: Arena,
): void {
  const { nodes, blockSize } = matrix;
  const sourceStart = scratch.integers(panels + 1);
  listSources(structure, sourceStart, 0);
  const sources = scratch.integers(sourceStart[panels]);
  listSources(structure, sourceStart, sources);
  const job = scratch.record({
    factor,
    matrixRowStart: matrix.rowStart,
    matrixColumns: matrix.columns,
    matrixValues: matrix.values,
    sourceStart,
    sources,
    scratch: scratch.integers(threadCount() * nodes * (1 + 2 * blockSize)),
    nodes,
  });

  const bounds = scratch.copyOfIntegers(branches.flatMap(({ first, end }) => [first, end]));
  eliminateBranches(branches.length, 1, job, bounds);

  let panel = 0;
  for (const branch of [...branches, { first: panels, end: panels }]) {
    for (; panel < branch.first; panel++) {
      const rows = rowStart[panel + 1] - rowStart[panel];
      const below = rows - (panelStart[panel + 1] - panelStart[panel]);
      collectPanelRows(rows, ROWS_PER_CHUNK / blockSize, job, panel);
      factorPanelTop(factor, panel);
      solvePanelRows(blockSize * below, ROWS_PER_CHUNK, factor, panel);
    }
    panel = branch.end;
  }
}
