import type { Discretisation } from '../discretisation/discretisation';
import type { Problem } from '../problem/problem';
import type { Choice } from '../problem/settings';
import type { StokesResiduals } from './stokes/residuals';
import type { Surplus } from './surplus';

export interface EstimatorInput {
  discretisation: Discretisation;
  /** In an arena. */
  values: Float64Array;
  /** The solution itself, if the element is `crouzeix_raviart`. */
  nonconforming?: { residuals(isAnisotropic: boolean): StokesResiduals };
  /** Computed on first use, and shared with the error bars. */
  surplus(): Generator<undefined, Surplus>;
}

/** A value of `adapt { estimator }`. */
export interface Estimator extends Choice {
  /** It sees the error of a pressure. */
  servesPressure?: boolean;
  /** Why it cannot serve a problem and what would, or nothing if it can. */
  refusal?(problem: Problem): string | undefined;
  /** Each cell's squared error in the energy norm. It yields now and then, to be cancelled. */
  indicators(input: EstimatorInput): Generator<undefined, Float64Array>;
}
