import { describe, expect, it } from 'vitest';
import { ERROR_FIELD } from '../../solver/problem/views';
import { placeOf, recorded } from './recorded';

describe('a ring between two temperatures', () => {
  const { view, last, steps } = recorded(`physics heat
let inner = disc((0, 0), 10 mm)
let outer = disc((0, 0), 40 mm)
domain outer - inner
material steel { conductivity = 50 W/(m*K) }
on inner { T = 100 degC }
on outer { T = 20 degC }
adapt { accuracy = 0.1 % }
report middle = T at (20 mm, 0) as degC`);
  const exact = (radius) => 100 - (80 * Math.log(radius / 0.01)) / Math.log(4);
  const subject = last('T');

  it("gives the legend and the probe in the user's unit", () => {
    const { unit, range } = view({ kind: 'legend', subject });
    expect(unit).toMatch(/^(degC|°C)$/);
    expect(range[0]).toBeCloseTo(20, 2);
    expect(range[1]).toBeCloseTo(100, 2);
    expect(view({ kind: 'probe', subject, point: [0, 0.02, 0] })).toBeCloseTo(60, 1);
    expect(view({ kind: 'probe', subject, point: [0, 0, 0] })).toBeNaN();
  });

  it('plots along a line, with a gap where it leaves the body', () => {
    const path = { kind: 'line', from: [0, 0, 0], to: [0.03, 0.04, 0] };
    const { distances, values } = view({ kind: 'profile', subject, path });
    expect(distances.at(-1)).toBeCloseTo(0.05, 12);
    distances.forEach((radius, index) => {
      if (radius < 0.0098 || radius > 0.0404) expect(values[index]).toBeNaN();
      if (radius > 0.01 && radius < 0.04) expect(values[index]).toBeCloseTo(exact(radius), 1);
    });
  });

  it('plots once around the edge that is nearest', () => {
    const path = { kind: 'edge', near: [0.012, 0, 0] };
    const { distances, values } = view({ kind: 'profile', subject: last('flux'), path });
    expect(distances.at(-1)).toBeCloseTo(2 * Math.PI * 0.01, 5);
    const flux = (50 * 80) / (0.01 * Math.log(4));
    for (const value of values) expect(Math.abs(value / flux - 1)).toBeLessThan(0.02);
  });

  it('shows error indicators whose squares add up to the estimate, at each step', () => {
    expect(steps.length).toBeGreaterThan(1);
    steps.forEach(({ estimate, elements }, step) => {
      const { values, triangles } = view({
        kind: 'surface',
        subject: { step, field: ERROR_FIELD },
      });
      // The points of a cell come together, and share its value.
      const drawn = Array.from(triangles, (point) => values[point]);
      const ofCells = drawn.filter((value, index) => value !== drawn[index - 1]);
      const meanSquare = ofCells.reduce((sum, value) => sum + value ** 2, 0) / ofCells.length;
      expect(Math.sqrt(meanSquare * elements) / (100 * estimate)).toBeCloseTo(1, 1);
    });
  });

  it('refuses a step or a field that is not there', () => {
    const ask = (subject) => () => view({ kind: 'legend', subject });
    expect(ask({ step: 99, field: 'T' })).toThrow('step 100 is not there');
    expect(ask({ step: 0, field: 'ux' })).toThrow('no field ux');
  });
});

const plate = (cut) => `physics plane_stress
domain rectangle((0, 0), (100 mm, 50 mm)) ${cut}
material steel { young = 200 GPa; poisson = 0.25 }
on x == 0 or y == 0 { symmetry }
on x == 100 mm { traction = (80 MPa, 0) }
adapt { accuracy = 0.1 % }
report peak = max(von_mises) as MPa`;

describe('a pulled plate', () => {
  it('carries the displacement of each drawn point, in metres', () => {
    const { view, last } = recorded(plate(''));
    const surface = view({ kind: 'surface', subject: last('sxx') });
    for (let point = 0; point < surface.values.length; point += 97) {
      const [x, y] = placeOf(surface, point);
      expect(surface.displacements[3 * point]).toBeCloseTo(4e-4 * x, 9);
      expect(surface.displacements[3 * point + 1]).toBeCloseTo(-1e-4 * y, 9);
    }
    const { largestDisplacement } = view({ kind: 'legend', subject: last('sxx') });
    expect(largestDisplacement).toBeCloseTo(Math.hypot(4e-5, 5e-6), 9);
  });

  it("marks the report's own maximum at the top of a hole, whose edge ends at its corners", () => {
    const { view, last, reports } = recorded(plate('- disc((0, 0), 10 mm)'));
    const { max, range, unit } = view({ kind: 'legend', subject: last('von_mises') });
    expect(unit).toBe('MPa');
    expect(max.value).toBeCloseTo(reports[0].components[0], 8);
    expect(range[1]).toBe(max.value);
    expect(Math.hypot(max.at[0], max.at[1] - 0.01)).toBeLessThan(5e-4);

    const path = { kind: 'edge', near: [0.007, 0.007, 0] };
    const { points, distances } = view({ kind: 'profile', subject: last('sxx'), path });
    expect(points[0][1]).toBeCloseTo(0.01, 9);
    expect(distances.at(-1)).toBeCloseTo((Math.PI / 2) * 0.01, 6);
  });

  it('keeps the spike at a crack tip out of the colour range, but not out of the maximum', () => {
    const { view, last } = recorded(plate('- slit((50 mm, 50 mm), (50 mm, 30 mm))'));
    const { max, range } = view({ kind: 'legend', subject: last('von_mises') });
    expect(range[1]).toBeGreaterThan(160);
    expect(range[1]).toBeLessThan(800);
    expect(max.value).toBeGreaterThan(4 * range[1]);
  });
});
