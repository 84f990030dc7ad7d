// The nodes of a stacked mesh, sorted into lines along the stack, and the history of these lines.
import { parentsOf, vertexCount, type Mesh } from '../../mesh/mesh';
import { stackingOf, type Stacking } from '../../mesh/stacking';
import type { LinearSystem, NodeInterpolation } from '../preconditioner';

/** On the cross-section, a line is a point: a weighted mean of its parents, which are older. */
export interface Line {
  level: number;
  parents: { line: number; weight: number }[];
}

export interface NodeLines {
  /** Those through vertices come first, in the order of their birth. */
  lines: Line[];
  lineOf: Int32Array;
  /** Nodes at the same height of the stack have the same number. */
  layerOf: Int32Array;
  /** Grows along each line. */
  heights: Float64Array;
}

export function nodeLinesOf(system: LinearSystem): NodeLines {
  const { mesh, order, vertexNodes, matrix } = system;
  const stacking = stackingOf(mesh, vertexNodes);
  if (!stacking) throw new Error('The cells are not stacked.');
  const lines = vertexLines(mesh, stacking);
  const level = lines.reduce((last, line) => Math.max(last, line.level), 0) + 1;
  const nodes = system.vertexInterpolation();
  const lineKinds = new Blends(nodes, stacking.lines, order);
  const layerKinds = new Blends(nodes, stacking.layers, order);
  const upwards = directionOf(mesh);

  const [lineOf, layerOf] = [new Int32Array(matrix.nodes), new Int32Array(matrix.nodes)];
  const heights = new Float64Array(matrix.nodes);
  for (let node = 0; node < matrix.nodes; node++) {
    lineOf[node] = lineKinds.numberOf(node);
    layerOf[node] = layerKinds.numberOf(node);
    lines[lineOf[node]] ??= { level, parents: lineKinds.partsOf(node) };
    for (let k = nodes.start[node]; k < nodes.start[node + 1]; k++) {
      for (let axis = 0; axis < 3; axis++) {
        const coordinate = mesh.coordinates[3 * nodes.vertices[k] + axis];
        heights[node] += nodes.weights[k] * upwards[axis] * coordinate;
      }
    }
  }
  return { lines, lineOf, layerOf, heights };
}

/** Whether refinement has made any of the lines. */
export function hasYoungerLines(mesh: Mesh, stacking: Stacking): boolean {
  return vertexLines(mesh, stacking).some(({ level }) => level > 0);
}

/** A line is on the level of the refinement that made it, and above its parents. */
function vertexLines(mesh: Mesh, { lines: lineOf, lineCount }: Stacking): Line[] {
  const lines = Array.from({ length: lineCount }, (): Line => ({ level: -1, parents: [] }));
  const births = new Int32Array(lineCount);
  const { countsBefore = [] } = mesh.parents;
  for (let vertex = 0; vertex < vertexCount(mesh); vertex++) {
    const own = lineOf[vertex];
    if (lines[own].parents.length > 0) continue;
    const parents = [...new Set(parentsOf(mesh, vertex).map((parent) => lineOf[parent]))];
    if (parents.length === 0 || parents.includes(own)) continue;
    lines[own].parents = parents.map((line) => ({ line, weight: 1 / parents.length }));
    births[own] = countsBefore.filter((count) => count <= vertex).length;
  }
  const levelOf = (line: number): number => {
    const own = lines[line];
    if (own.level < 0) {
      own.level = Math.max(births[line], ...own.parents.map((one) => levelOf(one.line) + 1));
    }
    return own.level;
  };
  lines.forEach((_, line) => levelOf(line));
  return lines;
}

function directionOf({ coordinates, blocks: [{ shape, vertices }] }: Mesh): number[] {
  const [bottom, top] = [vertices[0], vertices[shape.corners.length / 2]];
  return [0, 1, 2].map((axis) => coordinates[3 * top + axis] - coordinates[3 * bottom + axis]);
}

/** Numbers the ways in which nodes lie between groups of vertices. A group keeps its number. */
class Blends {
  private readonly numbers = new Map<string, number>();
  private readonly groupCount: number;

  constructor(
    private readonly nodes: NodeInterpolation,
    private readonly groups: Int32Array,
    private readonly order: number,
  ) {
    this.groupCount = groups.reduce((last, group) => Math.max(last, group)) + 1;
  }

  partsOf(node: number): Line['parents'] {
    const { start, vertices, weights } = this.nodes;
    const parts: Line['parents'] = [];
    for (let k = start[node]; k < start[node + 1]; k++) {
      const line = this.groups[vertices[k]];
      const known = parts.find((part) => part.line === line);
      if (known) known.weight += weights[k];
      else parts.push({ line, weight: weights[k] });
    }
    return parts.sort((a, b) => a.line - b.line);
  }

  numberOf(node: number): number {
    const parts = this.partsOf(node);
    if (parts.length === 1) return parts[0].line;
    const key = parts.flatMap(({ line, weight }) => [line, Math.round(weight * this.order ** 2)]);
    const name = key.join();
    const number = this.numbers.get(name) ?? this.groupCount + this.numbers.size;
    this.numbers.set(name, number);
    return number;
  }
}
