// A supernodal sparse Cholesky factorisation, A = L Lᵀ.
import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel, serialKernel } from '../../kernels/kernel';
import { threadCount } from '../../kernels/pool';
import type { Operator } from '../operator';
import type { SparseMatrix } from '../sparse-matrix';
import { submatrix } from '../submatrix';
import { hasSuspiciousPivot, namingNodes, requireStiffness, softestMode } from './definiteness';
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
export const ROWS_PER_CHUNK = 96;

const listSources =
  serialKernel<[structure: Int32Array, start: Int32Array, sources: Int32Array | 0]>('listSources');
const eliminateBranches =
  parallelKernel<[job: Int32Array, branches: Int32Array]>('eliminateBranches');
export const collectPanelRows =
  parallelKernel<[job: Int32Array, panel: number]>('collectPanelRows');
const factorPanelTop = serialKernel<[factor: Int32Array, panel: number]>('factorPanelTop');
const solvePanelRows = parallelKernel<[factor: Int32Array, panel: number]>('solvePanelRows');
export const substitute =
  serialKernel<
    [factor: Int32Array, partner: Int32Array, b: Float64Array, x: Float64Array, work: Float64Array]
  >('substitute');

/** Throws `OutOfMemory` before the numeric work, and `NotPositiveDefinite` after it. */
export function cholesky(
  matrix: SparseMatrix,
  arena: Arena,
  plan: CholeskyPlan = planCholesky(matrix, arena),
): Cholesky {
  const size = matrix.nodes * matrix.blockSize;
  const { factor, reciprocals } = emptyFactor(matrix, plan, arena);
  const work = arena.reals(size + 1);
  withArena((scratch) => eliminate(matrix, plan, factor, scratch));

  const inverse: Cholesky = {
    size,
    nonzeros: plan.nonzeros,
    apply: (b, x) => void substitute(factor, factor, b, x, work),
  };
  if (hasSuspiciousPivot(matrix, plan.structure.order, reciprocals)) {
    inverse.softMode = softestMode(matrix, inverse, arena);
    requireStiffness(matrix, inverse.softMode);
  }
  return inverse;
}

/** The factor of the matrix among some nodes, in their order. A failure names a node of the whole. */
export function choleskyAmong(matrix: SparseMatrix, nodes: Int32Array, arena: Arena): Cholesky {
  return namingNodes(
    (node) => nodes[node],
    () => withArena((scratch) => cholesky(submatrix(matrix, nodes, scratch), arena)),
  );
}

/** First the branches, a thread to each. Then the panels between them, with their rows shared. */
function eliminate(
  matrix: SparseMatrix,
  plan: CholeskyPlan,
  factor: Int32Array,
  scratch: Arena,
): void {
  const { blockSize } = matrix;
  const job = eliminationRecord(matrix, plan, factor, factor, scratch);
  const bounds = scratch.copyOfIntegers(plan.branches.flatMap(({ first, end }) => [first, end]));
  eliminateBranches(plan.branches.length, 1, job, bounds);
  for (const { panel, rows, below } of panelsBetweenBranches(plan)) {
    collectPanelRows(rows, ROWS_PER_CHUNK / blockSize, job, panel);
    factorPanelTop(factor, panel);
    solvePanelRows(blockSize * below, ROWS_PER_CHUNK, factor, panel);
  }
}

/** The kernels' `Factor`. */
export function emptyFactor(
  { nodes, blockSize }: SparseMatrix,
  plan: CholeskyPlan,
  arena: Arena,
): { factor: Int32Array; reciprocals: Float64Array } {
  const structure = arena.record(plan.structure);
  const values = arena.reals(plan.bytes / 8 + SPARE_VALUES);
  const reciprocals = arena.reals(nodes * blockSize);
  const valueStart = arena.copyOfIntegers(plan.valueStart);
  const factor = arena.record({ structure, blockSize, valueStart, values, reciprocals });
  return { factor, reciprocals };
}

/** The kernels' `Elimination`. */
export function eliminationRecord(
  matrix: SparseMatrix,
  plan: CholeskyPlan,
  factor: Int32Array,
  partner: Int32Array,
  scratch: Arena,
): Int32Array {
  const { nodes, blockSize } = matrix;
  const { panels } = plan.structure;
  const structure = scratch.record(plan.structure);
  const sourceStart = scratch.integers(panels + 1);
  listSources(structure, sourceStart, 0);
  const sources = scratch.integers(sourceStart[panels]);
  listSources(structure, sourceStart, sources);
  return scratch.record({
    factor,
    partner,
    matrixRowStart: matrix.rowStart,
    matrixColumns: matrix.columns,
    matrixValues: matrix.values,
    sourceStart,
    sources,
    scratch: scratch.integers(threadCount() * nodes * (1 + 2 * blockSize)),
    nodes,
  });
}

/** With the numbers of their rows, and of those below their top square, in nodes. */
export function* panelsBetweenBranches({
  structure: { panels, panelStart, rowStart },
  branches,
}: CholeskyPlan): Generator<{ panel: number; rows: number; below: number }> {
  let panel = 0;
  for (const branch of [...branches, { first: panels, end: panels }]) {
    for (; panel < branch.first; panel++) {
      const rows = rowStart[panel + 1] - rowStart[panel];
      yield { panel, rows, below: rows - (panelStart[panel + 1] - panelStart[panel]) };
    }
    panel = branch.end;
  }
}
