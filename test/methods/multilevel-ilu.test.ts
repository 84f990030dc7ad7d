import { expect, test } from 'vitest';
import { projectOnFree } from '../../solver/linalg/held-nodes';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { eliminations } from '../../solver/preconditioners/grids/elimination';
import { MULTILEVEL_ILU } from '../../solver/preconditioners/grids/multilevel-ilu';
import { nodeLattice } from '../../solver/preconditioners/grids/needs';
import { arena } from '../linalg/arena';
import { applied, column, relativeError } from '../linalg/dense';
import { expectSymmetric } from '../linalg/symmetry';
import { run } from '../solve-text';
import { count, scalarGrid } from './algebraic-cases';
import { solved } from './multilevel';
import { choices } from './on-mesh';

const levelsOf = (system, wanted) => eliminations(system, nodeLattice('', system), wanted, arena);

test.each([
  ['conductivity = 1 + 99 * random(1, 6)', 1],
  ['conductivity = 1 + 99 * random(1, 6)', 5],
  ['conductivity = 1; velocity = (0, 3)', 4],
])('with %s, %i eliminations are exact for a constant', (material, wanted) => {
  const system = scalarGrid([12, 9], material);
  const ones = arena.reals(system.matrix.nodes).fill(1);
  projectOnFree(system.held, ones);
  const load = applied(arena, matrixOperator(system.matrix), ones);
  const inverse = MULTILEVEL_ILU.build(system, choices({ eliminations: wanted }), arena);
  expect(inverse.levels).toHaveLength(wanted + 1);
  expect(relativeError(column(applied(arena, inverse, load)), column(ones))).toBeLessThan(1e-12);
  if (!system.flow) expectSymmetric(inverse);
});

test('the five-point stencil keeps its five points', () => {
  const [, ...levels] = levelsOf(scalarGrid([17, 17]), 4);
  expect(levels.map(({ sizes }) => sizes.join('x'))).toEqual(['9x17', '9x9', '5x9', '5x5']);
  const stencils = [
    [3, -1 / 2, -1],
    [2, -1 / 2, -1 / 2],
    [3 / 2, -1 / 4, -1 / 2],
    [1, -1 / 4, -1 / 4],
  ];
  levels.forEach(({ matrix: { nodes, rowStart, values } }, at) => {
    const [centre, x, y] = stencils[at];
    const row = values.subarray(rowStart[(nodes - 1) / 2], rowStart[(nodes + 1) / 2]);
    expect([...row]).toEqual([y, x, centre, x, y].map((entry) => expect.closeTo(entry, 12)));
  });
});

test('on a line it is exact', () => {
  expect(count(scalarGrid([50], 'conductivity = 2 + x'), 'multilevel_ilu', 1e-10)).toBe(1);
});

test('it coarsens along the strong direction', () => {
  const levels = levelsOf(scalarGrid([17, 17], 'conductivity = ((1, 0), (0, 1000))'), 3);
  expect(levels.at(-1).sizes).toEqual([17, 3]);
});

test.each([
  'conductivity = ((2, -1.5), (-1.5, 2)); absorption = 100',
  'conductivity = 1; velocity = (200 * y, -200 * x)',
])('it leads to the direct solution with %s, which gives no M-matrix', (material) => {
  const system = scalarGrid([14, 11], material);
  const direct = column(solved(system, 'method = direct').values);
  for (const options of ['', '{ coarse_tolerance = 1e-3 }']) {
    const { values } = solved(
      system,
      `preconditioner = multilevel_ilu ${options}; tolerance = 1e-11`,
    );
    expect(relativeError(column(values), direct)).toBeLessThan(1e-9);
  }
});

test.each([
  ['mesh { order = 1; size = 0.21 }', 'needs a grid'],
  ['mesh { order = 2; cells = 4 }', 'order 1'],
  ['mesh { order = 1; cells = 4 }\nadapt { }', 'Local refinement'],
])('it says what is wrong with %s', (mesh, words) => {
  const { findings } = run(
    `physics diffusion\nsolver { preconditioner = multilevel_ilu }\ndomain rectangle((0, 0), (1, 1))
    material m { conductivity = 1 }\non x == 0 { u = 1 }\n${mesh}`,
    { kind: 'inspect' },
  );
  expect(findings).toMatchObject([
    { code: 'unmet-need', line: 2, message: expect.stringContaining(words) },
  ]);
});
