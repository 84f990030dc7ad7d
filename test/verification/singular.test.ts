import { describe, expect, test } from 'vitest';
import { solve } from '../solve-text';
import { KNOWN_VALUES } from './known-values';

describe('singular results', () => {
  const CLAMPED = `physics plane_strain
    domain rectangle((0, 0), (4, 1))
    material m { young = 1000; poisson = 0.3 }
    on x == 0 { fixed }
    `;

  test.each([
    [KNOWN_VALUES['L-shape'].text, 'max(norm(flux))', /at \(0, 0\).*r\^-0\.33/],
    [KNOWN_VALUES.crack.text, 'syy at (0, 0)', /at \(0, 0\).*r\^-0\.5/],
    [`${CLAMPED}on x == 4 { force = (1, 0) }`, 'max(von_mises)', /at \(0, [01]\).*r\^-0\.29/],
    [`${CLAMPED}on x == 4 { force = (0, 1) }\nmesh { cells = (8, 2) }`, 'min(sxx)', /at \(0, 1\)/],
    [`${CLAMPED}at (4, 1) { force = (0, -1) }`, 'uy at (4, 1)', /at \(4, 1\).*log/],
    [`${CLAMPED}at (3, 1) { force = (0, -1) }`, 'max(von_mises in x > 1)', /at \(3, 1\).*r\^-1/],
    [KNOWN_VALUES['point source'].text, 'max(u)', /at \(0\.5, 0\).*log/],
    [KNOWN_VALUES['point source'].text, 'energy', /at \(0\.5, 0\)/],
    [`${KNOWN_VALUES.torsion.text}\non y == 1 { u = 1 }`, 'reaction(on y == 1)', /jumps/],
    [
      `physics diffusion
       domain box((-1, -1, 0), (1, 1, 1)) - box((0, -1, 0), (1, 0, 1))
       material m { conductivity = 1 }
       in domain { source = 1 }
       on boundary { u = 0 }
       adapt { accuracy = 10 % }`,
      'max(norm(flux))',
      /at \(0, 0, /,
    ],
  ])('are told, with the place and the growth (%#)', (text, expression, message) => {
    const { reports, findings } = solve(`${text}\nreport r = ${expression}`);
    expect(reports.r).toMatchObject({ verdict: 'singular', error: null });
    expect(findings.find(({ code }) => code === 'singular-result').message).toMatch(message);
  });

  test('are not chased by refinement', () => {
    const text = `${CLAMPED}on x == 4 { force = (1, 0) }\nreport r = max(von_mises)`;
    expect(solve(`${text} within 0.1 %`).last.unknowns).toBeLessThan(
      1.5 * solve(text).last.unknowns,
    );
  });

  test.each([
    [`${KNOWN_VALUES.hole.text}\nmesh { order = 1 }`, 'max(von_mises)'],
    [`${CLAMPED}on x == 4 { force = (0, 1) }`, 'max(von_mises in x > 0.5 and x < 3)'],
    [`${CLAMPED.replace('0.3', '0')}on x == 4 { force = (1, 0) }`, 'max(von_mises)'],
    [KNOWN_VALUES['L-shape'].text, 'max(u)'],
    [CLAMPED.replace('fixed', 'ux = 1; uy = 2'), 'max(von_mises)'],
    [
      `physics plane_stress
       domain rectangle((0, 0), (4, 4)) - ellipse((0, 0), (1, 0.03))
       material m { young = 1; poisson = 0.3 }
       on x == 0 or y == 0 { symmetry }
       on y == 4 { traction = (0, 1) }
       adapt { accuracy = 10 % }`,
      'max(von_mises)',
    ],
  ])('do not include a smooth peak, however badly resolved (%#)', (text, expression) => {
    expect(solve(`${text}\nreport r = ${expression}`).codes).not.toContain('singular-result');
  });
});

/** The names of the reports that are called singular. */
function singularAmong(text, expressions) {
  const lines = expressions.map((expression, index) => `report r${index} = ${expression}`);
  const { reports } = solve([text, ...lines].join('\n'));
  return expressions.filter((_, index) => reports[`r${index}`].verdict === 'singular');
}

function expectSingular(text, singular, finite = []) {
  expect(singularAmong(text, [...singular, ...finite])).toEqual(singular);
}

describe('an extreme that the mesh has elsewhere', () => {
  test('is singular at a step in a channel, whatever the level of the pressure', () => {
    expectSingular(
      `physics stokes
       domain rectangle((0, 0), (6, 1)) - rectangle((0, 0), (2, 0.5))
       material fluid { viscosity = 1 }
       on boundary { no_slip }
       on x == 0 { pressure = 100100; uy = 0 }
       on x == 6 { pressure = 100000; uy = 0 }
       adapt { accuracy = 10 % }`,
      ['max(p)', 'min(p)', 'p at (2, 0.5)'],
      ['max(p in x > 3)', 'p at (2, 0)'],
    );
  });

  test('is singular at the corner of an inclusion, and the message has both places', () => {
    const { findings } = solve(`physics plane_stress
      domain rectangle((0, 0), (10, 4)) - disc((7, 2), 1)
      material soft { young = 1; poisson = 0.3 }
      material hard in rectangle((1, 1), (2, 2)) { young = 2; poisson = 0.3 }
      on x == 0 or y == 0 { symmetry }
      on x == 10 { traction = (1, 0) }
      adapt { accuracy = 10 % }
      report r = max(von_mises)`);
    expect(findings[0].message).toMatch(/at \([12], [12]\).*value at \(7, 3\)/);
  });

  test.each([1, 2])('is not singular at a notch if the solution is smooth (order %i)', (order) => {
    expectSingular(
      `physics diffusion
       domain rectangle((-1, -1), (1, 1)) - rectangle((0, -1), (1, 0))
       material m { conductivity = 1 }
       let smooth = exp(x + 0.3*y) * sin(2*y + 1) + cos(3*x*y + x)
       in domain { source = -div(grad(smooth)) }
       on boundary { u = smooth }
       mesh { order = ${order}; size = 0.3 }`,
      [],
      ['max(norm(flux))', 'flux.x at (0, 0)'],
    );
  });
});

describe('an integral that diverges', () => {
  test('is told at a pole of its formula, as is a peak', () => {
    expectSingular(
      `${KNOWN_VALUES.torsion.text}
       let r = sqrt((x - 0.313)^2 + (y - 0.47)^2)
       mesh { size = 0.3 }`,
      ['integral(1 / r^2)', 'mean(1 / u)', 'integral(1 / (x - 0.37) on y == 0)', 'max(-log(r))'],
      ['integral(1 / r)', 'max(1 / (1e-6 + r^2))'],
    );
  });

  test('is told at a crack tip', () => {
    expectSingular(
      `${KNOWN_VALUES.crack.text}\nadapt { accuracy = 10 % }`,
      ['integral(von_mises^4)', 'integral(syy^2 on y == 0 and x > 0)'],
      ['integral(von_mises^3)'],
    );
  });

  test('is told at a point source and at a jump of the temperature', () => {
    expectSingular(
      `${KNOWN_VALUES.torsion.text}
       on y == 1 { u = 1 }
       at (0.3, 0.4) { source = 1 }
       adapt { accuracy = 10 % }`,
      ['integral(dot(flux, flux) in y < 0.6)', 'integral(flux.y on y == 1)'],
      ['integral(flux.y on y == 0)', 'integral(norm(flux))'],
    );
  });

  test('is told at the ends of a lid', () => {
    expectSingular(
      `physics stokes
       domain rectangle((0, 0), (1, 1))
       material fluid { viscosity = 1 }
       on boundary { no_slip }
       on y == 1 { velocity = (1, 0) }
       adapt { accuracy = 30 % }`,
      ['max(p)', 'min(p)', 'p at (1, 1)', 'integral(p^2)', 'integral(sxy on y == 1)'],
    );
  });
});

test('a periodic face makes no corner', () => {
  expectSingular(
    `physics diffusion
     domain rectangle((0, 0), (1, 1))
     material m { conductivity = 1 }
     on x == 0 or x == 1 { periodic = (1, 0) }
     on y == 0 { u = sin(2*pi*x + 1) }
     adapt { accuracy = 5 % }`,
    [],
    ['flux.y at (0, 0)'],
  );
});

test('the exact element tells an integral that diverges', () => {
  expectSingular(
    `physics diffusion
     domain interval(0, 1)
     material m { conductivity = 1 }
     on boundary { u = 1 }
     mesh { element = exact }`,
    ['integral(u / x)'],
    ['integral(u / sqrt(x))'],
  );
});

test('on a shell an integral over a pole has no bar', () => {
  const { reports } = solve(`physics shell
    shell plate(a in 0 .. 1, b in 0 .. 1) { surface = (a, b, 0); thickness = 0.01 }
    material m { young = 1e6; poisson = 0.3 }
    on boundary { clamped }
    in domain { pressure = 1 }
    mesh { cells = 4 }
    report pole = integral(1 / (a^2 + b^2))
    report smooth = integral(1 / (1 + a))`);
  expect(reports.pole).toMatchObject({ error: null, verdict: 'unresolved' });
  expect(reports.smooth.verdict).toBe('converged');
});
