// Multigrid as in Jung 1995 and 1999, on one subdomain or on several.
import type { Arena } from '../../kernels/arena';
import { numberOf, type Settings } from '../../problem/settings';
import {
  elementsOf,
  type Demands,
  type LinearSystem,
  type Preconditioner,
} from '../preconditioner';
import { Cycle, type CycleShape } from './cycle';
import { interfaceCg } from './dirichlet/interface-cg';
import { extrapolatedMatrix } from './extrapolation';
import { fullMultigrid } from './full-multigrid';
import { directSolver } from './levels/direct';
import { coarsestBelow, type Level } from './levels/level';
import { Selection, type NodeKind } from './levels/selection';
import { hierarchyOf } from './options';
import { smootherOf, systemFor } from './smoothers/choice';
import { DEFAULT_COARSE_TOLERANCE, sweepsOf } from './textbook-options';

export function textbookMultigrid(
  given: LinearSystem,
  options: Settings,
  demands: Demands,
  arena: Arena,
): Preconditioner {
  const smoother = options.smoother?.choice ?? 'gauss_seidel';
  const extrapolates = options.extrapolation?.choice === 'implicit';
  const system = extrapolates
    ? {
        ...given,
        matrix: extrapolatedMatrix(given, elementsOf(given, 'Extrapolation'), arena),
      }
    : systemFor(smoother, given, arena);
  const hierarchy = hierarchyOf(system, options, demands, arena);
  const coarsest = coarsestBelow(hierarchy.finest);
  const iterates = options.coarse?.choice === 'interface_cg';
  const tolerance = numberOf(options.coarse_tolerance) ?? DEFAULT_COARSE_TOLERANCE;

  // The rows of the new nodes are those of the linear matrix, but for their factor.
  const kindOn = ({ depth }: Level): NodeKind => (extrapolates && depth === 0 ? 'new' : 'all');
  const shape = options.cycle?.choice ?? 'auto';
  const cycle = new Cycle(hierarchy.finest, {
    shape: shape === 'auto' ? 'V' : (shape as CycleShape),
    ...sweepsOf(options),
    smootherOn: (level) =>
      smootherOf(new Selection(level, kindOn(level)), smoother, options.damping),
    coarsest: iterates ? interfaceCg(hierarchy, tolerance) : directSolver(coarsest),
  });

  const preconditioner = hierarchy.preconditioner(cycle, (level) => {
    if (level === coarsest) return iterates ? 'solved on the interface' : 'solved directly';
    return kindOn(level) === 'new' ? `extrapolated, ${smoother} on new nodes` : smoother;
  });
  const { fullCycles } = demands;
  const firstGuess = (b: Float64Array, x: Float64Array): void =>
    fullMultigrid(hierarchy, cycle, fullCycles ?? 0, b, x);
  return { ...preconditioner, isCycle: true, firstGuess: fullCycles ? firstGuess : undefined };
}
