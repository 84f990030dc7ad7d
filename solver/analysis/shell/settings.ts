// The settings of `mesh { }`, `adapt { }` and `solver { }` for a shell.
import { CYCLE_OPTIONS } from '../../preconditioners/multigrid/options';
import type { Choice, Setting } from '../../problem/settings';
import { formatCount } from '../../problem/wording';
import { ADAPT_SETTINGS, SOLVER_SETTINGS } from '../settings';

export const MAX_SHELL_UNKNOWNS = 200_000;

/** The general setting of this name, with some parts replaced. */
function like(table: Setting[], name: string, changes: Partial<Setting> = {}): Setting {
  const setting = table.find((each) => each.name === name) as Setting;
  return { ...setting, ...changes };
}

function oneOf(...choices: Choice[]): Partial<Setting> & Pick<Setting, 'type'> {
  return { type: { kind: 'choice', choices } };
}

function coarseLevel(otherwise: string): Setting {
  return {
    name: 'coarse_level',
    type: { kind: 'integer', range: { atLeast: 0 } },
    help: 'The level that is solved directly, counted from 0 for the coarsest grid.',
    default: otherwise,
  };
}

const MESH: Setting[] = [
  {
    name: 'cells',
    type: { kind: 'counts', axes: 2 },
    help: 'A regular grid with this many cells along each parameter.',
  },
  {
    name: 'size',
    type: { kind: 'scalar', unit: 'm', range: { above: 0 }, varies: false },
    help: 'The mean edge length of the first grid, on the surface.',
    default: 'from the shape and its curvature',
    excludes: ['cells'],
  },
  {
    name: 'refine',
    type: { kind: 'integer', range: { atLeast: 0 } },
    help: 'How many times every edge of the first grid is halved.',
    default: '0',
  },
  {
    name: 'element',
    ...oneOf(
      { name: 'auto', help: 'The Bogner-Fox-Schmit element.' },
      { name: 'bfs', help: 'Bogner-Fox-Schmit: bicubic and smooth, with 12 unknowns a vertex.' },
      { name: 'adini', help: 'Nonconforming, with 9 unknowns a vertex. It locks on coarse grids.' },
    ),
    help: 'The kind of finite element.',
    default: 'auto',
  },
];

const ADAPT: Setting[] = [
  like(ADAPT_SETTINGS, 'accuracy'),
  like(ADAPT_SETTINGS, 'max_unknowns', { default: formatCount(MAX_SHELL_UNKNOWNS) }),
  like(
    ADAPT_SETTINGS,
    'estimator',
    oneOf(
      { name: 'auto', help: 'The hierarchical estimator.' },
      { name: 'hierarchical', help: 'The difference to the solution with every cell halved.' },
    ),
  ),
  like(ADAPT_SETTINGS, 'marking', {
    help: 'Each step halves the worst rows and columns that together hold this share of the squared error.',
  }),
];

const SOLVER: Setting[] = [
  like(
    SOLVER_SETTINGS,
    'method',
    oneOf(
      { name: 'auto', help: 'The direct solver, or multigrid on a large grid.' },
      { name: 'cg', help: 'Preconditioned conjugate gradients.' },
      { name: 'direct', help: 'Sparse Cholesky factorisation, which thinness does not slow down.' },
    ),
  ),
  like(
    SOLVER_SETTINGS,
    'preconditioner',
    oneOf(
      {
        name: 'auto',
        help: 'Multigrid, down to the finest level that is cheap to solve directly.',
      },
      { name: 'none', help: 'No preconditioner.' },
      { name: 'jacobi', help: 'The inverse of the diagonal.' },
      {
        name: 'multigrid',
        help: 'A cycle through the coarser grids.',
        options: [
          like(CYCLE_OPTIONS, 'cycle', {
            ...oneOf(
              { name: 'V', help: 'Visit each coarser level once.' },
              { name: 'W', help: 'Visit each coarser level twice.' },
            ),
            default: 'V',
          }),
          like(CYCLE_OPTIONS, 'sweeps', { default: '2' }),
          coarseLevel('the finest that is cheap, below the grid itself'),
        ],
      },
      {
        name: 'mds',
        help: 'Multilevel diagonal scaling. The iterations grow with thinness, but not with the grid.',
        options: [coarseLevel('0')],
      },
      {
        name: 'bpx',
        help: 'Like `mds`, with scaled masses in place of the diagonals. It takes more iterations.',
        options: [coarseLevel('0')],
      },
    ),
  ),
  like(SOLVER_SETTINGS, 'tolerance', { default: '1e-8' }),
  like(SOLVER_SETTINGS, 'norm'),
  like(SOLVER_SETTINGS, 'max_iterations'),
  like(
    SOLVER_SETTINGS,
    'start',
    oneOf(
      { name: 'previous', help: 'The solution on the grid before, if there is one.' },
      { name: 'zero', help: 'Zero on every grid.' },
    ),
  ),
  like(SOLVER_SETTINGS, 'engine', {
    ...oneOf({ name: 'embedded', help: 'The solver that comes with Lamella.' }),
  }),
];

export const SHELL_BLOCK_SETTINGS = { mesh: MESH, adapt: ADAPT, solver: SOLVER };
