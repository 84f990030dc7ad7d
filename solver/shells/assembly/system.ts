// The linear system of a shell on one grid. Its unknown is the free part of u - base.
import type { Arena } from '../../kernels/arena';
import { holdInMatrix, projectOnFree, type HeldNodes } from '../../linalg/held-nodes';
import { matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { combine } from '../../linalg/vectors';
import { assembleLoad } from './loads';
import type { ShellField, ShellSpace } from './space';
import { assembleStiffness } from './stiffness';
import { Supports } from './supports';
import { jumpsToSlopes, loadOnJumps } from './twins';

export interface ShellLevel {
  space: ShellSpace;
  /** With the held directions taken out. */
  matrix: SparseMatrix;
  held: HeldNodes;
}

export interface ShellSystem extends ShellLevel {
  supports: Supports;
  /** Before any support, on the nodes of a field. */
  load: Float64Array;
  base: Float64Array;
  rightHandSide: Float64Array;
}

/** A displacement with the load that it answers. Its arrays are on the heap. */
export interface LoadedField extends Required<ShellField> {
  load: Float64Array;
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
  const load = assembleLoad(space);
  const base = arena.copyOfReals(supports.lifting);
  const rightHandSide = arena.reals(space.size);
  matrixOperator(matrix).apply(base, rightHandSide);
  combine(1, loadOnJumps(space.twins, arena.copyOfReals(load)), -1, rightHandSide);
  projectOnFree(held, rightHandSide);
  holdInMatrix(matrix, held);
  return { space, matrix, held, supports, load, base, rightHandSide };
}

/** The field that a solution of the system stands for. */
export function fieldOf({ space, base, load }: ShellSystem, free: Float64Array): LoadedField {
  const unknowns = free.map((value, at) => value + base[at]);
  return { space, values: jumpsToSlopes(space.twins, unknowns), load };
}
