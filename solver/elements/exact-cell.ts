// The cell of the exact three-point scheme for -(k u')' + b u' + c u = f (Windisch 1996). Its test
// functions solve the adjoint equation. The formulas are arranged so that no exponent is positive.
import { SEGMENT } from '../mesh/cell-shapes';
import { quadratureRule } from './quadrature';

export interface Coefficients {
  conductivity: number;
  velocity: number;
  absorption: number;
}

/** One number for the left node and one for the right. */
export type Ends = [left: number, right: number];

export const GAUSS = quadratureRule(SEGMENT, 15);

/** (1 - exp(-z)) / z */
function meanDecay(z: number): number {
  return z > 0 ? -Math.expm1(-z) / z : 1;
}

export class ExactCell {
  /** The solutions without a source are exp(growth x) and exp(-decay x). */
  readonly growth: number;
  readonly decay: number;
  /** Their sum: one over the thickness of the thinnest layer. */
  readonly rate: number;
  /** ∫ φ for each test function. */
  readonly weights: Ends;
  private readonly conductance: number;

  constructor(
    readonly coefficients: Coefficients,
    readonly length: number,
  ) {
    const { conductivity, velocity, absorption } = coefficients;
    const [b, c] = [velocity / conductivity, absorption / conductivity];
    this.rate = Math.hypot(b, 2 * Math.sqrt(c));
    const larger = (Math.abs(b) + this.rate) / 2;
    const smaller = c > 0 ? c / larger : 0;
    [this.growth, this.decay] = b >= 0 ? [larger, smaller] : [smaller, larger];
    this.conductance = conductivity / (length * meanDecay(this.rate * length));
    this.weights = this.rate * length < 1 ? this.loadOf(() => 1) : this.closedWeights();
  }

  /** How strongly each node is tied to the other: minus the entries beside the diagonal. */
  get couplings(): Ends {
    const { conductance, growth, decay, length } = this;
    return [conductance * Math.exp(-growth * length), conductance * Math.exp(-decay * length)];
  }

  /** The logarithm of the right node's coupling, which is known also where that underflows. */
  get logOfRightCoupling(): number {
    return Math.log(this.conductance) - this.decay * this.length;
  }

  /** The sums of the matrix's rows. With the couplings they give the diagonal without cancelling. */
  get sinks(): Ends {
    const { absorption } = this.coefficients;
    return [absorption * this.weights[0], absorption * this.weights[1]];
  }

  /** At the distances `fromLeft` and `fromRight` from the ends. */
  testFunctions(fromLeft: number, fromRight: number): Ends {
    const { growth, decay, rate, length } = this;
    const rise = (span: number): number =>
      (span * meanDecay(rate * span)) / (length * meanDecay(rate * length));
    return [
      Math.exp(-growth * fromLeft) * rise(fromRight),
      Math.exp(-decay * fromRight) * rise(fromLeft),
    ];
  }

  /** ∫ f φ, for a source given by the distance from the left end, on pieces up to `longest`. */
  loadOf(source: (fromLeft: number) => number, longest = Infinity): Ends {
    const load: Ends = [0, 0];
    const add = (fromLeft: number, fromRight: number, weight: number): void => {
      const weighted = weight * source(fromLeft);
      const [left, right] = this.testFunctions(fromLeft, fromRight);
      load[0] += weighted * left;
      load[1] += weighted * right;
    };
    const cuts = this.gradedCuts(1, longest);
    for (let piece = 1; piece < cuts.length; piece++) {
      const width = cuts[piece] - cuts[piece - 1];
      GAUSS.points.forEach(([share], point) => {
        const depth = cuts[piece - 1] + share * width;
        add(depth, this.length - depth, width * GAUSS.weights[point]);
        add(this.length - depth, depth, width * GAUSS.weights[point]);
      });
    }
    return load;
  }

  /**
   * Distances from an end, up to the middle, that follow a layer there. A piece is `grading` times
   * as wide as its distance from the end, or as the layer is thick.
   */
  gradedCuts(grading: number, longest: number): number[] {
    const cuts = [0];
    for (let depth = 0; depth < this.length / 2; cuts.push(depth)) {
      const width = Math.min(grading * Math.max(depth, 1 / this.rate), longest);
      depth = depth + 1.01 * width < this.length / 2 ? depth + width : this.length / 2;
    }
    return cuts;
  }

  private closedWeights(): Ends {
    const { growth, decay, rate, length } = this;
    const weight = (own: number, other: number): number =>
      (meanDecay(own * length) - Math.exp(-own * length) * meanDecay(other * length)) /
      (rate * meanDecay(rate * length));
    return [weight(growth, decay), weight(decay, growth)];
  }
}
