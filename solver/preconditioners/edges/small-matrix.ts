/** A symmetric matrix of three rows. In the plane its last row stays zero. */
export class SmallMatrix {
  readonly entries = new Float64Array(9);
  private readonly rest = new Float64Array(9);
  private readonly load = new Float64Array(3);
  private readonly pivots = new Int32Array(3);

  get trace(): number {
    return this.entries[0] + this.entries[4] + this.entries[8];
  }

  clear(): void {
    this.entries.fill(0);
  }

  /** Adds factor · b bᵀ, for vector number `index` of a list. */
  addSquare(vectors: Float64Array, index: number, factor = 1): void {
    for (let i = 0; i < 3; i++) {
      const scaled = factor * vectors[3 * index + i];
      for (let j = 0; j < 3; j++) this.entries[3 * i + j] += scaled * vectors[3 * index + j];
    }
  }

  /** Whether all eigenvalues are above `bound`, by the leading minors of the shifted matrix. */
  isAbove(bound: number, dimension: number): boolean {
    const { entries } = this;
    const [xx, yy, zz] = [entries[0] - bound, entries[4] - bound, entries[8] - bound];
    const [xy, xz, yz] = [entries[1], entries[2], entries[5]];
    const minor = xx * yy - xy * xy;
    if (!(xx > 0 && minor > 0)) return false;
    return dimension === 2 || zz * minor - xx * yz * yz - yy * xz * xz + 2 * xy * xz * yz > 0;
  }

  /**
   * Solves M x = b for a semidefinite M and a b in its range, by elimination with the largest
   * pivots. The product of x with any vector of the range is that of the pseudo-inverse.
   */
  solve(vectors: Float64Array, index: number, x: Float64Array): void {
    const { rest, load, pivots } = this;
    for (let entry = 0; entry < 9; entry++) rest[entry] = this.entries[entry];
    for (let i = 0; i < 3; i++) load[i] = vectors[3 * index + i];
    x[0] = x[1] = x[2] = 0;
    for (let step = this.eliminate() - 1; step >= 0; step--) {
      const pivot = pivots[step];
      x[pivot] = (load[pivot] - productWith(x, rest, pivot)) / rest[4 * pivot];
    }
  }

  /** Returns the rank. */
  private eliminate(): number {
    const { rest, load, pivots } = this;
    const negligible = 1e-10 * this.trace;
    let open = 0b111;
    for (let rank = 0; rank < 3; rank++) {
      let pivot = -1;
      for (let i = 0; i < 3; i++) {
        if ((open >> i) & 1 && (pivot < 0 || rest[4 * i] > rest[4 * pivot])) pivot = i;
      }
      if (!(rest[4 * pivot] > negligible)) return rank;
      pivots[rank] = pivot;
      open ^= 1 << pivot;
      for (let i = 0; i < 3; i++) {
        if (!((open >> i) & 1)) continue;
        const factor = rest[3 * i + pivot] / rest[4 * pivot];
        for (let j = 0; j < 3; j++) rest[3 * i + j] -= factor * rest[3 * pivot + j];
        load[i] -= factor * load[pivot];
      }
    }
    return 3;
  }
}

/** With vector number `index` of a list. */
export function productWith(x: Float64Array, vectors: Float64Array, index: number): number {
  return x[0] * vectors[3 * index] + x[1] * vectors[3 * index + 1] + x[2] * vectors[3 * index + 2];
}
