import { describe, expect, it } from 'vitest';
import { areaOf, groupsOf, lengthOf, recorded } from './recorded';

function modelOf(text) {
  const { view, textOf } = recorded(text, 'inspect');
  const model = view({ kind: 'model' });
  const part = (kind, start) =>
    model.parts.find((part) => part.kind === kind && textOf(part).includes(start));
  return { model, part, surface: view({ kind: 'surface' }) };
}

const PLATE = `physics plane_stress
let hole = disc((1, 0.5), 0.25)
domain rectangle((0, 0), (2, 1)) - hole
material soft { young = 1; poisson = 0 }
material hard in x > 1.5 { young = 2; poisson = 0 }
`;

describe('a plane model', () => {
  const { model, part, surface } = modelOf(`${PLATE}
on x == 0 { fixed }
on hole { pressure = 1 }
on x == 2 { traction = (y, 0) }
on y == 0 { ux = 0; uy = 0 }
on y == 0 and x > 1 { traction = (0, 1) }
at (2, 1) { force = (0, -1) }
report tip = uy at (1.9, 0.1)`);

  it('offers the stress first, and the error indicators last', () => {
    const names = model.fields.map(({ name }) => name);
    expect([names[0], names.at(-1)]).toEqual(['von_mises', 'error indicator']);
    expect(names).not.toContain('uz');
  });

  it('ties materials, selectors, shapes and probes to what they take', () => {
    const { regions } = part('material', 'hard');
    expect(areaOf(surface, (point) => regions.includes(surface.regions[point]))).toBeCloseTo(
      0.5,
      5,
    );

    const { patches } = part('selection', 'y == 0 and');
    const lines = groupsOf(surface.patchLines, 3).filter(([, , patch]) => patches.includes(patch));
    expect(lengthOf(surface, lines)).toBeCloseTo(1, 5);

    const [circle] = part('shape', 'disc').curves;
    for (const [x, y] of circle) expect(Math.hypot(x - 1, y - 0.5)).toBeCloseTo(0.25, 12);
    expect(part('probe', 'uy at').points).toEqual([[1.9, 0.1, 0]]);
  });

  it('stands supports outside the body', () => {
    const { glyphs } = part('condition', 'x == 0');
    expect(glyphs.length).toBeGreaterThan(4);
    for (const { kind, at, reach } of glyphs) {
      expect(kind).toBe('clamp');
      expect([at[0], reach[0]]).toEqual([expect.closeTo(0, 6), expect.closeTo(-1, 6)]);
    }
  });

  it('points a pressure at the wall of the hole, from within the hole', () => {
    const { glyphs } = part('condition', 'on hole');
    expect(glyphs.length).toBeGreaterThan(5);
    for (const { kind, at, reach } of glyphs) {
      expect(kind).toBe('push');
      expect(Math.hypot(at[0] + 0.25 * reach[0] - 1, at[1] + 0.25 * reach[1] - 0.5)).toBeLessThan(
        0.02,
      );
    }
  });

  it('draws a load that varies in proportion', () => {
    const glyphs = part('condition', 'x == 2').glyphs.filter(({ at }) => at[1] > 0.25);
    const top = Math.max(...glyphs.map(({ at }) => at[1]));
    expect(glyphs.length).toBeGreaterThan(3);
    for (const { kind, at, reach } of glyphs) {
      expect([kind, reach[0]]).toEqual(['pull', expect.closeTo(at[1] / top, 6)]);
    }
  });

  it('leaves out what a later condition overrides', () => {
    const { glyphs } = part('condition', 'y == 0');
    expect(glyphs.length).toBeGreaterThan(4);
    expect(Math.max(...glyphs.map(({ at }) => at[0]))).toBeLessThanOrEqual(1);
  });

  it('draws a force at a point', () => {
    expect(part('condition', 'at (2, 1)').glyphs).toMatchObject([{ kind: 'push', at: [2, 1, 0] }]);
  });
});

it('draws a model whose supports are missing and whose selector takes nothing', () => {
  const { part, surface } = modelOf(`${PLATE}on x == 7 { fixed }`);
  expect(part('condition', 'x == 7')).toMatchObject({ patches: [], glyphs: [] });
  expect(areaOf(surface)).toBeCloseTo(2 - Math.PI / 16, 3);
});

it('spreads glyphs over a face of a solid, and along a supported edge', () => {
  const { part, surface } = modelOf(`physics elasticity
domain box((0, 0, 0), (2, 1, 1))
material unit { young = 1; poisson = 0 }
on x == 0 { fixed }
on x == 2 and z == 0 { uz = 0 }
on z == 1 { pressure = 1 }`);
  const { glyphs, patches } = part('condition', 'z == 1');
  expect(areaOf(surface, (point) => patches.includes(surface.patches[point]))).toBeCloseTo(2, 5);
  expect(glyphs.length).toBeGreaterThan(20);
  for (const { at, reach } of glyphs) {
    expect([at[2], reach[2]]).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  }
  const edge = part('condition', 'z == 0').glyphs;
  expect(edge.length).toBeGreaterThan(0);
  for (const { kind, at } of edge) expect([kind, at[0], at[2]]).toEqual(['roller', 2, 0]);
});
