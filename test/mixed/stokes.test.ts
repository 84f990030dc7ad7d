// Creeping flow with the default element, as a user meets it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { cellNeighbours, NO_NEIGHBOUR } from '../../solver/mesh/faces';
import { expectNear, run, solve } from '../solve-text';
import { VORTEX } from '../verification/incompressible-values';

const channel = (conditions) => `physics stokes
  domain rectangle((0, 0), (3 mm, 1 mm))
  material water { viscosity = 1 cP }
  on y == 0 or y == 1 mm { no_slip }
  let profile = (6 mm/s * y * (1 mm - y) / (1 mm)^2, 0)
  ${conditions}`;

describe.each([
  [1, 'triangle', 8],
  [2, 'triangle', 6],
  [2, 'quadrilateral', 6],
  [3, 'triangle', 4],
])('order %d on %ss', (order, shape, cells) => {
  test('converges at its rate, with an honest estimate and flat iterations', () => {
    const [coarse, fine] = [cells, 2 * cells].map(
      (count) =>
        solve(`${VORTEX}\nmesh { order = ${order}; shape = ${shape}; cells = ${count} }`).last,
    );
    expect(Math.log2(coarse.trueError / fine.trueError)).toBeGreaterThan(order - 0.25);
    expect(fine.estimate / fine.trueError).toBeGreaterThan(0.8);
    expect(fine.estimate / fine.trueError).toBeLessThan(1.3);
    expect(fine.iterations).toBeLessThan(1.2 * coarse.iterations);
  });
});

describe("Poiseuille's flow is exact", () => {
  const reports = `mesh { cells = (3, 2) }
    report peak = max(ux) as mm/s
    report slope = grad(p).x at (1 mm, 0.3 mm)
    report level = mean(p) as mPa
    report friction = reaction(on y == 0).x`;

  test.each([
    ['between given profiles', 'on x == 0 or x == 3 mm { velocity = profile }', 0],
    ['between pressures', 'on x == 0 or x == 3 mm { pressure = 12 Pa/m * (3 mm - x); uy = 0 }', 18],
  ])('%s', (_, conditions, level) => {
    const { values, last } = solve(channel(`${conditions}\n${reports}`));
    expectNear(values.peak, 1.5, 1e-6);
    expectNear(values.slope, -12, 1e-6);
    expect(values.level).toBeCloseTo(level, 5);
    expectNear(values.friction, -1.8e-5, 1e-6);
    expect(last.estimate).toBeLessThan(1e-6);
  });

  test('in two fluids between periodic faces', () => {
    const { values } = solve(`physics stokes
      domain rectangle((0, 0), (1, 1))
      material thin { viscosity = 1 }
      material thick in y > 0.5 { viscosity = 10 }
      on y == 0 or y == 1 { no_slip }
      on x == 0 or x == 1 { periodic = (1, 0) }
      in domain { force = (1, 0) }
      report speed = ux at (0.3, 0.5)`);
    expectNear(values.speed, 1 / 44, 1e-6);
  });

  test('in space, where tips of the mesh get an inner edge', () => {
    let mesh;
    const { values } = solve(
      `physics stokes
      domain extrude(polygon([(0, 0), (1, 0), (0.2, 0.8)]), 0 .. 1)
      material fluid { viscosity = 1 }
      on boundary { velocity = (0, 0, x^2 + y^2) }
      mesh { size = 0.5 }
      report tips = (p at (1, 0, 0), p at (1, 0, 1))`,
      { observer: { meshed: (body) => (mesh = body.mesh) } },
    );
    expectNear(values.tips[0], -2, 1e-5);
    expectNear(values.tips[1], 2, 1e-5);
    const outer = Array.from(cellNeighbours(mesh)[0], (cell) => cell === NO_NEIGHBOUR);
    expect(
      outer.some(
        (_, face) => face % 4 === 0 && outer.slice(face, face + 4).filter(Boolean).length > 2,
      ),
    ).toBe(false);
  });
});

describe('inside the body', () => {
  const divided = (conditions) => `physics stokes
    let left = rectangle((0, 0), (1, 1))
    domain left + rectangle((1, 0), (3, 1))
    material fluid { viscosity = 1 }
    on boundary { no_slip }
    ${conditions}
    mesh { size = 0.5 }
    report near = p at (0.9, 0.5)
    report far = p at (1.1, 0.5)`;

  test('a load makes the pressure jump', () => {
    const { values } = solve(divided('on left and not boundary { pressure = 3 }'));
    expectNear(values.near, 2, 1e-6);
    expectNear(values.far, -1, 1e-6);
  });

  test('a wall makes two closed parts, each with a pressure of mean zero', () => {
    const { values } = solve(divided('on left { no_slip }\nin domain { force = (1, 0) }'));
    expectNear(values.near, 0.4, 1e-6);
    expectNear(values.far, -0.9, 1e-6);
  });

  test('a probe on the jump is told that it has two sides', () => {
    const text = divided('on left and not boundary { pressure = 3 }\nreport both = p at (1, 0.5)');
    expect(solve(text).codes).toEqual(['ambiguous-point']);
  });

  test('no flow can pass such a wall', () => {
    const text = divided('on left { no_slip }\non x == 0 or x == 3 { velocity = (1, 0) }');
    const { codes } = run(text, { kind: 'inspect' });
    expect(codes).toEqual(['unbalanced-inflow', 'unbalanced-inflow']);
  });
});

