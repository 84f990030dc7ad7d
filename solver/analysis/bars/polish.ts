// The search for the surplus ends when its energy is known, which the worst cells decide. A gradient
// at one point needs more, so the next order is solved to the end in the cells around that point.
import { Discretisation } from '../../discretisation/discretisation';
import { cellAddress, cellNumber, type CellAddress } from '../../elements/sides';
import { cellsAtNodes, nodeOf, type Space } from '../../elements/space';
import { freeOperators, type Surplus } from '../../estimators/surplus';
import type { Arena } from '../../kernels/arena';
import { ConjugateGradients } from '../../krylov/conjugate-gradients';
import { heldFrom, projectOnFree, type HeldNodes } from '../../linalg/held-nodes';
import { cellCount, forEachCorner, vertexCount, type Mesh } from '../../mesh/mesh';
import { cutOut } from '../corners/cut-out';

/** A solution of the next order, and what it leaves of the equations. */
export type Improvement = Pick<Surplus, 'improved' | 'residual'>;

const REDUCTION = 0.03;
const MOST_STEPS = 60;

/** Saddle points and hanging nodes are left as they are. A tangent's surplus is solved in full. */
export function canPolish({ enriched, tangent }: Surplus): boolean {
  return !tangent && !enriched.pressure && !enriched.continuity;
}

/** Marks the cells that share a vertex with one of the sites. */
export function cellsAround(mesh: Mesh, sites: CellAddress[]): Uint8Array {
  const isNear = new Uint8Array(vertexCount(mesh));
  for (const { block, cell } of sites) {
    const { shape, vertices } = mesh.blocks[block];
    const count = shape.corners.length;
    for (const vertex of vertices.subarray(cell * count, (cell + 1) * count)) isNear[vertex] = 1;
  }
  const isTaken = new Uint8Array(cellCount(mesh));
  forEachCorner(mesh, (vertex, cell) => (isTaken[cell] |= isNear[vertex]));
  return isTaken;
}

/** Copies of the surplus' vectors, with no residual left within the marked cells. */
export function polished(surplus: Surplus, isTaken: Uint8Array, arena: Arena): Improvement {
  const { model, space, constraints } = surplus.enriched;
  const { mesh, parentCells } = cutOut(
    space.mesh,
    (cell) => isTaken[cellNumber(space.mesh, cell)] === 1,
  );
  const unheld = { ...model, body: { ...model.body, mesh }, supports: [], ties: [] };
  const patch = new Discretisation(unheld, mesh, space.order, arena);
  const outerNodes = nodesInWhole(patch.space, space, parentCells);
  const size = model.unknowns.length;
  const forEachUnknown = (visit: (inner: number, outer: number) => void): void =>
    outerNodes.forEach((outer, inner) => {
      for (let at = 0; at < size; at++) visit(inner * size + at, outer * size + at);
    });

  const held = heldInPatch(patch.space, space, outerNodes, constraints.held, arena);
  const [load, change, response] = [0, 1, 2].map(() => arena.reals(patch.size));
  forEachUnknown((inner, outer) => (load[inner] = surplus.residual[outer]));
  projectOnFree(held, load);
  const { stiffness, jacobi } = freeOperators(patch, held, arena);
  const iteration = new ConjugateGradients(stiffness, jacobi, { residual: load }, change, arena);
  const target = REDUCTION * iteration.preconditionedNorm;
  while (iteration.iterations < MOST_STEPS && iteration.preconditionedNorm > target) {
    iteration.step();
  }

  const improved = arena.copyOfReals(surplus.improved);
  const residual = arena.copyOfReals(surplus.residual);
  patch.applyStiffness(change, response);
  forEachUnknown((inner, outer) => {
    improved[outer] += change[inner];
    residual[outer] -= response[inner];
  });
  projectOnFree(constraints.held, residual);
  return { improved, residual };
}

function nodesInWhole(patch: Space, whole: Space, parentCells: Int32Array): Int32Array {
  const outerNodes = new Int32Array(patch.nodeCount);
  parentCells.forEach((parent, number) => {
    const [inner, outer] = [cellAddress(patch.mesh, number), cellAddress(whole.mesh, parent)];
    patch.blocks[inner.block].element.nodes.forEach((_, local) => {
      outerNodes[nodeOf(patch, inner, local)] = nodeOf(whole, outer, local);
    });
  });
  return outerNodes;
}

/** The supports of the whole, and in full every node that also belongs to a cell outside. */
function heldInPatch(
  patch: Space,
  whole: Space,
  outerNodes: Int32Array,
  held: HeldNodes,
  arena: Arena,
): HeldNodes {
  const [within, overall] = [patch, whole].map(cellsAtNodes);
  const slotOf = new Map(Array.from(held.nodes, (node, slot) => [node, slot]));
  const slots = new Map<number, number>();
  outerNodes.forEach((outer, inner) => {
    const slot = slotOf.get(outer);
    if (within[inner] < overall[outer]) slots.set(inner, -1);
    else if (slot !== undefined) slots.set(inner, slot);
  });
  return heldFrom(held, slots, arena);
}
