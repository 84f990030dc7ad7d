// Whether an integral converges. Around a point, an integrand like r^-a can be integrated if a is
// below the dimension of the integral; along an edge of a solid, if it is below one less.
import { locate } from '../../elements/locate';
import { cellNumber } from '../../elements/sides';
import { lengthOf } from '../../elements/small-matrices';
import { sumOfEntries } from '../../linalg/vectors';
import { operation, product, variable } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import { formatNumber } from '../../problem/wording';
import { gainsOfPeaks } from '../../results/extrema';
import { integralsOfCells } from '../../results/integrals';
import { zonesOf } from '../../results/zones';
import { addTo, GUARD, type Bar } from '../bars/bar';
import { powerOfGradient } from '../bars/expressions';
import { cellsAtRoughRidges } from '../corners/rough-ridges';
import { divergenceAt, type Blowup } from './blowup';
import type { Growth } from './growth';
import { examineQuadrature } from './quadrature';
import { loadedPlaces, roughPlaces } from './suspects';

interface Integral {
  value: Expression;
  selection?: number;
}

export interface IntegralFindings {
  blowup?: Blowup;
  /** The error at poles and singular places, of which the next order sees only a small part. */
  unseen?: Bar;
}

/** By how much the exponent stays below what can be integrated, and where. */
interface Margin {
  margin: number;
  exponent: number;
  position: number[];
}

/** The rings give an exponent to about this. */
const LEAST_MARGIN = 0.06;
const NARROW_MARGIN = 0.4;
/** With a wider margin, an integral converges faster than the energy at a crack tip. */
const SAFE_MARGIN = 1;
/** That of a gradient at a crack tip, assumed where none is measured. */
const USUAL_EXPONENT = 0.5;
const HIGHEST_POWER = 8;

export function examineIntegral(growth: Growth, integral: Integral): IntegralFindings {
  const { field } = growth.solved;
  const zones = zonesOf(field.model, integral.selection);
  const { divergesAt, ...unseen } = examineQuadrature(field, integral.value, zones);
  if (divergesAt) return { blowup: divergenceAt(divergesAt) };
  const power = Math.min(powerOfGradient(field.model, integral.value), HIGHEST_POWER);
  if (field.model.dimension === 1 || power < 1) return { unseen };

  const atRidge = zones.some(({ zone }) => 'patches' in zone) ? 1 : 2;
  const worst = narrowestMargin(growth, integral, power, atRidge);
  if (worst && worst.margin <= LEAST_MARGIN) {
    const exponent = formatNumber(worst.exponent, 2);
    const speed = `the integrand grows like r^-${exponent}, too fast to be integrated`;
    return { blowup: { position: worst.position, growth: speed, cause: 'integral' } };
  }
  const assumed = power > atRidge ? SAFE_MARGIN : atRidge - USUAL_EXPONENT * power;
  const margin = Math.min(worst?.margin ?? Infinity, assumed);
  if (margin <= SAFE_MARGIN) addTo(unseen, atSingularPlaces(growth, integral, margin));
  return { unseen };
}

/** `atRidge` is the number of directions that lead away from a ridge, within the integral's zone. */
function narrowestMargin(
  growth: Growth,
  { value, selection }: Integral,
  power: number,
  atRidge: number,
): Margin | undefined {
  const { field, singularities } = growth.solved;
  const { model } = field;
  // Where the energy is finite, a gradient is milder than 1/r at a ridge.
  const fearsRidges = power > atRidge;
  if (!fearsRidges && !singularities.exist) return undefined;

  // The root of the integrand grows like a gradient, which is what `Growth` judges.
  const weight = model.physics.declaration.axisymmetric ? variable('x') : 1;
  const root = operation('power', operation('abs', product(value, weight)), 1 / power);
  const gains = gainsOfPeaks(field, growth.improved(), root, zonesOf(model, selection)).ofCells;
  const loaded = loadedPlaces(growth, gains);
  const rough = fearsRidges ? roughPlaces(growth, root, gains) : [];

  let worst: Margin | undefined;
  for (const position of [...loaded, ...rough]) {
    const ofRoot = growth.exponentAt({ value: root, signs: [1], selection }, position);
    if (ofRoot === undefined) continue;
    const isPoint = loaded.includes(position) && !singularities.isOnLine(position);
    const exponent = power * ofRoot;
    const margin = atRidge + (isPoint ? model.dimension - 2 : 0) - exponent;
    if (margin < (worst?.margin ?? Infinity)) worst = { margin, exponent, position };
    if (margin <= LEAST_MARGIN) break;
  }
  return worst;
}

/**
 * Polynomials of order p resolve what is further than h / p² from a corner. So the next order
 * removes the share 1 - (p / (p + 1))^(2 margin) of the error in the cells there.
 */
function atSingularPlaces(growth: Growth, { value, selection }: Integral, margin: number): Bar {
  const { field, singularities } = growth.solved;
  const { space } = field;
  const loaded = singularities.places.flatMap((place) => locate(space, place));
  const cells = new Set([
    ...cellsAtRoughRidges(field),
    ...loaded.map((cell) => cellNumber(space.mesh, cell)),
  ]);
  if (cells.size === 0) return { error: 0 };

  const [before, after] = [field, growth.improved()].map((one) =>
    integralsOfCells(one, value, selection),
  );
  const share = 1 - (space.order / (space.order + 1)) ** (2 * margin);
  const contributions = new Float64Array(before.length);
  let total = 0;
  for (const cell of cells) {
    const change = (after[cell] - before[cell]) / share;
    contributions[cell] = Math.abs(change);
    total += change;
  }
  // Close to divergence the next order sees so little that not even its signs can be trusted.
  const error =
    margin < NARROW_MARGIN
      ? sumOfEntries(contributions)
      : Math.abs(total) + GUARD * lengthOf(contributions);
  return { error, contributions };
}
