// The lines between the subdomains of a plane body, from one cross-point to the next.
import { addTo } from '../../../problem/lists';
import type { Hierarchy } from '../levels/hierarchy';
import { forEachCell } from '../levels/partition';
import { traceLines } from '../smoothers/lines';

/** In nodes of the system, all of them at vertices. */
export interface InterfaceLine {
  nodes: number[];
  /** For each node the share of the line's length that lies before it. */
  positions: number[];
  /** The cross-points before the first node and after the last. */
  ends: number[];
}

export function interfaceLines(hierarchy: Hierarchy): InterfaceLine[] {
  const { system, layout } = hierarchy;
  const neighbours = interfaceNeighbours(hierarchy);
  const held = new Set(system.held.nodes);
  const isOnLine = (node: number): boolean =>
    neighbours.get(node)?.length === 2 &&
    layout.ownership.ownersOf(node).length === 2 &&
    !held.has(node);
  const onLines = Int32Array.from(neighbours.keys()).filter(isOnLine).sort();
  const links = new Int32Array(2 * system.matrix.nodes).fill(-1);
  for (const node of onLines) links.set(neighbours.get(node)?.filter(isOnLine) ?? [], 2 * node);

  const points = system.nodeCoordinates();
  const { start, rows } = traceLines(links, onLines);
  return Array.from(start.subarray(1), (end, line) => {
    const nodes = [...rows.subarray(start[line], end)];
    const beyond = (node = 0): number[] =>
      neighbours.get(node)?.filter((other) => !isOnLine(other)) ?? [];
    const [first, last] = [beyond(nodes[0]).at(0), beyond(nodes.at(-1)).at(-1)];
    // A closed loop is cut at one of its nodes.
    const path =
      first === undefined || last === undefined ? [...nodes, nodes[0]] : [first, ...nodes, last];
    return lineAlong(path, points);
  });
}

/** For each node on an edge between two subdomains, the other ends of such edges. */
function interfaceNeighbours({ system, layout }: Hierarchy): Map<number, number[]> {
  const { mesh, vertexNodes, matrix } = system;
  const { ownership } = layout;
  const neighbours = new Map<number, number[]>();
  const firstSeenIn = new Map<number, number>();

  forEachCell(mesh, (cell, corners) => {
    for (let corner = 0; corner < corners.length; corner++) {
      const a = vertexNodes[corners[corner]];
      const b = vertexNodes[corners[(corner + 1) % corners.length]];
      if (ownership.ownersOf(a).length < 2 || ownership.ownersOf(b).length < 2) continue;
      const edge = Math.min(a, b) * matrix.nodes + Math.max(a, b);
      const subdomain = ownership.subdomainOfCell[cell];
      const other = firstSeenIn.get(edge) ?? subdomain;
      firstSeenIn.set(edge, other);
      if (other === subdomain) continue;
      addTo(neighbours, a, b);
      addTo(neighbours, b, a);
    }
  });
  return neighbours;
}

function lineAlong(path: number[], points: Float64Array): InterfaceLine {
  let length = 0;
  const reached = path.slice(1).map((node, before) => {
    const [x, y] = [0, 1].map((axis) => points[2 * node + axis] - points[2 * path[before] + axis]);
    return (length += Math.hypot(x, y));
  });
  return {
    nodes: path.slice(1, -1),
    positions: reached.slice(0, -1).map((distance) => distance / length || 0),
    ends: [path[0], path[path.length - 1]],
  };
}
