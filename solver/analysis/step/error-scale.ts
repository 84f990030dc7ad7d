// From squared errors in the energy norm to errors relative to the solution.
import { trueError } from '../../estimators/true-error';

export class ErrorScale {
  constructor(
    /** The solution's energy, without what does not count. */
    private readonly variation: number,
    /** A smaller energy is rounding noise. */
    private readonly noise: number,
  ) {}

  relative(squaredError: number): number {
    return this.against(this.variation + squaredError, squaredError);
  }

  /** Each cell's part of the squared relative error. */
  shares(indicators: Float64Array, squaredError: number): Float64Array {
    const energy = this.variation + squaredError;
    return indicators.map((indicator) => (energy > this.noise ? indicator / energy : 0));
  }

  /** Nothing unless the problem states its exact solution. */
  trueError(...[on, values]: Parameters<typeof trueError>): number | undefined {
    if (on.model.problem.exact.length === 0) return undefined;
    const { squaredError, exactEnergy } = trueError(on, values);
    return this.against(exactEnergy > this.noise ? exactEnergy : squaredError, squaredError);
  }

  /** A constant or a rigid motion has no energy, and is exact if its error is rounding noise. */
  private against(energy: number, squaredError: number): number {
    return energy <= this.noise ? 0 : Math.sqrt(squaredError / energy);
  }
}
