// The coarse end of the hierarchy that `refine` and `cells` give a first mesh.
import type { Model } from '../../discretisation/model';
import { nodeCoordinates } from '../../elements/node-places';
import { type Field, type Space } from '../../elements/space';
import { sizeOf, boxOfCoordinates } from '../../geometry/box';
import type { Body } from '../../meshing/body';
import { refinementsOf } from '../../meshing/uniform';
import { constant } from '../../problem/algebra';
import type { RunOptions } from '../../problem/events';
import { ProblemError } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { numbersOf } from '../../problem/settings';
import { firstMesh } from '../checks/first-mesh';
import { planOf } from '../plan';

/** A grid is not halved to fewer cells than this along an axis. */
const FEWEST_CELLS = 8;
/** Positions are compared on a lattice of this many steps across the body. */
const LATTICE = 2 ** 25;

/** The coarsest that follows the selectors as well as the first mesh does. */
export function coarsestBody(
  { problem, body, supports }: Model,
  options: RunOptions,
): { body: Body; refinements: number } | undefined {
  // A coarser mesh may lack the vertex of a point support.
  const mayHalve = supports.every(({ place }) => !('point' in place));
  const counts = problem.mesh?.settings.cells && numbersOf(problem.mesh.settings.cells);
  const halves = (times: number): boolean =>
    counts?.every((count) => count % 2 ** times === 0 && count >= FEWEST_CELLS * 2 ** times) ??
    false;
  let most = refinementsOf(problem);
  while (mayHalve && halves(most + 1 - refinementsOf(problem))) most++;

  for (let refinements = most; refinements > 0; refinements--) {
    const coarse = meshIfPossible(coarsened(problem, refinements), options);
    if (coarse && coarse.findings.length <= body.findings.length)
      return { body: coarse, refinements };
  }
  return undefined;
}

function coarsened(problem: Problem, times: number): Problem {
  const { settings, source } = problem.mesh ?? { settings: {}, source: 0 };
  const halvings = Math.max(0, times - refinementsOf(problem));
  const refine = { source, components: [constant(refinementsOf(problem) + halvings - times)] };
  const cells = settings.cells && {
    source,
    components: numbersOf(settings.cells).map((count) => constant(count / 2 ** halvings)),
  };
  return { ...problem, mesh: { source, settings: { ...settings, refine, cells } } };
}

function meshIfPossible(problem: Problem, options: RunOptions): Body | undefined {
  try {
    return firstMesh(problem, planOf(problem), options);
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}

/** Copies a field to a space that has the same nodes, perhaps in another order. False if it has not. */
export function onSameNodes(
  { space, values }: Field,
  target: Space,
  result: Float64Array,
): boolean {
  const { low, high } = boxOfCoordinates(target.mesh.coordinates, 2);
  const spacing = sizeOf({ low, high }) / LATTICE;
  const keysOf = (points: Float64Array): Float64Array =>
    new Float64Array(points.length / 2).map((_, node) => {
      // The odd shift keeps round coordinates away from where the rounding turns.
      const [x, y] = [0, 1].map((axis) => (points[2 * node + axis] - low[axis]) / spacing);
      return Math.floor(x + Math.SQRT1_2) * 2 * LATTICE + Math.floor(y + Math.SQRT1_2);
    });
  const [given, wanted] = [space, target].map((one) => keysOf(nodeCoordinates(one)));
  if (given.length !== wanted.length) return false;
  // This also tells apart the two sides of a slit.
  if (given.every((key, node) => key === wanted[node])) {
    result.set(values);
    return true;
  }
  const nodeAt = new Map(Array.from(given, (key, node) => [key, node]));
  if (!wanted.every((key) => nodeAt.has(key))) return false;
  wanted.forEach((key, node) => (result[node] = values[nodeAt.get(key) ?? 0]));
  return true;
}
