// Solves a problem's text on meshes that a test refines by itself.
import { compile } from '../../server/language';
import { firstMesh } from '../../solver/analysis/checks/first-mesh';
import { planOf } from '../../solver/analysis/plan';
import { assembleSystem } from '../../solver/analysis/step/system';
import { Discretisation } from '../../solver/discretisation/discretisation';
import { buildModel } from '../../solver/discretisation/model';
import { prolong } from '../../solver/discretisation/prolong';
import { ConjugateGradients } from '../../solver/krylov/conjugate-gradients';
import { projectOnFree } from '../../solver/linalg/held-nodes';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { combine } from '../../solver/linalg/vectors';
import { bisect } from '../../solver/mesh/refinement/bisection';
import { cellCount } from '../../solver/mesh/mesh';
import { constant } from '../../solver/problem/algebra';
import { arena } from '../linalg/arena';

export function modelOf(text) {
  const { problem } = compile(text, { folder: import.meta.dirname });
  return buildModel(problem, firstMesh(problem, planOf(problem), {}));
}

export function choices(options) {
  const valueOf = (choice) =>
    typeof choice === 'number' ? { components: [constant(choice)] } : { choice };
  return Object.fromEntries(Object.entries(options).map(([name, one]) => [name, valueOf(one)]));
}

/** CG until the residual has fallen by `tolerance`, from zero or from the field in `start`. */
export function solveOn(model, mesh, { order = 1, method, options = {}, tolerance, start }) {
  const discretisation = new Discretisation(model, mesh, order, arena);
  const system = assembleSystem(discretisation, arena);
  const values = arena.reals(discretisation.size);
  if (start) {
    prolong(start.field, start.parentCells, discretisation.space, values);
    projectOnFree(system.held, values);
  }
  const preconditioner = method.build(system, choices(options), arena);
  const matrix = matrixOperator(system.matrix);
  const cg = new ConjugateGradients(matrix, preconditioner, system.rightHandSide, values, arena);
  const goal = tolerance * cg.residualNorm;
  while (cg.residualNorm > goal && cg.iterations < 1000) cg.step();
  combine(1, system.base, 1, values);
  discretisation.continuity?.fillIn(values);
  const { space, size } = discretisation;
  return { discretisation, space, size, values, cg, iterations: cg.iterations, preconditioner };
}

export function sweep(mesh) {
  return bisect(mesh, new Uint8Array(cellCount(mesh)).fill(1));
}

/** `times` for each cell that has the vertex. */
export function cellsAt(mesh, vertex, times = 1) {
  const [{ shape, vertices, regions }] = mesh.blocks;
  const corners = shape.corners.length;
  return Uint8Array.from(regions, (_, cell) =>
    vertices.subarray(cell * corners, (cell + 1) * corners).includes(vertex) ? times : 0,
  );
}

/** 1 for the given share of the cells, those with the largest indicators. */
export function worstCells(indicators, share) {
  const least = indicators.toSorted()[Math.floor((1 - share) * indicators.length)];
  return Uint8Array.from(indicators, (indicator) => Number(indicator >= least));
}

export function indicatorsOf(estimator, { discretisation, values }) {
  const work = estimator.indicators({ discretisation, values });
  for (let next = work.next(); ; next = work.next()) if (next.done) return next.value;
}
