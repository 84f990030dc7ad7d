// The block diagonal preconditioner in the p-hierarchical basis (Jung 1999, 3.60 to 3.67): a V-cycle
// for the hats of order 1, and a symmetric Gauss-Seidel step for the nodes between the vertices.
import { sumOf } from '../../linalg/combinators';
import type { Operator } from '../../linalg/operator';
import { numberOf } from '../../problem/settings';
import type { PreconditionerMethod } from '../preconditioner';
import { adjointOf, Cycle } from './cycle';
import { directSolver } from './levels/direct';
import { coarsestBelow, type Level, type Transfer } from './levels/level';
import { Selection } from './levels/selection';
import { hierarchyOf, MAX_LEVELS } from './options';
import { gaussSeidel } from './smoothers/gauss-seidel';
import { BACKWARD, FORWARD, sweepsFromZero, type Direction } from './smoothers/smoother';

const DEFAULT_SWEEPS = 2;

export const TWO_LEVEL_P: PreconditionerMethod = {
  name: 'two_level_p',
  help: 'A V-cycle for order 1 plus a sweep over the other nodes. For order 2, with few exchanges.',
  options: [
    {
      name: 'sweeps',
      type: { kind: 'integer', range: { atLeast: 1, atMost: 100 } },
      help: 'Gauss-Seidel sweeps on each level of the V-cycle, before and again after.',
      default: String(DEFAULT_SWEEPS),
    },
    MAX_LEVELS,
  ],
  offers: ['subdomains', 'parts'],

  refusal({ order }) {
    if (order > 1) return undefined;
    return 'two_level_p splits off order 1 from a higher one. Set order = 2, or use multigrid.';
  },

  build(system, options, arena, demands = {}) {
    const hierarchy = hierarchyOf(system, options, demands, arena);
    const { finest } = hierarchy;
    const sweeps = numberOf(options.sweeps) ?? DEFAULT_SWEEPS;
    const parts = finest.below
      ? [onVertices(finest, finest.below, sweeps), betweenVertices(finest)]
      : [directSolver(finest)];
    const whole = hierarchy.preconditioner(sumOf(parts, arena), ({ below, depth }) => {
      if (!below) return 'solved directly';
      return depth === 0 ? 'gauss_seidel between vertices' : 'gauss_seidel';
    });
    return { ...whole, parts: parts.map((part) => hierarchy.onSystem(part)) };
  },
};

function onVertices(level: Level, below: Transfer, sweeps: number): Operator {
  const { coarse } = below;
  const before = new Array<Direction>(sweeps).fill(FORWARD);
  const cycle = new Cycle(coarse, {
    shape: 'V',
    before,
    after: adjointOf(before),
    smootherOn: (each) => gaussSeidel(new Selection(each, 'all')),
    coarsest: directSolver(coarsestBelow(coarse)),
  });
  const [load, correction] = [coarse.vector(), coarse.vector()];
  return {
    size: level.size,
    apply(b, x) {
      below.restrict(b, load);
      cycle.apply(load, correction);
      below.interpolate(correction, 'set', x);
    },
  };
}

function betweenVertices(level: Level): Operator {
  return sweepsFromZero(level, gaussSeidel(new Selection(level, 'new')), [FORWARD, BACKWARD]);
}
