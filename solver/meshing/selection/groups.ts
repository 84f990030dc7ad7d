import { EdgeTable, refinedEdges } from '../../mesh/edges';
import { type Mesh, vertexCount } from '../../mesh/mesh';
import type { Members, MeshGroup } from './places';

/** Carries groups over to a refined mesh. Each is looked up once. */
export function membersIn(
  mesh: Mesh,
  groups: (name: string | number) => MeshGroup | undefined,
): (name: string | number) => Members {
  const known = new Map<string | number, Members>();
  return (name) => {
    const members = known.get(name) ?? membersOf(mesh, groups(name) ?? {});
    known.set(name, members);
    return members;
  };
}

function membersOf(
  mesh: Mesh,
  { regions, patches, edges = [], vertices = [] }: MeshGroup,
): Members {
  const table = new EdgeTable(0);
  for (const [a, b] of edges.length > 0 ? refinedEdges(mesh, edges) : []) {
    // A vertex of an edge is entered as the edge from it to itself.
    for (const [from, to] of [
      [a, b],
      [a, a],
      [b, b],
    ])
      table.add(from, to);
  }
  const isMember = vertices.length > 0 ? refinedNodeSet(mesh, vertices) : [];
  return {
    regions: new Set(regions),
    patches: new Set(patches),
    isNodeSet: vertices.length > 0,
    hasEdge: (a, b) => table.find(a, b) >= 0,
    hasVertex: (vertex) => isMember[vertex] === 1,
  };
}

/** A new vertex belongs to the set if all its parents do. */
function refinedNodeSet(mesh: Mesh, vertices: number[]): Uint8Array {
  const { start, vertices: parents } = mesh.parents;
  const isMember = new Uint8Array(vertexCount(mesh));
  for (const vertex of vertices) isMember[vertex] = 1;
  for (let vertex = 0; vertex < isMember.length; vertex++) {
    const own = parents.subarray(start[vertex], start[vertex + 1]);
    if (own.length > 0) isMember[vertex] = Number(own.every((parent) => isMember[parent]));
  }
  return isMember;
}
