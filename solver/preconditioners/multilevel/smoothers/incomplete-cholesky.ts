// A ≈ U Uᵀ with U upper triangular on the pattern of A (Jung 1999, 3.24 to 3.35). Since the
// interiors are eliminated first, a solve needs just one exchange, between its two halves.
import { withArena } from '../../../kernels/arena';
import { asBlockMatrix, matrixRecord, type BlockMatrix } from '../../../linalg/block-matrix';
import { NotPositiveDefinite } from '../../../linalg/cholesky/cholesky';
import type { Operator } from '../../../linalg/operator';
import { diagonalBlocks } from '../../../linalg/sparse-matrix';
import { extractRows, indicesFrom } from '../../../linalg/submatrix';
import { combine, copy } from '../../../linalg/vectors';
import { grainFor, type Selection } from '../levels/selection';
import { eliminateRanges, factorise, substituteRanges } from './factor';

/** Off M-matrices a pivot may fail. The diagonal is then raised by these shares, in turn. */
const SHIFTS = [0, 0.03, 0.1, 0.3, 1, 3, 10, 100];

/** The inverse of U Uᵀ on the selected nodes. */
export function incompleteCholesky(selection: Selection): Operator {
  const { level } = selection;
  const { arena, exchange, ownership } = level.layout;
  const [lower, inverses] = factorWithShift(selection);
  const factor = matrixRecord(level.inSubdomains(lower), arena);
  const { subdomainStart, count } = level.copies;
  const subdomains = [ownership.subdomains, grainFor(ownership.subdomains, count)] as const;
  const load = level.vector();
  return {
    size: level.size,
    apply(b, x) {
      copy(b, load);
      eliminateRanges(...subdomains, subdomainStart, factor, inverses, load, x);
      exchange.accumulate([selection, x]);
      substituteRanges(...subdomains, subdomainStart, factor, x);
    },
  };
}

function factorWithShift(selection: Selection): [lower: BlockMatrix, inverses: Float64Array] {
  const { assembled, copies, nodes, layout } = selection.level;
  // Each owner of a node must have all that is eliminated into it.
  const columnOf = (column: number, row: number): number => {
    const isLower = column < row && selection.has(row) && selection.has(column);
    return isLower && copies.isCoveredBy(row, column) ? column : -1;
  };
  const rows = indicesFrom(0, nodes.length);
  const lower = extractRows(asBlockMatrix(assembled), rows, rows.length, columnOf, layout.arena);
  return withArena((scratch) => {
    const [entries, diagonal] = [lower.values.slice(), diagonalBlocks(assembled, scratch)];
    const [pivots, inverses] = [scratch.reals(diagonal.length), scratch.reals(diagonal.length)];
    let failed = 0;
    for (const shift of SHIFTS) {
      lower.values.set(entries);
      combine(1 + shift, diagonal, 0, pivots.fill(0));
      failed = factorise(lower, pivots, inverses);
      if (failed < 0) return [lower, selection.blocksOfCopies(inverses)];
    }
    throw new NotPositiveDefinite(nodes[failed]);
  });
}
