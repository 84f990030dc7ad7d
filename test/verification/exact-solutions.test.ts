// Each coefficient, condition and load against a solution from the textbooks.
import { describe, expect, test } from 'vitest';
import { expectNear, solve } from '../solve-text';

const STEEL = 'young = 200; poisson = 0.25';

describe.each([1, 2, 3])('patch tests of order %i', (order) => {
  const body = 'domain polygon([(0, 0), (3, 0.2), (2.6, 2), (0.3, 1.7)]) - disc((1.4, 0.9), 0.4)';

  test('a linear temperature is exact', () => {
    const { last } = solve(`physics diffusion\n${body}
      material m { conductivity = ((2, 1), (1, 3)) }
      on boundary { flux = dot((7, 11), normal) }
      on normal.y > 0.9 { u = 2*x + 3*y }
      exact u = 2*x + 3*y
      mesh { order = ${order} }
      solver { tolerance = 1e-13 }`);
    expect(last.trueError).toBeLessThan(1e-10);
    expect(last.estimate).toBeLessThan(1e-9);
  });

  test.each(['plane_stress', 'plane_strain'])('a uniform stress is exact in %s', (physics) => {
    const { values } = solve(`physics ${physics}\n${body}
      material m { ${STEEL} }
      on boundary { traction = (3*normal.x + normal.y, normal.x - 2*normal.y) }
      at (0, 0) { fixed }
      at (3, 0.2) { uy = 0.5 }
      mesh { order = ${order} }
      solver { tolerance = 1e-13 }
      report miss = max(abs(sxx - 3) + abs(syy + 2) + abs(sxy - 1))
      report across = szz at (0.5, 0.5)
      report principal = (s1, s2, s3) at (0.5, 0.5)`);
    expect(values.miss).toBeLessThan(1e-7);
    const across = physics === 'plane_strain' ? 0.25 : 0;
    expect(values.across).toBeCloseTo(across, 7);
    [0.5 + Math.sqrt(7.25), across, 0.5 - Math.sqrt(7.25)].forEach((expected, index) => {
      expect(values.principal[index]).toBeCloseTo(expected, 7);
    });
  });
});

