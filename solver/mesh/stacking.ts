// In a stack of prisms or hexahedra, each vertex lies on one line along the stack and in one layer.
import { isSimplex } from './cell-shapes';
import { DisjointSets } from './disjoint-sets';
import { vertexCount, type Mesh } from './mesh';

export interface Stacking {
  /** For each vertex, counted in the order of their first vertices. */
  lines: Int32Array;
  layers: Int32Array;
  lineCount: number;
}

/** Nothing if the cells are not stacked. Vertices with the same `identities` count as one. */
export function stackingOf(mesh: Mesh, identities?: Int32Array): Stacking | undefined {
  if (mesh.dimension !== 3 || mesh.hanging) return undefined;
  if (mesh.blocks.some(({ shape }) => isSimplex(shape))) return undefined;
  const count = vertexCount(mesh);
  const [lines, layers] = [new DisjointSets(count), new DisjointSets(count)];
  forEachEdge(mesh, (a, b, isUpright) => (isUpright ? lines : layers).join(a, b));
  let isStacked = true;
  forEachEdge(mesh, (a, b, isUpright) => {
    isStacked &&= !isUpright || layers.find(a) !== layers.find(b);
  });
  if (!isStacked) return undefined;

  const firstWith: number[] = [];
  identities?.forEach((identity, vertex) => {
    const first = (firstWith[identity] ??= vertex);
    lines.join(first, vertex);
    layers.join(first, vertex);
  });
  const numbers = numbered(lines, count);
  const lineCount = numbers.reduce((last, line) => Math.max(last, line)) + 1;
  return { lines: numbers, layers: numbered(layers, count), lineCount };
}

function forEachEdge(mesh: Mesh, visit: (a: number, b: number, isUpright: boolean) => void): void {
  for (const { shape, vertices } of mesh.blocks) {
    for (const [a, b] of shape.edges) {
      const isUpright = shape.corners[a][2] !== shape.corners[b][2];
      for (let first = 0; first < vertices.length; first += shape.corners.length) {
        visit(vertices[first + a], vertices[first + b], isUpright);
      }
    }
  }
}

function numbered(sets: DisjointSets, count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let member = 0, next = 0; member < count; member++) {
    const root = sets.find(member);
    numbers[member] = root === member ? next++ : numbers[root];
  }
  return numbers;
}
