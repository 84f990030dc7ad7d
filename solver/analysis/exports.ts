// The files that a successful solve writes for other tools.
import path from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { matrixText, vectorText } from '../formats/matrix-market';
import { vtuText } from '../formats/vtu';
import { withArena } from '../kernels/arena';
import { matrixOperator } from '../linalg/sparse-matrix';
import { combine } from '../linalg/vectors';
import type { RunOptions } from '../problem/events';
import { writeWholeFile } from '../problem/whole-file';
import { vtuGrid } from '../results/vtu-grid';
import { SolveFailure } from './failure';
import type { SolvedMesh } from './step';

export function writeExports(
  { vtu, matrix }: NonNullable<RunOptions['exports']>,
  solved: SolvedMesh,
): void {
  const { problem, unknowns } = solved.discretisation.model;
  const write = (file: string, pieces: Iterable<string>): void => {
    try {
      writeWholeFile(file, pieces);
    } catch (error) {
      const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
      if (!reason) throw error;
      const message = `Cannot write ${file}: ${reason}.`;
      const { source } = problem.physics;
      throw new SolveFailure({ severity: 'error', code: 'unwritable-file', message, source });
    }
  };

  if (vtu) write(vtu, vtuText(vtuGrid(solved.toSolution())));
  if (matrix) {
    const layout = `Each node has ${unknowns.join(', ')} in turn.`;
    const { dir, name, ext } = path.parse(matrix);
    write(matrix, matrixText(solved.system.matrix, `The matrix A of A u = b. ${layout}`));
    write(
      path.join(dir, `${name}-rhs${ext}`),
      vectorText(wholeRightHandSide(solved), `The right-hand side b of A u = b. ${layout}`),
    );
  }
}

/** The solver finds u - base. With this right-hand side the same matrix gives u itself. */
function wholeRightHandSide({ system }: SolvedMesh): Float64Array {
  return withArena((arena) => {
    const whole = arena.reals(system.base.length);
    matrixOperator(system.matrix).apply(system.base, whole);
    combine(1, system.rightHandSide, 1, whole);
    return whole.slice();
  });
}
