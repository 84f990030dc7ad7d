import { describe, expect, test } from 'vitest';
import { evaluator } from '../../solver/problem/evaluate';
import { changed, compiled, expectMistake, lowered, PLATE, SQUARE, valueOf, WALL } from './check';

test.each([
  ['10mm', 0.01, 'm'],
  ['1 µm + 1 μm + 1 um', 3e-6, 'm'],
  ['2 inch', 0.0508, 'm'],
  ['3 mm²', 3e-6, 'm^2'],
  ['3 mm^2', 3e-6, 'm^2'],
  ['(3 mm)^2', 9e-6, 'm^2'],
  ['sqrt(4 mm^2)', 2e-3, 'm'],
  ['10 mm/2', 5e-3, 'm'],
  ['2 mm*max(1, 3)*pi', 0.01884956, 'm'],
  ['36 km/h', 10, 'm/s'],
  ['7.85 t/m^3', 7850, 'kg/m^3'],
  ['1 lb/inch^3', 27679.9, 'kg/m^3'],
  ['1 slug', 14.5939, 'kg'],
  ['1 kip', 4448.222, 'N'],
  ['1 ksi', 6.894757e6, 'Pa'],
  ['1 psf', 47.88026, 'Pa'],
  ['2 bar + 1 N/mm^2', 1.2e6, 'Pa'],
  ['1 hp', 745.6999, 'W'],
  ['1 kWh', 3.6e6, 'J'],
  ['1 Btu/(h*ft*degF)', 1.730735, 'W/(m*K)'],
  ['5 W/(m^2*°C)', 5, 'W/(m^2*K)'],
  ['1 kV * 1 mA', 1, 'W'],
  ['1 mol/L', 1000, 'mol/m^3'],
  ['1 MPa*m^0.5', 1e6, 'Pa*m^0.5'],
  ['1e-5 1/K + 1e-5 /K + 1e-5 K^-1 + 1e-5/degC', 4e-5, '1/K'],
  ['-10 degC', 263.15, 'K'],
  ['212 °F', 373.15, 'K'],
  ['-40 degF - -50 ℃', 10, 'K'],
  ['20 degC + 5 K', 298.15, 'K'],
  ['90° / 1 rad', 1.570796, ''],
])('%s is %d %s', (expression, value, unit) => {
  const [report] = lowered(`${PLATE}report a = ${expression}`).reports;
  expect(evaluator(report.components[0])([]) / value).toBeCloseTo(1, 5);
  expect(report.unit).toEqual({ name: unit, scale: 1, offset: 0 });
});

test('a length is the same number in every metric unit', () => {
  expect(['700 mm', '70 cm', '0.0007 km'].map((length) => valueOf(length, PLATE))).toEqual([
    0.7, 0.7, 0.7,
  ]);
});

test('a file with only angles and per cent is not checked', () => {
  expect(lowered(`${SQUARE}report a = max(x + sin(x + 30 deg)) as %`).lengthUnit).toBeUndefined();
});

