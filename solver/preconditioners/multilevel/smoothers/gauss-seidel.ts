// True Gauss-Seidel at the cost of one exchange (Jung 1995, 3.3): cross-points, coupling edges,
// coupling faces and interiors in turn. Within a class, different pieces do not see each other.
import { withArena } from '../../../kernels/arena';
import { parallelKernel } from '../../../kernels/kernel';
import { inverseBlocks } from '../../../linalg/block-jacobi';
import { asBlockMatrix, asSparseMatrix, matrixRecord } from '../../../linalg/block-matrix';
import { diagonalBlocks, type SparseMatrix } from '../../../linalg/sparse-matrix';
import { extractRows, indicesFrom } from '../../../linalg/submatrix';
import { clear } from '../../../linalg/vectors';
import { overRanges, type Ranges, type Selection, type Stage } from '../levels/selection';
import { diagonalInverses } from './jacobi';
import { FORWARD, type Direction, type Smoother } from './smoother';

type Vector = Float64Array;

const defectOfRanges =
  parallelKernel<[bounds: Ranges, matrix: Int32Array, b: Vector, x: Vector, defect: Vector]>(
    'defectOfRanges',
  );
const sweepRanges =
  parallelKernel<
    [
      bounds: Ranges,
      direction: number,
      matrix: Int32Array,
      inverses: Float64Array,
      b: Vector,
      x: Vector,
      work: Vector,
    ]
  >('sweepRanges');

/** Sets a correction, which is zero before, for the true defect on a stage. Both go by rows. */
export type StageSolver = (
  stage: Stage,
  direction: Direction,
  defect: Vector,
  correction: Vector,
) => void;

export function gaussSeidel(selection: Selection): Smoother {
  const { level } = selection;
  const { arena } = level.layout;
  const matrix = matrixRecord(asBlockMatrix(level.matrix), arena);
  const inverses = diagonalInverses(selection);
  const work = level.vector();
  const inside: Smoother = (direction, b, x) =>
    void sweepRanges(...overRanges(selection.interior), direction, matrix, inverses, b, x, work);

  const pieces = pieceMatrix(selection);
  const pieceRecord = matrixRecord(asBlockMatrix(pieces), arena);
  const pieceInverses = withArena((scratch) =>
    inverseBlocks(diagonalBlocks(pieces, scratch), pieces.blockSize, arena),
  );
  const onPieces: StageSolver = (stage, direction, defect, correction) => {
    const ranges = overRanges(stage.pieces);
    sweepRanges(...ranges, direction, pieceRecord, pieceInverses, defect, correction, work);
  };
  return inStages(selection, onPieces, inside);
}

export function inStages(selection: Selection, onPieces: StageSolver, inside: Smoother): Smoother {
  const { level, stages, sums } = selection;
  const { arena, exchange } = level.layout;
  if (stages.length === 0) return inside;
  const matrix = matrixRecord(asBlockMatrix(level.matrix), arena);
  const [local, correction] = [level.vector(), arena.reals(sums.length)];
  return (direction, b, x) => {
    const defect = (stage: Stage): Vector => {
      defectOfRanges(...overRanges(stage.copies), matrix, b, x, local);
      return local;
    };
    const solve = (stage: Stage, trueDefect: Vector): Vector => {
      clear(correction);
      onPieces(stage, direction, trueDefect, correction);
      return correction;
    };
    if (direction !== FORWARD) inside(direction, b, x);
    const ordered = direction === FORWARD ? stages : [...stages].reverse();
    exchange.correctInStages(selection, ordered, { defect, solve }, x);
    if (direction === FORWARD) inside(direction, b, x);
  };
}

/** The true matrix of the shared nodes, without the couplings between different pieces. */
export function pieceMatrix({ level, sums }: Selection): SparseMatrix {
  const { assembled, nodes, layout } = level;
  const { pieceOf } = layout.ownership;
  const rows = indicesFrom(0, sums.length / assembled.blockSize);
  const columnOf = (column: number, row: number): number =>
    pieceOf[nodes[column]] === pieceOf[nodes[row]] ? column : -1;
  const whole = asBlockMatrix(assembled);
  return asSparseMatrix(extractRows(whole, rows, rows.length, columnOf, layout.arena));
}
