import { describe, expect, it } from 'vitest';
import { MOST_FACETS } from '../../solver/views/surface';
import { areaOf, groupsOf, largestMiss, lengthOf, placeOf, recorded } from './recorded';

/** Elements of order 2 hold this solution exactly. */
const saddle = (domain, mesh) => `physics diffusion
domain ${domain}
material unit { conductivity = 1 }
on boundary { u = x^2 - y^2 }
mesh { ${mesh} }`;
const exact = (x, y) => x * x - y * y;

const SQUARE = 'rectangle((0, 0), (1, 1))';
const CUBE = 'box((0, 0, 0), (1, 1, 1))';
const outlineOf = (surface) => lengthOf(surface, groupsOf(surface.outline, 2));

describe('a plane body', () => {
  it.each(['triangle', 'quadrilateral'])(
    'draws a quadratic smoothly on one or two %ss',
    (shape) => {
      const { view, last } = recorded(saddle(SQUARE, `cells = 1; shape = ${shape}`));
      const surface = view({ kind: 'surface', subject: last('u') });
      expect(areaOf(surface)).toBeCloseTo(1, 6);
      expect(outlineOf(surface)).toBeCloseTo(4, 6);
      expect(largestMiss(surface, exact)).toBeLessThan(2e-4);
    },
  );

  it('follows curves before any solve', () => {
    const text = saddle(`${SQUARE} - disc((0.5, 0.5), 0.25)`, 'size = 0.5');
    const surface = recorded(text, 'inspect').view({ kind: 'surface' });
    expect(surface.values).toBeUndefined();
    expect(areaOf(surface)).toBeCloseTo(1 - Math.PI / 16, 3);
    expect(outlineOf(surface)).toBeCloseTo(4 + Math.PI / 2, 2);
  });

  it('draws each inner edge of the mesh once', () => {
    const surface = recorded(saddle(SQUARE, 'cells = 3'), 'inspect').view({ kind: 'surface' });
    const inner = groupsOf(surface.meshLines, 2).filter(([a, b]) => {
      const [from, to] = [placeOf(surface, a), placeOf(surface, b)];
      return [0, 1].every((axis) => Math.abs(from[axis] + to[axis] - 1) < 1 - 1e-6);
    });
    expect(lengthOf(surface, inner)).toBeCloseTo(4 + 3 * Math.SQRT2, 5);
  });

  it('outlines a border between materials, and keeps the jump of the flux there', () => {
    const { view, last } = recorded(`physics diffusion
domain ${SQUARE}
material soft { conductivity = 1 }
material hard in y > 0.3 { conductivity = 5 }
on x == 0 or x == 1 { u = x }`);
    const surface = view({ kind: 'surface', subject: last('flux.x') });
    expect(outlineOf(surface)).toBeCloseTo(5, 5);
    expect(largestMiss(surface, (_, y) => (y > 0.3 ? -5 : -1))).toBeLessThan(1e-5);
  });

  it('sends only the cells in a window, more finely and precisely', () => {
    const { view, last } = recorded(saddle(SQUARE, 'cells = 20'));
    const window = { low: [0.71, 0.32, 0], high: [0.72, 0.33, 0] };
    const surface = view({ kind: 'surface', subject: last('u'), window });
    expect(areaOf(surface)).toBeGreaterThanOrEqual(0.05 ** 2 - 1e-9);
    expect(areaOf(surface)).toBeLessThan(5 * 0.05 ** 2);
    expect(largestMiss(surface, exact)).toBeLessThan(1e-6);
  });

  it('merges cells that are too small to see, and leaves no holes', () => {
    const { view } = recorded(saddle(SQUARE, 'cells = 340; order = 1'), 'inspect');
    const surface = view({ kind: 'surface' });
    expect(surface.isThinned).toBe(true);
    expect(surface.triangles.length / 3).toBeLessThan(MOST_FACETS);
    expect(areaOf(surface)).toBeCloseTo(1, 2);
    const window = { low: [0.4, 0.4, 0], high: [0.5, 0.5, 0] };
    expect(view({ kind: 'surface', window }).isThinned).toBe(false);
  });
});

describe.each(['tetrahedron', 'hexahedron', 'prism'])('a cube of %s cells', (shape) => {
  const { view, last } = recorded(saddle(CUBE, `cells = 2; shape = ${shape}`));

  it('shows its six faces and twelve edges, and nothing from inside', () => {
    const surface = view({ kind: 'surface', subject: last('u') });
    expect(areaOf(surface)).toBeCloseTo(6, 5);
    expect(outlineOf(surface)).toBeCloseTo(12, 5);
    expect(largestMiss(surface, exact)).toBeLessThan(1e-3);
  });

  it('is cut across its diagonal in a regular hexagon that bears the field', () => {
    const plane = { normal: [1, 1, 1].map((one) => one / Math.sqrt(3)), offset: 0.866 };
    const section = view({ kind: 'section', subject: last('u'), plane });
    expect(areaOf(section)).toBeCloseTo((3 * Math.sqrt(3)) / 4, 4);
    expect(outlineOf(section)).toBeCloseTo(3 * Math.SQRT2, 4);
    expect(largestMiss(section, exact)).toBeLessThan(1e-3);
  });

  it('is cut once by a plane that lies in faces of its cells, and not at all by one outside', () => {
    const cut = (offset) => view({ kind: 'section', plane: { normal: [1, 0, 0], offset } });
    expect(areaOf(cut(0.5 - 1e-6))).toBeCloseTo(1, 5);
    expect(cut(1.5).triangles).toHaveLength(0);
  });
});

it('cuts the curved cells of a tube along their true walls', () => {
  const tube = 'cylinder((0, 0, 0), (0, 0, 1), 1) - cylinder((0, 0, 0), (0, 0, 1), 0.5)';
  const { view } = recorded(saddle(tube, 'size = 0.6'), 'inspect');
  const across = view({ kind: 'section', plane: { normal: [0, 0, 1], offset: 0.37 } });
  expect(areaOf(across)).toBeCloseTo(0.75 * Math.PI, 2);
  const grazing = view({ kind: 'section', plane: { normal: [0.96, 0.28, 0], offset: 0.98 } });
  expect(areaOf(grazing)).toBeCloseTo(2 * Math.sqrt(1 - 0.98 ** 2), 1);
  expect(outlineOf(view({ kind: 'surface' }))).toBeCloseTo(6 * Math.PI, 1);
});