describe('diffusion and heat', () => {
  test('a fin with absorption alone to hold its level', () => {
    const { values } = solve(`physics diffusion
      domain rectangle((0, 0), (2, 1))
      material m { conductivity = 1; absorption = 4 }
      on x == 0 { flux = 3 }
      adapt { accuracy = 0.01 % }
      report base = u at (0, 0.3)`);
    expectNear(values.base, 1.5 / Math.tanh(4), 1e-5);
  });

  test('a wall between a fixed temperature and a fluid', () => {
    const { values } = solve(`physics heat
      domain rectangle((0, 0), (0.2 m, 1 m))
      material brick { conductivity = 0.8 W/(m*K) }
      on x == 0 { T = 20 degC }
      on x == 0.2 m { transfer = 16 W/(m^2*K); ambient = -10 degC }
      report inflow = reaction(on x == 0)
      report outflow = reaction(on x == 0.2 m)
      report density = flux.x at (0.1 m, 0.5 m)
      report skin = mean(T on x == 0.2 m) as degC`);
    const flow = 30 / (0.2 / 0.8 + 1 / 16);
    expectNear(values.inflow, flow, 1e-7);
    expectNear(values.outflow, -flow, 1e-7);
    expectNear(values.density, flow, 1e-6);
    expectNear(values.skin, -10 + flow / 16, 1e-6);
  });

  test('nothing relative depends on the zero of temperature', () => {
    const [cold, hot] = [0, 1000].map(
      (level) =>
        solve(`physics heat
          domain rectangle((0, 0), (0.6, 1))
          material m { conductivity = 52 }
          on y == 0 { T = ${level + 100} }
          on x == 0.6 or y == 1 { transfer = 750; ambient = ${level} }
          mesh { cells = (6, 10) }`).last,
    );
    expectNear(hot.estimate, cold.estimate, 1e-6);
    expectNear(hot.residuals[2], cold.residuals[2], 1e-6);
  });

  test('supports that share a corner each get their own reaction', () => {
    const { values } = solve(`physics diffusion
      domain rectangle((0, 0), (1, 1))
      material m { conductivity = 1 }
      on boundary { u = 3*x + x*y }
      mesh { cells = 3 }
      report left = reaction(on x == 0)
      report top = reaction(on y == 1)
      report all = reaction(on boundary)`);
    expectNear(values.left, -3.5, 1e-7);
    expectNear(values.top, 0.5, 1e-7);
    expect(values.all).toBeCloseTo(0, 7);
  });

  test("a point source gives Green's function, with a warning", () => {
    const { values, codes, reports } = solve(`physics diffusion
      domain disc((0, 0), 1)
      material m { conductivity = 1 }
      on boundary { u = 0 }
      at (0, 0) { source = 2 * pi }
      adapt { accuracy = 0.1 % }
      report away = u at (0.3, 0.4)
      report under = u at (0, 0)`);
    expectNear(values.away, Math.log(2), 1e-3);
    expect(codes).toContain('infinite-energy');
    expect(reports.away.verdict).toBe('converged');
    expect(reports.under.verdict).not.toBe('converged');
  });

  test.each([
    'on boundary { u = 0 }\non y == 1 { u = 1 }',
    'on boundary { u = if y < 1 then 0 else 1 }',
  ])('a jump in the prescribed value converges away from it: %s', (conditions) => {
    const { values, codes } = solve(`physics diffusion
      domain rectangle((0, 0), (1, 1))
      material m { conductivity = 1 }
      ${conditions}
      report centre = u at (0.5, 0.5)`);
    expectNear(values.centre, 0.25, 2e-3);
    expect(codes).toEqual(['infinite-energy']);
  });

  test('a narrow source is found from a coarse mesh', () => {
    const { values } = solve(`physics diffusion
      domain rectangle((0, 0), (1, 1))
      material m { conductivity = 1 }
      on boundary { u = 0 }
      in domain { source = exp(-((x - 0.37)^2 + (y - 0.61)^2) / 0.003^2) }
      report outflow = -reaction(on boundary)`);
    expectNear(values.outflow, Math.PI * 0.003 ** 2, 1e-3);
  });

  test('a pipe wall, as a body of revolution', () => {
    const { values } = solve(`physics axisymmetric_heat
      domain rectangle((1, 0), (3, 2))
      material m { conductivity = 5 }
      on x == 1 { T = 10 }
      on x == 3 { T = 0 }
      adapt { accuracy = 0.05 % }
      report flow = reaction(on x == 1)
      report volume = integral(1)`);
    expectNear(values.flow, (2 * Math.PI * 5 * 2 * 10) / Math.log(3), 1e-6);
    expectNear(values.volume, 16 * Math.PI, 1e-12);
  });

  test.each([
    ['rectangle((0, 0), (1, 1))', '(1, 0)'],
    ['box((0, 0, 0), (1, 1, 0.3))', '(1, 0, 0)'],
  ])('periodic faces of %s', (shape, shift) => {
    const { last } = solve(`physics diffusion
      domain ${shape}
      let known = sin(2*pi*x + 1) * exp(-2*pi*y)
      material m { conductivity = 1 }
      on y == 0 or y == 1 { u = known }
      on x == 0 or x == 1 { periodic = ${shift} }
      exact u = known
      adapt { accuracy = 2 % }`);
    expect(last.trueError).toBeLessThan(0.025);
  });
});

