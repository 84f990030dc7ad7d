// A result that has no finite limit as the mesh is refined, and how to say so.
import { placeIn, type Model } from '../../discretisation/model';
import type { Finding, SourceId } from '../../problem/findings';
import { formatNumber, formatPercent } from '../../problem/wording';

export interface Blowup {
  position: number[];
  /** Completes "It has no finite value: at the place ...". */
  growth: string;
  cause: keyof typeof ADVICE;
  /** Where the extreme of this mesh lies, if that is far from the place. */
  peak?: number[];
}

const ADVICE = {
  field:
    'Round the corner with a fillet, spread the load or the support over a face, or ask for a ' +
    'mean over a region or a value away from that place.',
  integral:
    'Round the corner, spread the load or let the prescribed values meet, or integrate over a ' +
    'part that leaves that place out.',
  jump: 'Let the values meet, or leave a gap between the two faces.',
  formula: 'Look for a divisor that is zero there, or take a part that leaves that place out.',
};

/** A smaller exponent cannot be told from a logarithm on three rings. */
const LEAST_EXPONENT = 0.04;

export function singularResult(
  model: Model,
  name: string,
  blowup: Blowup,
  source: SourceId,
): Finding {
  const message = explain(model, name, blowup);
  return { severity: 'warning', code: 'singular-result', message, source };
}

function explain(model: Model, name: string, blowup: Blowup): string {
  const { position, growth, cause, peak } = blowup;
  const start = `${name} has no finite value: at ${placeIn(model, position)} ${growth}`;
  if (!peak) return `${start}, so the number shown depends on the mesh alone. ${ADVICE[cause]}`;
  return (
    `${start}. The number shown is the value at ${placeIn(model, peak)}, which a finer mesh ` +
    'would overtake. To get that one, ask for it with at, or in a part that leaves the place out.'
  );
}

/** Of a value that goes like r^-exponent. */
export function describeGrowth(exponent: number): string {
  if (exponent < LEAST_EXPONENT) {
    return 'it grows by the same amount each time the distance r is halved, like log(1/r)';
  }
  const gain = formatPercent(2 ** exponent - 1);
  return `it grows by ${gain} each time the distance r is halved, like r^-${formatNumber(exponent, 2)}`;
}

/** Of an integral, at a pole of its formula. */
export function divergenceAt(position: number[]): Blowup {
  return { position, growth: 'the integrand grows too fast to be integrated', cause: 'formula' };
}
