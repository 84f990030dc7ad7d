// The linear system of a shell on one grid. Its unknown is the free part of u - base.
import type { Arena } from '../kernels/arena';
import { holdInMatrix, projectOnFree, type HeldNodes } from '../linalg/held-nodes';
import { matrixOperator, type SparseMatrix } from '../linalg/sparse-matrix';
import { combine } from '../linalg/vectors';
import { assembleLoad } from './loads';
import type { ShellSpace } from './space';
import { assembleStiffness } from './stiffness';
import { Supports } from './supports';

export interface ShellLevel {
  space: ShellSpace;
  /** With the held directions taken out. */
  matrix: SparseMatrix;
  held: HeldNodes;
}

export interface ShellSystem extends ShellLevel {
  supports: Supports;
  /** Before any support. */
  load: Float64Array;
  base: Float64Array;
  rightHandSide: Float64Array;
}

export function assembleLevel(space: ShellSpace, arena: Arena): ShellLevel {
  const matrix = assembleStiffness(space, arena);
  const held = new Supports(space).heldNodes(arena);
  holdInMatrix(matrix, held);
  return { space, matrix, held };
}

export function assembleShellSystem(space: ShellSpace, arena: Arena): ShellSystem {
  const matrix = assembleStiffness(space, arena);
  const supports = new Supports(space);
  const held = supports.heldNodes(arena);
  const load = arena.copyOfReals(assembleLoad(space));
  const base = arena.copyOfReals(supports.lifting);
  const rightHandSide = arena.reals(space.size);
  matrixOperator(matrix).apply(base, rightHandSide);
  combine(1, load, -1, rightHandSide);
  projectOnFree(held, rightHandSide);
  holdInMatrix(matrix, held);
  return { space, matrix, held, supports, load, base, rightHandSide };
}
