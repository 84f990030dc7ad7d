// Makes the next mesh of the adaptive loop, or says what stands in the way.
import type { Discretisation } from '../../discretisation/discretisation';
import { buildSpace } from '../../elements/build-space';
import { CellMap } from '../../elements/cell-map';
import { periodicVertices } from '../../elements/periodic';
import { cellAddress } from '../../elements/sides';
import { Marker } from '../../estimators/marking';
import { withArena } from '../../kernels/arena';
import { OutOfMemory, expectGrowth, MEMORY_LIMIT } from '../../kernels/heap';
import { isSimplex } from '../../mesh/cell-shapes';
import { cellCount, FLAT_GEOMETRY, type Mesh, type Refinement } from '../../mesh/mesh';
import { refineUniformly } from '../../mesh/refinement/red-refinement';
import { splitIntoSimplices } from '../../mesh/refinement/simplices';
import { cellCountsOf, predictSize } from '../checks/size';
import { deepenCorners } from '../corners/deepening';
import type { ExponentMemory } from '../corners/strong-corners';
import type { AdaptPlan } from '../plan';
import type { Demand } from '../reports/goals';
import { cutterOf, isRefinedUniformly } from './refinement-choice';

export type Obstacle = 'max_unknowns' | 'memory' | 'resolution' | 'stagnation';
export type Strategy = 'local' | 'split' | 'uniform';

/** A step aims to leave this share of the indicators, since a larger one would be guessed badly. */
const STEP_REMAINDER = 0.16;
/** The last step aims this far below the goal, so as not to end just short of it. */
const MARGIN = 0.7;
/** Every step aims at least at this, since it costs a whole solve however little it refines. */
const LEAST_STEP = 0.5;
/** The estimate of a nonsymmetric or nonlinear form keeps matrices of the next order. */
const TANGENT_MEMORY = 6;
/** A step that may add less than this share of the unknowns is not worth a solve. */
const LEAST_GROWTH = 0.05;
/** Against the body. The volume of a much smaller cell would come near the end of the numbers. */
const FINEST = 1e-60;

/** Only simplices can be bisected. Others are split, unless the user named their shape. */
export function strategyFor({ model, space }: Discretisation, { refinement }: AdaptPlan): Strategy {
  if (isRefinedUniformly(model.problem, refinement)) return 'uniform';
  if (refinement === 'hanging_nodes') return 'local';
  if (space.mesh.blocks.every(({ shape }) => isSimplex(shape))) return 'local';
  if (refinement !== 'auto') return 'split';
  return model.ties.length > 0 ? 'uniform' : 'split';
}

/** The cutting is done beside the old mesh's solve, which may have left no room for it. */
export function refineMesh(...given: Parameters<typeof refineWithinLimits>): Refinement | Obstacle {
  try {
    return refineWithinLimits(...given);
  } catch (error) {
    if (error instanceof OutOfMemory) return 'memory';
    throw error;
  }
}

function refineWithinLimits(
  discretisation: Discretisation,
  { indicators, remainder, lowOrderUnknowns }: Demand,
  plan: AdaptPlan,
  exponents: ExponentMemory,
): Refinement | Obstacle {
  const { space, model, size } = discretisation;
  const { mesh, order } = space;
  const { bytes } = predictSize(cellCountsOf(mesh), order, model.unknowns.length);
  const hasTangent = model.hasFlow || model.isNonlinear;
  const fitting = (size * MEMORY_LIMIT) / (hasTangent ? TANGENT_MEMORY * bytes : bytes);
  const allowed = (plan.maxUnknowns * size) / (lowOrderUnknowns ?? discretisation.unknownCount);
  const limit = Math.min(allowed, fitting);
  const obstacle = allowed <= fitting ? 'max_unknowns' : 'memory';
  const fits = (refined: Mesh): boolean =>
    countUnknowns(refined, order, model.unknowns.length) <= limit;

  const strategy = strategyFor(discretisation, plan);
  if (strategy !== 'local') {
    if (strategy === 'uniform' && size * 2 ** mesh.dimension > 2 * limit) return obstacle;
    const refinement = strategy === 'split' ? splitIntoSimplices(mesh) : refineUniformly(mesh);
    return fits(refinement.mesh) ? refinement : obstacle;
  }
  if (worstCell(discretisation, indicators).size < FINEST * model.size) return 'resolution';

  const marker = new Marker(indicators, {
    dimension: mesh.dimension,
    order: lowOrderUnknowns ? 1 : order,
  });
  const wanted =
    plan.marking === undefined
      ? marker.thresholdForRemainder(
          Math.max(STEP_REMAINDER, Math.min(MARGIN * remainder, LEAST_STEP)),
        )
      : marker.thresholdForShare(plan.marking);
  const images = model.ties.map((tie) => Int32Array.from(periodicVertices(space, tie).flat()));
  const cut = cutterOf(plan.refinement, images);
  // Closure adds to the marked cells, so a step that nears the limit may have to be cut back.
  for (let room = limit / size - 1; room > LEAST_GROWTH; room /= 2) {
    const threshold = Math.min(wanted, marker.thresholdForGrowth(room * cellCount(mesh)));
    if (threshold < 0) break;
    expectGrowth(1 + marker.addedCells(threshold) / cellCount(mesh));
    let refinement = cut(mesh, marker.bisections(threshold));
    if (plan.marking === undefined && threshold === wanted) {
      const marking = { indicators, level: marker.levelOf(threshold) };
      refinement = deepenCorners(discretisation, marking, exponents, refinement, cut);
    }
    const growth = cellCount(refinement.mesh) / cellCount(mesh);
    if (2 * growth * size < limit || fits(refinement.mesh)) return refinement;
  }
  return obstacle;
}

/** The cell with the largest indicator. */
export function worstCell({ space }: Discretisation, indicators: Float64Array): CellMap {
  let worst = 0;
  for (let cell = 1; cell < indicators.length; cell++) {
    if (indicators[cell] > indicators[worst]) worst = cell;
  }
  return new CellMap(space, cellAddress(space.mesh, worst));
}

function countUnknowns(mesh: Mesh, order: number, components: number): number {
  const straight = { ...mesh, geometry: FLAT_GEOMETRY };
  return withArena((arena) => components * buildSpace(straight, order, [], arena).nodeCount);
}
