// The problems of Karer and Kraus (2010), Kohut (2018) and Grosz.
import { projectOnFree } from '../../solver/linalg/held-nodes';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { arena } from '../linalg/arena';
import { randomVector } from '../linalg/dense';
import { solved, systemOf } from './multilevel';

export const CUBE = 'physics elasticity\ndomain box((0, 0, 0), (1, 1, 1))';

export function count(system, preconditioner, tolerance, settings = '') {
  return solved(system, `preconditioner = ${preconditioner}; tolerance = ${tolerance}; ${settings}`)
    .iterations;
}

export function checkeredCube(cells, poisson, contrast) {
  const isOdd = 'mod(floor(2 * x) + floor(2 * y) + floor(2 * z), 2) == 1';
  return systemOf(`${CUBE}\nmesh { order = 1; cells = ${cells} }
    material m { young = if ${isOdd} then ${contrast} else 1; poisson = ${poisson} }
    on z == 0 { fixed }
    on z == 1 { traction = (0, 0, -1) }`);
}

export function orthotropic(constants) {
  const names =
    'young_x young_y young_z shear_xy shear_xz shear_yz poisson_xy poisson_xz poisson_yz';
  return names
    .split(' ')
    .map((name, at) => `${name} = ${constants[at]}`)
    .join('; ');
}

export const GRIDS = {
  UN: '',
  GEO: `; grading = spaced { width = (${[...'xyz'].map((s) => `1.25^abs(16 * ${s} - 8)`)}) }`,
  SAW: `; grading = spaced { width = (${[...'xyz'].map((s) => `if mod(16 * ${s}, 4) > 3 then 10 else 1`)}) }`,
};

export const HOMOGENEOUS = 'young = 19000; poisson = 0.2';

/** Against the three rigid motions that the loaded faces leave. They change no uniform strain. */
const SUPPORTS = {
  none: '',
  pins: 'at (0, 0, 0) { ux = 0; uy = 0 }\nat (1, 0, 0) { uy = 0 }',
  walls: 'on x == 0 or y == 0 { symmetry }',
};

export function compressedCube(material, mesh, supports = 'pins') {
  return `${CUBE}\nmesh { order = 1; ${mesh} }
    material m { ${material} }
    on z == 0 { uz = 0 }
    on z == 1 { uz = -0.01 }
    ${SUPPORTS[supports]}`;
}

/** With `sizes` unknowns along the axes of (-1, 1)^d. */
export function scalarGrid(sizes, material = 'conductivity = 1') {
  const [low, high] = [-1, 1].map((end) =>
    sizes.map((size) => (end * (size + 1)) / (sizes[0] + 1)),
  );
  const shape = ['interval', 'rectangle', 'box'][sizes.length - 1];
  return withRandomSolution(
    systemOf(`physics diffusion\ndomain ${shape}((${low}), (${high}))
    mesh { order = 1; cells = (${sizes.map((size) => size + 1)}) }
    material m { ${material} }
    on boundary { u = 0 }`),
  );
}

/** b = A u, for a u that is uniform in [0, 1). */
export function withRandomSolution(system) {
  const solution = randomVector(arena, system.matrix.nodes);
  solution.forEach((value, node) => (solution[node] = value + 0.5));
  projectOnFree(system.held, solution);
  matrixOperator(system.matrix).apply(solution, system.rightHandSide);
  return system;
}
