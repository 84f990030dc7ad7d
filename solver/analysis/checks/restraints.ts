// Everything that resists a motion of the body as a whole, as points with directions.
import type { Discretisation } from '../../discretisation/discretisation';
import { normalAtNode } from '../../discretisation/supports/normals';
import { forEachNodeAt } from '../../discretisation/supports/support-nodes';
import { periodicVertices } from '../../elements/periodic';
import type { Side } from '../../elements/sides';
import { lengthOf, unitVectors } from '../../elements/small-matrices';
import { nodeOf, nodePosition } from '../../elements/space';
import { constant, isZero, substituteVariables } from '../../problem/algebra';
import { evaluator } from '../../problem/evaluate';
import { COORDINATES, NORMAL } from '../../problem/expression';

export interface Restraint {
  node: number;
  position: number[];
  /** If given, what is resisted is the motion of this point against that of `position`. */
  image?: number[];
  directions: number[][];
}

export function restraintsOf(discretisation: Discretisation): Restraint[] {
  return [heldNodes, springs, sinks, periodicFaces].flatMap((find) => find(discretisation));
}

/** From one sample of a support's nodes to the next, the number of those passed grows by this. */
const THINNING = 1.15;

/** Some dozens of each support. */
export function someHeldNodes(discretisation: Discretisation): Restraint[] {
  const { model, space, constraints } = discretisation;
  const restraints: Restraint[] = [];
  for (const support of model.supports) {
    let [passed, next] = [0, 0];
    forEachNodeAt(model, space, support, (cell, local) => {
      if (passed++ < next) return;
      next = THINNING * passed;
      const slot = constraints.held.nodes.indexOf(nodeOf(space, cell, local));
      if (slot >= 0)
        restraints.push(heldNode(discretisation, slot, nodePosition(space, cell, local)));
    });
  }
  return restraints;
}

function heldNodes(discretisation: Discretisation): Restraint[] {
  const { model, space, constraints } = discretisation;
  const slots = new Map(Array.from(constraints.held.nodes, (node, slot) => [node, slot]));
  const restraints: Restraint[] = [];
  for (const support of model.supports) {
    forEachNodeAt(model, space, support, (cell, local) => {
      const node = nodeOf(space, cell, local);
      const slot = slots.get(node);
      if (slot === undefined) return;
      slots.delete(node);
      restraints.push(heldNode(discretisation, slot, nodePosition(space, cell, local)));
    });
  }
  return restraints;
}

function heldNode({ constraints }: Discretisation, slot: number, position: number[]): Restraint {
  const { nodes, projectors, blockSize: size } = constraints.held;
  const directions = unitVectors(size).map((axis, row) =>
    axis.map((one, column) => one - projectors[(slot * size + row) * size + column]),
  );
  return { node: nodes[slot], position, directions };
}

function springs({ model, space }: Discretisation): Restraint[] {
  const names = [...COORDINATES.slice(0, model.dimension), ...NORMAL];
  const restraints: Restraint[] = [];
  for (const { spring, patches, condition } of model.faces) {
    if (!spring) continue;
    const stiffness = spring.stiffness.map((row) => row.map((entry) => evaluator(entry, names)));
    forEachNodeAt(model, space, { place: { patches }, source: condition.source }, (side, local) => {
      const position = nodePosition(space, side, local);
      const normal = stiffness.length > 1 ? normalAtNode(space, side as Side, local) : [];
      const rows = stiffness.map((row) => row.map((entry) => entry([...position, ...normal])));
      const size = lengthOf(rows.flat());
      if (!(size > 0 && size < Infinity)) return;
      const directions = rows.map((row) => row.map((entry) => entry / size));
      restraints.push({ node: nodeOf(space, side, local), position, directions });
    });
  }
  return restraints;
}

/** An absorption holds the level of a scalar field in every part where it is positive. */
function sinks({ model, space, integrator }: Discretisation): Restraint[] {
  if (model.unknowns.length > 1) return [];
  const level = new Map([[model.unknowns[0], constant(1)]]);
  const restraints: Restraint[] = [];
  for (const { regions, law } of model.regions) {
    const [absorption] = substituteVariables(law.stiffness.value, level);
    if (isZero(absorption)) continue;
    integrator.integratePerCell({ regions }, absorption, 0, ({ block, cells }, absorbed) => {
      const isMet = new Uint8Array(space.nodeCount);
      const { element } = space.blocks[block];
      cells.forEach((cell, at) => {
        if (!(absorbed[at] > 0)) return;
        const nodes = element.shape.corners.map((_, local) =>
          nodeOf(space, { block, cell }, local),
        );
        // A cell that touches an earlier one is in the same part and adds nothing.
        const isNew = nodes.every((node) => !isMet[node]);
        for (const node of nodes) isMet[node] = 1;
        if (!isNew) return;
        const position = nodePosition(space, { block, cell }, 0);
        restraints.push({ node: nodes[0], position, directions: [[1]] });
      });
    });
  }
  return restraints;
}

function periodicFaces({ model, space }: Discretisation): Restraint[] {
  const { dimension, coordinates } = space.mesh;
  const positionOf = (vertex: number): number[] => [
    ...coordinates.subarray(vertex * dimension, (vertex + 1) * dimension),
  ];
  return model.ties
    .flatMap((tie) => periodicVertices(space, tie))
    .map(([vertex, image]) => ({
      node: space.vertexNodes[vertex],
      position: positionOf(vertex),
      image: positionOf(image),
      directions: unitVectors(model.unknowns.length),
    }));
}
