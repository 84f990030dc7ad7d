// Which subdomains have each node, and the order in which the nodes are swept (Jung 1995, 3.1).
import { sortedBy } from '../../../linalg/block-list';
import { forEachBlock, indicesFrom } from '../../../linalg/submatrix';
import type { LinearSystem } from '../../preconditioner';
import type { Nesting } from './nesting';
import { forEachCell, partition } from './partition';

/** The classes of nodes, in the order of a forward sweep. A plane body has no coupling faces. */
export const [CROSS_POINTS, EDGES, FACES, INTERIOR] = [0, 1, 2, 3];

/** The same on every level. */
export interface Ownership {
  subdomains: number;
  subdomainOfCell: Int32Array;
  /** Ascending. */
  ownersOf(node: number): number[];
  classOf(node: number): number;
  /** A piece is a coupling edge or face, the inside of a subdomain, or all cross-points. */
  pieceOf: Int32Array;
  /** All nodes by class, then by piece, then from the oldest on. */
  order: Int32Array;
}

export function ownershipOf(system: LinearSystem, nesting: Nesting, subdomains: number): Ownership {
  const subdomainOfCell = partition(system, nesting, subdomains);
  const sets = new OwnerSets(subdomains);
  const setOf =
    subdomains > 1
      ? ownerSetsOf(system, nesting, subdomainOfCell, sets)
      : new Int32Array(system.matrix.nodes);
  const classes = classesOf(sets.members, setOf, nesting, system.mesh.dimension);

  const ranks = new Int32Array(classes.length);
  const owners = (set: number): number => sets.members[set].length;
  [...classes.keys()]
    .sort((a, b) => classes[a] - classes[b] || owners(b) - owners(a) || a - b)
    .forEach((set, rank) => (ranks[set] = classes[set] === CROSS_POINTS ? 0 : rank + 1));
  const pieceOf = setOf.map((set) => ranks[set]);
  const ages = nesting.depths.map((depth) => nesting.last - depth);
  return {
    subdomains,
    subdomainOfCell,
    ownersOf: (node) => sets.members[setOf[node]],
    classOf: (node) => classes[setOf[node]],
    pieceOf,
    order: sortedBy(pieceOf, sortedBy(ages, indicesFrom(0, setOf.length))),
  };
}

/** Sets of subdomains, by number. Set s holds just subdomain s. */
class OwnerSets {
  readonly members: number[][];
  private readonly numbers = new Map<string, number>();

  constructor(subdomains: number) {
    this.members = [];
    for (let subdomain = 0; subdomain < subdomains; subdomain++) this.numberOf([subdomain]);
  }

  /** -1 stands for no set yet. */
  union(a: number, b: number): number {
    if (a === b || a < 0) return b;
    const members = new Set([...this.members[a], ...this.members[b]]);
    return this.numberOf([...members].sort((p, q) => p - q));
  }

  intersection(a: number, b: number): number {
    if (a === b || a < 0) return b;
    return this.numberOf(this.members[a].filter((member) => this.members[b].includes(member)));
  }

  meet(a: number, b: number): boolean {
    return a === b || this.members[a].some((member) => this.members[b].includes(member));
  }

  private numberOf(members: number[]): number {
    const key = members.join();
    if (!this.numbers.has(key)) this.numbers.set(key, this.members.push(members) - 1);
    return this.numbers.get(key) ?? 0;
  }
}

function ownerSetsOf(
  system: LinearSystem,
  nesting: Nesting,
  subdomainOfCell: Int32Array,
  sets: OwnerSets,
): Int32Array {
  const { matrix, mesh, vertexNodes } = system;
  const setOf = new Int32Array(matrix.nodes).fill(-1);
  const add = (node: number, set: number): void =>
    void (setOf[node] = sets.union(setOf[node], set));
  forEachCell(mesh, (cell, corners) => {
    for (const vertex of corners) add(vertexNodes[vertex], subdomainOfCell[cell]);
  });

  if (system.order > 1) {
    const { start, vertices } = system.vertexInterpolation();
    for (let node = 0; node < matrix.nodes; node++) {
      if (setOf[node] >= 0) continue;
      for (let k = start[node]; k < start[node + 1]; k++) {
        setOf[node] = sets.intersection(setOf[node], setOf[vertexNodes[vertices[k]]]);
      }
    }
  }
  // Each block of the matrix needs a subdomain to hold it, also one that ties nodes of two cells.
  forEachBlock(matrix, (row, column) => {
    if (!sets.meet(setOf[row], setOf[column])) add(column, setOf[row]);
  });
  // Whoever has a node has its parents, so that interpolation needs no exchange.
  for (const node of sortedBy(nesting.depths, indicesFrom(0, matrix.nodes))) {
    if (nesting.depths[node] === nesting.last) break;
    nesting.forEachParent(node, (parent) => add(parent, setOf[node]));
  }
  return setOf;
}

function classesOf(
  members: number[][],
  setOf: Int32Array,
  { depths, last }: Nesting,
  dimension: number,
): number[] {
  const nodes = members.map(() => 0);
  const oldNodes = members.map(() => 0);
  setOf.forEach((set, node) => {
    nodes[set]++;
    if (depths[node] === last) oldNodes[set]++;
  });
  return members.map(({ length: owners }, set) => {
    if (owners === 1) return INTERIOR;
    if (owners === 2) return [CROSS_POINTS, EDGES, FACES][dimension - 1];
    const isPoint = dimension < 3 || (nodes[set] === 1 && oldNodes[set] === 1);
    return isPoint ? CROSS_POINTS : EDGES;
  });
}
