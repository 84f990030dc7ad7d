// The smoothers by name, each damped so that it converges by itself.
import type { SparseMatrix } from '../../../linalg/sparse-matrix';
import { addInto } from '../../../linalg/submatrix';
import type { Arena } from '../../../kernels/arena';
import { ProblemError } from '../../../problem/findings';
import { numberOf, type Choice, type SettingValue } from '../../../problem/settings';
import { formatNumber } from '../../../problem/wording';
import type { LinearSystem } from '../../preconditioner';
import type { Selection } from '../levels/selection';
import { gaussSeidel } from './gauss-seidel';
import { incompleteCholesky } from './incomplete-cholesky';
import { jacobi } from './jacobi';
import { lineSmoother } from './line-smoother';
import { dampedSteps, PROBE_MARGIN, spectrumOn, type Smoother } from './smoother';

export const SMOOTHERS: Choice[] = [
  {
    name: 'gauss_seidel',
    help: 'Node by node, the oldest first. The best as a rule.',
  },
  { name: 'jacobi', help: 'All nodes at once, damped. It takes about twice the sweeps.' },
  {
    name: 'line',
    help: 'Gauss-Seidel by whole coupling edges and lines of strong coupling. For anisotropy along the mesh.',
  },
  {
    name: 'incomplete_cholesky',
    help: 'A factorisation without fill. Dearer, but the fewest iterations for diffusion.',
  },
];

/** An undamped step is kept up to this eigenvalue of C A. At 2 it would diverge. */
const LARGEST_UNDAMPED = 1.8;
/** The largest that a damped step has: the factor 4/5 of Jacobi on the five-point stencil. */
const LARGEST_DAMPED = 1.6;

export function smootherOf(selection: Selection, name: string, damping?: SettingValue): Smoother {
  const { level } = selection;
  if (name === 'gauss_seidel') return gaussSeidel(selection);
  if (name === 'line') return lineSmoother(level);
  const inverse = name === 'jacobi' ? jacobi(selection) : incompleteCholesky(selection);
  const { largest } = spectrumOn(level, inverse);
  const needsDamping = name === 'jacobi' || largest > LARGEST_UNDAMPED;
  const safe = needsDamping ? LARGEST_DAMPED / (PROBE_MARGIN * largest) : 1;
  const given = numberOf(damping) ?? safe;
  if (!damping || given * largest < 2) return dampedSteps(level, inverse, given);
  const message =
    `On this problem the smoother diverges for a damping above ${formatNumber(2 / largest, 2)}. ` +
    `Remove it, or try ${formatNumber(safe, 2)}.`;
  throw new ProblemError('out-of-range', message, damping.source);
}

/** An incomplete factor is better if it may use each edge of the mesh, also one whose entry is 0. */
export function systemFor(smoother: string, system: LinearSystem, arena: Arena): LinearSystem {
  const hasLostZeros = smoother === 'incomplete_cholesky' && system.matrix.blockSize === 1;
  const matrix: SparseMatrix | undefined = hasLostZeros
    ? system.elements?.pattern(arena)
    : undefined;
  if (!matrix) return system;
  addInto(matrix, 1, system.matrix);
  return { ...system, matrix };
}