test.each([
  ['210 GPa → ‹210000›', 'unit-mismatch', 'has no unit', '210000 Pa'],
  ['210 GPa → ‹210 kN›', 'unit-mismatch', 'is a force', '210 Pa'],
  ['210 GPa → 210 ‹Gpa›', 'unknown-unit', '`GPa`?', '210 GPa'],
  ['210 GPa → 210 ‹N/mm2›', 'unknown-unit', '`N/mm^2`?', 'N/mm^2'],
  ['210 GPa → 2.1*‹10^5 MPa›', 'unit-mismatch', 'exponent', '2.1*1e5 MPa'],
  ['0.3 → ‹0.3 mm›', 'unit-mismatch', 'Remove the unit'],
  ['0.3 → 0.3; expansion = 1e-5/‹K›', 'unknown-name', '1/K', '1e-5 1/K'],
  ['(1 m, 1 m) → ‹(1, 2)›', 'unit-mismatch', 'no unit', '(1 m, 2 m)'],
  ['(1 m, 1 m) → ‹(0,5 m, 1 m)›', 'type-mismatch', 'decimal point', '(0.5 m, 1 m)'],
  ['in ‹disc((1, 0), 2)› { ux = 0 }', 'unit-mismatch', 'no unit', 'disc((1 m, 0), 2 m)'],
  ['let r = 1\non x == ‹r› { fixed }\non y == r { fixed }', 'unit-mismatch', 'no unit', 'r = 1 m'],
  ['on x == 1 m { force = ‹(1 kN, 0)› }', 'unit-mismatch', '`thickness`'],
  ['in domain { temperature_change = ‹50 degC› }', 'unit-mismatch', 'difference', '50 K'],
  ['in domain { temperature_change = ‹20 degC + y * 1 K/m› }', 'unit-mismatch', 'difference'],
  ['report a = max(sxx) as ‹mm›', 'unit-mismatch', 'is a stress', 'as GPa'],
  ['let a = sin(‹x›)', 'unit-mismatch', 'plain number'],
  ['let a = if 1 > 0 then 1 m else ‹1 s›', 'unit-mismatch', 'a time'],
  ['let L = 1 m\non x == ‹2 L› { fixed }', 'unit-mismatch', 'your `L`', '2 * L'],
  ['on x == ‹1/2 m› { fixed }', 'unit-mismatch', '`1 m / 2`'],
  ['let a = 2 ‹x›', 'unknown-unit', 'multiply', '2 * x'],
  ['let h = 2 mm\nlet a = 10 ‹mm/h›', 'ambiguous-unit', 'a unit or a name', '10 mm / h'],
  ['let f(t) = 10 ‹N*t›', 'ambiguous-unit', '`t`', '10 N * t'],
  ['let a = ‹10 mm ^ 2›', 'ambiguous-unit', '`(10 mm)^2`', '10 mm^2'],
])('one message for %j', (change, code, says, mended) => {
  expectMistake(changed(PLATE, change), code, says, mended);
});

test('a tail that cannot be both a unit and a name is not in doubt', () => {
  const base = `${PLATE}let b = 2 m; let h = 4 m; let K = 1\n`;
  expect(valueOf('8 N/(b*h)', base)).toBe(1);
  expect(valueOf('8 W/(m*K)', base)).toBe(8);
  expect(valueOf('1 h', base)).toBe(3600);
});

test('a product that is read as a unit is told once', () => {
  expectMistake(
    `${SQUARE}let h = 0.1\nmesh { size = 2 ‹h› }`,
    'ambiguous-unit',
    'multiply',
    '2 * h',
  );
  const imported = SQUARE.replace(/rectangle.*/, 'file("plane.msh")');
  expectMistake(
    `${imported}let g = 9\nin domain { source = 2 ‹g› }`,
    'ambiguous-unit',
    'multiply',
    '2 * g',
  );
});

test('a unit after as needs a file with units', () => {
  expectMistake(`${SQUARE}report a = max(u) as ‹mm›`, 'unit-mismatch', 'nothing to refer to');
});

test('totals are per unit of depth unless the body has one', () => {
  const unitsOf = (text) =>
    lowered(
      `${text}report a = reaction(on x == 0)\nreport b = energy\nreport c = integral(1 on x == 0)`,
    ).reports.map(({ unit }) => unit.name);
  expect(unitsOf(PLATE)).toEqual(['N/m', 'N', 'm']);
  expect(unitsOf(PLATE.replace('0.3', '0.3; thickness = 1 mm'))).toEqual(['N', 'J', 'm']);
  expect(unitsOf(WALL.replace('heat', 'axisymmetric_heat'))).toEqual(['W', 'W*K', 'm^2']);
});

test('a misspelt thickness is not held against the forces', () => {
  const text = PLATE.replace('0.3', '0.3; ‹thicknes› = 1 mm');
  expectMistake(
    `${text}on y == 0 { force = (1 kN, 0) }`,
    'unknown-setting',
    'thickness',
    'thickness',
  );
});

describe('diffusion takes its units from their first use', () => {
  const cell = `physics diffusion
domain rectangle((0, 0), (1 mm, 1 mm))
material a { conductivity = 1e-9 m^2/s }
`;
  test.each(['on x == 0 { u = 1 mol/L }', 'in domain { source = 1 mol/(m^3*s) }'])('%s', (load) => {
    const { reports } = lowered(`${cell}report a = max(u)\nreport b = max(flux.x)\n${load}`);
    expect(reports.map(({ unit }) => unit.name)).toEqual(['mol/m^3', 'mol/(m^2*s)']);
  });

  test('and holds later uses to them', () => {
    expectMistake(
      `${cell}on x == 0 { u = 1 V }\non y == 0 { u = ‹1 A› }`,
      'unit-mismatch',
      'a voltage',
    );
  });
});

