// What each solver is expected to cost on a surveyed system, in operations of a dense factorisation.
// The iterations are rough laws of growth. They only have to rank the solvers: a review corrects them.
import { bearableStretch } from '../../preconditioners/multigrid/stretch';
import type { LinearSystem } from '../../preconditioners/preconditioner';
import type { FactorSize } from './factor-cost';
import type { Survey } from './survey';

export type Cycle = 'multigrid' | 'amg' | 'inclusions';

export interface Forecast {
  setup: number;
  perIteration: number;
  iterations: number;
}

/** Of an iteration with multigrid. */
const COST_PER_ENTRY = 30;
const COST_PER_UNKNOWN = 150;
/** Of a direct solve: ordering a node, and filling an entry of the factor and using it twice. */
const COST_PER_NODE = 15_000;
const COST_PER_FACTOR_ENTRY = 40;
/** Of an entry of a factor in one solve with it. */
const COST_OF_SUBSTITUTION = 12;

/** These count in iterations with multigrid. */
const MESH_LEVELS = { setup: 8, perIteration: 1 };
const AGGREGATES = { setup: 28, perIteration: 1.6 };
/** Aggregates that follow one direction are small, so their levels shrink slowly. */
const NARROW_AGGREGATES = { setup: 45, perIteration: 1.7 };
const SOFTENED_BODY = { setup: 45, perIteration: 1.6 };

/** On an easy problem. */
const ITERATIONS = { scalar: 10, vector: 18 };
/** Aggregates and softened grains take this many times as many where they work well. */
const SLOWER = { aggregates: 2, inclusions: 3 };

export function directCost({ matrix }: LinearSystem, { flops, nonzeros }: FactorSize): number {
  return COST_PER_NODE * matrix.nodes + flops + COST_PER_FACTOR_ENTRY * nonzeros;
}

export function totalOf({ setup, perIteration, iterations }: Forecast): number {
  return setup + perIteration * iterations;
}

/** A cycle is left out where it does not apply, or would be multigrid under another name. */
export function forecasts(
  system: LinearSystem,
  found: Survey,
  factor: FactorSize,
): Map<Cycle, Forecast> {
  const { matrix } = system;
  const unit =
    COST_PER_ENTRY * matrix.values.length + COST_PER_UNKNOWN * matrix.nodes * matrix.blockSize;
  const easy = ITERATIONS[matrix.blockSize > 1 ? 'vector' : 'scalar'] * byVolume(found);
  const scaled = ({ setup, perIteration }: typeof MESH_LEVELS, slowdown: number): Forecast => ({
    setup: unit * setup,
    perIteration: unit * perIteration,
    iterations: easy * slowdown,
  });

  const areNarrow = found.feltStretch > bearableStretch(system);
  const byAggregates = scaled(
    areNarrow ? NARROW_AGGREGATES : AGGREGATES,
    aggregateSlowdown(system, found),
  );
  const isStretched = areNarrow && found.stretch > bearableStretch(system);
  const shape = isStretched ? SLOWER.aggregates : byShape(system, found);
  const all = new Map<Cycle, Forecast>([
    ['multigrid', isStretched ? byAggregates : scaled(MESH_LEVELS, shape * byContrast(found))],
  ]);
  if (!isStretched) all.set('amg', byAggregates);

  const { phases } = found;
  if (phases?.areDistinct) {
    const slowdown = SLOWER.inclusions * shape * phases.softContrast ** 0.15;
    const forecast = scaled(SOFTENED_BODY, slowdown);
    // Grains with their rims have about twice their share of the nodes, and thinner cuts.
    const share = Math.min(1, 2 * phases.stiffShare);
    forecast.setup += COST_PER_NODE * matrix.nodes * share + factor.flops * share ** 4;
    forecast.perIteration += 2 * COST_OF_SUBSTITUTION * factor.nonzeros * share ** 3;
    all.set('inclusions', forecast);
  }
  return all;
}

/** The condition number grows as λ / μ, whatever the levels. */
function byVolume({ incompressibility }: Survey): number {
  return Math.max(1, Math.sqrt(incompressibility / 3));
}

/** A sweep does not smooth in the weak direction, and the iterations grow as the stretch. */
function byShape({ matrix }: LinearSystem, { feltStretch, anisotropy }: Survey): number {
  return Math.max(1, feltStretch / (matrix.blockSize > 1 ? 1.5 : 2.5), anisotropy ** 0.25 / 1.5);
}

function byContrast({ phases, jumps }: Survey): number {
  return phases && jumps ? phases.contrast ** 0.2 : 1;
}

/**
 * Aggregates follow the strong couplings, if edges and jumps let them be seen. They miss the hinges
 * between stiff grains of a solid.
 */
function aggregateSlowdown(system: LinearSystem, found: Survey): number {
  const isScalar = system.matrix.blockSize === 1;
  const seesDirection = isScalar && found.feltStretch > 0.3 * Math.min(found.anisotropy ** 0.5, 30);
  const seesJumps = isScalar
    ? system.order === 1 || found.jumps !== 'within cells'
    : found.jumps !== 'within cells' && !found.phases?.areDistinct;
  const byDirection = seesDirection ? 1 : found.anisotropy ** 0.25 / 2;
  // Even jumps that they see cost them a little: about half as many iterations again at 1e8.
  const byJumps = byContrast(found) ** (seesJumps ? 0.1 : 0.75);
  return SLOWER.aggregates * Math.max(1, byDirection) * byJumps;
}
