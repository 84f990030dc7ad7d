// A multilevel incomplete block factorisation on rectangular grids, after Grosz. It has no smoother.
import type { Arena } from '../../kernels/arena';
import { CG } from '../../krylov/conjugate-gradients';
import { GCR } from '../../krylov/gcr';
import { blockJacobi } from '../../linalg/block-jacobi';
import { cholesky } from '../../linalg/cholesky/cholesky';
import { namingNodes } from '../../linalg/cholesky/definiteness';
import { productWith, sumOf, through } from '../../linalg/combinators';
import { lu } from '../../linalg/lu';
import type { Operator } from '../../linalg/operator';
import { diagonalBlocks } from '../../linalg/sparse-matrix';
import { numberOf, type Settings } from '../../problem/settings';
import type { Flow } from '../nonsymmetric/flow-multigrid';
import type { LinearSystem, PreconditionerMethod } from '../preconditioner';
import { levelSummary, withLastSolved } from '../summaries';
import { eliminations, type Elimination, type GridLevel } from './elimination';
import { COARSE_TOLERANCE, howSolved, innerAsymmetry, innerSolver } from './inner-solve';
import type { CoarsestSolver } from './inner-solve';
import { gridRefusal, nodeLattice } from './needs';

export const MULTILEVEL_ILU: PreconditionerMethod = {
  name: 'multilevel_ilu',
  help: 'Eliminates every second plane of a grid, level by level. Cheap iterations for scalar problems on grids of any size, with a velocity too.',
  options: [
    {
      name: 'eliminations',
      type: { kind: 'integer', range: { atLeast: 1, atMost: 60 } },
      help: 'How often the grid is halved along one axis, at most. Every two add about 40 % to the iterations.',
      default: 'until the last level is cheap',
    },
    COARSE_TOLERANCE,
  ],
  asymmetry: innerAsymmetry,

  refusal(traits) {
    if (traits.blockSize > 1) {
      return 'multilevel_ilu needs a scalar problem. For a displacement use schwarz or multigrid.';
    }
    const ofOrder = 'multilevel_ilu needs elements of order 1. Set order = 1, or use multigrid.';
    return gridRefusal('multilevel_ilu', traits) ?? (traits.order > 1 ? ofOrder : undefined);
  },

  build(system: LinearSystem & { flow?: Flow }, options, arena) {
    const lattice = nodeLattice('multilevel_ilu', system);
    const levels = eliminations(system, lattice, numberOf(options.eliminations), arena);
    const [finest, ...below] = levels;
    const last = lastSolver(below.at(-1) ?? finest, !system.flow, options, arena);
    const cycle = below.reduceRight<Operator>(
      (solver, level) => substitution(level, solver, arena),
      last,
    );
    const summaries = levels.map(({ sizes, matrix }) =>
      levelSummary(`grid of ${sizes.join(' × ')}`, matrix),
    );
    const { innerIterations } = last;
    return { ...cycle, innerIterations, levels: withLastSolved(summaries, howSolved(last)) };
  },
};

function lastSolver(
  { matrix, origins }: GridLevel,
  isSymmetric: boolean,
  options: Settings,
  arena: Arena,
): CoarsestSolver {
  const tolerance = numberOf(options.coarse_tolerance);
  if (tolerance !== undefined) {
    const scaling = blockJacobi(diagonalBlocks(matrix, arena), 1, arena);
    return innerSolver(matrix, isSymmetric ? CG : GCR, scaling, tolerance);
  }
  const factor = isSymmetric ? cholesky : lu;
  return namingNodes<Operator>(
    (node) => origins[node],
    () => factor(matrix, arena),
  );
}

/** V + P A_C⁻¹ R */
function substitution(level: Elimination, coarseSolver: Operator, arena: Arena): Operator {
  return sumOf([through(level, coarseSolver, arena), productWith(level.pivots)], arena);
}
