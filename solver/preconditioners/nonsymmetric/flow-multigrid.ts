// Multigrid for convection and diffusion. An incomplete factorisation that follows the flow carries
// errors out of the body, and the coarser levels take care of what only diffusion removes.
import { withArena, type Arena } from '../../kernels/arena';
import { serialKernel } from '../../kernels/kernel';
import { asBlockMatrix, matrixRecord, multiply } from '../../linalg/block-matrix';
import { namingNodes } from '../../linalg/cholesky/definiteness';
import { residualOf } from '../../linalg/combinators';
import { holdInMatrix, projectOnFree } from '../../linalg/held-nodes';
import { lu } from '../../linalg/lu';
import type { Operator } from '../../linalg/operator';
import { matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { dropZeros } from '../../linalg/stored-zeros';
import { placesIn } from '../../linalg/submatrix';
import { clear } from '../../linalg/vectors';
import { numberOf, type Settings } from '../../problem/settings';
import { twice } from '../multigrid/cycle';
import { algebraicHierarchy, meshHierarchy } from '../multigrid/hierarchy';
import type { CoarseLevel } from '../multigrid/level';
import type { LinearSystem, Preconditioner } from '../preconditioner';
import { levelSummary, withLastSolved } from '../summaries';
import { coarseMatrix } from './coarse-matrix';
import { downwindOrder } from './downwind';

/** What a system with convection knows beyond its matrix. */
export interface Flow {
  /** `mesh.dimension` numbers a node. */
  velocities(): Float64Array;
  /** The matrix without the convection, and before any constraint. */
  diffusionMatrix(arena: Arena): SparseMatrix;
}

type Smoother = (residual: Float64Array, x: Float64Array) => void;

const factorIncompletely =
  serialKernel<[matrix: Int32Array, places: Int32Array, factor: Int32Array, slots: Int32Array]>(
    'factorIncompletely',
  );
const addIncompleteSolution =
  serialKernel<
    [rows: number, factor: Int32Array, b: Float64Array, x: Float64Array, work: Float64Array]
  >('addIncompleteSolution');

/** The levels are those that `multigrid` or `amg` would take for the diffusion alone. */
export function flowMultigrid(
  system: LinearSystem & { flow: Flow },
  name: 'multigrid' | 'amg',
  options: Settings,
  arena: Arena,
): Preconditioner {
  const coarse = withArena((scratch) => {
    const matrix = system.flow.diffusionMatrix(scratch);
    holdInMatrix(matrix, system.held);
    dropZeros(matrix);
    return (name === 'amg' ? algebraicHierarchy : meshHierarchy)({ ...system, matrix }, arena)
      .coarse;
  });
  const matrices = [system.matrix];
  for (const level of coarse)
    matrices.push(coarseMatrix(matrices[matrices.length - 1], level, arena));

  const order = downwindOrder(system.matrix, system.nodeCoordinates(), system.flow.velocities());
  const places = placesIn(order, order.length);
  let solver = namingNodes<Operator>(
    (node) => coarse.at(-1)?.origins[node] ?? node,
    () => lu(matrices[coarse.length], arena),
  );
  for (let depth = coarse.length - 1; depth >= 0; depth--) {
    const isExact = depth === coarse.length - 1;
    if (!isExact && options.cycle?.choice === 'W')
      solver = twice(solver, matrices[depth + 1], arena);
    const own = depth === 0 ? order : inheritedOrder(coarse[depth - 1], places);
    const smoother = incompleteFactor(matrices[depth], own, arena);
    const sweeps = numberOf(options.sweeps) ?? 1;
    solver = cycleOf(matrices[depth], { smoother, sweeps }, coarse[depth], solver, arena);
  }

  const levels = matrices.map((matrix, depth) =>
    levelSummary(depth === 0 ? `order ${system.order}` : coarse[depth - 1].kind, matrix),
  );
  return { ...solver, levels: withLastSolved(levels) };
}

function inheritedOrder({ origins }: CoarseLevel, places: Int32Array): Int32Array {
  return Int32Array.from(origins.keys()).sort((a, b) => places[origins[a]] - places[origins[b]]);
}

function incompleteFactor(matrix: SparseMatrix, order: Int32Array, arena: Arena): Smoother {
  const { nodes, columns } = matrix;
  const factor = arena.record({
    order: arena.copyOfIntegers(order),
    rowStart: arena.integers(nodes + 1),
    diagonal: arena.integers(nodes),
    columns: arena.integers(columns.length),
    values: arena.reals(columns.length),
  });
  withArena((scratch) => {
    const record = matrixRecord(asBlockMatrix(matrix), scratch);
    const places = scratch.copyOfIntegers(placesIn(order, nodes));
    factorIncompletely(record, places, factor, scratch.integers(nodes));
  });
  const work = arena.reals(nodes);
  return (residual, x) => void addIncompleteSolution(nodes, factor, residual, x, work);
}

function cycleOf(
  matrix: SparseMatrix,
  { smoother, sweeps }: { smoother: Smoother; sweeps: number },
  { restriction, interpolation, held }: CoarseLevel,
  coarseSolver: Operator,
  arena: Arena,
): Operator {
  const product = matrixOperator(matrix);
  const residual = arena.reals(matrix.nodes);
  const [coarseLoad, correction] = [0, 1].map(() => arena.reals(coarseSolver.size));

  return {
    size: matrix.nodes,
    apply(b, x) {
      clear(x);
      for (let sweep = 0; sweep < sweeps; sweep++)
        smoother(sweep > 0 ? residualOf(product, b, x, residual) : b, x);
      multiply(restriction, residualOf(product, b, x, residual), 'set', coarseLoad);
      projectOnFree(held, coarseLoad);
      coarseSolver.apply(coarseLoad, correction);
      multiply(interpolation, correction, 'add', x);
      for (let sweep = 0; sweep < sweeps; sweep++) smoother(residualOf(product, b, x, residual), x);
    },
  };
}
