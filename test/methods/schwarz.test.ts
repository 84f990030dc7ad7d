import { expect, test } from 'vitest';
import { multiply } from '../../solver/linalg/block-matrix';
import { aggregateLevel, cornerWeights } from '../../solver/preconditioners/grids/aggregations';
import { nodeLattice } from '../../solver/preconditioners/grids/needs';
import { arena } from '../linalg/arena';
import { column, relativeError, toDense } from '../linalg/dense';
import { range } from '../linalg/gallery';
import { run, solve } from '../solve-text';
import { compressedCube, CUBE, HOMOGENEOUS } from './algebraic-cases';
import { systemOf } from './multilevel';

const UNEVEN = 'grading = spaced { width = (1 + 9 * x^2, 1 + y, 3 - 2 * z) }';

const block = (mesh) =>
  systemOf(`${CUBE}\nmesh { order = 1; ${mesh} }\nmaterial m { ${HOMOGENEOUS} }
    on x == 0 { stiffness = 1000 }`);
const levelOf = (system, aggregation, step) =>
  aggregateLevel(system, nodeLattice('', system), { aggregation, step }, arena);

test('the weights are positive, few, and sum to 1', () => {
  const system = block(`cells = (5, 4, 7); ${UNEVEN}`);
  for (const [name, most] of Object.entries({
    constant: 1,
    linear: 4,
    multilinear: 8,
    distance: 8,
  })) {
    const { rowCount, rowStart, values } = levelOf(system, name, 4).interpolation;
    const rows = range(rowCount).map((row) => values.subarray(rowStart[row], rowStart[row + 1]));
    expect(Math.min(...values)).toBeGreaterThan(0);
    expect(Math.max(...rows.map(({ length }) => length))).toBe(most);
    expect(rows.every((row) => Math.abs(row.reduce((a, b) => a + b) - 1) < 1e-14)).toBe(true);
  }
});

test('they are those of Kohut’s examples', () => {
  expect(cornerWeights('linear', [1 / 2, 3 / 4, 1 / 4])).toEqual(
    [1, 0, 1, 1, 0, 0, 0, 1].map((w) => w / 4),
  );
  const [first] = cornerWeights('multilinear', [1 / 4, 3 / 5, 1 / 3]);
  const [, second] = cornerWeights('multilinear', [1 / 2, 4 / 5, 2 / 3]);
  expect(first * second).toBeCloseTo(1 / 150, 14);
});

test.each([
  ['linear', 'shape = tetrahedron'],
  ['multilinear', 'shape = hexahedron'],
  // Each coarse cell is as wide as its three fine ones, since the widths are linear.
  ['distance', 'shape = hexahedron; grading = spaced { width = (1 + 9 * x, 1 + y, 3 - 2 * z) }'],
])('%s aggregates give the matrix of the coarse grid with %s', (aggregation, mesh) => {
  const { matrix } = levelOf(block(`cells = 6; ${mesh}`), aggregation, 3);
  const assembled = block(`cells = 2; ${mesh}`).matrix;
  expect(relativeError(toDense(matrix), toDense(assembled))).toBeLessThan(1e-12);
});

test('only distances carry a linear field on an uneven grid, and on an even one they change nothing', () => {
  const system = block(`cells = 4; ${UNEVEN}`);
  const field = system.nodeCoordinates();
  const [byIndex, byDistance] = ['multilinear', 'distance'].map((aggregation) => {
    const { origins, interpolation } = levelOf(system, aggregation, 2);
    const coarse = [...origins].flatMap((node) => [...field.subarray(3 * node, 3 * node + 3)]);
    const fine = arena.reals(field.length);
    multiply(interpolation, arena.copyOfReals(coarse), 'set', fine);
    return relativeError(column(fine), column(field));
  });
  expect(byDistance).toBeLessThan(1e-14);
  expect(byIndex).toBeGreaterThan(0.01);

  const [first, second] = ['multilinear', 'distance'].map((aggregation) =>
    column(levelOf(block('cells = 5'), aggregation, 3).interpolation.values),
  );
  expect(relativeError(first, second)).toBeLessThan(1e-14);
});

test('a compressed cube has the exact strains, and the inner iterations are shown', () => {
  const { values, solver, events } = solve(`${compressedCube(HOMOGENEOUS, `cells = 4; ${UNEVEN}`)}
    solver { preconditioner = schwarz { coarse_step = 2; coarse_tolerance = 0.1 }; subdomains = 2; tolerance = 1e-10 }
    compare [schwarz { coarse_tolerance = 0.1 }]
    report u = displacement at (0.5, 1, 0.3)`);
  expect(values.u).toEqual([0.001, 0.002, -0.003].map((u) => expect.closeTo(u, 10)));
  expect(solver).toMatchObject({ method: 'flexible_cg', traffic: { subdomains: 2 } });
  expect(solver.reason).toMatch(/\d+ inner iterations/);
  expect(events.find(({ kind }) => kind === 'compared').comparison.innerIterations).toBeGreaterThan(
    0,
  );
});

test('the material may be drawn for each cell, its contraction too', () => {
  const material = 'young = 1 + random(1, 2); poisson = 0.4 * random(2, 2)';
  expect(run(compressedCube(material, 'cells = 2'), { kind: 'inspect' }).findings).toEqual([]);
});

test.each([
  ['cells = 3; grading = spaced { width = (1 + random(1, 3), 1, 1) }', 'schwarz', 'on x alone'],
  ['cells = 3', 'schwarz; subdomains = 4', '3 layers of cells along z'],
  ['cells = 3', 'schwarz { coarse_tolerance = 0.1 }; method = cg', 'flexible_cg'],
  ['cells = 3', 'schwarz { aggregation = none; coarse_step = 2 }', 'no coarse level'],
  ['cells = 3; grading = spaced { width = (1, x, 1) }', 'schwarz', 'on y alone'],
  ['cells = 3; grading = spaced { width = (x - 0.5, 1, 1) }', 'schwarz', 'must be positive'],
  ['cells = 3; grading = spaced { width = (exp(90 * x), 1, 1) }', 'schwarz', 'lost in rounding'],
])('%s with %s is refused', (mesh, choice, words) => {
  const text = `${compressedCube(HOMOGENEOUS, mesh)}\nsolver { preconditioner = ${choice} }`;
  expect(run(text, { kind: 'inspect' }).findings).toMatchObject([
    { severity: 'error', message: expect.stringContaining(words) },
  ]);
});
