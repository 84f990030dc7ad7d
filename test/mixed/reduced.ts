// The experiment of Karer, Kraus and Zikatanov 2013: a clamped square under a random load.
import { ReducedProblem } from '../../solver/analysis/low-order/reduced-p1';
import { ConjugateGradients } from '../../solver/krylov/conjugate-gradients';
import { projectOnFree } from '../../solver/linalg/held-nodes';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { SUBSPACE_CORRECTION } from '../../solver/preconditioners/subspace/subspace-correction';
import { arena } from '../linalg/arena';
import { choices, modelOf } from '../methods/on-mesh';

export function clampedSquare(cells, poisson, moveVertices = (mesh) => mesh) {
  const model = modelOf(`physics plane_strain
    domain rectangle((0, 0), (1, 1))
    material m { young = 1 + ${poisson}; poisson = ${poisson} }
    on boundary { fixed }
    mesh { cells = ${cells}; element = reduced_p1 }`);
  return new ReducedProblem(model, moveVertices(model.body.mesh), arena).assembled;
}

/** Standard normal entries on the free nodes, by Box and Muller's method. */
export function randomLoad(system, seed = 1) {
  let state = seed;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const load = arena.reals(system.rightHandSide.length);
  for (let at = 0; at < load.length; at++) {
    load[at] = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  }
  projectOnFree(system.held, load);
  return load;
}

export function countAndCondition(system, part = 'both') {
  const preconditioner = SUBSPACE_CORRECTION.build(system, choices({ part }), arena);
  const load = randomLoad(system);
  const cg = new ConjugateGradients(
    matrixOperator(system.matrix),
    preconditioner,
    load,
    arena.reals(load.length),
    arena,
  );
  const target = 1e-8 * cg.residualNorm;
  while (cg.residualNorm > target && cg.iterations < 200) cg.step();
  const { smallest, largest } = cg.spectrum();
  return { count: cg.iterations, condition: largest / smallest };
}
