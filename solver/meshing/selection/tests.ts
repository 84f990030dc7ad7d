// What each kind of selector means for a cell, a face, and an edge or vertex.
import { curvedSurfacesOf, hasSlit, isOnSlit, signedDistance } from '../../geometry/shapes';
import type { Selector } from '../../problem/selectors';
import type { Point, Shape } from '../../problem/shapes';
import { Comparison } from './comparisons';
import { meanOf } from './mesh-places';
import type { CellFacts, Face, Joint, Members, Scene } from './places';

/**
 * An inner face is taken only if something `names` it, and then from the inside. One that merely
 * `holds` is taken on the boundary.
 */
export type Verdict = 'fails' | 'holds' | 'names' | 'namesOtherSide';

export interface Test {
  cell(point: ArrayLike<number>, facts: CellFacts): boolean;
  face(face: Face): Verdict;
  joint(joint: Joint): Verdict;
  /** False if the place alone tells that no joint at this point is taken. */
  mayReach(point: Point): boolean;
}

export function atomsOf(selector: Selector): Selector[] {
  if (selector.kind === 'not') return atomsOf(selector.operand);
  if (selector.kind !== 'and' && selector.kind !== 'or') return [selector];
  return [...atomsOf(selector.left), ...atomsOf(selector.right)];
}

export function takes(verdict: Verdict, isOuter: boolean): boolean {
  return verdict === 'names' || (isOuter && verdict !== 'fails');
}

export function isOuterJoint({ faces }: Joint): boolean {
  return faces.some((face) => !face.beyond);
}

export function testOf(selector: Selector, scene: Scene): Test {
  switch (selector.kind) {
    case 'boundary':
    case 'domain':
      return {
        cell: () => selector.kind === 'domain',
        face: (face) => verdictOf(!face.beyond),
        joint: (joint) => verdictOf(isOuterJoint(joint)),
        mayReach: () => true,
      };
    case 'comparison':
      return comparisonTest(new Comparison(selector, scene));
    case 'shape':
      return shapeTest(selector.shape, scene.tolerance);
    case 'material':
      return cellSetTest(({ material }) => material === selector.index);
    case 'group':
      return scene.membersOf
        ? groupTest(scene.membersOf(selector.group))
        : cellSetTest(() => false);
    case 'not':
      return negation(testOf(selector.operand, scene));
    case 'and':
      return conjunction(testOf(selector.left, scene), testOf(selector.right, scene));
    case 'or':
      return disjunction(testOf(selector.left, scene), testOf(selector.right, scene));
  }
}

function verdictOf(holds: boolean): Verdict {
  return holds ? 'holds' : 'fails';
}

function outlineVerdict(isInside: boolean, isBeyondInside: boolean): Verdict {
  if (isInside === isBeyondInside) return 'fails';
  return isInside ? 'names' : 'namesOtherSide';
}

function comparisonTest(comparison: Comparison): Test {
  return {
    cell: (point) => comparison.holdsIn(point),
    face: (face) => verdictOf(comparison.holdsOn(face)),
    joint: ({ centre, samples, faces }) =>
      verdictOf(
        comparison.readsNormal
          ? faces.some(({ normal }) => comparison.holdsAt(centre, samples, normal))
          : comparison.holdsAt(centre, samples),
      ),
    mayReach: (point) => comparison.mayHoldAt(point),
  };
}

