// Deep refinement as a problem file asks for it.
import { expect, test } from 'vitest';
import { mean, minus } from '../mesh/checks';
import { expectNear, solve } from '../solve-text';
import { ON_CUBE } from '../verification/manufactured';
import { cut, SLIT_SQUARE, solveDirectly, STRATEGIES } from './deep-cases';
import { KELLOGG, KELLOGG_ENERGY } from './estimator-cases';
import { cellsAt, modelOf } from './on-mesh';

/** The run, and how many halvings make its smallest cell from one of size 1. */
function solveDeep(text) {
  let mesh;
  const result = solve(text, { observer: { solved: (solution) => (mesh = solution.mesh) } });
  const [{ steps, regions }] = mesh.blocks;
  const size = steps.length / regions.length;
  const extent = (cell) =>
    Math.max(...steps.subarray(cell * size, (cell + 1) * size).map(Math.abs));
  const least = regions.reduce((smallest, _, cell) => Math.min(smallest, extent(cell)), Infinity);
  return { ...result, depth: -Math.log2(least) };
}

test.each(STRATEGIES)('the slit square converges at the best rate under %s', (refinement) => {
  // Hanging vertices are no freedom, and their share falls as the mesh grows.
  const hanging = [];
  const observer = { solved: ({ mesh }) => hanging.push(mesh.hanging?.length ?? 0) };
  const { steps, last } = solve(
    `${SLIT_SQUARE}\nmesh { order = 1 }
    adapt { refinement = ${refinement}; marking = 0.4; accuracy = 2.5 % }`,
    { observer },
  );
  const squaredError = ({ estimate, energy }) => (energy * estimate ** 2) / (1 - estimate ** 2);
  const points = steps
    .map((step, index) => ({ ...step, unknowns: step.unknowns - hanging[index] }))
    .filter(({ unknowns }) => unknowns >= 250 && unknowns <= 10000)
    .map((step) => [Math.log(step.unknowns), Math.log(squaredError(step))]);
  const centred = points.map((point) => minus(point, mean(points)));
  const [covariance, variance] = mean(centred.map(([x, y]) => [x * y, x * x]));
  const slope = covariance / variance;
  expect(slope).toBeLessThan(-0.8);
  expect(slope).toBeGreaterThan(-1.1);
  expectNear(last.energy, 0.3265, 1e-3);
});

test.each([
  ['bisection', 'triangle'],
  ['red_green', 'triangle'],
  ['hanging_nodes', 'triangle'],
  ['hanging_nodes', 'quadrilateral'],
])("Kellogg's checkerboard takes over 70 levels of %s on a %s mesh", (refinement, shape) => {
  const { last, depth, reports } = solveDeep(`${KELLOGG([1.1, 0.7])}
    mesh { cells = 4; shape = ${shape} }
    adapt { refinement = ${refinement}; accuracy = 0.7 %; max_unknowns = 100000 }
    report stored = energy
    report peak = max(norm(flux))`);
  expect(depth).toBeGreaterThan(70);
  expect(reports.peak.verdict).toBe('singular');
  expectNear(last.estimate, last.trueError, 0.25);
  expect(Math.abs(last.energy - KELLOGG_ENERGY)).toBeLessThan(reports.stored.error);
});

test('64 levels of hexahedra towards a corner give the same wherever it lies', () => {
  const [near, far] = [0, 1.1].map((c) => {
    const model = modelOf(`physics diffusion
      domain box((${c}, ${c}, ${c}), (${c} + 1, ${c} + 1, ${c} + 1))
      let r = norm((x - ${c}, y - ${c}, z - ${c}))
      material m { conductivity = 1 }
      in domain { source = 0.48 * 0.52 * r^-2.48 }
      on x == ${c} + 1 or y == ${c} + 1 or z == ${c} + 1 { u = r^-0.48 }
      mesh { cells = 1; shape = hexahedron }`);
    let { mesh } = model.body;
    for (let level = 0; level < 64; level++)
      mesh = cut('hanging_nodes', mesh, cellsAt(mesh, 0)).mesh;
    const { space, values } = solveDirectly(model, mesh, 2);
    const valueAt = (level) => values[space.vertexNodes[mesh.parents.countsBefore[level - 1]]];
    return { atCorner: values[space.vertexNodes[0]], gain: valueAt(41) / valueAt(40) };
  });
  expectNear(far.atCorner, near.atCorner, 1e-7);
  expectNear(far.gain, 2 ** 0.48, 1e-3);
});

test('the default solver takes hanging nodes in a solid as it takes any others', () => {
  const { last } = solve(`${ON_CUBE.elasticity}
    mesh { cells = 3; shape = hexahedron; order = 1 }
    adapt { refinement = hanging_nodes; accuracy = 2 %; marking = 0.6 }
    solver { start = zero; tolerance = 1e-8 }`);
  expect(last.iterations).toBeLessThan(25);
  expectNear(last.estimate, last.trueError, 0.25);
});
