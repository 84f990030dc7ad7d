// Which nodes of the system each level has, and how the others are interpolated.
import { IntList } from '../../../mesh/growth';
import type { LinearSystem } from '../../preconditioner';

/** Depth 0 is the system itself. A node belongs to the levels from there down to its own depth. */
export interface Nesting {
  depths: Int32Array;
  /** The depth of the coarsest level. */
  last: number;
  /** Calls `visit` for the nodes of the next level that a node is the weighted mean of. */
  forEachParent(node: number, visit: (parent: number, weight: number) => void): void;
}

/** Generations are removed until a level has at most this share of the nodes above it. */
const WANTED_SHARE = 0.4;
/** A level with more than this share is not worth its work. */
const LARGEST_SHARE = 0.75;
const NOT_YET = 2 ** 30;

/** Order 1, and then the meshes of the history, as long as they have `leastNodes`. */
export function nestingOf(system: LinearSystem, mostLevels: number, leastNodes = 1): Nesting {
  const family = new Family(system);
  const depths = new Int32Array(system.matrix.nodes).fill(NOT_YET);
  let last = 0;
  for (let left = depths.length; last + 1 < mostLevels; last++) {
    const isOrderStep = last === 0 && system.order > 1;
    const removed = isOrderStep ? family.innerNodes() : family.removeGenerations(left);
    const remaining = left - removed.length;
    const isTooLike = last > 0 && remaining > LARGEST_SHARE * left;
    if (removed.length === 0 || isTooLike || remaining < leastNodes) break;
    for (const node of removed) depths[node] = last;
    left = remaining;
  }
  for (let node = 0; node < depths.length; node++) depths[node] = Math.min(depths[node], last);

  const forEachParent: Nesting['forEachParent'] = (node, visit) =>
    family.forEachParent(node, (parent, weight) => {
      if (depths[parent] > depths[node]) visit(parent, weight);
      else forEachParent(parent, (ancestor, share) => visit(ancestor, weight * share));
    });
  return { depths, last, forEachParent };
}

/** The history of the mesh in terms of nodes, so that periodic images count as one. */
class Family {
  /** -1 for a node between vertices. */
  private readonly vertexOf: Int32Array;
  private readonly inner: ReturnType<LinearSystem['vertexInterpolation']> | undefined;
  /** Of each vertex's node, among the nodes that are left. */
  private readonly children: Int32Array;
  /** The nodes that have parents and no children left. */
  private childless: Int32Array;

  constructor(private readonly system: LinearSystem) {
    const { matrix, vertexNodes, order } = system;
    this.vertexOf = new Int32Array(matrix.nodes).fill(-1);
    for (let vertex = vertexNodes.length - 1; vertex >= 0; vertex--) {
      this.vertexOf[vertexNodes[vertex]] = vertex;
    }
    this.inner = order > 1 ? system.vertexInterpolation() : undefined;
    this.children = new Int32Array(matrix.nodes);
    const born = this.nodesWhere((node) => this.hasParents(node));
    for (const node of born) this.forEachParent(node, (parent) => this.children[parent]++);
    this.childless = born.filter((node) => this.children[node] === 0);
  }

  innerNodes(): Int32Array {
    return this.nodesWhere((node) => this.vertexOf[node] < 0);
  }

  forEachParent(node: number, visit: (parent: number, weight: number) => void): void {
    const { vertexNodes, mesh } = this.system;
    const vertex = this.vertexOf[node];
    if (vertex < 0 && this.inner) {
      const { start, vertices, weights } = this.inner;
      for (let k = start[node]; k < start[node + 1]; k++)
        visit(vertexNodes[vertices[k]], weights[k]);
      return;
    }
    const { start, vertices } = mesh.parents;
    const weight = 1 / (start[vertex + 1] - start[vertex]);
    for (let k = start[vertex]; k < start[vertex + 1]; k++) visit(vertexNodes[vertices[k]], weight);
  }

  /**
   * One uniform refinement, or else generations until few enough are left. It stops after two
   * halvings of a cell by bisection, since a smoother cannot bridge more.
   */
  removeGenerations(count: number): Int32Array {
    const removed = new IntList();
    const isParent = new Uint8Array(this.children.length);
    for (let generation = 0; generation < 2 * this.system.mesh.dimension; generation++) {
      const next = new IntList();
      let parents = 0;
      for (const node of this.childless) {
        removed.push(node);
        this.forEachParent(node, (parent) => {
          parents += 1 - isParent[parent];
          isParent[parent] = 1;
          if (--this.children[parent] === 0 && this.hasParents(parent)) next.push(parent);
        });
      }
      this.childless = next.toArray();
      const left = count - removed.length;
      const wasUniform = generation === 0 && parents === left;
      if (wasUniform || left <= WANTED_SHARE * count) break;
    }
    return removed.toArray();
  }

  private hasParents(node: number): boolean {
    const { start } = this.system.mesh.parents;
    const vertex = this.vertexOf[node];
    return vertex >= 0 && start[vertex + 1] > start[vertex];
  }

  private nodesWhere(isTaken: (node: number) => boolean): Int32Array {
    return this.vertexOf.map((_, node) => node).filter(isTaken);
  }
}
