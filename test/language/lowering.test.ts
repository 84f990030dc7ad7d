import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { applyEdits } from '../../server/language/diagnostics';
import { changed, compiled, expectMistake, FOLDER, lowered, PLATE, SQUARE, WALL } from './check';

const constant = (value) => ({ kind: 'constant', value });
const variable = (name) => ({ kind: 'variable', name });
const withDomain = (shape) => SQUARE.replace('rectangle((0, 0), (1, 1))', shape);
const selectorOf = (text) => lowered(`${SQUARE}${text} { u = 1 }`).selections.at(-1).selector;

test('a whole problem, with each part on its line', () => {
  const text = `physics plane_stress
let hole = disc((0, 0), 10 mm)
domain rectangle((100 mm, 0), (0, 50 mm)) - hole
material steel { young = 210 GPa; poisson = 0.3; thickness = 2 mm }
on x == 0 { ux = 0 }
on hole { pressure = 3 MPa * normal.x }
at (100 mm, 0) { force = (0, -2 kN) }
adapt { accuracy = 0.1 % }
report peak = max(von_mises) as MPa
expect peak = 250 MPa within 2 %`;
  const problem = lowered(text);
  expect(problem).toMatchObject({
    dimension: 2,
    lengthUnit: { name: 'mm', scale: 1e-3 },
    domain: {
      shape: {
        kind: 'difference',
        left: { low: [0, 0], high: [0.1, 0.05] },
        right: { radii: [0.01, 0.01] },
      },
    },
    materials: [{ name: 'steel', settings: { young: { components: [constant(210e9)] } } }],
    selections: [
      {
        use: 'on',
        fallsBack: true,
        selector: { relation: '==', left: variable('x'), right: constant(0) },
      },
      { use: 'on', fallsBack: false, selector: { kind: 'shape' } },
    ],
    conditions: [
      { kind: 'on', selection: 0 },
      { kind: 'on', selection: 1 },
      {
        kind: 'at',
        point: [0.1, 0],
        settings: { force: { components: [constant(0), constant(-2000)] } },
      },
    ],
    adapt: { settings: { accuracy: { components: [constant(0.001)] } } },
    queries: [{ kind: 'max', value: variable('von_mises') }],
    reports: [
      {
        name: 'peak',
        components: [{ kind: 'query', index: 0 }],
        unit: { name: 'MPa', scale: 1e6 },
      },
    ],
    expectations: [
      {
        test: { kind: 'near', expected: [constant(250e6)], tolerance: 0.02 },
        shown: [{ label: 'peak', unit: { name: 'MPa' } }],
      },
    ],
  });

  const { rangeOf, anchors } = compiled(text);
  const textOf = ({ start, end }) => text.slice(start, end);
  const parts = [
    problem.domain.shape.right,
    problem.selections[0],
    problem.materials[0].settings.young,
    problem.queries[0],
  ];
  expect(parts.map(({ source }) => textOf(rangeOf(source)))).toEqual([
    'disc((0, 0), 10 mm)',
    'x == 0',
    'young = 210 GPa',
    'max(von_mises)',
  ]);
  expect(
    [anchors.physics, anchors.adapt, ...anchors.reports, ...anchors.expectations].map(textOf),
  ).toEqual([0, 7, 8, 9].map((line) => text.split('\n')[line]));
});

