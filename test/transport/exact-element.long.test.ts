// The exact scheme of Windisch (1996). The nodal values were computed from its formulas with 60 digits.
import { describe, expect, test } from 'vitest';
import { ExactCell } from '../../solver/elements/exact-cell';
import { run, solve } from '../solve-text';

const line = (lines, mesh = 'cells = 10') => `physics diffusion
  domain interval(0, 1)
  mesh { ${mesh}; element = exact }
  ${lines}`;

/** `b` and `c` hold the coefficients of some of the ten cells, which count from 1. */
const tenCells = ({ b = {}, c = {} }) =>
  Array.from({ length: 10 }, (_, cell) => {
    const settings = `conductivity = 1; velocity = ${b[cell + 1] ?? 0}; absorption = ${c[cell + 1] ?? 0}`;
    return `material m${cell} in interval(${cell / 10}, ${(cell + 1) / 10}) { ${settings} }`;
  }).join('\n');

const everyCell = (value) =>
  Object.fromEntries(Array.from({ length: 10 }, (_, at) => [at + 1, value(at + 1)]));
const ENDS = '\non x == 0 { u = 1 }\non x == 1 { u = 2 }\n';
const NODES = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((node) => node / 10);
const probes = (places) => places.map((x, index) => `report p${index} = u at ${x}`).join('\n');
const valuesOf = (text) => Object.values(solve(text).values);
const alternating = everyCell((cell) => 100 * (-1) ** cell);

const CASES = {
  '1a': { c: { 4: 50 } },
  '1b': { c: { 4: 50, 6: 200 } },
  '2a': { b: { 4: -50, 5: 50 } },
  '2b': { b: { 4: 50, 5: -50 } },
  '3a': { b: alternating },
  '3b': { b: alternating, c: everyCell(() => 0.2) },
  '3c': { b: alternating, c: { 4: 50 } },
};

// prettier-ignore
const NODAL_VALUES = {
  '1a': [0.88662406, 0.77324812, 0.65987218, 0.70876651, 0.92397209, 1.13917767, 1.35438325, 1.56958884, 1.78479442],
  '1b': [0.79269905, 0.5853981, 0.37809715, 0.25161309, 0.1954924, 0.34902845, 0.76177134, 1.17451422, 1.58725711],
  '2a': [1.11908583, 1.23817166, 1.35725748, 1.38091417, 1.40457086, 1.52365669, 1.64274252, 1.76182834, 1.88091417],
  '2b': [1.01493312, 1.02986623, 1.04479935, 1.48506688, 1.92533442, 1.94026754, 1.95520065, 1.97013377, 1.98506688],
  '3a': [1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9],
  '3b': [0.45139872, 0.30036328, 0.14943597, 0.13012321, 0.11085729, 0.18922805, 0.26766694, 0.58185135, 0.89624524],
  '3c': [0.66850451, 0.33700903, 0.00551354, 0.28902401, 0.57418667, 0.85934934, 1.144512, 1.42967467, 1.71483733],
};

function expectWithin(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  actual.forEach((value, at) => expect(Math.abs(value - expected[at])).toBeLessThan(tolerance));
}

/** A load of nothing gives the mesh a node. */
const nodesAt = (places) => places.map((x) => `at ${x} { source = 0 }`).join('\n');
const SCATTERED = Array.from({ length: 12 }, (_, index) => ((index + 1) * Math.SQRT2) % 1);

