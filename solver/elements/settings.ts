import type { Setting } from '../problem/settings';

export const DEFAULT_ORDER = 2;

const PRESSURE_AT_INTERFACES: Setting = {
  name: 'pressure',
  type: {
    kind: 'choice',
    choices: [
      { name: 'split', help: 'Each material has its own, so it can jump as the true one does.' },
      { name: 'continuous', help: 'The pressure over the shear modulus is one continuous field.' },
    ],
  },
  help: 'The pressure of a solid where two materials meet.',
  default: 'split',
};

/** The settings of `mesh { }` that choose the finite element. */
export const ELEMENT_SETTINGS: Setting[] = [
  {
    name: 'order',
    type: { kind: 'integer', range: { atLeast: 1, atMost: 3 } },
    help: 'The polynomial degree of the elements and of their curved edges.',
    default: String(DEFAULT_ORDER),
  },
  {
    name: 'element',
    type: {
      kind: 'choice',
      choices: [
        { name: 'auto', help: 'The element that suits the physics.' },
        { name: 'lagrange', help: 'Continuous polynomials, given by their values at nodes.' },
        {
          name: 'taylor_hood',
          help: 'Lagrange elements with a pressure of one order less, for rubber and fluids.',
          options: [PRESSURE_AT_INTERFACES],
        },
        { name: 'exact', help: 'On an interval: the true solution on any mesh, for any velocity.' },
      ],
    },
    help: 'The kind of finite element.',
    default: 'auto',
    unsupported: ['reduced_p1', 'crouzeix_raviart', 'bfs', 'adini'],
  },
];