describe('temperatures', () => {
  test.each([
    ['max(T)', 273.15],
    ['(max(T) + min(T)) / 2', 273.15],
    ['integral(T) / integral(1)', 273.15],
    ['max(T) + 5 K', 273.15],
    ['300 K', 273.15],
    ['max(T) - min(T)', 0],
    ['mean(T - 20 degC)', 0],
    ['abs(T at (0, 0) - 20 degC)', 0],
    ['max(grad(T).x) * 1 m', 0],
    ['1 W/m / 52 W/(m*K)', 0],
  ])('%s as degC has the offset %d', (value, offset) => {
    expect(lowered(`${WALL}report a = ${value} as degC`).reports[0].unit.offset).toBe(offset);
  });

  test.each([
    ['max(T) = 20 degC', true],
    ['max(T) = 300 K', true],
    ['max(T) - 5 K = 20 degC', true],
    ['max(T) - min(T) = 5 K', false],
    ['integral(T) = 300 K*m^2', false],
  ])('within on %s refers to the range: %s', (claim, isTemperature) => {
    expect(lowered(`${WALL}expect ${claim} within 1 %`).expectations[0].test).toMatchObject({
      isTemperature,
    });
  });

  test.each([
    ['20 degC → ‹20 degC + 5 degC›', 'unit-mismatch', 'cannot be added', '20 degC + 5 K'],
    ['20 degC → ‹20 C›', 'unit-mismatch', '`degC`', '20 degC'],
    ['20 degC → ‹-300 degC›', 'out-of-range', 'absolute zero'],
    ['20 degC → ‹80 degC› * x / 1 m', 'scaled-temperature', '353.15 K'],
    ['W/(m*K) → ‹W/m.K›', 'unknown-unit', '`W/(m*K)`', 'W/(m*K)'],
    ['52 W/(m*K) → ‹52 W/mK›', 'unit-mismatch', '`W/(m*K)`', 'W/(m*K)'],
    ['on y == 0 { T = ‹0› }', 'bare-temperature', 'absolute zero', '0 degC }'],
    [
      '20 degC → if y > 0 then 20 degC else ‹0›',
      'bare-temperature',
      'absolute zero',
      'else 0 degC',
    ],
    ['20 degC → ‹100 degC - 20 degC›', 'bare-temperature', 'a difference'],
    ['20 degC → 20 ‹Celsius›', 'unknown-unit', '`degC`?', '20 degC'],
    ['expect min(T) > ‹0›', 'bare-temperature', 'absolute zero', '> 0 degC'],
    ['expect max(T) - min(T) < ‹5 degC›', 'unit-mismatch', 'difference', '< 5 K'],
    ['report a = max(T) - 300 K as ‹degC›', 'ambiguous-unit', 'or a difference', 'as K'],
  ])('one message for %j', (change, code, says, mended) => {
    expectMistake(changed(WALL, change), code, says, mended);
  });

  test('a scaled temperature cannot be added to another', () => {
    const { diagnostics, isSolvable } = compiled(
      changed(WALL, '20 degC → 20 degC + 80 degC * x / 1 m'),
    );
    expect(isSolvable).toBe(false);
    expect(diagnostics.map(({ code }) => code)).toEqual(['unit-mismatch', 'scaled-temperature']);
  });
});

test('fields are shown in the units of the reports, else of the loads and lengths', () => {
  const unitsOf = (text) =>
    Object.fromEntries(
      Object.entries(lowered(text).fieldUnits).map(([name, unit]) => [name, unit.name]),
    );
  const plate = PLATE.replaceAll('1 m', '100 mm');
  const loaded = `${plate}on y == 0 { pressure = 2 bar }\n`;
  expect(unitsOf(plate)).toMatchObject({ displacement: 'mm', sxx: 'Pa' });
  expect(unitsOf(loaded)).toMatchObject({ von_mises: 'bar' });
  expect(unitsOf(`${loaded}report a = max(sxx) as MPa\nreport b = max(ux) as µm`)).toMatchObject({
    uy: 'µm',
    von_mises: 'MPa',
  });
  expect(lowered(`${WALL}report a = max(T) - min(T) as degC`).fieldUnits.T.offset).toBe(273.15);
});