describe('elasticity', () => {
  test('a hanging bar under gravity, with a thickness', () => {
    const { values } = solve(`physics plane_stress
      domain rectangle((0, -2 m), (0.1 m, 0))
      material m { young = 1 GPa; poisson = 0; density = 1000 kg/m^3; thickness = 5 mm }
      in domain { gravity = (0, -10 m/s^2) }
      on y == 0 { fixed }
      report sag = uy at (0, -2 m)
      report weight = reaction(on y == 0).y`);
    expectNear(values.sag, -(1e4 * 2 ** 2) / 2e9, 1e-6);
    expectNear(values.weight, 10, 1e-7);
  });

  test('a total force is spread over a thickness that varies', () => {
    const { values } = solve(`physics plane_stress
      domain rectangle((0, 0), (4, 1))
      material m { young = 200; poisson = 0; thickness = 1 + y }
      on x == 0 { fixed }
      on x == 4 { force = (3, 0) }
      report stress = sxx at (2, 0.2)`);
    expectNear(values.stress, 2, 1e-6);
  });

  test('symmetry on a slanted face', () => {
    const { values } = solve(`physics plane_strain
      let bore = disc((0, 0), 1)
      domain (disc((0, 0), 2) - bore) & polygon([(0, 0), (3, 0), (3, 1)])
      material m { ${STEEL} }
      on y == 0 or x == 3 * y { symmetry }
      on bore { pressure = 3 }
      adapt { accuracy = 0.01 % }
      report hoop = syy at (1, 0)
      report held = reaction(on y == 0)`);
    expectNear(values.hoop, 5, 1e-3);
    expectNear(values.held[1], -3, 1e-5);
    expect(values.held[0]).toBeCloseTo(0, 9);
  });

  test('a ring slides in a rigid bore', () => {
    const { values } = solve(`physics plane_stress
      let bore = disc((0, 0), 1)
      let rim = disc((0, 0), 2)
      domain (rim - bore) & rectangle((0, 0), (3, 3))
      material m { young = 1; poisson = 0 }
      on boundary { symmetry }
      on bore { pressure = 5 }
      adapt { accuracy = 0.05 % }
      report opening = ux at (1, 0)`);
    expectNear(values.opening, 3, 1e-4);
  });

  test('a later condition overrides an earlier one, component by component', () => {
    const { values } = solve(`physics plane_stress
      domain rectangle((0, 0), (1, 1))
      material m { ${STEEL} }
      on boundary { fixed }
      on x == 0 or y == 0 { symmetry }
      on y == 1 { traction = (0, 0) }
      on x == 1 { traction = (77, 0) }
      on x == 1 { ux = 0.5 }
      report pull = reaction(on x == 1).x
      report narrowing = uy at (1, 1)`);
    expectNear(values.pull, 100, 1e-7);
    expectNear(values.narrowing, -0.125, 1e-6);
  });

  test('a slender cantilever keeps its digits', () => {
    const { values } = solve(`physics plane_stress
      domain rectangle((0, 0), (2000, 1))
      material m { young = 1; poisson = 0 }
      on x == 0 { fixed }
      on x == 2000 { force = (0, 1) }
      mesh { cells = (2000, 2); order = 3 }
      report tip = uy at (2000, 0.5)
      report held = reaction(on x == 0).y`);
    expectNear(values.tip, 4 * 2000 ** 3 + 2.4 * 2000, 1e-6);
    expectNear(values.held, -1, 1e-5);
  });

  test('a cantilever under a point load', () => {
    const { values, codes } = solve(`physics plane_stress
      domain rectangle((0, 0), (10, 1))
      material m { young = 1; poisson = 0 }
      on x == 0 { fixed }
      at (10, 1) { force = (0, -1) }
      report middle = uy at (5, 0.5)`);
    expectNear(values.middle, -(2 * 25 * (30 - 5) + 2.4 * 5), 2e-3);
    expect(codes).toEqual(['infinite-energy']);
  });

  test.each([
    ['plane_stress', -200 * 0.01, 0.01 * 1.25],
    ['plane_strain', (-200 * 0.01) / 0.75, (0.01 * 1.25) / 0.75],
  ])('thermal strain of a bar between walls in %s', (physics, stress, widening) => {
    const { values } = solve(`physics ${physics}
      domain rectangle((0, 0), (3, 1))
      material m { ${STEEL}; expansion = 1e-4 }
      in domain { temperature_change = 100 }
      on x == 0 or x == 3 or y == 0 { symmetry }
      report stress = sxx at (1, 0.4)
      report widening = uy at (1, 1)
      report wall = reaction(on x == 3).x`);
    expectNear(values.stress, stress, 1e-6);
    expectNear(values.wall, stress, 1e-6);
    expectNear(values.widening, widening, 1e-6);
  });

  test('a linear temperature field bends a free solid without stress', () => {
    const { values } = solve(`physics elasticity
      domain box((0, 0, 0), (2, 1, 1))
      material m { ${STEEL}; expansion = 1e-3 }
      in domain { temperature_change = z }
      on x == 0 or y == 0 { symmetry }
      at (0, 0, 0) { uz = 0 }
      mesh { cells = 2 }
      report stress = max(von_mises)
      report tip = uz at (2, 0, 0)`);
    expect(values.stress).toBeLessThan(1e-6);
    expectNear(values.tip, -2e-3, 1e-6);
  });

  test.each(['stiffness = 50', 'normal_stiffness = 50'])('a block on a bed with %s', (bed) => {
    const { values } = solve(`physics plane_stress
      domain rectangle((0, 0), (2, 1))
      material m { young = 200; poisson = 0 }
      on x == 0 { symmetry }
      on y == 0 { ${bed} }
      on y == 1 { pressure = 5 }
      report top = uy at (1, 1)
      report bed = reaction(on y == 0).y`);
    expectNear(values.top, -(5 / 50 + 5 / 200), 1e-6);
    expectNear(values.bed, 10, 1e-6);
  });

  test("Lamé's sphere, as a body of revolution", () => {
    const { values } = solve(`physics axisymmetric_elasticity
      let cavity = disc((0, 0), 1)
      domain (disc((0, 0), 2) - cavity) & rectangle((0, 0), (3, 3))
      material m { ${STEEL} }
      on y == 0 { symmetry }
      on cavity { pressure = 7 }
      adapt { accuracy = 0.01 % }
      report hoop = szz at (1, 0)
      report pole = szz at (0, 1)
      report held = reaction(on y == 0).y`);
    expectNear(values.hoop, 5, 1e-3);
    expectNear(values.pole, 5, 5e-3);
    expectNear(values.held, -7 * Math.PI, 1e-6);
  });

  test('an orthotropic solid under a uniform stress', () => {
    const { values } = solve(`physics elasticity
      domain box((0, 0, 0), (1, 1, 1))
      material wood {
        young_x = 10; young_y = 5; young_z = 2
        poisson_xy = 0.3; poisson_xz = 0.2; poisson_yz = 0.1
        shear_xy = 4; shear_xz = 3; shear_yz = 1
      }
      let stress = ((1, 4, 5), (4, 2, 6), (5, 6, 3))
      on boundary { traction = (dot(stress.x, normal), dot(stress.y, normal), dot(stress.z, normal)) }
      at (0, 0, 0) { fixed }
      at (1, 0, 0) { uy = 0; uz = 0 }
      at (0, 1, 0) { uz = 0 }
      mesh { cells = 2; order = 1 }
      solver { method = direct }
      report along_y = displacement at (0, 1, 0)
      report along_z = displacement at (0, 0, 1)
      report along_x = ux at (1, 0, 0)
      report invariants = (s1 + s2 + s3, s1 * s2 * s3, s1 - max(s2, s3)) at (0.3, 0.3, 0.3)`);
    expectNear(values.along_x, 1 / 10 - (0.3 * 2) / 10 - (0.2 * 3) / 10, 1e-9);
    expectNear(values.along_y[1], -0.3 / 10 + 2 / 5 - (0.1 * 3) / 5, 1e-9);
    expectNear(values.along_z[2], -0.2 / 10 - (0.1 * 2) / 5 + 3 / 2, 1e-9);
    expectNear(values.along_y[0], 4 / 4, 1e-9);
    expectNear(values.along_z[0], 5 / 3, 1e-9);
    expectNear(values.along_z[1], 6 / 1, 1e-9);
    expectNear(values.invariants[0], 6, 1e-9);
    expectNear(values.invariants[1], 112, 1e-9);
    expect(values.invariants[2]).toBeGreaterThan(0);
  });

  test('a periodic strip in shear has no end effects', () => {
    const { values } = solve(`physics plane_strain
      domain rectangle((0, 0), (1, 1))
      material m { ${STEEL} }
      on x == 0 or x == 1 { periodic = (1, 0) }
      on y == 0 { fixed }
      on y == 1 { traction = (8, 0) }
      report slip = ux at (0, 1)`);
    expectNear(values.slip, 8 / 80, 1e-6);
  });
});
