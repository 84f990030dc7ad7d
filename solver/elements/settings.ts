import type { Setting } from '../problem/settings';

export const DEFAULT_ORDER = 2;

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
      ],
    },
    help: 'The kind of finite element.',
    default: 'auto',
    unsupported: ['taylor_hood', 'reduced_p1', 'crouzeix_raviart', 'bfs', 'adini', 'exact'],
  },
];
