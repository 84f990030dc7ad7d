// The sum of r(φ) / a(φ, φ) · φ over the distinct hats φ of all levels.
import { withArena, type Arena } from '../../kernels/arena';
import { serialKernel } from '../../kernels/kernel';
import { blockJacobi, inverseBlocks } from '../../linalg/block-jacobi';
import { cholesky } from '../../linalg/cholesky/cholesky';
import { namingNodes } from '../../linalg/cholesky/definiteness';
import { holdInMatrix, projectOnFree, type HeldNodes } from '../../linalg/held-nodes';
import type { Operator } from '../../linalg/operator';
import { diagonalBlocks, type SparseMatrix } from '../../linalg/sparse-matrix';
import { copy } from '../../linalg/vectors';
import type { LevelSummary } from '../../problem/events';
import type { Level } from '../multigrid/level';
import type { LinearSystem, Preconditioner } from '../preconditioner';
import { birthsOf, type Births, type LevelKind } from './births';
import { projected, ShrinkingMatrix } from './shrinking-matrix';

type CoarseSolver = 'diagonal' | 'direct';

export interface HatOptions {
  coarse: CoarseSolver;
  levels: LevelKind;
}

const descendHats =
  serialKernel<[table: Int32Array, residual: Float64Array, work: Float64Array]>('descendHats');
const ascendHats =
  serialKernel<[table: Int32Array, work: Float64Array, result: Float64Array]>('ascendHats');

/** For a level of order 1 on the system's mesh. It gives nothing along held directions. */
export function hatSum(
  system: LinearSystem,
  { matrix, held, origins }: Level,
  { coarse, levels }: HatOptions,
  arena: Arena,
): Preconditioner {
  const { nodes, blockSize } = matrix;
  const births = birthsOf(system, origins, levels);
  const supports = new Supports(held, births);
  const shrinking = new ShrinkingMatrix(matrix, births);
  const inverses = withArena((scratch) =>
    inverseBlocks(hatEnergies(shrinking, births, supports, scratch), blockSize, arena),
  );
  const table = arena.record({
    size: blockSize,
    levelCount: births.levelStart.length - 1,
    rows: arena.copyOfIntegers(births.rows),
    levelStart: arena.copyOfIntegers(births.levelStart),
    parentStart: arena.copyOfIntegers(births.parentStart),
    parents: arena.copyOfIntegers(births.parents),
    hatStart: arena.copyOfIntegers(births.hatStart),
    hats: arena.copyOfIntegers(births.hats),
    inverses,
    heldSlots: arena.copyOfIntegers(supports.slots),
    projectors: arena.copyOfReals(held.projectors),
    corrections: arena.reals(births.hats.length * blockSize),
    spare: arena.reals(blockSize),
  });

  const first = shrinking.remainder(births.levelStart[1], arena);
  const firstHeld = supports.amongFirst(first.nodes, arena);
  holdInMatrix(first, firstHeld);
  const solver = coarseSolver(first, coarse, (node) => origins[births.rows[node]], arena);
  const work = arena.reals(nodes * blockSize);
  const [onFirst, firstResidual] = [work.subarray(0, solver.size), arena.reals(solver.size)];
  return {
    size: work.length,
    levels: summaries(births, blockSize, solver, coarse),
    apply(residual, result) {
      descendHats(table, residual, work);
      copy(onFirst, firstResidual);
      projectOnFree(firstHeld, firstResidual);
      solver.apply(firstResidual, onFirst);
      ascendHats(table, work, result);
    },
  };
}

/** Undoes all refinements, and notes the energy of each hat while its own level is the finest. */
function hatEnergies(
  shrinking: ShrinkingMatrix,
  { levelStart, hatStart, hats }: Births,
  supports: Supports,
  arena: Arena,
): Float64Array {
  const { diagonal } = shrinking;
  const area = supports.held.blockSize ** 2;
  const energies = arena.reals(hats.length * area);
  for (let level = levelStart.length - 2; level > 0; level--) {
    for (let hat = hatStart[level]; hat < hatStart[level + 1]; hat++) {
      for (let k = 0; k < area; k++) energies[hat * area + k] = diagonal[hats[hat] * area + k];
      supports.holdInBlock(hats[hat], energies, hat);
    }
    for (let vertex = levelStart[level + 1] - 1; vertex >= levelStart[level]; vertex--) {
      shrinking.remove(vertex, supports.projectorAt(vertex));
    }
  }
  return energies;
}

/** The held nodes, by their places in the order of birth. */
class Supports {
  /** For each vertex its position in `held`, or -1. */
  readonly slots: Int32Array;

  constructor(
    readonly held: HeldNodes,
    { places }: Births,
  ) {
    this.slots = new Int32Array(places.length).fill(-1);
    held.nodes.forEach((row, slot) => (this.slots[places[row]] = slot));
  }

  projectorAt(vertex: number): Float64Array | undefined {
    const slot = this.slots[vertex];
    const area = this.held.blockSize ** 2;
    return slot < 0 ? undefined : this.held.projectors.subarray(slot * area, (slot + 1) * area);
  }

  /** Uncouples the held directions of a vertex in one of some blocks, which stays regular. */
  holdInBlock(vertex: number, blocks: Float64Array, index: number): void {
    const projector = this.projectorAt(vertex);
    if (!projector) return;
    const size = this.held.blockSize;
    const block = blocks.subarray(index * size ** 2, (index + 1) * size ** 2);
    const scale = block[0];
    projected(size, projector, block).forEach((value, entry) => {
      block[entry] = value + scale * (Number(entry % (size + 1) === 0) - projector[entry]);
    });
  }

  amongFirst(count: number, arena: Arena): HeldNodes {
    const nodes = [...this.slots.subarray(0, count).keys()].filter((at) => this.slots[at] >= 0);
    const projectors = nodes.flatMap((vertex) => [...(this.projectorAt(vertex) ?? [])]);
    return {
      blockSize: this.held.blockSize,
      nodes: arena.copyOfIntegers(nodes),
      projectors: arena.copyOfReals(projectors),
    };
  }
}

function coarseSolver(
  matrix: SparseMatrix,
  kind: CoarseSolver,
  systemNode: (node: number) => number,
  arena: Arena,
): Operator & { nonzeros: number } {
  if (kind === 'diagonal') {
    const blocks = diagonalBlocks(matrix, arena);
    return { ...blockJacobi(blocks, matrix.blockSize, arena), nonzeros: blocks.length };
  }
  return namingNodes(systemNode, () => cholesky(matrix, arena));
}

/** A level's entries are those of its hats' diagonal blocks, which is all that is kept of it. */
function summaries(
  { levelStart, hatStart }: Births,
  blockSize: number,
  { size, nonzeros }: { size: number; nonzeros: number },
  coarse: CoarseSolver,
): LevelSummary[] {
  const first = coarse === 'direct' ? 'coarsest mesh, solved directly' : 'coarsest mesh';
  const levels = [{ description: first, unknowns: size, nonzeros }];
  for (let level = 1; level + 1 < levelStart.length; level++) {
    const unknowns = (hatStart[level + 1] - hatStart[level]) * blockSize;
    levels.push({ description: 'changed hats', unknowns, nonzeros: unknowns * blockSize });
  }
  return levels.reverse();
}
