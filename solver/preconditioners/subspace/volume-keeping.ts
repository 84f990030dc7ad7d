// A basis of the displacements that keep the volume of every coarse triangle (Karer, Kraus and
// Zikatanov 2013, section 4). The flux through an edge E is |E| (v_a / 4 + v_E / 2 + v_b / 4) · n.
import type { Arena } from '../../kernels/arena';
import type { BlockMatrix } from '../../linalg/block-matrix';
import { buildRows, scalarShape } from '../../linalg/row-builder';
import { DisjointSets } from '../../mesh/disjoint-sets';
import { vertexCount } from '../../mesh/mesh';
import { heldFlags } from '../held-directions';
import type { LinearSystem } from '../preconditioner';

/**
 * A row for each component of each node, and a column for each function. They span all such
 * displacements in a body without holes whose supports hold both components.
 */
export function volumeKeepingBasis(
  { mesh, held, matrix, vertexNodes }: LinearSystem,
  coarseVertices: number,
  arena: Arena,
): BlockMatrix {
  const isHeld = heldFlags({ matrix, held });
  const isFree = (vertex: number): boolean => !isHeld[vertexNodes[vertex]];
  const endsOf = (middle: number): number[] => {
    const first = mesh.parents.start[middle];
    return [mesh.parents.vertices[first], mesh.parents.vertices[first + 1]];
  };

  // The stream function is constant along each clamped piece of the boundary, and 0 on the first.
  const pieces = new DisjointSets(coarseVertices);
  const vertices = [...new Array<number>(vertexCount(mesh)).keys()];
  const clampedEdges = vertices
    .slice(coarseVertices)
    .filter((middle) => !isFree(middle))
    .map(endsOf);
  for (const [a, b] of clampedEdges) pieces.join(a, b);
  const grounded = pieces.find(clampedEdges[0]?.[0] ?? 0);

  let count = 0;
  // Two vertex functions for a free coarse vertex, and a tangential one for a free middle.
  const ownColumns = vertices.map((vertex) => {
    const first = isFree(vertex) ? count : -1;
    if (isFree(vertex)) count += vertex < coarseVertices ? 2 : 1;
    return first;
  });
  const curlColumns = vertices
    .slice(0, coarseVertices)
    .map((vertex) => (pieces.find(vertex) === vertex && vertex !== grounded ? count++ : -1));

  const vertexAt = new Int32Array(matrix.nodes);
  vertexNodes.forEach((node, vertex) => (vertexAt[node] = vertex));
  return buildRows(scalarShape(2 * matrix.nodes, count), arena, (row, builder) => {
    const [vertex, axis] = [vertexAt[row >> 1], row & 1];
    if (!isFree(vertex)) return;
    if (vertex < coarseVertices) return builder.add(ownColumns[vertex] + axis, 1);

    const ends = endsOf(vertex);
    const step = [0, 1].map(
      (along) => mesh.coordinates[2 * ends[1] + along] - mesh.coordinates[2 * ends[0] + along],
    );
    const length = Math.hypot(...step);
    const normal = [step[1] / length, -step[0] / length];
    builder.add(ownColumns[vertex], step[axis] / length);
    ends.forEach((end, position) => {
      if (isFree(end))
        normal.forEach((part, along) =>
          builder.add(ownColumns[end] + along, -0.5 * part * normal[axis]),
        );
      const curl = curlColumns[pieces.find(end)];
      if (curl >= 0) builder.add(curl, ((2 * position - 1) * normal[axis]) / length);
    });
  });
}
