import { expect } from 'vitest';
import { dot } from '../../solver/linalg/vectors';
import { arena } from './arena';
import { applied, randomVector } from './dense';

/** x · B y = y · B x for two random vectors. */
export function expectSymmetric(operator, label?) {
  const [x, y] = [1, 2].map((seed) => randomVector(arena, operator.size, seed));
  const ratio = dot(x, applied(arena, operator, y)) / dot(y, applied(arena, operator, x));
  expect(ratio, label).toBeCloseTo(1, 10);
}
