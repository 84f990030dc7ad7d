import type { Problem } from '../problem/problem';
import type { Setting } from '../problem/settings';

export const DEFAULT_ORDER = 2;
/** Of the Taylor-Hood solution that measures the error of an element of low order. */
export const COMPANION_ORDER = 2;

export function isLowOrder({ mesh }: Problem): boolean {
  return ['crouzeix_raviart', 'reduced_p1'].includes(mesh?.settings.element?.choice ?? 'auto');
}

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

const VARIANT: Setting = {
  name: 'variant',
  type: {
    kind: 'choice',
    choices: [
      { name: 'II', help: 'Five functions, with a square along the long side.' },
      { name: 'III', help: 'All six quadratics, with no preferred direction.' },
    ],
  },
  help: 'The element on rectangles.',
  default: 'II',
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
        {
          name: 'reduced_p1',
          help: 'For plane_strain: linear elements on four parts of each triangle, which keep their volume only together. They do not lock.',
        },
        {
          name: 'crouzeix_raviart',
          help: 'For stokes: a mean velocity on each face and a pressure in each cell. Stable on stretched cells.',
          options: [VARIANT],
        },
        { name: 'exact', help: 'On an interval: the true solution on any mesh, for any velocity.' },
      ],
    },
    help: 'The kind of finite element.',
    default: 'auto',
  },
];
