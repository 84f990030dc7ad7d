import { expect, test } from 'vitest';
import { shellVtuGrid } from '../../solver/shells/reading/solution';
import { expectNear, run, solve } from '../solve-text';
import { areaOf, groupsOf, lengthOf, recorded } from '../views/recorded';
import { clampedPlate, plate, SHAPES, tube } from './cases';

const RIGIDITY = 10 / (12 * 0.91);
const SMALL = 'mesh { cells = (4, 4) }';

const strip = (thickness) => plate(SHAPES.square, thickness).replace('0.3', '0');

test('a clamped plate of 16 by 16 cells sags by 0.0012653 p / D', () => {
  const { values } = solve(
    `${clampedPlate()}\nmesh { cells = (16, 16) }\nreport sag = uz at (0.5, 0.5)`,
  );
  expectNear(values.sag, 0.0012653 / RIGIDITY, 5e-5);
});

test.each(['bfs', 'adini'])('strains jump with the thickness, with %s', (element) => {
  const { values, last } = solve(`${strip('if a < 0.37 then 0.02 else 0.01')}
    on a == 0 { clamped }
    on a == 1 { force = (1, 0, 0) }
    mesh { size = 0.4; refine = 1; element = ${element} }
    solver { preconditioner = mds; tolerance = 1e-12 }
    report tip = ux at (1, 0.5)
    report peak = max(von_mises)
    report held = reaction(on a == 0).x`);
  expectNear(values.tip, 0.37 / 2e5 + 0.63 / 1e5, 1e-9);
  expectNear(values.peak, 100, 1e-8);
  expectNear(values.held, -1, 1e-9);
  expect(last.estimate).toBeLessThan(1e-7);
});

test('a beam of two materials bends as it should, and has its moment and face stresses', () => {
  const { values } = solve(`${strip(0.01)}
    material hard in a < 0.5 { young = 3e7; poisson = 0 }
    on a == 0 { clamped }
    on a == 1 { force = (2, 0, 1) }
    ${SMALL}
    report tip = uz at (1, 0.3)
    report moment = m11 at (0.2, 0.3)
    report top = von_mises_top at (0.2, 0.3)
    report bottom = von_mises_bottom at (0.2, 0.3)`);
  expectNear(values.tip, (12 / 10) * (1 / 24 + 7 / 72), 1e-9);
  expectNear(values.moment, -0.8, 1e-9);
  expectNear(values.top, 48000 - 200, 1e-9);
  expectNear(values.bottom, 48000 + 200, 1e-9);
});

test('the reactions of a closed tube balance a weight that varies with the thickness', () => {
  const { values } = solve(`${tube('0.01 * (1 + b)').replace('0.3', '0.3; density = 100')}
    on b == 0 { hinged }
    in domain { gravity = (0, 0, -2) }
    ${SMALL}
    report held = reaction(on b == 0).z`);
  expectNear(values.held, 2 * Math.PI * 1.5 * 2, 1e-9);
});

test('a plate on three points twists evenly under a lifted fourth corner', () => {
  const { reports, values, codes } = solve(`${plate()}
    at (0, 0) { fixed }
    at (1, 0) { uy = 0; uz = 0 }
    at (0, 1) { uz = 0 }
    at (1, 1) { uz = 0.01 }
    ${SMALL}
    report twist = max(abs(m12))
    report lift = reaction(on a == 1 and b == 1).z`);
  expectNear(values.twist, 0.7 * RIGIDITY * 0.01, 1e-8);
  expectNear(values.lift, 2 * values.twist, 1e-8);
  expect([reports.twist.verdict, codes]).toEqual(['converged', []]);
});

test('the stress under a point force is singular, and its deflection is not', () => {
  const { reports } = solve(`${plate()}
    on boundary { hinged }
    at (0.5, 0.5) { force = (0, 0, 1) }
    mesh { cells = (8, 8) }
    report peak = max(von_mises)
    report sag = max(uz)`);
  expect([reports.peak.verdict, reports.sag.verdict]).toEqual(['singular', 'converged']);
  expect(Math.abs(reports.sag.components[0] - 0.0116008 / RIGIDITY)).toBeLessThan(
    reports.sag.error,
  );
});

