import { describe, expect, test } from 'vitest';
import { trueError } from '../../solver/estimators/true-error';
import { cellNeighbours, NO_NEIGHBOUR } from '../../solver/mesh/faces';
import { NO_PATCH } from '../../solver/mesh/mesh';
import { expectNested, seededRandom } from '../mesh/checks';
import { run, solve } from '../solve-text';
import { cut, solveDirectly } from './deep-cases';
import { PERIODIC, SLIDING_RING, SQUARE } from './estimator-cases';
import { cellsAt, modelOf } from './on-mesh';

const HARMONIC = ['1 + x - 2*y + Z', 'x^2 - y^2 + x*Z', 'x^3 - 3*x*y^2 + x*y*Z'];

describe.each(['triangle', 'quadrilateral', 'tetrahedron', 'hexahedron', 'prism'])(
  '%s',
  (shape) => {
    const isPlane = ['triangle', 'quadrilateral'].includes(shape);
    const model = (order) =>
      modelOf(`physics diffusion
      domain ${isPlane ? 'rectangle((0, 0), (2, 1))' : 'box((0, 0, 0), (2, 1, 1))'}
      mesh { cells = ${isPlane ? '(2, 2)' : '(2, 1, 1)'}; shape = ${shape} }
      material m { conductivity = 1 }
      let known = ${HARMONIC[order - 1].replace('Z', isPlane ? '0' : 'z')}
      on boundary { flux = dot(grad(known), normal) }
      on y == 0 and x < 1 { u = known }
      exact u = known`);

    function refined(first) {
      const random = seededRandom(2);
      let mesh = first;
      for (const vertex of [0, 1]) {
        const times = cellsAt(mesh, vertex).map((at) => Number(at || random() < 0.1));
        const refinement = cut('hanging_nodes', mesh, times);
        expectNested(mesh, refinement);
        mesh = refinement.mesh;
      }
      expect(mesh.hanging.length).toBeGreaterThan(2);
      return mesh;
    }

    test.each([1, 2, 3])('hanging nodes keep the polynomials of order %d', (order) => {
      const problem = model(order);
      const { discretisation, values } = solveDirectly(problem, refined(problem.body.mesh), order);
      expect(trueError(discretisation, values).squaredError).toBeLessThan(1e-20);
    });

    test('only faces of the boundary lack a neighbour', () => {
      const mesh = refined(model(1).body.mesh);
      const [neighbours] = cellNeighbours(mesh);
      expect([...neighbours].map((cell) => cell === NO_NEIGHBOUR)).toEqual(
        [...neighbours.keys()].map((slot) => mesh.blocks[0].patches.get(slot) !== NO_PATCH),
      );
    });
  },
);

describe.each([
  ['red_green', 'triangle'],
  ['hanging_nodes', 'quadrilateral'],
])('refinement = %s on a %s mesh', (refinement, shape) => {
  const settings = (accuracy) =>
    `mesh { shape = ${shape} }\nadapt { refinement = ${refinement}; accuracy = ${accuracy}; max_unknowns = 50000 }`;

  test('follows curved walls, with true bars and balanced reactions', () => {
    const { steps, last, reports, values } = solve(`${SLIDING_RING}\n${settings('0.03 %')}
      report moved = ux at (1, 0)
      report held = reaction(on y == 0).y`);
    expect(steps.length).toBeGreaterThan(1);
    expect(last.estimate / last.trueError).toBeGreaterThan(0.8);
    expect(last.estimate / last.trueError).toBeLessThan(1.6);
    const amplitude = 1 / (1 / 0.7 + 4 / 1.3);
    expect(Math.abs(values.moved - 3 * amplitude)).toBeLessThan(reports.moved.error);
    const hoopForce = amplitude * (2 / 1.3 - 1 / 0.7);
    expect(Math.abs(values.held + hoopForce)).toBeLessThan(reports.held.error);
  });

  test('tells a singular peak', () => {
    const { reports } = solve(`physics diffusion
      domain rectangle((1, 1), (3, 3)) - rectangle((2, 2), (3, 3))
      material m { conductivity = 1 }
      in domain { source = 1 }
      on boundary { u = 0 }
      ${settings('2 %')}
      report peak = max(norm(flux))
      report stored = energy`);
    expect(reports.peak.verdict).toBe('singular');
    expect(Math.abs(reports.stored.components[0] - 0.2140758027)).toBeLessThan(
      reports.stored.error,
    );
  });
});

const solid = (domain) =>
  `physics diffusion\ndomain ${domain}\nmaterial m { conductivity = 1 }\non boundary { u = x }`;
const PLANE = `${SQUARE}\nmaterial m { conductivity = 1 }\non boundary { u = x }`;

test.each([
  ['hanging_nodes', PERIODIC, /periodic/],
  ['hanging_nodes', solid('cylinder((0, 0, 0), (0, 0, 1), 1)'), /flat/],
  ['hanging_nodes; estimator = residual', PLANE, /face to face/],
  ['red_green', solid('box((0, 0, 0), (1, 1, 1))'), /triangles only/],
  ['bisection', `${PLANE}\nmesh { shape = quadrilateral }`, /hanging_nodes/],
  ['uniform; marking = 0.5', PLANE, /no marking/],
])('refinement = %s is refused before solving where it cannot work', (choice, problem, message) => {
  const { findings } = run(`adapt { refinement = ${choice} }\n${problem}`, { kind: 'inspect' });
  expect(findings).toMatchObject([{ line: 1, message: expect.stringMatching(message) }]);
});
