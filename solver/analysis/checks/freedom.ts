// Finds the parts of the body that their supports leave free to move without effort.
import type { Discretisation } from '../../discretisation/discretisation';
import { placeIn, type Model } from '../../discretisation/model';
import { nearNullSpace } from '../../linalg/dense/rotations';
import { DisjointSets } from '../../mesh/disjoint-sets';
import { between, distance, dotProduct, meanOf, moved } from '../../elements/small-matrices';
import type { Space } from '../../elements/space';
import type { FreeMotion } from '../../physics/physics';
import type { Finding } from '../../problem/findings';
import { restraintsOf, type Restraint } from './restraints';
import { exactPoint, freeFlatSide } from './suggestions';

/** A motion is free if the supports resist it by less than this share of what they resist most. */
const FREE = 1e-11;
const MOST_FINDINGS = 5;
const HOLDS_ALL = ['fixed', 'no_slip'];

interface Part {
  low: number[];
  high: number[];
  /** Its first vertex. */
  corner: number[];
  restraints: Restraint[];
}

export function freeParts(discretisation: Discretisation): Finding[] {
  const { model, space } = discretisation;
  const { parts, partAt } = partsOf(space);
  for (const restraint of restraintsOf(discretisation)) {
    partAt(restraint.node).restraints.push(restraint);
  }
  return parts
    .map((part) => ({ part, motions: freeMotions(model, part) }))
    .filter(({ motions }) => motions.length > 0)
    .slice(0, MOST_FINDINGS)
    .map(({ part, motions }) => unconstrained(model, part, motions, parts.length > 1));
}

function partsOf(space: Space): { parts: Part[]; partAt: (node: number) => Part } {
  const sets = connectedNodes(space);
  const { dimension, coordinates } = space.mesh;
  const parts = new Map<number, Part>();
  const partOf = (root: number, vertex: number): Part => {
    const corner = [...coordinates.subarray(vertex * dimension, (vertex + 1) * dimension)];
    const part = parts.get(root) ?? { low: [...corner], high: [...corner], corner, restraints: [] };
    parts.set(root, part);
    return part;
  };

  let root = sets.find(space.vertexNodes[0]);
  let part = partOf(root, 0);
  for (let vertex = 1; vertex < space.vertexNodes.length; vertex++) {
    const own = sets.find(space.vertexNodes[vertex]);
    if (own !== root) [root, part] = [own, partOf(own, vertex)];
    for (let axis = 0; axis < dimension; axis++) {
      const value = coordinates[vertex * dimension + axis];
      if (value < part.low[axis]) part.low[axis] = value;
      if (value > part.high[axis]) part.high[axis] = value;
    }
  }
  return { parts: [...parts.values()], partAt: (node) => parts.get(sets.find(node)) as Part };
}

function connectedNodes({ nodeCount, blocks }: Space): DisjointSets {
  const sets = new DisjointSets(nodeCount);
  for (const { element, cellNodes } of blocks) sets.joinRuns(cellNodes, element.nodes.length);
  return sets;
}

/** The null space of the Gram matrix of the restraints, applied to the physics' null space. */
function freeMotions(model: Model, part: Part): FreeMotion[] {
  const { restraints } = part;
  // Levers count against the spread of the supports: the end of a long beam clamps it well.
  const positions = restraints.length > 0 ? restraints.map((at) => at.position) : [part.corner];
  const centre = meanOf(positions);
  const spread = positions.reduce((most, at) => Math.max(most, distance(centre, at)), 0);
  const scale = spread > 1e-9 * model.size ? spread : distance(part.low, part.high);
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
  const subject = isOneOfMany
    ? `The part between ${placeIn(model, part.low)} and ${placeIn(model, part.high)}`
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
