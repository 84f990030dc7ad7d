// Hands a system to the ranks. Their conjugate gradients then look like any other iteration.
import { withArena, type Arena } from '../../kernels/arena';
import { CG } from '../../krylov/conjugate-gradients';
import type { Iteration, IterationInput } from '../../krylov/iteration';
import { extremeEigenvalues, type Spectrum, type Tridiagonal } from '../../krylov/tridiagonal';
import { projectOnFree } from '../../linalg/held-nodes';
import type { LinearSystem } from '../../preconditioners/preconditioner';
import { counted } from '../../problem/wording';
import type { BuiltSolver } from '../linear/built-solver';
import type { Measures } from './messages';
import type { Ranks } from './ranks';

export function petscSolver(system: LinearSystem, ranks: Ranks): BuiltSolver {
  const { nodes, blockSize, rowStart, columns, values } = system.matrix;
  ranks.start();
  ranks.write('rowStart', rowStart);
  ranks.write('columns', columns);
  ranks.write('values', values);
  const modes = writeNearNullSpace(system, ranks);
  ranks.write('system.json', Buffer.from(JSON.stringify({ nodes, blockSize, modes })));
  const { preconditioner } = ranks.ask('load');
  const loaded = ++ranks.systems;
  const holders = (): Ranks => {
    if (ranks.systems !== loaded) throw new Error('The ranks hold another system by now.');
    return ranks;
  };

  const size = nodes * blockSize;
  const description = `Matrix on ${counted(ranks.count, 'rank')}`;
  return {
    choice: {
      method: CG.name,
      preconditioner,
      reason: `PETSc ${ranks.version} solves on ${counted(ranks.count, 'rank')}, as the solver block asks.`,
      levels: [{ description, unknowns: size, nonzeros: rowStart[nodes] * blockSize ** 2 }],
    },
    // The dual problems of the error bars use the ranks' cycle too.
    preconditioner: {
      size,
      apply(given, image) {
        holders().write('given', given);
        ranks.ask('precondition');
        ranks.read('image', image);
      },
    },
    iteration: { method: { ...CG, start: (input, arena) => new RemoteCg(holders, input, arena) } },
  };
}

/** A constant for each component, then the physics' own modes. Returns their count. */
function writeNearNullSpace(system: LinearSystem, ranks: Ranks): number {
  const { nodes, blockSize } = system.matrix;
  const { dimension } = system.mesh;
  const coordinates = system.nodeCoordinates();
  // Rotations about a far origin would be all but translations.
  const offsetOf = (node: number): number[] =>
    Array.from(
      { length: dimension },
      (_, axis) => coordinates[node * dimension + axis] - coordinates[axis],
    );
  return withArena((arena) => {
    const count = blockSize + system.nullSpace(offsetOf(0)).length;
    const modes = Array.from({ length: count }, () => arena.reals(nodes * blockSize));
    for (let node = 0; node < nodes; node++) {
      const first = node * blockSize;
      for (let part = 0; part < blockSize; part++) modes[part][first + part] = 1;
      system
        .nullSpace(offsetOf(node))
        .forEach((values, index) => modes[blockSize + index].set(values, first));
    }
    modes.forEach((mode, index) => {
      projectOnFree(system.held, mode);
      ranks.write(`mode-${index}`, mode);
    });
    return count;
  });
}

/** Only a few numbers come back from each step. The vectors stay on the ranks until `fetch`. */
class RemoteCg implements Iteration {
  readonly residual: Float64Array;
  private readonly solution: Float64Array;
  private measures: Measures;
  private previousLength = 1;
  private isFetched = false;
  private readonly lanczos: Tridiagonal = { diagonal: [], squaredCouplings: [] };

  constructor(
    private readonly holders: () => Ranks,
    { rightHandSide, solution }: IterationInput,
    arena: Arena,
  ) {
    this.solution = solution;
    this.residual = arena.reals(solution.length);
    const ranks = holders();
    ranks.write('load', rightHandSide);
    ranks.write('start', solution);
    this.measures = ranks.ask('start');
  }

  get residualNorm(): number {
    return this.measures.residualNorm;
  }

  get preconditionedNorm(): number {
    return Math.sqrt(this.measures.weight);
  }

  step(): void {
    if (this.measures.weight === 0) return;
    const { length, carried, ...measures } = this.holders().ask('step');
    this.measures = measures;
    this.lanczos.diagonal.push(1 / length + carried / this.previousLength);
    this.lanczos.squaredCouplings.push(carried / this.previousLength ** 2);
    this.previousLength = length;
    this.isFetched = false;
  }

  fetch(): void {
    if (this.isFetched) return;
    const ranks = this.holders();
    ranks.ask('fetch');
    ranks.read('solution', this.solution);
    ranks.read('residual', this.residual);
    this.isFetched = true;
  }

  spectrum(): Spectrum {
    const hasStepped = this.lanczos.diagonal.length > 0;
    return hasStepped ? extremeEigenvalues(this.lanczos) : { smallest: 1, largest: 1 };
  }
}
