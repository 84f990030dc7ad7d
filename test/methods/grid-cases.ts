// What the tests of the fictitious space and of locally modified grids share.
import { Matrix } from 'ml-matrix';
import { ConjugateGradients } from '../../solver/krylov/conjugate-gradients';
import { FICTITIOUS_SPACE } from '../../solver/preconditioners/fictitious/fictitious-space';
import { arena } from '../linalg/arena';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { choices } from './on-mesh';

export function iterationOn(system, options, method = FICTITIOUS_SPACE, start = undefined) {
  const preconditioner = method.build(system, choices(options), arena);
  const solution = arena.copyOfReals(start ?? new Float64Array(system.rightHandSide.length));
  const matrix = matrixOperator(system.matrix);
  const cg = new ConjugateGradients(matrix, preconditioner, system.rightHandSide, solution, arena);
  return { cg, solution, preconditioner };
}

/** The steps until √(r · B r) has fallen by this factor. */
export function stepsTo(factor, { cg }) {
  const goal = factor * cg.preconditionedNorm;
  while (cg.preconditionedNorm > goal && cg.iterations < 1000) cg.step();
  return cg.iterations;
}

/** The value at the place (u, v) of the hat at (i, j), on a grid cut along its rising diagonals. */
function hatAt([u, v], [i, j], step) {
  const [du, dv] = [(u - i) / step, (v - j) / step];
  return Math.max(0, 1 - Math.max(Math.abs(du), Math.abs(dv), Math.abs(du - dv)));
}

/**
 * The sum of m φ φᵀ over the hats of all levels. `places` has the grid node of each free node, and
 * `weightOf` gives m from a hat's centre, step and values.
 */
export function denseSum(depth, places, weightOf) {
  const sum = Matrix.zeros(places.length, places.length);
  for (let step = 1; step <= 2 ** depth; step *= 2) {
    for (let i = 0; i <= 2 ** depth; i += step) {
      for (let j = 0; j <= 2 ** depth; j += step) {
        const at = (place) => hatAt(place, [i, j], step);
        const values = places.map(at);
        const reached = [...values.keys()].filter((node) => values[node] > 0);
        const weight = reached.length > 0 ? weightOf({ centre: [i, j], step, values, at }) : 0;
        for (const a of reached) {
          for (const b of reached) sum.set(a, b, sum.get(a, b) + weight * values[a] * values[b]);
        }
      }
    }
  }
  return sum;
}

export function freeNodes({ matrix, held }) {
  return [...Array(matrix.nodes).keys()].filter((node) => !held.nodes.includes(node));
}

/** Table 1 of Globisch and Nepomnyaschikh. */
export const square = (cells) => `physics diffusion
domain rectangle((0, 0), (4, 4))
mesh { cells = ${cells} }
material m { conductivity = 1 }
on y == 0 or x == 0 { u = if x == 0 and y >= 0.999999 then 1 else 0 }`;

export const DISC = (radius = 0.5) => `disc((0.5, 0.5), ${radius})`;
export const KEYHOLE = `rectangle((0.1, 0.1), (0.9, 0.9)) - ${DISC(0.2)} - rectangle((0.5, 0.4), (1, 0.6))`;
export const IN_SQUARE = 'corner = (0, 0); side = 1';
export const IN_TRIANGLE =
  'grid = triangular; corner = (-0.6, 0.5 - 2.2 * sqrt(3) / 6); side = 2.2';

export const modified = (domain, depth, figure = IN_SQUARE) => `physics diffusion
domain ${domain}
mesh { order = 1; generator = locally_modified { depth = ${depth}; ${figure} } }
material m { conductivity = 1 }
on boundary { u = 0 }`;
