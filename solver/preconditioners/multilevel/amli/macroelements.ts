// A macroelement is a coarse triangle with its four children. Its matrices are summed from theirs,
// so they hold for varying coefficients and curved walls too.
import { withArena } from '../../../kernels/arena';
import { placesIn } from '../../../linalg/submatrix';
import { IntList } from '../../../mesh/growth';
import type { ElementAccess, LinearSystem } from '../../preconditioner';
import type { Level } from '../levels/level';
import { tabulate, type Dense } from './dense';

/** The triangles of one level, before any support. */
export interface Triangles {
  /** Three a triangle. */
  vertices: Int32Array;
  /** Nine blocks a triangle, row by row. */
  matrices: Float64Array;
}

export interface Macroelement {
  /** Rows of the level. Midpoint i lies opposite corner i. */
  corners: number[];
  midpoints: number[];
  /** Among the midpoints. */
  matrix: Dense;
}

/** Each is made when it is asked for, since to keep them all as objects would be slow. */
export interface Macroelements {
  length: number;
  at(index: number): Macroelement;
}

export function finestTriangles({ mesh }: LinearSystem, elements: ElementAccess): Triangles {
  const matrices = withArena((scratch) => elements.cellMatrices(scratch).slice());
  return { vertices: mesh.blocks[0].vertices, matrices };
}

/** Nothing unless the level came from cutting each triangle into four. */
export function macroelementsOf(
  system: LinearSystem,
  level: Level,
  fine: Triangles,
): { macroelements: Macroelements; coarse: Triangles } | undefined {
  const { vertexNodes, matrix } = system;
  const { depths } = level.layout.nesting;
  const isNew = (vertex: number): boolean => depths[vertexNodes[vertex]] === level.depth;
  const families = familiesOf(system, fine.vertices, isNew);
  if (!families) return undefined;

  const size = matrix.blockSize;
  const { amongMidpoints, amongCorners } = sumChildren(families, fine, size ** 2);
  const rows = placesIn(level.nodes, matrix.nodes);
  const at = (index: number): Macroelement => {
    const rowsOf = (vertices: Int32Array): number[] =>
      [0, 1, 2].map((i) => rows[vertexNodes[vertices[3 * index + i]]]);
    const entryAt = (i: number, j: number): number => {
      const block = 9 * index + 3 * Math.floor(i / size) + Math.floor(j / size);
      return amongMidpoints[size * (size * block + (j % size)) + (i % size)];
    };
    return {
      corners: rowsOf(families.corners),
      midpoints: rowsOf(families.midpoints),
      matrix: tabulate(3 * size, 3 * size, entryAt),
    };
  };
  return {
    macroelements: { length: families.corners.length / 3, at },
    coarse: { vertices: families.corners, matrices: amongCorners },
  };
}

interface Families {
  /** Three vertices of the fine mesh for each coarse triangle. */
  corners: Int32Array;
  midpoints: Int32Array;
  /** For each fine triangle the coarse one. */
  parents: Int32Array;
}

function familiesOf(
  { mesh }: LinearSystem,
  vertices: Int32Array,
  isNew: (vertex: number) => boolean,
): Families | undefined {
  const { start, vertices: ends } = mesh.parents;
  const commonEnd = (a: number, b: number): number => {
    const first = ends[start[a]];
    return first === ends[start[b]] || first === ends[start[b] + 1] ? first : ends[start[a] + 1];
  };
  const newOf = (cell: number): number[] =>
    [vertices[3 * cell], vertices[3 * cell + 1], vertices[3 * cell + 2]].filter(isNew);

  // The inner children come first. Each midpoint lies on at most two of them.
  const [corners, midpoints] = [new IntList(), new IntList()];
  const parents = new Int32Array(vertices.length / 3).fill(-1);
  const familiesAt = new Int32Array(2 * start.length).fill(-1);
  for (let cell = 0; cell < parents.length; cell++) {
    const own = newOf(cell);
    if (own.length < 3) continue;
    parents[cell] = midpoints.length / 3;
    own.forEach((midpoint, i) => {
      midpoints.push(midpoint);
      corners.push(commonEnd(own[(i + 1) % 3], own[(i + 2) % 3]));
      familiesAt[2 * midpoint + Number(familiesAt[2 * midpoint] >= 0)] = parents[cell];
    });
  }
  for (let cell = 0; cell < parents.length; cell++) {
    if (parents[cell] >= 0) continue;
    const [a, b] = newOf(cell);
    const isAtBoth = (family: number): boolean =>
      family >= 0 && (familiesAt[2 * b] === family || familiesAt[2 * b + 1] === family);
    parents[cell] = [familiesAt[2 * a], familiesAt[2 * a + 1]].find(isAtBoth) ?? -1;
  }
  if (parents.includes(-1) || 4 * midpoints.length !== vertices.length) return undefined;
  return { corners: corners.toArray(), midpoints: midpoints.toArray(), parents };
}

/** The coarse hat of corner j at midpoints 0 to 2 and corners 0 to 2. */
const HATS = tabulate(6, 3, (node, j) =>
  node < 3 ? Number(node !== j) / 2 : Number(node - 3 === j),
);

/** The matrices of the midpoints' fine hats and of the coarse hats, laid out as those of `Triangles`. */
function sumChildren(
  { corners, midpoints, parents }: Families,
  fine: Triangles,
  area: number,
): Record<'amongMidpoints' | 'amongCorners', Float64Array> {
  const amongMidpoints = new Float64Array(3 * area * corners.length);
  const amongCorners = new Float64Array(amongMidpoints.length);
  const add = (weight: number, source: number, target: Float64Array, block: number): void => {
    for (let entry = 0; entry < area && weight !== 0; entry++) {
      target[area * block + entry] += weight * fine.matrices[area * source + entry];
    }
  };
  parents.forEach((family, child) => {
    const nodes = [0, 1, 2].map((at) => {
      const vertex = fine.vertices[3 * child + at];
      const isThere = (node: number): boolean =>
        (node < 3 ? midpoints : corners)[3 * family + (node % 3)] === vertex;
      return HATS.findIndex((_, node) => isThere(node));
    });
    for (let pair = 0; pair < 9; pair++) {
      const [a, b] = [nodes[Math.floor(pair / 3)], nodes[pair % 3]];
      const source = 9 * child + pair;
      if (a < 3 && b < 3) add(1, source, amongMidpoints, 9 * family + 3 * a + b);
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++)
          add(HATS[a][i] * HATS[b][j], source, amongCorners, 9 * family + 3 * i + j);
      }
    }
  });
  return { amongMidpoints, amongCorners };
}
