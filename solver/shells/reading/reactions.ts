// Reactions as the work of the residual on a translation of the supported nodes.
import { derivative } from '../../problem/derivative';
import { evaluator, type Evaluator } from '../../problem/evaluate';
import { PARAMETERS } from '../../problem/expression';
import { dotProduct } from '../../elements/small-matrices';
import type { Selected } from '../../meshing/body';
import { addTo } from '../../problem/lists';
import { internalForces } from './internal-forces';
import type { PointSupport, ShellModel } from '../model/model';
import type { ShellField, ShellSpace } from '../assembly/space';
import { nodesOfSupport, supportedSides, unknownsHeldBy } from '../assembly/supports';
import { jumpsToSlopes } from '../assembly/twins';

/** For each held unknown, the share of its residual that is asked for. */
export type Shares = Map<number, number>;

/** By axis, component and kind of node, the unknowns of a unit translation. */
const translations = new WeakMap<ShellModel, Evaluator[][][]>();

/**
 * An unknown that several sides hold, as at a corner, is shared out evenly among them. A point
 * support gets what no side holds.
 */
export function sharesOf(space: ShellSpace, { patches, regions, vertices }: Selected): Shares {
  const { model, grid, tags } = space;
  const isAsked = (side: number): boolean =>
    patches.includes(tags.patches[side]) || regions.includes(tags.regions[side >> 2]);
  const holders = new Map<number, boolean[]>();
  for (const side of supportedSides(space)) {
    for (const unknown of unknownsHeldBy(space, side)) {
      addTo(holders, unknown, isAsked(side));
    }
  }
  const shares: Shares = new Map();
  for (const [unknown, asked] of holders) {
    if (asked.includes(true)) shares.set(unknown, asked.filter(Boolean).length / asked.length);
  }

  const first = model.layout.grid;
  const isTaken = ({ point }: PointSupport): boolean =>
    first.sitesAt(point).some((site) => vertices.includes(first.vertexAt(site) ?? -1)) ||
    grid.sitesAt(point).some((site) =>
      [0, 1, 2, 3].some((face) => {
        const side = 4 * site.cell + face;
        return isAsked(side) && grid.verticesOfSide(side).includes(grid.vertexAt(site) ?? -1);
      }),
    );
  for (const support of model.pointSupports.filter(isTaken)) {
    for (const [unknown] of sharesOfPoint(space, support)) shares.set(unknown, 1);
  }
  return shares;
}

export function sharesOfPoint(space: ShellSpace, support: PointSupport): Shares {
  const byEdges = new Set(supportedSides(space).flatMap((side) => unknownsHeldBy(space, side)));
  const unknowns = nodesOfSupport(space, support).flatMap((node) =>
    [0, 1, 2].map((c) => 3 * node + c),
  );
  return new Map(
    unknowns.filter((unknown) => !byEdges.has(unknown)).map((unknown) => [unknown, 1]),
  );
}

/** The force that these supports apply to the shell. */
export function reactionOf(
  field: Required<ShellField>,
  load: Float64Array,
  shares: Shares,
): number[] {
  const { space } = field;
  const { model, grid } = space;
  const vertexOf = (unknown: number): number => space.vertexOf(Math.floor(unknown / 3));
  const touched = new Set([...shares.keys()].map(vertexOf));
  const cells = grid.allCells.filter((cell) =>
    grid.vertices.subarray(4 * cell, 4 * cell + 4).some((vertex) => touched.has(vertex)),
  );
  const residual = internalForces(field, cells).map((force, at) => force - load[at]);

  return translationsOf(model).map((translation) => {
    const motion = new Float64Array(space.size);
    for (const [unknown, share] of shares) {
      const node = Math.floor(unknown / 3);
      // A translation has no jumps.
      if (space.originalOf(node) !== node) continue;
      const point = grid.pointAt(grid.siteOfVertex(vertexOf(unknown)));
      motion[unknown] = share * translation[unknown % 3][space.kindOf(node)](point);
    }
    jumpsToSlopes(space.twins, motion);
    return dotProduct(residual, motion);
  });
}

function translationsOf(model: ShellModel): Evaluator[][][] {
  const known =
    translations.get(model) ??
    [0, 1, 2].map((axis) =>
      model.kinematics.measures.map((measure) => {
        const slopes = PARAMETERS.map((name) => derivative(measure[axis], name));
        const twist = derivative(slopes[0], PARAMETERS[1]);
        return [measure[axis], ...slopes, twist].map((each) => evaluator(each, PARAMETERS));
      }),
    );
  translations.set(model, known);
  return known;
}
