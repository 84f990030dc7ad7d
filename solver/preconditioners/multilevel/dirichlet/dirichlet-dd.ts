// Dirichlet domain decomposition (Jung 1999, 3.128 and 3.129): inexact solves inside the subdomains,
// and one on their interface, which alone needs an exchange.
import { inTurn, scaled, sumOf } from '../../../linalg/combinators';
import type { Operator } from '../../../linalg/operator';
import { cellCount } from '../../../mesh/mesh';
import { numberOf, type Setting, type Settings } from '../../../problem/settings';
import type { PreconditionerMethod } from '../../preconditioner';
import { scaledByDiagonal } from '../additive';
import { Cycle } from '../cycle';
import { LevelSum } from '../level-sum';
import { directSolver, interiorSolver } from '../levels/direct';
import { coarsestBelow, type Level } from '../levels/level';
import { Selection } from '../levels/selection';
import { hierarchyOf, MAX_LEVELS, oneOf, withoutLevels } from '../options';
import { gaussSeidel } from '../smoothers/gauss-seidel';
import { BACKWARD, FORWARD, spectrumOn, type Direction } from '../smoothers/smoother';
import { bps } from './bps';
import { extensionOn, throughInterface } from './extension';
import { interfaceLines } from './interface-lines';

const DEFAULT_SUBDOMAINS = 4;
const DEFAULT_EXTENSION_SWEEPS = 1;
/** The largest that a damped sum of levels is left with. A step with it converges below 2. */
const DAMPED_EIGENVALUE = 1.5;

const OPTIONS: Setting[] = [
  {
    name: 'variant',
    type: oneOf({
      multiplicative:
        'The interiors, the interface and the interiors again, each on the new residual.',
      additive:
        'The sum of the two parts. It takes more iterations, but `variable_weights` can weigh them.',
    }),
    help: 'How the interiors and the interface are combined.',
    default: 'multiplicative, or additive for `variable_weights`',
  },
  {
    name: 'interior',
    type: oneOf({
      v_cycle: 'A V-cycle with Gauss-Seidel sweeps.',
      one_sided:
        'A V-cycle that smooths only on its way down, and its adjoint. For `multiplicative`.',
      mds: 'Multilevel diagonal scaling.',
    }),
    help: 'What is done inside each subdomain.',
    default: 'v_cycle',
  },
  {
    name: 'sweeps',
    type: { kind: 'integer', range: { atLeast: 1, atMost: 100 } },
    help: 'The sweeps of that cycle on each level.',
    default: '1',
  },
  {
    name: 'interface',
    type: oneOf({
      mds: 'Multilevel diagonal scaling on the shared nodes.',
      bps: 'Sine transforms on the lines and a solve for the cross-points. For plane bodies of order 1.',
    }),
    help: 'What stands for the inverse of the Schur complement.',
    default: 'mds',
  },
  {
    name: 'extension_sweeps',
    type: { kind: 'integer', range: { atLeast: 0, atMost: 100 } },
    help: 'Sweeps on each level that smooth the extension of the interface into the subdomains.',
    default: String(DEFAULT_EXTENSION_SWEEPS),
  },
  MAX_LEVELS,
];

export const DIRICHLET_DD: PreconditionerMethod = {
  name: 'dirichlet_dd',
  help: `Domain decomposition with one exchange an iteration, on ${DEFAULT_SUBDOMAINS} subdomains unless their number is set.`,
  options: OPTIONS,
  offers: ['subdomains', 'parts'],

  refusal(
    traits,
    options,
    { subdomains = Math.min(DEFAULT_SUBDOMAINS, traits.cells), weighsParts },
  ) {
    const { interior, sweeps, variant } = options;
    if (subdomains < 2) return 'dirichlet_dd needs at least 2 subdomains, with a cell for each.';
    if (weighsParts && variant?.choice === 'multiplicative') {
      return 'variable_weights needs a sum of parts. Set variant = additive.';
    }
    if (interior?.choice === 'one_sided' && (weighsParts || variant?.choice === 'additive')) {
      return 'A one-sided cycle would make the additive variant unsymmetric. Set interior = v_cycle.';
    }
    if (interior?.choice === 'mds' && sweeps) return 'interior = mds makes no sweeps. Remove them.';
    if (options.interface?.choice === 'bps' && (traits.dimension !== 2 || traits.order > 1)) {
      return 'bps is for the lines in a plane body of order 1. Set interface = mds.';
    }
    return withoutLevels('dirichlet_dd', traits);
  },

  build(system, options, arena, demands = {}) {
    const subdomains = demands.subdomains ?? Math.min(DEFAULT_SUBDOMAINS, cellCount(system.mesh));
    const hierarchy = hierarchyOf(system, options, { subdomains }, arena);
    const { finest } = hierarchy;
    const extension = extensionOn(
      finest,
      numberOf(options.extension_sweeps) ?? DEFAULT_EXTENSION_SWEEPS,
    );
    const onInterface =
      options.interface?.choice === 'bps'
        ? bps(extension, interfaceLines(hierarchy))
        : interfaceMds(finest);
    const across = throughInterface(extension, onInterface);
    const isAdditive = demands.weighsParts || options.variant?.choice === 'additive';
    const [inside, insideAgain] = interiorSolvers(finest, options, !isAdditive);

    const remark = ({ below }: Level): string => (below ? 'in subdomains' : 'solved directly');
    if (!isAdditive) {
      const steps = inTurn(finest.operator, [inside, across, insideAgain], arena);
      return hierarchy.preconditioner(steps, remark);
    }
    const parts = [across, inside];
    const whole = hierarchy.preconditioner(sumOf(parts, arena), remark);
    return { ...whole, parts: parts.map((part) => hierarchy.onSystem(part)) };
  },
};

function interfaceMds(top: Level): Operator {
  return new LevelSum(top, (level) =>
    level.below ? scaledByDiagonal(level, 'shared') : { operator: directSolver(level) },
  );
}

/** An approximate inverse inside the subdomains, and its adjoint. */
function interiorSolvers(
  top: Level,
  { interior, sweeps }: Settings,
  mustContract: boolean,
): Operator[] {
  const coarsest = interiorSolver(coarsestBelow(top));
  if (interior?.choice === 'mds') {
    const sum = new LevelSum(top, (level) =>
      level.below ? scaledByDiagonal(level, 'interior') : { operator: coarsest },
    );
    const damped = mustContract
      ? scaled(sum, DAMPED_EIGENVALUE / spectrumOn(top, sum).largest)
      : sum;
    return [damped, damped];
  }
  const times = (direction: Direction): Direction[] =>
    new Array<Direction>(numberOf(sweeps) ?? 1).fill(direction);
  const cycle = new Cycle(top, {
    shape: 'V',
    before: times(FORWARD),
    after: times(BACKWARD),
    smootherOn: (level) => gaussSeidel(new Selection(level, 'interior')),
    coarsest,
  });
  if (interior?.choice !== 'one_sided') return [cycle, cycle];
  return [cycle.withSweeps(times(BACKWARD), []), cycle.withSweeps([], times(FORWARD))];
}
