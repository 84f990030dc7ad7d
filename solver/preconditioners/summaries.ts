// The levels as the hover on `solver` lists them.
import type { SparseMatrix } from '../linalg/sparse-matrix';
import type { LevelSummary } from '../problem/events';

export function levelSummary(description: string, matrix: SparseMatrix): LevelSummary {
  return { description, unknowns: matrix.nodes * matrix.blockSize, nonzeros: matrix.values.length };
}

/** Says of the last level how it is solved. */
export function withLastSolved(levels: LevelSummary[], how = 'directly'): LevelSummary[] {
  const last = levels[levels.length - 1];
  return levels.with(-1, { ...last, description: `${last.description}, solved ${how}` });
}