function shapeTest(shape: Shape, tolerance: number): Test {
  const isSlit = hasSlit(shape);
  const gapAt = (point: Point): number => Math.abs(signedDistance(shape, point));
  const isOnOutline = (point: Point): boolean =>
    gapAt(point) <= 3 * tolerance || (isSlit && isOnSlit(shape, [point], point, tolerance));

  const surfaces = curvedSurfacesOf(shape);

  /** Whether a flat face, whose centre misses the outline, stands for a curved part of it. */
  const isChord = ({ samples, centroids }: Face): boolean =>
    samples.every(isOnOutline) &&
    surfaces.some((surface) =>
      samples.every((point) => Math.abs(surface(point)) <= 3 * tolerance),
    ) &&
    (centroids?.filter((point) => signedDistance(shape, point) < 0).length ?? 1) === 1;

  /** Whether the outline passes through the centre of a face at a slant. */
  const isCrossed = ({ centre, samples }: Face): boolean => {
    const sides = samples
      .filter((point) => !isOnOutline(point))
      .map((point) => signedDistance(shape, meanOf([centre, point])) < 0);
    return sides.includes(true) && sides.includes(false);
  };

  const face = (place: Face): Verdict => {
    const { centre, samples, normal } = place;
    const beside = (depth: number): Point => centre.map((value, i) => value + depth * normal[i]);
    if (isSlit && isOnSlit(shape, samples, beside(-4 * tolerance), 3 * tolerance)) return 'names';
    const gap = gapAt(centre);
    const isNear = gap <= 3 * tolerance;
    if (!isNear && !isChord(place)) return 'fails';
    const depth = 4 * tolerance + 2 * gap;
    const here = signedDistance(shape, beside(-depth));
    const beyond = signedDistance(shape, beside(depth));
    // A face that crosses the outline does not leave it as quickly along its normal.
    const isAlong = isNear
      ? Math.min(Math.abs(here), Math.abs(beyond)) > depth / 8
      : Math.abs(here - beyond) > 1.2 * depth;
    return isAlong && !(isNear && isCrossed(place))
      ? outlineVerdict(here < 0, beyond < 0)
      : 'fails';
  };
  return {
    cell: (point) => signedDistance(shape, point) < 0,
    face,
    joint: ({ centre, samples, faces }) => {
      const isOnFace = samples.every(isOnOutline) && faces.some((side) => face(side) !== 'fails');
      return isOnFace || [centre, ...samples].every(isOnOutline) ? 'names' : 'fails';
    },
    mayReach: isOnOutline,
  };
}

/** Its outline is where its cells end, be it at other cells or at the boundary. */
function cellSetTest(has: (cell: CellFacts) => boolean): Test {
  return {
    cell: (_, facts) => has(facts),
    face: ({ cell, beyond }) => outlineVerdict(has(cell), beyond !== undefined && has(beyond)),
    joint: (joint) =>
      joint.cells.some(has) && (isOuterJoint(joint) || !joint.cells.every(has)) ? 'names' : 'fails',
    mayReach: () => true,
  };
}

function groupTest(members: Members): Test {
  const cells = cellSetTest(({ tag }) => members.regions.has(tag));
  const hasNodes = (vertices?: number[]): boolean =>
    vertices?.every((vertex) => members.hasVertex(vertex)) ?? false;
  return {
    ...cells,
    face: (face) => {
      if (members.patches.has(face.tag)) return 'names';
      return !face.beyond && hasNodes(face.vertices) ? 'holds' : cells.face(face);
    },
    joint: (joint) => {
      const [a, b] = joint.vertices;
      const isMember =
        joint.faces.some(({ tag }) => members.patches.has(tag)) ||
        members.hasEdge(a, b ?? a) ||
        (hasNodes(joint.vertices) && (b === undefined || isOuterJoint(joint)));
      return isMember ? 'names' : cells.joint(joint);
    },
  };
}

function negation(test: Test): Test {
  return {
    cell: (point, facts) => !test.cell(point, facts),
    face: (face) => verdictOf(test.face(face) === 'fails'),
    joint: (joint) => verdictOf(test.joint(joint) === 'fails'),
    mayReach: () => true,
  };
}

function conjunction(left: Test, right: Test): Test {
  const both = (first: Verdict, later: () => Verdict): Verdict => {
    if (first === 'fails') return first;
    const second = later();
    return second === 'fails' || first === 'holds' ? second : first;
  };
  return {
    cell: (point, facts) => left.cell(point, facts) && right.cell(point, facts),
    face: (face) => both(left.face(face), () => right.face(face)),
    joint: (joint) => both(left.joint(joint), () => right.joint(joint)),
    mayReach: (point) => left.mayReach(point) && right.mayReach(point),
  };
}

const STRONGEST_FIRST: Verdict[] = ['names', 'namesOtherSide', 'holds'];

function disjunction(left: Test, right: Test): Test {
  const either = (...verdicts: Verdict[]): Verdict =>
    STRONGEST_FIRST.find((verdict) => verdicts.includes(verdict)) ?? 'fails';
  return {
    cell: (point, facts) => left.cell(point, facts) || right.cell(point, facts),
    face: (face) => either(left.face(face), right.face(face)),
    joint: (joint) => either(left.joint(joint), right.joint(joint)),
    mayReach: (point) => left.mayReach(point) || right.mayReach(point),
  };
}
