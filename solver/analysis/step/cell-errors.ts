// What counts of an estimator's indicators, and the energy that they are measured against.
import type { Discretisation } from '../../discretisation/discretisation';
import { sumOfEntries } from '../../linalg/vectors';
import type { Layers } from '../convection/layers';
import { unseenFactors, type ExponentMemory } from '../corners/strong-corners';
import type { Singularities } from '../reports/singularities';

interface Solved {
  discretisation: Discretisation;
  values: Float64Array;
  energy: number;
  singularities: Singularities;
  layers?: Layers;
}

export interface CellErrors {
  /** Each cell's squared error, absolute, and 0 in the balls around singularities. */
  indicators: Float64Array;
  /** For cells at strong corners, the factor by which their indicators were raised. */
  unseen: Map<number, number>;
  squaredError: number;
  /** The energy that relative errors refer to. */
  variation: number;
}

/** Changes `indicators` in place. */
export function cellErrors(
  solved: Solved,
  indicators: Float64Array,
  exponents: ExponentMemory,
): CellErrors {
  const { discretisation, values, singularities, layers } = solved;
  // A flow would carry the error out of a ball, so there the cells must first get small enough.
  const inBalls = singularities.cellsWithin(discretisation.space.mesh);
  const leftOut = inBalls.filter((cell) => !layers?.isSwept(cell));
  const variation = variationOutside(solved, leftOut);
  for (const cell of leftOut) indicators[cell] = 0;
  for (const cell of layers?.cellsInStrips() ?? []) indicators[cell] = 0;
  const unseen = unseenFactors(discretisation, values, indicators, exponents);
  unseen.forEach((factor, cell) => (indicators[cell] *= factor));
  return { indicators, unseen, squaredError: sumOfEntries(indicators), variation };
}

function variationOutside({ discretisation, values, energy }: Solved, leftOut: number[]): number {
  const { model, pressure } = discretisation;
  const hasAmbient = model.isThermal && model.faces.some(({ spring }) => spring);
  if (leftOut.length === 0 && !hasAmbient && !pressure) return energy;
  const energies = discretisation.cellEnergies(values, 'variation');
  for (const cell of leftOut) energies[cell] = 0;
  return sumOfEntries(energies);
}
