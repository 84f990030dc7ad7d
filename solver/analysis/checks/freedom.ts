// Finds the parts of the body that their supports leave free to move without effort.
import type { Discretisation } from '../../discretisation/discretisation';
import { placeIn, type Model } from '../../discretisation/model';
import { type Box, boxOfCoordinates } from '../../geometry/box';
import { nearNullSpace } from '../../linalg/dense/rotations';
import { between, distance, dotProduct, meanOf, moved } from '../../elements/small-matrices';
import type { Space } from '../../elements/space';
import { separateParts } from '../../mesh/parts';
import { gatherRows } from '../../mesh/rows';
import type { FreeMotion } from '../../physics/physics';
import type { Finding } from '../../problem/findings';
import { restraintsOf, someHeldNodes, type Restraint } from './restraints';
import { exactPoint, freeFlatSide } from './suggestions';

/** A motion is free if the supports resist it by less than this share of what they resist most. */
const FREE = 1e-11;
const MOST_FINDINGS = 5;
const HOLDS_ALL = ['fixed', 'no_slip'];

interface Part {
  /** The vertex that it begins with. */
  corner: number[];
  restraints: Restraint[];
  box(): Box;
}

export function freeParts(discretisation: Discretisation): Finding[] {
  const { model, space } = discretisation;
  const roots = separateParts(
    space.nodeCount,
    space.blocks.map(({ element, cellNodes }) => ({
      members: cellNodes,
      size: element.nodes.length,
    })),
  );
  const parts = partsOf(space, roots);
  const freeUnder = (restraints: Restraint[]): { part: Part; motions: FreeMotion[] }[] => {
    for (const part of parts.values()) part.restraints = [];
    for (const one of restraints) parts.get(roots?.[one.node] ?? 0)?.restraints.push(one);
    return [...parts.values()]
      .map((part) => ({ part, motions: freeMotions(model, part) }))
      .filter(({ motions }) => motions.length > 0);
  };
  // What a few of the held nodes keep in place, all of them do.
  if (freeUnder(someHeldNodes(discretisation)).length === 0) return [];
  return freeUnder(restraintsOf(discretisation))
    .slice(0, MOST_FINDINGS)
    .map(({ part, motions }) => unconstrained(model, part, motions, parts.size > 1));
}

/** By their least nodes. `roots` has that of each node, unless the body is in one piece. */
function partsOf({ mesh, vertexNodes }: Space, roots?: Int32Array): Map<number, Part> {
  const { dimension, coordinates } = mesh;
  if (!roots) {
    const corner = [...coordinates.subarray(0, dimension)];
    const box = (): Box => boxOfCoordinates(coordinates, dimension);
    return new Map([[0, { corner, restraints: [], box }]]);
  }
  const members = new Map<number, number[]>();
  vertexNodes.forEach((node, vertex) => {
    const own = members.get(roots[node]);
    if (own) own.push(vertex);
    else members.set(roots[node], [vertex]);
  });
  const partOf = (vertices: number[]): Part => ({
    corner: [...gatherRows(coordinates, dimension, [vertices[0]])],
    restraints: [],
    box: () => boxOfCoordinates(gatherRows(coordinates, dimension, vertices), dimension),
  });
  return new Map([...members].map(([root, vertices]) => [root, partOf(vertices)]));
}

function diameterOf({ low, high }: Box): number {
  return distance(low, high);
}

/** The null space of the Gram matrix of the restraints, applied to the physics' null space. */
function freeMotions(model: Model, part: Part): FreeMotion[] {
  const { restraints } = part;
  // Levers count against the spread of the supports: the end of a long beam clamps it well.
  const positions = restraints.length > 0 ? restraints.map((at) => at.position) : [part.corner];
  const centre = meanOf(positions);
  const spread = positions.reduce((most, at) => Math.max(most, distance(centre, at)), 0);
  const scale = spread > 1e-9 * model.size ? spread : diameterOf(part.box());
  const modesAt = (position: number[]): number[][] =>
    model.physics.nullSpace(between(centre, position).map((step) => step / scale));

  const count = modesAt(centre).length;
  const gram = Array.from({ length: count }, () => new Array<number>(count).fill(0));
  for (const { position, image, directions } of restraints) {
    const modes = modesAt(position);
    const moves = image ? modesAt(image).map((mode, at) => between(modes[at], mode)) : modes;
    for (const direction of directions) {
      const resisted = moves.map((move) => dotProduct(move, direction));
      gram.forEach((row, i) => resisted.forEach((value, j) => (row[j] += resisted[i] * value)));
    }
  }

  const basis = nearNullSpace(gram, FREE);
  const place = (point: number[]): string => placeIn(model, moved(centre, scale, point));
  return basis.length > 0 ? model.physics.describeFreedom(basis, place) : [];
}

function unconstrained(
  model: Model,
  part: Part,
  motions: FreeMotion[],
  isOneOfMany: boolean,
): Finding {
  const { low, high } = part.box();
  const subject = isOneOfMany
    ? `The part between ${placeIn(model, low)} and ${placeIn(model, high)}`
    : 'The body';
  const list = new Intl.ListFormat('en').format(motions.map(({ description }) => description));
  const mends = motions.map(({ mend }) => mend);
  const mend = HOLDS_ALL.find((whole) => mends.includes(whole)) ?? mends.join('; ');
  const message =
    `${subject} is free to ${list}, so the problem has no unique solution. ` +
    `Hold it somewhere, for example with ${mend}.`;
  const statement = supportStatement(model, part, mend, isOneOfMany);
  return {
    severity: 'error',
    code: 'unconstrained',
    message,
    source: model.problem.domain.source,
    remedies: statement ? [{ kind: 'add', title: `Add ${statement}`, statement }] : [],
  };
}

/** A support on a flat side of the part that has no condition yet, if there is such a side. */
function supportStatement(model: Model, part: Part, mend: string, isOneOfMany: boolean): string {
  const side = isOneOfMany ? undefined : freeFlatSide(model);
  if (side) return `on ${side} { ${mend} }`;
  return HOLDS_ALL.includes(mend) ? '' : `at ${exactPoint(model, part.corner)} { ${mend} }`;
}
