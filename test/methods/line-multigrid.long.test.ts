// Tables 1 to 3 of Apel and Schöberl. Their bisection rule is not given, so counts are compared at a
// similar number of vertices in the plane.
import { expect, test } from 'vitest';
import { LINE_MULTIGRID } from '../../solver/preconditioners/lines/line-multigrid';
import { LAYERINGS, lPrism } from './edge-cases';
import { iterationOn, stepsTo } from './grid-cases';
import { systemOf } from './multilevel';

/** Iterations of the line smoother, by vertices in the plane. */
const PUBLISHED = { 48: [7, 8], 101: [8], 208: [9], 440: [10], 1180: [11], 2398: [11], 6531: [11] };

function runOn(system, smoother) {
  const iteration = iterationOn(system, { smoother }, LINE_MULTIGRID);
  const steps = stepsTo(1e-8, iteration);
  const { smallest, largest } = iteration.cg.spectrum();
  return {
    steps,
    condition: largest / smallest,
    lines: parseInt(iteration.preconditioner.levels[0].description),
  };
}

test.each([1, 2, 3, 4, 5, 6])(
  'on level %d, lines take the same few iterations for all layers',
  (levels) => {
    const layerings = levels < 6 ? Object.values(LAYERINGS) : [LAYERINGS.few];
    const runs = layerings.map((layering) =>
      runOn(systemOf(lPrism(levels, layering)), 'line_gauss_seidel'),
    );
    for (const { steps, condition, lines } of runs) {
      expect(steps).toBeLessThanOrEqual(12);
      expect(condition).toBeLessThanOrEqual(2.3);
      expect(Math.abs(steps - runs[0].steps)).toBeLessThanOrEqual(1);
      if (lines < 48) continue;
      const gap = (size) => Math.abs(Math.log(size / lines));
      const [nearest] = Object.keys(PUBLISHED).sort((a, b) => gap(a) - gap(b));
      for (const published of PUBLISHED[nearest])
        expect(Math.abs(steps - published)).toBeLessThanOrEqual(3);
    }
  },
);

test.each([
  ['many', 30],
  ['boundary', 80],
])('at 225 vertices in the plane and %s layers, points take at least %d', (layering, least) => {
  const { steps, lines } = runOn(systemOf(lPrism(3, LAYERINGS[layering])), 'gauss_seidel');
  expect(lines).toBe(225);
  expect(steps).toBeGreaterThanOrEqual(least);
});
