// Dual-weighted residuals (Becker and Rannacher 2001). With z the solution of a(v, z) = J'(u) v,
// any approximation w of u has J(u) - J(w) = l(z) - a(w, z), up to terms of second order.
import { raiseOrder } from '../../discretisation/raise-order';
import { cellsAtNodes, type Space } from '../../elements/space';
import { withArena, type Arena } from '../../kernels/arena';
import { projectOnFree } from '../../linalg/held-nodes';
import { combine, dot, sumOfEntries } from '../../linalg/vectors';
import { cellCount } from '../../mesh/mesh';
import type { Functional } from '../../results/functionals';
import type { SolvedMesh } from '../step/step';
import type { Bar } from './bar';
import { doubtOfLoad } from './load-quadrature';
import type { Improvement } from './polish';

export interface DualProblem {
  load: Functional;
  /** For a reaction: what weights the residual at each held node. The dual is minus that there. */
  weights?: Map<number, number[]>;
}

export interface DualWeighting {
  /** The residual of the improved solution, weighted by the dual solution. */
  correction: number;
  /** The same, weighted by the dual's own error: what the correction leaves out. */
  remainder: number;
  /** For each cell, the product of the primal and the dual error in the energy norm. */
  products: Float64Array;
  /** What finer quadrature of the load would change. */
  ofLoad: Bar;
}

export function weighByDual(
  solved: SolvedMesh,
  dual: DualProblem,
  { improved, residual }: Improvement,
): DualWeighting {
  return withArena((arena) => {
    const { enriched, stiffness, jacobi, tangent } = solved.surplus;
    const energies = tangent?.sources ?? solved.surplus.energies;
    const solution = arena.reals(enriched.size);
    const onMesh = solveDual(solved, dual, arena);
    raiseOrder(solved.discretisation, onMesh, enriched.space, solution);

    const dualResidual = arena.reals(enriched.size);
    dual.load(enriched, improved, dualResidual);
    enriched.continuity?.fold(dualResidual);
    projectOnFree(enriched.constraints.held, dualResidual);
    solved.surplus.project?.(dualResidual);
    const dualError = arena.reals(enriched.size);
    stiffness.apply(solution, dualError);
    combine(-1, dualError, 1, dualResidual);
    jacobi.apply(dualResidual, dualError);

    const dualEnergies = sharesOfCells(enriched.space, dualResidual, dualError);
    return {
      correction: dot(residual, solution),
      remainder: dot(residual, dualError),
      products: dualEnergies.map((energy, cell) => Math.sqrt(energy * energies[cell])),
      ofLoad: weighLoad(solved, onMesh),
    };
  });
}

function weighLoad({ discretisation }: SolvedMesh, dual: Float64Array): Bar {
  const doubt = doubtOfLoad(discretisation);
  if (!doubt) return { error: 0 };
  const contributions = sharesOfCells(discretisation.space, doubt, dual.map(Math.abs));
  return { error: sumOfEntries(contributions), contributions };
}

/** On the mesh's own matrix and preconditioner, and only as accurately as the mesh deserves. */
function solveDual(solved: SolvedMesh, { load, weights }: DualProblem, arena: Arena): Float64Array {
  const { discretisation, equations, linear, values, estimate } = solved;
  const rightHandSide = arena.reals(discretisation.size);
  const lifting = arena.reals(discretisation.size);
  const adjoint = solved.surplus.tangent && solved.adjoint;
  if (weights) {
    weights.forEach((weight, node) =>
      lifting.set(weight, node * discretisation.model.unknowns.length),
    );
    if (adjoint) adjoint.whole.apply(lifting, rightHandSide);
    else discretisation.applyStiffness(lifting, rightHandSide);
  }
  load(discretisation, values, rightHandSide);
  discretisation.continuity?.fold(rightHandSide);
  projectOnFree(discretisation.constraints.held, rightHandSide);

  const solution = arena.reals(discretisation.size);
  const share = Math.min(Math.max(estimate, 1e-6), 0.01);
  // Most of a reaction's solve only undoes the steep lifting, so the dual is far smaller than it.
  const tolerance = weights ? Math.max(share ** 2, 1e-8) : share;
  if (adjoint) adjoint.solve(rightHandSide, solution);
  else equations.solveRoughly(linear, rightHandSide, solution, tolerance);
  combine(-1, lifting, 1, solution);
  discretisation.continuity?.fillIn(solution);
  return solution;
}

/** Shares out r · z node by node, evenly among the cells around each node. */
export function sharesOfCells(space: Space, r: Float64Array, z: Float64Array): Float64Array {
  const components = r.length / space.nodeCount;
  const cellsAt = cellsAtNodes(space);
  const perCell = new Float64Array(space.nodeCount);
  for (let node = 0; node < perCell.length; node++) {
    let energy = 0;
    for (let at = node * components; at < (node + 1) * components; at++) energy += r[at] * z[at];
    perCell[node] = Math.abs(energy) / cellsAt[node];
  }

  const shares = new Float64Array(cellCount(space.mesh));
  let cell = 0;
  for (const { element, cellNodes } of space.blocks) {
    const size = element.nodes.length;
    for (let first = 0; first < cellNodes.length; first += size, cell++) {
      for (let local = 0; local < size; local++) shares[cell] += perCell[cellNodes[first + local]];
    }
  }
  return shares;
}
