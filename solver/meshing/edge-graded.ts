// Prisms whose cross-section is graded towards edges along the axis, with a size like r^exponent,
// while their layers stay as they are (Apel and Schöberl 2000).
import type { Frame } from '../geometry/frame';
import { angleBetween, between, distance, minus, type Vector } from '../geometry/vector';
import { cellCount, NO_PATCH, vertexCount, type Mesh } from '../mesh/mesh';
import {
  bisectAcross,
  bottomEdges,
  withLongestEdgesFirst,
} from '../mesh/refinement/prism-bisection';
import { ProblemError } from '../problem/findings';
import { numberOf, numbersOf, type Setting, type SettingValue } from '../problem/settings';

const DEFAULTS = { levels: 3, exponent: 0.5, threshold: 0.3 };
/** A curved wall turns by less than this excess at each vertex. */
const RE_ENTRANT = 1.2 * Math.PI;

export const EDGE_GRADED_OPTIONS: Setting[] = [
  {
    name: 'levels',
    type: { kind: 'integer', range: { atLeast: 1, atMost: 40 } },
    help: 'How many times the cross-section is refined.',
    default: String(DEFAULTS.levels),
  },
  {
    name: 'layers',
    type: { kind: 'integer', range: { atLeast: 1 } },
    help: 'The number of layers between two heights at which a shape or selector ends.',
    default: 'those of the first size, doubled for every second level',
  },
  {
    name: 'exponent',
    type: { kind: 'scalar', unit: '1', range: { atLeast: 0, below: 1 }, varies: false },
    help: 'Cells at a distance r from an edge have a size like r to this power. 0 is uniform.',
    default: String(DEFAULTS.exponent),
  },
  {
    name: 'threshold',
    type: { kind: 'scalar', unit: '1', range: { above: 0, atMost: 1 }, varies: false },
    help: 'A level refines the cells whose size over that power is at least this share of the largest.',
    default: String(DEFAULTS.threshold),
  },
  {
    name: 'towards',
    type: { kind: 'vector', unit: 'm', varies: false },
    help: 'A point on the one line along the axis to grade towards.',
    default: 'all re-entrant edges along the axis',
  },
];

/** The number of layers of a slab, from the number that the first mesh's size asks for. */
export function layerRuleOf({ options = {} }: SettingValue): (count: number) => number {
  const levels = numberOf(options.levels) ?? DEFAULTS.levels;
  return (count) => numberOf(options.layers) ?? count * 2 ** Math.ceil(levels / 2);
}

export interface Stack {
  frame: Frame;
  isOuter: (patch: number) => boolean;
  admit(cells: number): void;
}

export function gradedTowardsEdges(first: Mesh, generator: SettingValue, stack: Stack): Mesh {
  const { options = {}, source } = generator;
  const setting = (name: keyof typeof DEFAULTS): number =>
    numberOf(options[name]) ?? DEFAULTS[name];
  const edges = options.towards
    ? [stack.frame.flatten(numbersOf(options.towards))]
    : reEntrantEdges(first, stack);
  if (edges.length === 0) {
    const message =
      'This body has no re-entrant edge along its axis. Name a point of the line to grade ' +
      'towards: edge_graded { towards = (x, y, z) }.';
    throw new ProblemError('unsuitable-mesh', message, source);
  }

  let mesh = withLongestEdgesFirst(first);
  for (let level = 0; level < setting('levels'); level++) {
    const excesses = excessesOf(mesh, stack.frame, edges, setting('exponent'));
    const least = setting('threshold') * excesses.reduce((most, one) => Math.max(most, one));
    const isMarked = Uint8Array.from(excesses, (excess) => Number(excess >= least));
    stack.admit(cellCount(mesh) + 3 * isMarked.reduce((count, mark) => count + mark, 0));
    mesh = bisectAcross(mesh, isMarked).mesh;
  }
  return mesh;
}

function bottomOf(
  { coordinates, blocks: [{ vertices }] }: Mesh,
  frame: Frame,
  cell: number,
): Vector[] {
  return [0, 1, 2].map((corner) => {
    const first = 3 * vertices[6 * cell + corner];
    return [coordinates[first + frame.across[0]], coordinates[first + frame.across[1]]];
  });
}

/** h / r^exponent, with the longest edge h of each bottom and the distance r of its centre. */
function excessesOf(mesh: Mesh, frame: Frame, edges: Vector[], exponent: number): Float64Array {
  return new Float64Array(cellCount(mesh)).map((_, cell) => {
    const [a, b, c] = bottomOf(mesh, frame, cell);
    const centre = between(a, between(b, c, 0.5), 2 / 3);
    const size = Math.max(...bottomEdges(mesh, cell));
    // A line that is no edge of the mesh may run through the centre.
    const away = Math.max(size / 8, Math.min(...edges.map((edge) => distance(edge, centre))));
    return size / away ** exponent;
  });
}

/** The edges on the boundary around which the prisms of a layer fill more than half a turn. */
function reEntrantEdges(mesh: Mesh, { frame, isOuter }: Stack): Vector[] {
  const [{ vertices, patches }] = mesh.blocks;
  const angles = new Float64Array(vertexCount(mesh));
  const onWalls = new Map<number, Vector>();
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    bottomOf(mesh, frame, cell).forEach((point, corner, all) => {
      const vertex = vertices[6 * cell + corner];
      const [next, last] = [1, 2].map((step) => minus(all[(corner + step) % 3], point));
      angles[vertex] += angleBetween(next, last);
      const wall = patches.get(5 * cell + 2 + corner);
      if (wall !== NO_PATCH && isOuter(wall)) onWalls.set(vertex, point);
    });
  }
  const found = [...onWalls].filter(([vertex]) => angles[vertex] > RE_ENTRANT);
  return [...new Map(found.map(([, point]) => [point.join(), point])).values()];
}
