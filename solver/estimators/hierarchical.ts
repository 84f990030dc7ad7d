import type { Estimator } from './estimator';

/**
 * The next order leaves a share β of the error, so the surplus is the error times √(1 - β²). With
 * β from 0 (smooth) to 0.7 (a crack tip), this factor centres the effectivity on 1.
 */
const SATURATION_FACTOR = 1.15;

export const HIERARCHICAL: Estimator = {
  name: 'hierarchical',
  help: 'Measures what elements of the next order would add. The most accurate.',
  servesPressure: true,
  *indicators(input) {
    return (yield* input.surplus()).scaledEnergies(SATURATION_FACTOR ** 2);
  },
};
