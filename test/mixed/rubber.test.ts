// Nearly and wholly incompressible solids, as a user meets them.
import { describe, expect, test } from 'vitest';
import { expectNear, run, solve } from '../solve-text';

const cook = (poisson, settings) => `physics plane_strain
  domain polygon([(0, 0), (48, 44), (48, 60), (0, 44)])
  material rubber { young = 250; poisson = ${poisson} }
  on x == 0 { fixed }
  on x == 48 { traction = (0, 6.25) }
  ${settings}
  report tip = uy at (48, 60)`;

/** Of Cook's membrane at poisson = 0.4999, from DOLFINx on a graded mesh. */
const TIP = 7.771;

describe('the default element', () => {
  test.each([
    [1, 0.03],
    [2, 0.01],
    [3, 0.005],
  ])('does not lock at order %d', (order, tolerance) => {
    const { reports, codes } = solve(
      cook(0.4999, `mesh { order = ${order}; size = ${order === 1 ? 1.5 : 4} }`),
    );
    expectNear(reports.tip.components[0], TIP, tolerance);
    expect(Math.abs(reports.tip.components[0] - TIP)).toBeLessThan(reports.tip.error);
    expect(codes).toEqual([]);
  });

  test('takes as many iterations on any mesh and at any Poisson ratio', () => {
    const cases = [
      [0.46, 1],
      [0.499, 1],
      [0.5, 0],
      [0.5, 1],
      [0.5, 2],
    ];
    const counts = cases.map(([poisson, refine]) => {
      const text = cook(poisson, `mesh { size = 6; refine = ${refine} }`).replace(/report.*/, '');
      const { last, solver } = solve(text);
      expect(solver.method).toBe('minres');
      return last.iterations;
    });
    expect(Math.max(...counts)).toBeLessThan(60);
    expect(counts[4] - counts[3]).toBeLessThan(5);
  });

  test('is exact for a squeezed block in space', () => {
    const { values } = solve(`physics elasticity
      domain box((0, 0, 0), (20 mm, 10 mm, 10 mm))
      material rubber { young = 2 MPa; poisson = 0.5 }
      on x == 0 or y == 0 or z == 0 { symmetry }
      on z == 10 mm { uz = -1 mm }
      mesh { size = 10 mm }
      report bulge = ux at (20 mm, 5 mm, 5 mm) as mm
      report force = reaction(on z == 10 mm).z`);
    expectNear(values.bulge, 1, 1e-6);
    expectNear(values.force, -40, 1e-6);
  });

  test('lets the pressure jump between two rubbers, and stops it at steel', () => {
    const { values, last } = solve(`physics plane_strain
      domain rectangle((0, 0), (1, 3))
      material soft { young = 3; poisson = 0.5 }
      material hard in y > 1 { young = 30; poisson = 0.5 }
      material steel in y > 2 { young = 910; poisson = 0.3 }
      on x == 0 or y == 0 { symmetry }
      on x == 1 { ux = 1 }
      mesh { cells = (2, 6) }
      report stresses = (sxx at (0.5, 0.9), sxx at (0.5, 1.1))
      report inSteel = sxx at (0.5, 2.1)`);
    expectNear(values.stresses[0], 4, 1e-6);
    expectNear(values.stresses[1], 40, 1e-6);
    expectNear(values.inSteel, 1000, 1e-6);
    expect(last.unknowns).toBe(2 * 5 * 13 + 2 * 9);
  });

  test.each([0.49, 0.5])('lets it jump beside a held region, at poisson = %d', (poisson) => {
    const { values, last } = solve(`physics plane_strain
      domain rectangle((0, 0), (2, 1))
      material rubber { young = 3; poisson = ${poisson} }
      in x < 1 { fixed }
      on y == 0 or y == 1 { symmetry }
      on x == 2 { pressure = 1 }
      mesh { cells = (4, 2) }
      report wall = reaction(on y == 0 and x > 1).y`);
    expectNear(values.wall, poisson / (1 - poisson), 1e-6);
    expect(last.estimate).toBeLessThan(1e-3);
  });

  test('presses a heated inclusion against its steel ring', () => {
    const { values } = solve(`physics plane_strain
      domain disc((0, 0), 2)
      material steel { young = 2.6e5; poisson = 0.3; expansion = 0 }
      material rubber in disc((0, 0), 1) { young = 1; poisson = 0.5; expansion = 1e-4 }
      on boundary { fixed }
      in domain { temperature_change = 1 }
      adapt { accuracy = 5 % }
      report stress = sxx at (0.2, 0.1)`);
    // The ring moves by c (4 / r - r), with 3 c = 1.5e-4.
    expectNear(values.stress, -5e-5 * (2 * 2.5e5 + 8e5), 2e-3);
  });

  test('has a pressure of mean zero in a closed can, whose axis lets nothing out', () => {
    const can = `physics axisymmetric_elasticity
      domain rectangle((0, 0), (1, 1))
      material rubber { young = 3; poisson = 0.5; density = 1 }
      on x == 1 or y == 0 or y == 1 { fixed }
      in domain { gravity = (0, -1) }
      mesh { cells = 2 }
      report stress = syy at (0.5, 0.25)`;
    const { values, reports } = solve(can);
    expectNear(values.stress, -0.25, 1e-6);
    expect(reports.stress.error).toBeLessThan(1e-6);
    const pressed = run(`${can}\non y == 1 { uy = x^2 - 1 }`, { kind: 'inspect' });
    expect(pressed.codes).toEqual(['unbalanced-inflow']);
  });

  test('finds the singular peak at a clamp', () => {
    const { reports } = solve(
      `${cook(0.5, 'adapt { accuracy = 4 % }')}\nreport peak = max(von_mises)`,
    );
    expect(reports.peak.verdict).toBe('singular');
  });
});

