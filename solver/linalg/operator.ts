/** A linear map of vectors that live in an Arena. */
export interface Operator {
  size: number;
  /** Overwrites `result`, which is not `x`. */
  apply(x: Float64Array, result: Float64Array): void;
}
