// The inverse of a level's matrix A as [I - p(M⁻¹ A)] A⁻¹, from its preconditioner M.
import { innerSteps } from '../../../krylov/flexible-cg';
import type { Spectrum } from '../../../krylov/tridiagonal';
import type { Operator } from '../../../linalg/operator';
import { clear, combine } from '../../../linalg/vectors';
import type { Level } from '../levels/level';
import { PROBE_MARGIN, spectrumOn } from '../smoothers/smoother';

export const POLYNOMIALS = {
  chebyshev: 'The best polynomial for the estimated spectrum of each level.',
  power: 'The power of 1 - t, which needs no estimate.',
  flexible_cg: 'Steps of flexible conjugate gradients, which adapt to each residual.',
};

/** Coefficients, from the constant on. */
type Polynomial = number[];

export function stabilised(level: Level, inner: Operator, kind: string, degree: number): Operator {
  if (kind === 'flexible_cg') return innerSteps(level.operator, inner, degree, level.layout.arena);
  if (degree === 1) return inner;
  const polynomial =
    kind === 'power' ? powerOf(degree) : chebyshev(degree, spectrumOn(level, inner));
  const load = level.vector();
  return {
    size: level.size,
    // Horner's rule for (1 - p(t)) / t.
    apply(b, x) {
      for (let power = degree; power > 0; power--) {
        if (power === degree) clear(load);
        else level.operator.apply(x, load);
        combine(-polynomial[power], b, 1, load);
        inner.apply(load, x);
      }
    },
  };
}

/** (a + b t) p(t) */
function timesLine(a: number, b: number, p: Polynomial): Polynomial {
  return [...p, 0].map(
    (coefficient, power) => a * coefficient + (power > 0 ? b * p[power - 1] : 0),
  );
}

function powerOf(degree: number): Polynomial {
  return degree === 0 ? [1] : timesLine(1, -1, powerOf(degree - 1));
}

/** The p with p(0) = 1 that is least, but not negative, on the spectrum. */
export function chebyshev(degree: number, { smallest, largest }: Spectrum): Polynomial {
  // A pivot that is no smaller than its block keeps the spectrum below 1.
  const high = largest > 1 + 1e-6 ? PROBE_MARGIN * largest : 1;
  const low = Math.min(smallest, 0.99 * high);
  const [a, b] = [(high + low) / (high - low), -2 / (high - low)];
  let [before, current]: Polynomial[] = [[1], [a, b]];
  for (let done = 1; done < degree; done++) {
    const next = timesLine(2 * a, 2 * b, current).map((c, power) => c - (before.at(power) ?? 0));
    [before, current] = [current, next];
  }
  return current.map((c, power) => (power === 0 ? 1 : c / (current[0] + 1)));
}
