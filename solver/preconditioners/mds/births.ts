// The vertices in the order of their birth, in levels, and the hats that each level changes.
import { IntList } from '../../mesh/growth';
import type { VertexParents } from '../../mesh/mesh';
import { generationsOf } from '../generations';
import type { LinearSystem } from '../preconditioner';

export type LevelKind = 'generations' | 'refinements';

/** A vertex is named by its place in that order. Periodic images count as one. */
export interface Births {
  /** For each vertex its row in the matrix of order 1, and the other way round. */
  rows: Int32Array;
  places: Int32Array;
  /** Level m adds the vertices from `levelStart[m]` up to `levelStart[m + 1]`. */
  levelStart: Int32Array;
  parentStart: Int32Array;
  parents: Int32Array;
  /** Likewise the vertices whose hats are new on level m: those it adds, and their parents. */
  hatStart: Int32Array;
  hats: Int32Array;
}

/** `origins` has the system's node for each row of order 1. */
export function birthsOf(
  { mesh, matrix, vertexNodes }: LinearSystem,
  origins: Int32Array,
  levelKind: LevelKind,
): Births {
  const rowOfNode = new Int32Array(matrix.nodes);
  origins.forEach((node, row) => (rowOfNode[node] = row));
  const rowOf = vertexNodes.map((node) => rowOfNode[node]);
  const vertexOf = new Int32Array(origins.length);
  for (let vertex = rowOf.length - 1; vertex >= 0; vertex--) vertexOf[rowOf[vertex]] = vertex;

  const levels = vertexLevels(mesh.parents, levelKind);
  const levelStart = new Int32Array(levels.reduce((a, b) => Math.max(a, b)) + 2);
  for (const vertex of vertexOf) levelStart[levels[vertex] + 1]++;
  for (let level = 1; level < levelStart.length; level++)
    levelStart[level] += levelStart[level - 1];

  // Within a level the vertices keep their order, in which parents come first.
  const next = levelStart.slice();
  const [rows, places] = [new Int32Array(origins.length), new Int32Array(origins.length)];
  rowOf.forEach((row, vertex) => {
    if (vertexOf[row] !== vertex) return;
    places[row] = next[levels[vertex]]++;
    rows[places[row]] = row;
  });

  const { start, vertices } = mesh.parents;
  const parentStart = new Int32Array(rows.length + 1);
  const parents = new IntList();
  rows.forEach((row, place) => {
    const vertex = vertexOf[row];
    for (let at = start[vertex]; at < start[vertex + 1]; at++) {
      parents.push(places[rowOf[vertices[at]]]);
    }
    parentStart[place + 1] = parents.length;
  });
  const tree = { rows, places, levelStart, parentStart, parents: parents.toArray() };
  return { ...tree, ...changedHats(tree) };
}

/** A grid was made in one go, so its levels are generations in any case. */
function vertexLevels(history: VertexParents, kind: LevelKind): Int32Array {
  const refinements = kind === 'refinements' ? (history.countsBefore ?? []) : [];
  const levels = generationsOf(history);
  const last = levels.subarray(0, refinements[0]).reduce((a, b) => Math.max(a, b));
  refinements.forEach((first, step) => levels.fill(last + step + 1, first, refinements[step + 1]));
  return levels;
}

/** Level 0 gets none, since it has a solver of its own. */
function changedHats({
  levelStart,
  parentStart,
  parents,
}: Omit<Births, 'hatStart' | 'hats'>): Pick<Births, 'hatStart' | 'hats'> {
  const hatStart = new Int32Array(levelStart.length);
  const hats = new IntList();
  const lastLevel = new Int32Array(parentStart.length);
  for (let level = 1; level + 1 < levelStart.length; level++) {
    const serve = (vertex: number): void => {
      if (lastLevel[vertex] !== level) hats.push(vertex);
      lastLevel[vertex] = level;
    };
    for (let vertex = levelStart[level]; vertex < levelStart[level + 1]; vertex++) {
      serve(vertex);
      for (let at = parentStart[vertex]; at < parentStart[vertex + 1]; at++) serve(parents[at]);
    }
    hatStart[level + 1] = hats.length;
  }
  return { hatStart, hats: hats.toArray() };
}
