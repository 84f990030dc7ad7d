import type { VertexParents } from '../mesh/mesh';

/** For each vertex 0 if it has no parents, and else 1 more than for its youngest parent. */
export function generationsOf({ start, vertices }: VertexParents): Int32Array {
  const generations = new Int32Array(start.length - 1).fill(-1);
  const generationOf = (vertex: number): number => {
    if (generations[vertex] >= 0) return generations[vertex];
    let generation = 0;
    for (let at = start[vertex]; at < start[vertex + 1]; at++) {
      generation = Math.max(generation, generationOf(vertices[at]) + 1);
    }
    return (generations[vertex] = generation);
  };
  for (let vertex = 0; vertex < generations.length; vertex++) generationOf(vertex);
  return generations;
}
