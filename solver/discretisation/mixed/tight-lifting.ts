// Where prescribed values jump, as between a plug inflow and a wall, the node at the jump takes one
// of them and lets the wrong volume through its faces. That error would reach the whole flow, and
// fall only like the cell size. The nodes next to it make up for it.
import { CellMap } from '../../elements/cell-map';
import { quadratureRule, faceTangents } from '../../elements/quadrature';
import { sidesOf, type Side } from '../../elements/sides';
import { combination, crossProduct, dotProduct, moved } from '../../elements/small-matrices';
import { nodeOf, type Space } from '../../elements/space';
import { evaluator } from '../../problem/evaluate';
import type { Constraints } from '../supports/constraints';
import { regionModelOf, type Model, type Support } from '../model';
import { prescribedValue } from '../supports/prescribed-values';
import { forEachNodeAt } from '../supports/support-nodes';

/** The prescribed values that the held nodes have got. */
interface Lifting {
  valueAt: (node: number) => Float64Array;
  /** The nodes that several supports hold. */
  shared: Set<number>;
  /** A smaller miss of a prescribed value is none. */
  rounding: number;
}

export function tightenLifting(model: Model, space: Space, constraints: Constraints): void {
  if (constraints.jumps.length === 0) return;
  const { held, lifting: values } = constraints;
  const slots = new Map(Array.from(held.nodes, (node, slot) => [node, slot]));
  const lifting: Lifting = {
    valueAt: (node) => {
      const first = (slots.get(node) ?? 0) * held.blockSize;
      return values.subarray(first, first + model.dimension);
    },
    shared: sharedNodes(model, space),
    rounding: 1e-9 * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
  };
  for (const support of model.supports) {
    if (!('patches' in support.place)) continue;
    stopLeaks(model, space, support, sidesOf(space.mesh, support.place.patches), lifting);
  }
}

/** On each side that leaks, moves the nodes that got what they asked for, by the least change. */
function stopLeaks(
  model: Model,
  space: Space,
  support: Support,
  sides: Side[],
  { valueAt, shared, rounding }: Lifting,
): void {
  const nodes = sides.map((side) => nodesOf(space, side));
  const misses = missesOn(model, space, support, sides, valueAt);
  const isMiss = (miss: number[]): boolean => miss.some((part) => Math.abs(part) > rounding);
  const missed = new Set(
    nodes.flatMap((own, at) => own.filter((_, local) => isMiss(misses[at][local]))),
  );
  const touching = (set: Set<number>): number[] =>
    [...sides.keys()].filter((at) => nodes[at].some((node) => set.has(node)));
  const leaking = touching(missed);
  const near = touching(new Set(leaking.flatMap((at) => nodes[at]))).map((at) => sides[at]);
  const flows = flowsOfNodes(model, space, support, near);

  for (const at of leaking) {
    const own = unitFlows(model, space, support, sides[at]);
    const leak = own.reduce((sum, flow, local) => sum + dotProduct(flow, misses[at][local]), 0);
    const helpers = nodes[at].filter((node) => !shared.has(node) && !missed.has(node));
    const helping = helpers.map((node) => flows.get(node) ?? []);
    const capacity = helping.reduce((sum, flow) => sum + dotProduct(flow, flow), 0);
    if (capacity <= 1e-6 * dotProduct(own.flat(), own.flat())) continue;
    helpers.forEach((node, index) =>
      valueAt(node).set(moved(valueAt(node), leak / capacity, helping[index])),
    );
  }
}

/** The sum of each node's `unitFlows` over the sides. */
function flowsOfNodes(
  model: Model,
  space: Space,
  support: Support,
  sides: Side[],
): Map<number, number[]> {
  const flows = new Map<number, number[]>();
  for (const side of sides) {
    const nodes = nodesOf(space, side);
    unitFlows(model, space, support, side).forEach((flow, local) => {
      const earlier = flows.get(nodes[local]);
      flows.set(nodes[local], earlier ? moved(earlier, 1, flow) : flow);
    });
  }
  return flows;
}

function nodesOf(space: Space, side: Side): number[] {
  return faceNodesOf(space, side).map((local) => nodeOf(space, side, local));
}

function faceNodesOf(space: Space, side: Side): number[] {
  return space.blocks[side.block].element.faceNodes[side.face];
}

function sharedNodes(model: Model, space: Space): Set<number> {
  const owners = new Map<number, Support>();
  const shared = new Set<number>();
  for (const support of model.supports) {
    forEachNodeAt(model, space, support, (cell, local) => {
      const node = nodeOf(space, cell, local);
      if ((owners.get(node) ?? support) !== support) shared.add(node);
      owners.set(node, support);
    });
  }
  return shared;
}

/** For each node of each side, what the support asks for there less what the node got. */
function missesOn(
  model: Model,
  space: Space,
  { prescribed, source }: Support,
  sides: Side[],
  valueAt: (node: number) => Float64Array,
): number[][][] {
  const wanted = prescribed
    .slice(0, model.dimension)
    .map((expression) => expression && prescribedValue(model, space, expression, source));
  return sides.map((side) =>
    faceNodesOf(space, side).map((local) => {
      const got = valueAt(nodeOf(space, side, local));
      return wanted.map((value, axis) => (value ? value.at(side, local) - got[axis] : 0));
    }),
  );
}

/** ∫ φ n over a side for each of its nodes, in the components that the support prescribes. */
function unitFlows(model: Model, space: Space, { prescribed }: Support, side: Side): number[][] {
  const map = new CellMap(space, side);
  const { shape, order } = map.element;
  const { points, weights } = quadratureRule(shape, 2 * order, side.face);
  const depth = evaluator(regionModelOf(model, model.patchRegions.get(side.patch) ?? -1).law.depth);
  const mapped = points.map((point) => map.at(point));
  const areas = mapped.map(({ tangents, position }, at) =>
    outwardArea(side, map, tangents).map((part, axis) =>
      prescribed[axis] ? part * weights[at] * depth(position) : 0,
    ),
  );
  return faceNodesOf(space, side).map((local) =>
    combination(
      mapped.map(({ basis }) => basis[shape.dimension][local]),
      areas,
    ),
  );
}

/** The outward normal, as long as the face is large for each unit of its reference shape. */
export function outwardArea({ face }: Side, map: CellMap, tangents: number[][]): number[] {
  const spans = faceTangents(map.element.shape, face).map((span) => combination(span, tangents));
  return spans.length === 2 ? crossProduct(spans[0], spans[1]) : [spans[0][1], -spans[0][0]];
}