test('a layer that the grid misses gets no bar, and refinement stops at max_unknowns', () => {
  const text = `${tube(1e-4)}\non b == 0 { clamped }\nin domain { pressure = 1 }\nreport peak = max(von_mises)`;
  const fixed = solve(`${text}\nmesh { cells = (2, 16) }`);
  expect([fixed.reports.peak.error, fixed.codes]).toEqual([null, ['no-error-bar']]);
  const limited = run(`${text}\n${SMALL}\nadapt { max_unknowns = 400 }`);
  expect([limited.outcome, limited.codes]).toEqual(['inaccurate', ['accuracy-missed']]);
});

test('a load that jumps inside cells takes the bars away', () => {
  const { reports, codes } = solve(`${plate()}
    on boundary { hinged }
    in domain { pressure = if (a - 0.43)^2 + (b - 0.51)^2 < 0.01^2 then 2 else 1 }
    ${SMALL}
    report sag = max(uz)`);
  expect([reports.sag.error, codes]).toEqual([null, ['cut-cells']]);
});

const INFLATED = `${tube().replace('0.3', '0')}
  on b == 0 { symmetry }
  on b == 1 { diaphragm }
  in domain { pressure = cos(pi * b / 2) }
  mesh { cells = (4, 6) }`;
/** One mode of a beam on an elastic bed. */
const BULGE = 1 / (1e5 + (10 / 12) * (1 + (Math.PI / 2) ** 4));

test('the preview has the surface without its seam, the supports and the displacement', () => {
  const { view, last } = recorded(INFLATED);
  const surface = view({ kind: 'surface', subject: last('un') });
  expectNear(areaOf(surface), 2 * Math.PI, 0.002);
  expectNear(lengthOf(surface, groupsOf(surface.outline, 2)), 4 * Math.PI, 0.002);
  expectNear(view({ kind: 'legend', subject: last('un') }).largestDisplacement, BULGE, 1e-3);

  const probe = (point) => view({ kind: 'probe', subject: last('uy'), point });
  expectNear(probe([0.6, -0.8, 0.5]), -0.8 * BULGE * Math.SQRT1_2, 1e-3);
  expect(probe([0, 0, 0.5])).toBeNaN();

  const conditions = view({ kind: 'model' }).parts.filter(({ kind }) => kind === 'condition');
  const [symmetry, , pressure] = conditions.map(({ glyphs }) => glyphs);
  expect(symmetry.length).toBeGreaterThan(10);
  for (const { kind, at, reach } of symmetry)
    expect([kind, at[2], reach[2]]).toEqual(['roller', 0, expect.closeTo(-1)]);
  expect(pressure.length).toBeGreaterThan(10);
  for (const { at, reach } of pressure)
    expect(at[0] * reach[0] + at[1] * reach[1]).toBeGreaterThan(0);
});

test('the exported grid is closed and lies on the surface', () => {
  let grid;
  solve(INFLATED, { observer: { shellSolved: (solution) => (grid = shellVtuGrid(solution)) } });
  const { values } = grid.pointFields.find(({ name }) => name === 'un');
  expect(values.length).toBe(8 * 13);
  groupsOf(grid.points, 3).forEach(([x, y, z], point) => {
    expect(Math.hypot(x, y)).toBeCloseTo(1, 12);
    expect(values[point] / BULGE).toBeCloseTo(Math.cos((Math.PI * z) / 2), 3);
  });
});

test("the bar holds on Morley's skew plate, whose obtuse corners slow every result down", () => {
  const { reports } = solve(`physics shell
    shell plate(a in 0 .. 1, b in 0 .. 1) {
      surface = (a + b * cos(30 deg), b * sin(30 deg), 0)
      thickness = 0.01
    }
    material m { young = 12 * 0.91e6; poisson = 0.3 }
    on boundary { hinged }
    in domain { pressure = 1 }
    mesh { cells = 12 }
    report middle = uz at (0.5, 0.5)`);
  // Morley (1963): 0.408e-3 q L⁴ / D.
  const miss = Math.abs(reports.middle.components[0] - 0.408e-3);
  expect(miss).toBeLessThan(reports.middle.error);
  expect(reports.middle.error).toBeLessThan(3 * miss);
});
