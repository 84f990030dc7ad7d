// Generated code against the tapes, which the verification suite checks against exact solutions.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Assembler } from '../../solver/discretisation/integration/assembler';
import { Discretisation } from '../../solver/discretisation/discretisation';
import { emptyMatrix } from '../../solver/discretisation/integration/pattern';
import { FunctionWriter } from '../../solver/kernels/generated/function-writer';
import { cellCount } from '../../solver/mesh/mesh';
import { arena } from '../linalg/arena';
import { randomVector } from '../linalg/dense';
import { modelOf } from '../methods/on-mesh';
import { expectNear, solve } from '../solve-text';

const VARYING = `material m { conductivity = 2 + sin(3 * x) * y; absorption = 1 + x }
  in domain { source = exp(x - y) }
  on boundary { transfer = 3 + x; ambient = y }`;
const CONSTANT = 'material m { conductivity = 2.5 }\nin domain { source = 3 }\non x == 0 { u = 0 }';
const ELASTIC = 'material m { young = 7 + x; poisson = 0.3 }\non x == 0 { fixed }';
const PLATE = 'domain rectangle((0, 0), (3, 1))';
const BOX = 'domain box((0, 0, 0), (3, 1, 2))';

const CASES = [
  [
    'an odd number of intervals',
    2,
    `diffusion\ndomain interval(0, 1)\nmesh { cells = 7 }`,
    CONSTANT,
  ],
  ['triangles', 1, `diffusion\n${PLATE}\nmesh { cells = (30, 20) }`, CONSTANT],
  ['cubic triangles', 3, `diffusion\n${PLATE}\nmesh { cells = (3, 3) }`, CONSTANT],
  ['curved triangles with data', 2, 'diffusion\ndomain disc((0, 0), 1)', VARYING],
  [
    'quadrilaterals',
    1,
    `diffusion\n${PLATE}\nmesh { cells = (3, 3); element = quadrilateral }`,
    VARYING,
  ],
  ['tetrahedra, with long rows', 2, `diffusion\n${BOX}\nmesh { cells = (2, 2, 2) }`, CONSTANT],
  ['a graded plate', 1, `plane_stress\n${PLATE}`, `${ELASTIC}\nin domain { force = (x, 1) }`],
  ['a graded solid', 1, `elasticity\n${BOX}\nmesh { cells = (2, 1, 1) }`, ELASTIC],
] as const;

function discretise(text, order) {
  const model = modelOf(text);
  return new Discretisation(model, model.body.mesh, order, arena);
}

/** All that an assembler can compute, as lists of numbers. */
function integrals(discretisation, leastCells) {
  const { integrator, space, size, model, terms } = discretisation;
  const assembler = new Assembler(integrator, arena, leastCells);
  const components = model.unknowns.length;
  const enriched = discretisation.enriched(arena);
  const values = randomVector(arena, size, 1);
  const matrix = emptyMatrix(space, components, arena);
  const results = {
    matrix: matrix.values,
    response: arena.reals(size),
    load: arena.reals(size),
    diagonal: arena.reals(size * components),
    shares: arena.reals(cellCount(space.mesh)),
    raised: arena.reals(enriched.size),
    energy: [0],
  };
  for (const { zone, stiffness, load, energy } of terms) {
    assembler.addMatrix(zone, stiffness, matrix);
    assembler.vectorAdder(zone, stiffness)(values, results.response);
    assembler.vectorAdder(zone, load)(0, results.load);
    assembler.addDiagonal(zone, stiffness, results.diagonal);
    results.energy[0] += assembler.integrate(zone, energy, values, [results.shares]);
  }
  assembler.interpolate(terms[0].zone, values, enriched.space, results.raised);
  return results;
}

afterEach(() => vi.restoreAllMocks());

describe('code for pairs of cells', () => {
  test.each(CASES)('agrees with the tapes on %s', (_, order, body, rest) => {
    const discretisation = discretise(`physics ${body}\n${rest}`, order);
    const written = vi.spyOn(FunctionWriter.prototype, 'toModule');
    const expected = integrals(discretisation, Infinity);
    expect(written).not.toHaveBeenCalled();
    const actual = integrals(discretisation, 1);
    expect(written.mock.calls.length).toBeGreaterThanOrEqual(4);
    for (const [name, numbers] of Object.entries(expected)) {
      const largest = Math.max(...numbers.map(Math.abs));
      const gaps = numbers.map((number, index) => Math.abs(number - actual[name][index]));
      expect(Math.max(...gaps), name).toBeLessThanOrEqual(1e-13 * largest);
    }
  });

  test("holds nothing of a user's formulas", () => {
    const [first, second] = ['7 + x * x * y', 'exp(sin(y)) / (3 + x)'].map((formula) => {
      const written = vi.spyOn(FunctionWriter.prototype, 'toModule').mockClear();
      const { integrator, terms } = discretise(
        `physics diffusion\n${PLATE}\nmaterial m { conductivity = ${formula} }\non x == 0 { u = 0 }`,
        1,
      );
      const sameQuadrature = 6;
      new Assembler(integrator, arena, 1).vectorAdder(
        terms[0].zone,
        terms[0].stiffness,
        sameQuadrature,
      );
      return written.mock.results.map(({ value }) => value);
    });
    expect(first).toHaveLength(1);
    expect(second).toEqual(first);
  });

  test('solves a large mesh, with a true estimate, alike on one thread and on two', () => {
    const text = `physics diffusion
      domain rectangle((0, 0), (1, 1))
      material m { conductivity = 1 + x }
      in domain { source = pi * sin(pi * y) * (2 * pi * (1 + x) * sin(pi * x) - cos(pi * x)) }
      on boundary { u = 0 }
      mesh { cells = (224, 224); order = 1 }
      exact u = sin(pi * x) * sin(pi * y)`;
    const [alone, shared] = [1, 2].map((threads) => solve(text, { threads }).last);
    expectNear(alone.energy, 0.75 * Math.PI ** 2, 1e-4);
    expectNear(alone.estimate, 1.15 * alone.trueError, 0.05);
    expect(shared).toEqual(alone);
  });
});
