// A macroelement is a coarse triangle with its four children. Its matrices are summed from theirs,
// so they hold for varying coefficients and curved walls too.
import { withArena } from '../../../kernels/arena';
import { placesIn } from '../../../linalg/submatrix';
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

export function finestTriangles({ mesh }: LinearSystem, elements: ElementAccess): Triangles {
  const matrices = withArena((scratch) => elements.cellMatrices(scratch).slice());
  return { vertices: mesh.blocks[0].vertices, matrices };
}

/** Nothing unless the level came from cutting each triangle into four. */
export function macroelementsOf(
  system: LinearSystem,
  level: Level,
  fine: Triangles,
): { macroelements: Macroelement[]; coarse: Triangles } | undefined {
  const { vertexNodes, matrix } = system;
  const { depths } = level.layout.nesting;
  const isNew = (vertex: number): boolean => depths[vertexNodes[vertex]] === level.depth;
  const families = familiesOf(system, fine.vertices, isNew);
  if (!families) return undefined;

  const rows = placesIn(level.nodes, matrix.nodes);
  const size = matrix.blockSize;
  const stride = 9 * size ** 2;
  const coarse = {
    vertices: new Int32Array(3 * families.length),
    matrices: new Float64Array(stride * families.length),
  };
  const macroelements = families.map((family, index) => {
    const { corners, midpoints } = family;
    coarse.vertices.set(corners, 3 * index);
    return {
      corners: corners.map((vertex) => rows[vertexNodes[vertex]]),
      midpoints: midpoints.map((vertex) => rows[vertexNodes[vertex]]),
      matrix: sumChildren(family, fine, size, coarse.matrices.subarray(stride * index)),
    };
  });
  return { macroelements, coarse };
}

/** In vertices and triangles of the fine mesh. */
interface Family {
  corners: number[];
  midpoints: number[];
  children: number[];
}

function familiesOf(
  { mesh }: LinearSystem,
  vertices: Int32Array,
  isNew: (vertex: number) => boolean,
): Family[] | undefined {
  const { start, vertices: parents } = mesh.parents;
  const endsOf = (midpoint: number): number[] => [
    parents[start[midpoint]],
    parents[start[midpoint] + 1],
  ];
  const newOf = (cell: number): number[] =>
    [0, 1, 2].map((at) => vertices[3 * cell + at]).filter(isNew);
  const families: Family[] = [];
  /** Two for each midpoint. */
  const familiesAt = new Int32Array(2 * start.length).fill(-1);
  const outer: number[] = [];
  for (let cell = 0; cell < vertices.length / 3; cell++) {
    const midpoints = newOf(cell);
    if (midpoints.length < 3) {
      outer.push(cell);
      continue;
    }
    const ends = midpoints.map(endsOf);
    const corners = ends.map((own, i) => ends[(i + 1) % 3].find((end) => !own.includes(end)) ?? -1);
    for (const at of midpoints)
      familiesAt[2 * at + Number(familiesAt[2 * at] >= 0)] = families.length;
    families.push({ corners, midpoints, children: [cell] });
  }
  for (const cell of outer) {
    const [a = -1, b = -1] = newOf(cell);
    const family = [familiesAt[2 * a], familiesAt[2 * a + 1]].find(
      (index) => index >= 0 && families[index].midpoints.includes(b),
    );
    if (family === undefined) return undefined;
    families[family].children.push(cell);
  }
  return families.every(({ children }) => children.length === 4) ? families : undefined;
}

/** The coarse hat of corner j at midpoints 0 to 2 and corners 0 to 2. */
const HATS = tabulate(6, 3, (node, j) =>
  node < 3 ? Number(node !== j) / 2 : Number(node - 3 === j),
);

/** Returns the matrix among the midpoints, and adds that of the coarse hats to `coarse`. */
function sumChildren(family: Family, fine: Triangles, size: number, coarse: Float64Array): Dense {
  const nodes = [...family.midpoints, ...family.corners];
  const area = size ** 2;
  const matrix = tabulate(3 * size, 3 * size, () => 0);
  for (const child of family.children) {
    for (let pair = 0; pair < 9; pair++) {
      const a = nodes.indexOf(fine.vertices[3 * child + Math.floor(pair / 3)]);
      const b = nodes.indexOf(fine.vertices[3 * child + (pair % 3)]);
      for (let entry = 0; entry < area; entry++) {
        const value = fine.matrices[area * (9 * child + pair) + entry];
        if (a < 3 && b < 3)
          matrix[size * a + (entry % size)][size * b + Math.floor(entry / size)] += value;
        for (let i = 0; i < 3; i++) {
          for (let j = 0; j < 3; j++)
            coarse[area * (3 * i + j) + entry] += HATS[a][i] * value * HATS[b][j];
        }
      }
    }
  }
  return matrix;
}