test('the direct solver agrees with MINRES', () => {
  const [iterated, direct] = ['minres', 'direct'].map((method) =>
    solve(cook(0.5, `mesh { size = 8 }\nsolver { method = ${method} }`)),
  );
  expectNear(direct.values.tip, iterated.values.tip, 1e-7);
  expect(direct.last.iterations).toBeLessThan(8);
});

describe('while typing', () => {
  const findingsOf = (text) => run(text, { kind: 'inspect' }).findings;
  const auto = { kind: 'set', block: 'mesh', setting: 'element', value: 'auto' };

  test.each([
    [0.46, 1, 'warning'],
    [0.499, 2, 'warning'],
    [0.5, 2, 'error'],
    ['0.4 + x / 481', 2, 'warning'],
  ])('plain elements at poisson = %s and order %d get a %s', (poisson, order, severity) => {
    expect(
      findingsOf(cook(poisson, `mesh { element = lagrange; order = ${order} }`)),
    ).toMatchObject([{ code: 'locking', severity, line: 6, remedies: [auto] }]);
  });

  test.each([
    ['mesh { element = taylor_hood; order = 1 }', 'unsuitable-element'],
    ['solver { method = cg }', 'unmet-need'],
    ['adapt { estimator = residual }', 'unmet-need'],
    ['adapt { refinement = hanging_nodes }', 'unmet-need'],
  ])('%s is refused', (settings, code) => {
    expect(findingsOf(cook(0.5, settings))).toMatchObject([{ code, line: 6 }]);
  });

  test('a thin plate needs no pressure', () => {
    const plate = (settings) => cook(0.5, settings).replace('plane_strain', 'plane_stress');
    expect(findingsOf(plate('mesh { element = lagrange }'))).toEqual([]);
    expect(findingsOf(plate('mesh { element = taylor_hood }'))).toMatchObject([
      { code: 'unsuitable-element' },
    ]);
  });

  test('rubber that is held all round cannot be squeezed', () => {
    const squeezed = (poisson) => `physics plane_strain
      domain rectangle((0, 0), (1, 1))
      material rubber { young = 1; poisson = ${poisson} }
      on boundary { symmetry }
      on y == 1 { uy = -0.1 }`;
    expect(findingsOf(squeezed(0.5))).toMatchObject([{ code: 'unbalanced-inflow', line: 5 }]);
    expect(findingsOf(squeezed(0.499))).toEqual([]);
  });
});