test('a plug inflow lets its whole volume in, on the coarsest mesh', () => {
  const { values, codes } = solve(
    channel(`on x == 0 { velocity = (1 mm/s, 0) }
      on y == 0 { no_slip }
      mesh { cells = (6, 3) }
      report flow = integral(ux on x == 3 mm) as mm^2/s`),
  );
  expectNear(values.flow, 1, 1e-7);
  expect(codes).toContain('infinite-energy');
});

test('the driven cavity has its known centre, and no largest pressure', () => {
  const { reports } = solve(`physics stokes
    domain rectangle((0, 0), (1, 1))
    material fluid { viscosity = 1 }
    on boundary { no_slip }
    on y == 1 { velocity = (1, 0) }
    adapt { accuracy = 10 % }
    report centre = ux at (0.5, 0.5)
    report peak = max(p)`);
  expect(Math.abs(reports.centre.components[0] + 0.20519)).toBeLessThan(reports.centre.error);
  expect(reports.centre.error).toBeLessThan(0.005);
  expect(reports.peak.verdict).toBe('singular');
});

test.each([
  ['a fence', 'slit((1, 0), (1, 0.5))', 20],
  ['a step', 'rectangle((1, 0), (2, 0.5))', 2],
])('the pressure has no extremes at the edge of %s', (_, obstacle, accuracy) => {
  const { reports } = solve(`physics stokes
    domain rectangle((0, 0), (2, 1)) - ${obstacle}
    material fluid { viscosity = 1 }
    on boundary { no_slip }
    on x == 0 or x == 2 { pressure = 2 - x; uy = 0 }
    adapt { accuracy = ${accuracy} % }
    report highest = max(p)
    report lowest = min(p)`);
  expect([reports.highest.verdict, reports.lowest.verdict]).toEqual(['singular', 'singular']);
});

test('a long channel turns to the direct solver', () => {
  const { solver, values } = solve(`physics stokes
    domain rectangle((0, 0), (150, 1))
    material fluid { viscosity = 1 }
    on y == 0 or y == 1 { no_slip }
    on x == 0 or x == 150 { pressure = 12 * (150 - x); uy = 0 }
    mesh { cells = (150, 2) }
    report flow = integral(ux on x == 150)`);
  expect(solver.method).toBe('direct');
  expectNear(values.flow, 1, 1e-6);
});

test('exports hold the pressure, and a symmetric matrix of all unknowns', () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lamella-'));
  const exports = { vtu: path.join(folder, 'a.vtu'), matrix: path.join(folder, 'a.mtx') };
  const { last } = solve(`${VORTEX}\nmesh { cells = 2 }`, { exports });
  const [vtu, matrix] = [exports.vtu, exports.matrix].map((file) => fs.readFileSync(file, 'utf8'));
  fs.rmSync(folder, { recursive: true });
  expect(vtu).toContain('Name="p"');
  const [sizes, ...entries] = matrix
    .split('\n')
    .filter((line) => /^\d/.test(line))
    .map((line) => line.split(' ').map(Number));
  expect(sizes.slice(0, 2)).toEqual([last.unknowns, 2 * 25 + 9]);
  const values = new Map(entries.map(([row, column, value]) => [`${row} ${column}`, value]));
  for (const [row, column, value] of entries)
    expect(values.get(`${column} ${row}`) ?? 0).toBeCloseTo(value, 12);
});

describe('while typing', () => {
  const findingsOf = (text) => run(text, { kind: 'inspect' }).findings;

  test('inflow must balance in a closed domain', () => {
    const ends = (outlet) =>
      channel(`on x == 0 { velocity = profile }\non x == 3 mm { ${outlet} }`);
    const [finding] = findingsOf(ends('velocity = 0.99 * profile'));
    expect(finding).toMatchObject({ code: 'unbalanced-inflow', severity: 'error', line: 7 });
    expect(finding.message).toContain('m^2/s');
    expect(findingsOf(ends('no_slip'))).toMatchObject([{ code: 'unbalanced-inflow', line: 6 }]);
    expect(findingsOf(ends('ux = pi / 2 * 1 mm/s * sin(pi * y / 1 mm)'))).toEqual([]);
    expect(findingsOf(ends('uy = 0'))).toEqual([]);
  });

  test('each closed part balances for itself', () => {
    const findings = findingsOf(`physics stokes
      domain rectangle((0, 0), (1, 1)) + rectangle((2, 0), (3, 1))
      material fluid { viscosity = 1 }
      on boundary { no_slip }
      on x == 0 or x == 3 { velocity = (1, 0) }`);
    expect(findings.map(({ code }) => code)).toEqual(['unbalanced-inflow', 'unbalanced-inflow']);
  });

  test('a fluid needs a wall and a pressure', () => {
    const open = 'physics stokes\ndomain disc((0, 0), 1)\nmaterial fluid { viscosity = 1 }';
    expect(findingsOf(open)).toMatchObject([{ code: 'unconstrained' }]);
    expect(findingsOf(`${open}\nmesh { element = lagrange }`)).toMatchObject([
      { code: 'unsuitable-element', line: 4 },
    ]);
  });
});
