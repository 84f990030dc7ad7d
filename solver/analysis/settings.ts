// The settings of `adapt { }` and `solver { }`.
import { ESTIMATORS } from '../estimators/registry';
import { ITERATIONS } from '../krylov/registry';
import { PRECONDITIONERS } from '../preconditioners/registry';
import type { Setting, SettingType } from '../problem/settings';
import { formatCount, formatPercent } from '../problem/wording';

export const DEFAULT_ACCURACY = 0.01;
export const DEFAULT_MAX_UNKNOWNS = 2_000_000;
export const DEFAULT_TOLERANCE = 1e-8;
export const DEFAULT_MAX_ITERATIONS = 10_000;
export const DEFAULT_FULL_CYCLES = 2;

const FRACTION: SettingType = {
  kind: 'scalar',
  unit: '1',
  range: { above: 0, below: 1 },
  varies: false,
};
const COUNT: SettingType = { kind: 'integer', range: { atLeast: 1 } };

function choices(helpByName: Record<string, string>): SettingType {
  const entries = Object.entries(helpByName);
  return { kind: 'choice', choices: entries.map(([name, help]) => ({ name, help })) };
}

export const ADAPT_SETTINGS: Setting[] = [
  {
    name: 'accuracy',
    type: FRACTION,
    help: 'Refine until the estimated relative error in the energy norm is below this.',
    default: formatPercent(DEFAULT_ACCURACY),
  },
  {
    name: 'max_unknowns',
    type: COUNT,
    help: 'Give up on the accuracy rather than solve for more unknowns than this.',
    default: formatCount(DEFAULT_MAX_UNKNOWNS),
  },
  {
    name: 'estimator',
    type: {
      kind: 'choice',
      choices: [{ name: 'auto', help: 'The hierarchical estimator.' }, ...ESTIMATORS],
    },
    help: 'How the error is estimated.',
    default: 'auto',
  },
  {
    name: 'marking',
    type: { kind: 'scalar', unit: '1', range: { above: 0, atMost: 1 }, varies: false },
    help: 'Each step refines the worst cells that together hold this share of the squared error.',
    default: 'as much as the step to the accuracy needs',
  },
  {
    name: 'refinement',
    type: choices({
      auto: 'Bisection, or uniform for a named shape that cannot be bisected.',
      bisection: 'Cut a triangle or tetrahedron in two, from its newest vertex.',
      red_green: 'Cut a triangle into four like it, and its neighbours in two for the time being.',
      hanging_nodes:
        'Halve the edges of a cell of any shape, and tie its new nodes to coarser neighbours.',
      uniform: 'Halve every edge in each step.',
    }),
    help: 'How the marked cells are cut.',
    default: 'auto',
  },
];

export const SOLVER_SETTINGS: Setting[] = [
  {
    name: 'method',
    type: {
      kind: 'choice',
      choices: [
        { name: 'auto', help: 'Conjugate gradients, or the direct solver if they stall.' },
        ...ITERATIONS,
        {
          name: 'direct',
          help: 'Sparse Cholesky factorisation: robust, but slow and large on big solids.',
        },
      ],
    },
    help: 'How each linear system is solved.',
    default: 'auto',
  },
  {
    name: 'preconditioner',
    type: {
      kind: 'choice',
      choices: [{ name: 'auto', help: 'Multigrid, on the levels at hand.' }, ...PRECONDITIONERS],
    },
    help: 'What speeds up the iteration.',
    default: 'auto',
  },
  {
    name: 'tolerance',
    type: FRACTION,
    help: 'Iterate until the residual is this small against the right-hand side.',
    default: `${DEFAULT_TOLERANCE} on a fixed mesh or for a reaction, else tied to the estimate`,
  },
  {
    name: 'norm',
    type: choices({
      residual: 'The Euclidean norm of the residual r.',
      preconditioned: 'The root of r · B r, with the preconditioner B.',
    }),
    help: 'The norm that `tolerance` refers to.',
    default: 'residual',
  },
  {
    name: 'max_iterations',
    type: COUNT,
    help: 'The solve fails if one system needs more iterations than this.',
    default: formatCount(DEFAULT_MAX_ITERATIONS),
  },
  {
    name: 'start',
    type: {
      kind: 'choice',
      choices: [
        { name: 'previous', help: 'The solution on the mesh before, if there is one.' },
        { name: 'zero', help: 'Zero on every mesh.' },
        {
          name: 'random',
          help: 'Random values, also in `compare`. The tolerance then refers to their residual, so no load is needed.',
          options: [
            {
              name: 'seed',
              type: { kind: 'integer', range: { atLeast: 0 } },
              help: 'The same seed gives the same values.',
              default: '1',
            },
          ],
        },
        {
          name: 'full_multigrid',
          help: 'Solves the coarser levels in turn. One more cycle then nears the error of the mesh.',
          options: [
            {
              name: 'cycles',
              type: { kind: 'integer', range: { atLeast: 1, atMost: 100 } },
              help: 'The cycles on each coarser level.',
              default: String(DEFAULT_FULL_CYCLES),
            },
          ],
        },
      ],
    },
    help: 'Where the iteration starts.',
    default: 'previous',
  },
  {
    name: 'subdomains',
    type: { kind: 'integer', range: { atLeast: 1, atMost: 1024 } },
    help: 'Runs the preconditioner on this many parts of the mesh, which the threads share, and counts their exchanges.',
  },
  {
    name: 'engine',
    type: choices({
      embedded: 'The solver that comes with Lamella.',
      petsc: 'PETSc and hypre on MPI ranks, started by the launcher of your settings.',
    }),
    help: 'What solves the linear systems.',
    default: 'embedded',
  },
];
