// The options that make `multigrid` the textbook method: a level for each refinement, and the same
// smoother on all of them.
import type { SystemTraits } from '../../linalg/system-traits';
import { numberOf, type Choice, type Setting, type Settings } from '../../problem/settings';
import type { Demands } from '../preconditioner';
import { adjointOf } from './cycle';
import { MAX_LEVELS, oneOf, withoutLevels } from './options';
import { SMOOTHERS } from './smoothers/choice';
import { BACKWARD, FORWARD, type Direction } from './smoothers/smoother';

const DEFAULT_SWEEPS = 2;
export const DEFAULT_COARSE_TOLERANCE = 0.05;

const SWEEP_ORDER = oneOf({
  forward: 'From the oldest node to the newest.',
  backward: 'From the newest node to the oldest.',
  alternating: 'Forward and backward in turn.',
  alternating_back: 'Backward and forward in turn.',
});

export const TEXTBOOK_OPTIONS: Setting[] = [
  {
    name: 'smoother',
    type: { kind: 'choice', choices: SMOOTHERS },
    help: 'What damps the rough part of the error, with a level for each refinement.',
    default: 'Gauss-Seidel in chunks, on the levels that pay',
  },
  {
    name: 'before',
    type: SWEEP_ORDER,
    help: 'The direction of the sweeps before the coarse correction.',
    default: 'forward',
  },
  {
    name: 'after',
    type: SWEEP_ORDER,
    help: 'The direction of the sweeps after it. Forward twice is best for `richardson`.',
    default: 'the reverse of `before`, as `cg` needs',
  },
  {
    name: 'damping',
    type: { kind: 'scalar', unit: '1', range: { above: 0, below: 2 }, varies: false },
    help: 'The factor of a Jacobi or incomplete Cholesky step.',
    default: 'from the largest eigenvalue',
  },
  MAX_LEVELS,
  {
    name: 'coarse',
    type: oneOf({
      direct: 'A Cholesky factorisation of the whole level.',
      interface_cg:
        'Conjugate gradients on the shared nodes, so the level stays in its subdomains.',
    }),
    help: 'How the coarsest level is solved.',
    default: 'direct',
  },
  {
    name: 'coarse_tolerance',
    type: { kind: 'scalar', unit: '1', range: { atLeast: 1e-12, below: 1 }, varies: false },
    help: 'The fall of the residual at which `interface_cg` stops.',
    default: String(DEFAULT_COARSE_TOLERANCE),
  },
  {
    name: 'extrapolation',
    type: oneOf({
      none: 'The finest level has the matrix of the system.',
      implicit:
        'It has 4/3 of the linear matrix of the halved cells, less 1/3 of that of the cells.',
    }),
    help: 'For triangles of order 2, a cycle made of matrices of order 1 alone.',
    default: 'none',
  },
];

const MORE_CYCLES: Choice[] = [
  {
    name: 'F',
    help: 'An F-cycle and then a V-cycle on the next level: nearly as good as W. It is not symmetric.',
  },
  {
    name: 'generalised',
    help: 'A V-cycle whose sweeps double from each level to the next coarser.',
  },
];

/** The same options, with the cycles and the default of the textbook method. */
export function withMoreCycles(options: Setting[]): Setting[] {
  return options.map((option) => {
    const { name, type } = option;
    if (name === 'sweeps')
      return { ...option, default: `${option.default}; ${DEFAULT_SWEEPS} with a \`smoother\`` };
    if (name !== 'cycle' || type.kind !== 'choice') return option;
    return { ...option, type: { ...type, choices: [...type.choices, ...MORE_CYCLES] } };
  });
}

export function isTextbook(options: Settings, { subdomains, fullCycles }: Demands): boolean {
  const isShape = MORE_CYCLES.some(({ name }) => name === options.cycle?.choice);
  const isDemanded = subdomains !== undefined || fullCycles !== undefined;
  return isShape || isDemanded || TEXTBOOK_OPTIONS.some(({ name }) => options[name]);
}

export function sweepsOf(options: Settings): Record<'before' | 'after', Direction[]> {
  const inOrder = (order: string): Direction[] => {
    const first = order === 'forward' || order === 'alternating' ? FORWARD : BACKWARD;
    const turn = order.startsWith('alternating') ? -1 : 1;
    const length = numberOf(options.sweeps) ?? DEFAULT_SWEEPS;
    return Array.from({ length }, (_, sweep) => (first * turn ** sweep) as Direction);
  };
  const before = inOrder(options.before?.choice ?? 'forward');
  const after = options.after?.choice;
  return { before, after: after ? inOrder(after) : adjointOf(before) };
}

export function asymmetryOf(options: Settings): string | undefined {
  const { before, after } = sweepsOf(options);
  if (options.cycle?.choice === 'F') return 'An F-cycle is not symmetric';
  if (options.coarse?.choice === 'interface_cg')
    return 'An iteration on the coarsest level is not linear';
  if (after.join() === adjointOf(before).join()) return undefined;
  return 'The cycle is not symmetric, as its sweeps after the correction do not reverse those before';
}

export function textbookRefusal(
  traits: SystemTraits,
  options: Settings,
  { subdomains = 1 }: Demands,
): string | undefined {
  const smoother = options.smoother?.choice ?? 'gauss_seidel';
  const hasDirection = smoother === 'gauss_seidel' || smoother === 'line';
  if (hasDirection && options.damping) {
    return `The smoother ${smoother} is not damped. Remove damping, or set smoother = jacobi.`;
  }
  if (!hasDirection && (options.before ?? options.after)) {
    return `The smoother ${smoother} has no direction. Remove before and after.`;
  }
  const iterates = options.coarse?.choice === 'interface_cg';
  if (iterates && subdomains < 2)
    return 'interface_cg needs an interface. Set subdomains to 2 or more.';
  if (!iterates && options.coarse_tolerance) {
    return 'A direct solve has no tolerance. Remove coarse_tolerance, or set coarse = interface_cg.';
  }
  const isQuadratic = traits.order === 2 && traits.shapes.join() === 'triangle';
  if (options.extrapolation?.choice === 'implicit' && (!isQuadratic || traits.hasHangingNodes)) {
    return 'Implicit extrapolation needs triangles of order 2 without hanging nodes. Use such a mesh, or remove it.';
  }
  if (options.extrapolation?.choice === 'implicit' && smoother === 'line') {
    return 'Implicit extrapolation smooths the new nodes alone, which lines do not. Choose another smoother.';
  }
  return withoutLevels('With these settings multigrid', traits);
}