describe('the nodal values', () => {
  test.each(Object.keys(CASES))('of example %s', (name) => {
    const text = line(tenCells(CASES[name]) + ENDS + probes(NODES));
    expectWithin(valuesOf(text), NODAL_VALUES[name], 1e-8);
  });

  test.each(['1b', '3b'])(
    'of example %s do not depend on the grid, nor do those between',
    (name) => {
      const text = tenCells(CASES[name]) + ENDS + probes([...NODES, ...SCATTERED]);
      const finer = solve(line(`${text}\n${nodesAt(SCATTERED)}`));
      expect(finer.last.unknowns).toBe(11 + SCATTERED.length);
      expectWithin(valuesOf(line(text)), Object.values(finer.values), 1e-11);
    },
  );

  test.each([
    [30, 5],
    [-1000, 0],
  ])('are exact for a sine with b = %d and c = %d', (b, c) => {
    const nodes = [0.13, 0.5, 0.55, 0.9];
    const text = `material m { conductivity = 1; velocity = ${b}; absorption = ${c} }
      in domain { source = (pi^2 + ${c}) * sin(pi*x) + ${b} * pi * cos(pi*x) }
      on boundary { u = 0 }
      ${nodesAt(nodes)}
      ${probes([...nodes, 0.3])}`;
    const sines = [...nodes, 0.3].map((x) => Math.sin(Math.PI * x));
    expectWithin(valuesOf(line(text, 'cells = 1')), sines, 1e-10);
  });

  test.each([1e6, -1e6])('stay finite and monotone for b = %d', (b) => {
    const values = valuesOf(
      line(`material m { conductivity = 1; velocity = ${b} }` + ENDS + probes([0, ...NODES, 1])),
    );
    expectWithin(values, [1, ...NODES.map(() => (b > 0 ? 1 : 2)), 2], 1e-14);
  });

  test('hold in a diverging flow whose stability number is 4e18', () => {
    const text = line(tenCells({ b: { 4: -500, 5: 500 } }) + ENDS + probes([0.4]), 'cells = 100');
    expectWithin(valuesOf(text), [1.37562189], 1e-8);
  });

  test('are refused where the couplings underflow', () => {
    const text = line(tenCells({ b: { 4: -9000, 5: 9000 } }) + ENDS + probes([0.4]), 'cells = 100');
    expect(run(text)).toMatchObject({ outcome: 'failed', codes: ['singular-system'] });
  });

  test('are not negative for a source that is not', () => {
    const text = `${tenCells(CASES['3c'])}
      in x > 0.62 and x < 0.67 { source = 1 + sin(300 * x) }
      on boundary { u = 0 }
      report least = min(u)
      report most = max(u)`;
    const { least, most } = solve(line(text)).values;
    expect(least).toBeGreaterThanOrEqual(0);
    expect(most).toBeGreaterThan(0);
  });
});

describe('the cell', () => {
  const cellOf = (velocity, absorption, length) =>
    new ExactCell({ conductivity: 1, velocity, absorption }, length);
  const matrixOf = ({ couplings: [up, down], sinks }) => [
    sinks[0] + up,
    -up,
    -down,
    sinks[1] + down,
  ];

  test('has the matrix and the weights of the formulas', () => {
    const cell = cellOf(3, 2, 0.7);
    expectWithin(matrixOf(cell), [0.8051689814, -0.3609288603, -2.9474063998, 3.8051689814], 1e-10);
    expectWithin(cell.weights, [0.2221200605, 0.4288812908], 1e-10);
    expectWithin(
      cell.loadOf(() => 1),
      cell.weights,
      1e-14,
    );
  });

  test('has the matrix that the weak form gives with its test functions', () => {
    const [cell, steps] = [cellOf(3, 2, 0.7), 20_000];
    const width = 0.7 / steps;
    const matrix = [0, 0, 0, 0];
    for (let step = 0; step < steps; step++) {
      const [from, to] = [step, step + 1].map((at) =>
        cell.testFunctions(at * width, 0.7 - at * width),
      );
      const value = (node) => (from[node] + to[node]) / 2;
      const slope = (node) => (to[node] - from[node]) / width;
      for (const entry of matrix.keys()) {
        const [v, u] = [entry >> 1, entry & 1];
        matrix[entry] += width * (slope(u) * slope(v) + (3 * slope(u) + 2 * value(u)) * value(v));
      }
    }
    expectWithin(matrixOf(cell), matrix, 1e-7);
  });

  test.each([
    [0, 50, 0.1],
    [-40, 3, 1],
    [700, 1e4, 0.01],
    [0.3, 0.1, 0.2],
  ])('has the published diagonal and no positive coupling for b = %d, c = %d', (b, c, h) => {
    const [left, up, down, right] = matrixOf(cellOf(b, c, h));
    const half = Math.sqrt(b * b + 4 * c) / 2;
    const mean = half / Math.tanh(half * h);
    expectWithin([left, right], [mean - b / 2, mean + b / 2], 1e-12 * mean);
    expect(Math.max(up, down)).toBeLessThanOrEqual(0);
  });

  test('is the linear element for a tiny velocity', () => {
    const cell = cellOf(1e-12, 0, 0.1);
    expectWithin([...matrixOf(cell), ...cell.weights], [10, -10, -10, 10, 0.05, 0.05], 1e-11);
  });

  test('has test functions whose sum with the nodal values errs as Theorem 3 allows', () => {
    const truth = (x) => 1 + Math.expm1(50 * x) / Math.expm1(50);
    const errors = [10, 40, 160, 640].map((cells) => {
      const [cell, h] = [cellOf(50, 0, 1 / cells), 1 / cells];
      const misses = Array.from({ length: 200 }, (_, step) => {
        const t = (step * h) / 200;
        const [left, right] = cell.testFunctions(t, h - t);
        return Math.abs(truth(1 - h + t) - left * truth(1 - h) - right * 2);
      });
      return Number(Math.max(...misses).toPrecision(3));
    });
    expect(errors).toEqual([0.843, 0.216, 0.0209, 0.00147]);
  });
});

