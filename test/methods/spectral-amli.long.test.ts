// Willems (2012), tables 6.1 to 6.3, on 64 × 64 cells. The dimensions for the channels are those of
// an independent implementation.
import { expect, test } from 'vitest';
import { expectWithin } from './multilevel';
import {
  channels,
  dimensionsOf,
  FAMILIES,
  levelsOf,
  randomMedium,
  square,
  willemsIterations,
} from './patch-cases';

function measured(system, family) {
  const levels = levelsOf(system, family);
  return { iterations: willemsIterations(system, levels), dimensions: dimensionsOf(levels) };
}

test('a uniform medium has the dimensions of table 6.1 at its lowest contrast', () => {
  expect(dimensionsOf(levelsOf(square(256, 1)))).toEqual([4213, 277, 13]);
});

test.each([
  [1, 277, 277],
  [1e2, 510, 293],
  [1e4, 1306, 549],
  [1e6, 1402, 613],
])('channels and islands of contrast %d', (contrast, ...expected) => {
  const system = channels(64, contrast);
  const [linear, multiscale] = [FAMILIES.sLin, FAMILIES.sMs].map((family) =>
    measured(system, family),
  );
  expectWithin([linear.iterations, multiscale.iterations], [13, 13], 5, 'iterations');
  expectWithin([linear.dimensions[0], multiscale.dimensions[0]], expected, 0.03, 'dimensions');
  if (contrast < 1e6) return;
  expect(multiscale.dimensions[1]).toBeLessThanOrEqual(40);
  expect(linear.dimensions[1]).toBeGreaterThanOrEqual(10 * multiscale.dimensions[1]);
  const [hats, relaxed] = [FAMILIES.lin, FAMILIES.ms].map((family) => measured(system, family));
  expect(hats.dimensions).toEqual([225, 9]);
  expect(hats.iterations).toBeGreaterThan(100);
  expect(relaxed.iterations).toBeLessThan(hats.iterations / 2);
});

test.each([1e1, 1e3])('a random medium of contrast %d', (contrast) => {
  expect(measured(randomMedium(contrast, 0)).iterations).toBeLessThanOrEqual(20);
});

test('the angle of the random medium does not matter', () => {
  const counts = [0, 1, 5, 20, 45].map((angle) => measured(randomMedium(1e6, angle)).iterations);
  expect(Math.max(...counts)).toBeLessThanOrEqual(20);
  expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(3);
});
