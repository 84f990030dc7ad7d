// The files that a successful solve writes for other tools.
import path from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { matrixText, vectorText } from '../formats/matrix-market';
import { vtuText, type VtuGrid } from '../formats/vtu';
import { withArena } from '../kernels/arena';
import { matrixOperator } from '../linalg/sparse-matrix';
import { combine } from '../linalg/vectors';
import type { RunOptions } from '../problem/events';
import type { Problem } from '../problem/problem';
import { writeWholeFile } from '../problem/whole-file';
import { vtuGrid } from '../results/vtu-grid';
import { SolveFailure } from './failure';
import type { SolvedMesh } from './step/step';
import type { AssembledSystem } from './step/system';

type Files = NonNullable<RunOptions['exports']>;
type System = Pick<AssembledSystem, 'matrix' | 'base' | 'rightHandSide'>;

export function writeExports(files: Files, solved: SolvedMesh): void {
  const { problem } = solved.discretisation.model;
  const grid = (): VtuGrid => vtuGrid(solved.shown.toSolution());
  withArena((arena) => {
    const linear = (): LinearExport => solved.shown.equations.exported(arena);
    writeFiles(files, { problem, grid, linear });
  });
}

interface Contents {
  problem: Problem;
  grid: () => VtuGrid;
  linear: () => LinearExport;
}

export interface LinearExport {
  system: System;
  /** A sentence on the order of the unknowns. */
  layout: string;
}

export function writeFiles({ vtu, matrix }: Files, { problem, grid, linear }: Contents): void {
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

  if (vtu) write(vtu, vtuText(grid()));
  if (matrix) {
    const { system, layout } = linear();
    const { dir, name, ext } = path.parse(matrix);
    // b is written before the draft of A replaces its file, so a failure leaves the old pair.
    const pair = function* (): Generator<string> {
      yield* matrixText(system.matrix, `The matrix A of A u = b. ${layout}`);
      write(
        path.join(dir, `${name}-rhs${ext}`),
        vectorText(wholeRightHandSide(system), `The right-hand side b of A u = b. ${layout}`),
      );
    };
    write(matrix, pair());
  }
}

/** The solver finds u - base. With this right-hand side the same matrix gives u itself. */
function wholeRightHandSide(system: System): Float64Array {
  return withArena((arena) => {
    const whole = arena.reals(system.base.length);
    matrixOperator(system.matrix).apply(system.base, whole);
    combine(1, system.rightHandSide, 1, whole);
    return whole.slice();
  });
}