describe('shapes', () => {
  test.each([
    [
      'polygon([(0, 0), (1, 0), (0, 1), (0, 0)])',
      2,
      {
        corners: [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
      },
    ],
    ['ellipse((1, 2), (3, 4))', 2, { centre: [1, 2], radii: [3, 4] }],
    [
      'disc((0, 0), 3) - (slit((0, 0), (1, 0)) + slit((0, 1), (1, 1)))',
      2,
      {
        kind: 'difference',
        left: { kind: 'difference', right: { kind: 'slit' } },
        right: { from: [0, 1] },
      },
    ],
    ['if 1 > 2 then disc((0, 0), -1) else disc((0, 0), 2)', 2, { radii: [2, 2] }],
    ['extrude(disc((0, 0), 1), 0..1)', 3, { kind: 'extrusion', bottom: 0, top: 1 }],
    [
      'sphere((0, 0, 0), 2) & cylinder((0, 0, 0), (0, 0, 3), 1)',
      3,
      { kind: 'intersection', right: { to: [0, 0, 3], radius: 1 } },
    ],
    ['file("meshes\\solid.msh")', 3, { path: path.join(FOLDER, 'meshes', 'solid.msh'), scale: 1 }],
    ['file("plane.msh", unit = mm)', 2, { scale: 1e-3 }],
    ['file("damaged.msh")', 2, { kind: 'file' }],
  ])('%s', (shape, dimension, expected) => {
    expect(lowered(withDomain(shape))).toMatchObject({ dimension, domain: { shape: expected } });
  });

  test.each([
    ['disc((0, 0), ‹0›)', 'invalid-shape', 'above 0'],
    ['‹rectangle((0, 0), (1, 0))›', 'invalid-shape', 'same y'],
    ['‹polygon([(0, 0), (1, 0), (0, 0)])›', 'invalid-shape', 'three'],
    ['polygon(‹(0, 0), (1, 0), (0, 1)›)', 'wrong-arguments', 'one list', 'polygon([('],
    ['‹rectangle(0, 0, 1, 1)›', 'wrong-arguments', 'own brackets'],
    ['disc((0, 0), 1) + ‹slit((0, 0), (1, 0))›', 'invalid-shape', 'taken away'],
    ['box((0, 0, 0), (1, 1, 1)) - ‹disc((0, 0), 1)›', 'invalid-shape', 'extrude'],
    ['disc((0, 0), ‹1 + x›)', 'not-constant', 'x, y or z'],
    ['disc((0, 0), max(‹u›))', 'not-constant', 'needs the domain'],
    [
      'disc((0, 0), 3) - ‹disc((0, 0), 1) & disc((1, 0), 1)›',
      'unclear-precedence',
      'brackets',
      '- (disc',
    ],
    ['file(‹"missing.msh"›)', 'unreadable-file', 'no such file'],
    ['file("plane.msh", unit = ‹kg›)', 'unit-mismatch', 'unit of length'],
    ['‹interval(1, 1)›', 'invalid-shape', 'same point'],
  ])('one message for %s', (shape, code, says, mended) =>
    expectMistake(withDomain(shape), code, says, mended),
  );

  test('a missing file is still watched', () => {
    expect(compiled(withDomain('file("missing.msh")')).files).toEqual([
      path.join(FOLDER, 'missing.msh'),
    ]);
  });
});

describe('selectors', () => {
  test.each([
    [
      'on not boundary or "left" and group(3)',
      {
        kind: 'or',
        left: { kind: 'not' },
        right: { left: { group: 'left' }, right: { group: 3 } },
      },
    ],
    [
      'in 0 < x <= 0.5',
      { kind: 'and', left: { relation: '<' }, right: { relation: '<=', left: variable('x') } },
    ],
    ['on normal.y > 0', { left: variable('normal.y') }],
    ['let side(s) = x == s\non side(1)', { right: constant(1) }],
    ['material b in x > 0.5 { conductivity = 2 }\nin b', { kind: 'material', index: 1 }],
    [
      'material a in x > 0.5 { conductivity = 2 }\nin a',
      { kind: 'or', left: { index: 0 }, right: { index: 1 } },
    ],
  ])('%j', (text, expected) => expect(selectorOf(text)).toMatchObject(expected));

  test("in a material's region, another material is where it holds so far", () => {
    const text = `${SQUARE}material b in x > 0.5 { conductivity = 2 }\nmaterial c in a { conductivity = 3 }`;
    const { materials, selections } = lowered(text);
    expect(selections[materials[2].selection].selector).toMatchObject({
      kind: 'and',
      left: { kind: 'domain' },
      right: { kind: 'not', operand: { relation: '>' } },
    });
  });

  test('a plane shape selects in a solid', () => {
    lowered(`${withDomain('box((0, 0, 0), (1, 1, 1))')}on disc((0, 0), 1) and z > 0 { u = 1 }`);
  });
});

describe('results', () => {
  test('equal queries share an index, and a vector has one a component', () => {
    const { queries, reports } = lowered(`${PLATE}let tip = (1 m, 0)
report a = displacement at tip
report b = uy at (1000 mm, 0) + max(2 * ux on x == 0) + max(2 * ux on x == 0)
report c = reaction(on x == 0)`);
    expect(queries.map(({ kind }) => kind)).toEqual(['at', 'at', 'max', 'reaction', 'reaction']);
    expect(reports.map(({ components }) => components.length)).toEqual([2, 1, 2]);
  });

  test('a query comes after those that it uses', () => {
    const { queries } = lowered(`${SQUARE}report spread = max(u - average)\nlet average = mean(u)`);
    expect(queries).toMatchObject([
      { kind: 'mean' },
      { value: { operands: [variable('u'), { index: 0 }] } },
    ]);
  });

  test('a case that is not taken reads nothing', () => {
    expect(lowered(`${SQUARE}report a = if 1 > 2 then u at (5, 5) else 0`).queries).toEqual([]);
  });

  test('the gradient of an unknown', () => {
    expect(lowered(`${SQUARE}report a = max(grad(u).y)`).queries[0].value).toEqual(
      variable('du/dy'),
    );
  });

  test('an exact vector gives every unknown', () => {
    expect(lowered(`${PLATE}exact displacement = (y, 0)`).exact).toMatchObject([
      { unknown: 'ux', value: variable('y') },
      { unknown: 'uy', value: constant(0) },
    ]);
  });

  test('a condition shows its results, in the units that they are compared with', () => {
    const { shown } = lowered(
      `${WALL}expect 10 degC < max( T ) and max(T) < 30 degC and unknowns<9`,
    ).expectations[0];
    expect(shown.map(({ label, unit }) => [label, unit.name])).toEqual([
      ['max(T)', 'degC'],
      ['unknowns', ''],
    ]);
  });

  test('a tolerance may be a let', () => {
    const { expectations } = lowered(
      `${SQUARE}let p = 2; let q = 3 %\nexpect energy = 1 within p %\nexpect energy = 1 within q`,
    );
    expect(expectations.map(({ test }) => test.tolerance)).toEqual([0.02, 0.03]);
  });
});

test('counts, choices, options and candidates', () => {
  const { mesh, solver, compare, materials } =
    lowered(`${SQUARE.replace('= 1', '= 1 + random(7, 4)')}let cg = 1
mesh { cells = 0.3 / 0.1 }
solver { method = cg; preconditioner = multigrid { cycle = W } }
compare [jacobi, multigrid { cycle = V }]`);
  expect(materials[0].settings.conductivity.components[0].operands[1]).toEqual({
    kind: 'random',
    seed: 7,
    cells: [4, 4],
  });
  expect(mesh.settings.cells.components).toEqual([constant(3), constant(3)]);
  expect(solver.settings).toMatchObject({
    method: { choice: 'cg' },
    preconditioner: { options: { cycle: { choice: 'W' } } },
  });
  expect(compare.candidates).toMatchObject([
    { preconditioner: { choice: 'jacobi' } },
    { preconditioner: { options: { cycle: { choice: 'V' } } } },
  ]);
});

test.each([
  ['plane_stress → ‹planestress›', 'unknown-physics', '`plane_stress`?', 'plane_stress'],
  [
    'rectangle((0, 0), (1 m, 1 m)) → ‹sphere((0, 0, 0), 1 m)›',
    'wrong-dimension',
    '`elasticity`',
    'physics elasticity',
  ],
  ['physics plane_stress\ndomain → ‹domain›', 'missing-statement', '`physics`'],
  ['physics plane_stress\ndomain → ‹physics plane_stress›\n#', 'missing-statement', 'no body'],
  ['‹domain› disc((0, 0), 1 m)', 'duplicate', 'Line 2'],
  ['poisson → ‹poison›', 'unknown-setting', '`poisson`?', 'poisson'],
  ['young → ‹E›', 'unknown-setting', '`young`?', 'young'],
  ['fixed → ‹gravity› = 1', 'unknown-setting', '`in REGION { … }`'],
  ['fixed → ‹uz› = 0', 'unknown-setting', 'of `elasticity`'],
  ['fixed → fixed; ‹ux› = 0', 'conflicting-settings', '`fixed`'],
  ['fixed → ux = 0; ‹ux› = 0', 'duplicate', 'twice'],
  ['fixed → ‹fixed = true›', 'type-mismatch', 'no value', '{ fixed }'],
  ['fixed → ‹ux›', 'type-mismatch', 'needs a value'],
  ['fixed → traction = ‹1 MPa›', 'type-mismatch', '2 components'],
  ['0.3 → ‹0.7›', 'out-of-range', 'at most 0.5'],
  ['0.3 → ‹0.3 + normal.x›', 'not-constant', '`normal`'],
  ['210 GPa → ‹210 GPa + sxx›', 'not-constant', 'the solution'],
  ['‹material b› in x > 0.5 m { young = 1 GPa }', 'missing-setting', '`poisson`'],
  [
    '0.3 } → 0.3; thickness = 1 mm }\n‹material b› { young = 1 GPa; poisson = 0 }',
    'missing-setting',
    'line 3',
  ],
  ['material b in ‹not b› { young = 1 GPa; poisson = 0 }', 'circular-definition', 'before it'],
  ['in ‹normal.x› > 0 { fixed }', 'not-constant', '`normal`'],
  ['on ‹(0, 0)› { fixed }', 'type-mismatch', 'write `at`'],
  ['on x == 0 ‹&› y < 1 m { fixed }', 'type-mismatch', '`and`', '0 and y'],
  ['on ‹left› { fixed }', 'unknown-name', '`x == 0`'],
  ['‹on y == 0› { }', 'empty-block', 'nothing'],
  ['mesh { order = ‹1.5› }', 'out-of-range', 'whole number'],
  ['mesh { element = ‹triangle› }', 'unknown-choice', 'value of `shape`'],
  ['adapt { accuracy = ‹1› }', 'out-of-range', '`1 %`?', '= 1 %'],
  ['solver { ‹multigrid› }', 'unknown-setting', 'Write', 'preconditioner = multigrid'],
  ['solver { preconditioner = ‹multigrid(cycle = W)› }', 'unknown-choice', 'braces'],
  ['compare [jacobi, ‹multgrid›]', 'unknown-choice', '`multigrid`?', 'multigrid'],
  ['report a = ‹sxx›\nexpect a > 0', 'not-constant', '`max(sxx)`'],
  ['report a = ‹ux + uy at (0, 0)›', 'not-constant', 'brackets'],
  ['report a = max(‹displacement›)', 'type-mismatch', '`norm`'],
  ['report a = mean(‹normal.x›)', 'not-constant', '`normal`'],
  ['report a = ‹reaction(x == 0)›', 'wrong-arguments', '`on`', 'reaction(on x'],
  ['report a = ‹true_error›', 'missing-statement', '`exact ux', 'estimate'],
  ['‹exact ux = x›', 'missing-statement', '`uy`'],
  ['exact ‹sxx› = 0', 'unknown-name', 'solves for'],
  ['expect max(ux) = 1 mm within ‹1›', 'unit-mismatch', 'per cent', 'within 1 %'],
  ['expect max(ux) = 1 mm within ‹1 µm›', 'unit-mismatch', 'absolute bound'],
  ['expect max(ux) = ‹0 within 1 %›', 'zero-tolerance', 'exactly 0'],
])('one message for %j', (change, code, says, mended) =>
  expectMistake(changed(PLATE, change), code, says, mended),
);

test.each([
  ['((1, 2), (0, 1))', 'symmetric'],
  ['((1, x), (y, 1))', 'symmetric'],
  ['((1, 2), (2, 1))', 'positive'],
])('the tensor %s is refused', (tensor, says) => {
  expectMistake(SQUARE.replace('= 1', `= ‹${tensor}›`), 'out-of-range', says);
});

test('a tensor may be symmetric without being written so', () => {
  lowered(SQUARE.replace('= 1', '= ((9, x * y), (y * x, 9))'));
});

test('with errors, the problem holds what is sound and says what is not', () => {
  const { problem, isSolvable } = compiled(`${SQUARE}material b in x > 0.2 { conductivity = -1 }
material c in x > 0.5 { conductivity = 2 }
in b { source = 1 }
in c { source = 1 }
mesh { order = 9 }
report a = u`);
  expect(isSolvable).toBe(false);
  expect(problem.omitted).toEqual(['material', 'condition', 'settings', 'result']);
  expect(problem.materials.map(({ name }) => name)).toEqual(['a', 'c']);
  expect(problem.selections[problem.conditions[1].selection].selector).toEqual({
    kind: 'material',
    index: 1,
  });
});

test.each([
  [
    '',
    { kind: 'set', block: 'adapt', setting: 'accuracy', value: '2 %' },
    '{ u = 0 }\nadapt { accuracy = 2 % }\n',
  ],
  [
    'adapt { accuracy = 1 % }',
    { kind: 'set', block: 'adapt', setting: 'accuracy', value: '2 %' },
    'adapt { accuracy = 2 % }',
  ],
  ['mesh {}', { kind: 'set', block: 'mesh', setting: 'order', value: '1' }, 'mesh { order = 1 }'],
  [
    'mesh { size = 1 }',
    { kind: 'set', block: 'mesh', setting: 'order', value: '1' },
    '{ size = 1; order = 1 }',
  ],
  [
    'mesh {\n  size = 1 # fine\n}',
    { kind: 'set', block: 'mesh', setting: 'order', value: '1' },
    '# fine\n  order = 1\n}',
  ],
  [
    'report a = 1',
    { kind: 'add', title: '', statement: 'at (1, 1) { u = 1 }' },
    '{ u = 0 }\nat (1, 1) { u = 1 }\nreport',
  ],
  ['', { kind: 'replace', text: 'x == 1' }, 'on x == 1 {'],
])('after %j the remedy %j', (rest, remedy, expected) => {
  const { problem, diagnosticOf } = compiled(SQUARE + rest);
  const { source } = problem.selections[0];
  const { fixes } = diagnosticOf({
    severity: 'error',
    code: '',
    message: '',
    source,
    remedies: [remedy],
  });
  expect(applyEdits(SQUARE + rest, fixes[0].edits)).toContain(expected);
});