describe('the stability number', () => {
  const stability = (materials, nodes = NODES) => {
    const text = `${materials}\nin domain { source = 1 }\non boundary { u = 0 }\n${nodesAt(nodes)}\n${probes(nodes)}`;
    return Math.max(...valuesOf(line(text, 'cells = 1')));
  };
  const uniform = (b, c) => `material m { conductivity = 1; velocity = ${b}; absorption = ${c} }`;

  test.each([
    [0, 0, 0.125, 0.125],
    [0, 50, 0.01883526, 0.01883527],
    [20, 50, 0.01647827, 0.01883527],
    [100, 0, 0.00899955, 0.125],
  ])('for b = %d and c = %d, and its bound on any grid', (b, c, number, bound) => {
    expectWithin([stability(uniform(b, c))], [number], 1e-8);
    expect(stability(uniform(b, c), SCATTERED)).toBeLessThanOrEqual(bound);
  });

  test('of example 2a', () => expectWithin([stability(tenCells(CASES['2a']))], [1.2415244], 1e-8));
});

test('every result is exact within its bar, with units, ends of all kinds and a point source', () => {
  const { reports } = solve(`physics heat
    domain interval(0, 300 mm)
    material brick { conductivity = 1 W/(m*K) }
    material wool in x > 200 mm { conductivity = 0.05 W/(m*K) }
    on x == 0 { flux = 10 W/m^2 }
    on x == 300 mm { transfer = 20 W/(m^2*K); ambient = 5 degC }
    at 130 mm { source = 4 W/m^2 }
    mesh { cells = 2; element = exact }
    report loss = reaction(on x == 300 mm)
    report hottest = max(T) as degC
    report inner = flux at 250 mm
    report mean = mean(T in wool) as degC`);
  const truths = { loss: -14, hottest: 5.7 + 28 + 0.98 + 1.3, inner: 14, mean: 5.7 + 14 };
  for (const [name, truth] of Object.entries(truths)) {
    const { components, error, verdict } = reports[name];
    expect(Math.abs(components[0] - truth), name).toBeLessThanOrEqual(error);
    expect([verdict, error < 1e-7]).toEqual(['converged', true]);
  }
});

test('a layer of 1e-6 has its peak, its slope and its energy', () => {
  const { values, last } = solve(
    line(`material m { conductivity = 1e-6; velocity = 1 }
      in domain { source = 1 }
      on boundary { u = 0 }
      exact u = x - exp((x - 1) * 1e6)
      report top = max(u)
      report wall = flux at 1
      report area = integral(u)
      report work = energy`),
  );
  const truths = [1 - 1e-6 * (1 + Math.log(1e6)), 1 - 1e-6, 0.5 - 1e-6, 0.5 - 1e-6];
  expectWithin(Object.values(values), truths, 1e-9);
  expect(last.trueError).toBeLessThan(1e-8);
});

test.each([
  ['material m { conductivity = 1; velocity = x }', 'unmet-need', 'varies'],
  [
    'material m { conductivity = 1; absorption = if x < 0.25 then -1 else 0 }',
    'out-of-range',
    'at least 0',
  ],
  ['material m { conductivity = 1 }; solver { method = cg }', 'conflicting-settings', 'method'],
  ['material m { conductivity = 1 }; in x < 0.2 { u = 1 }', 'unmet-need', 'at points'],
])('%s is refused', (text, code, words) => {
  const { findings } = run(line(text + ENDS), { kind: 'inspect' });
  expect(findings).toMatchObject([{ code, line: 4, message: expect.stringContaining(words) }]);
});
