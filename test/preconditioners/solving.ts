import { ConjugateGradients } from '../../solver/krylov/conjugate-gradients';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { noParents, vertexCount } from '../../solver/mesh/mesh';
import { arena } from '../linalg/arena';
import { seededRandom } from '../linalg/dense';
import { grid } from '../linalg/gallery';
import { choices } from '../methods/on-mesh';

/** Iterates to a relative residual of 1e-8, or gives up after 100 steps. */
export function iterate(method, system, options = {}) {
  const preconditioner = method.build(system, choices(options), arena);
  const solution = arena.reals(system.load.length);
  const iteration = new ConjugateGradients(
    matrixOperator(system.matrix),
    preconditioner,
    system.load,
    solution,
    arena,
  );
  const goal = 1e-8 * iteration.residualNorm;
  while (iteration.residualNorm > goal && iteration.iterations < 100) iteration.step();
  const kinds = preconditioner.levels.map(({ description }) => description.split(',')[0]);
  return { solution, iterations: iteration.iterations, levels: preconditioner.levels, kinds };
}

/** A grid without a history, whose inner vertices are moved at random. */
export function shakenGrid(counts) {
  const mesh = grid(counts);
  const random = seededRandom();
  const coordinates = mesh.coordinates.map((value, index) =>
    value === 0 || value === 1 ? value : value + (0.4 * random()) / counts[index % counts.length],
  );
  return { ...mesh, coordinates, parents: noParents(vertexCount(mesh)) };
}
