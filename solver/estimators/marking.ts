// Bulk marking (Dörfler 1996): refine the cells whose indicators lie above a threshold.

/** How refinement acts on the squared error of a smooth solution. */
export interface Rates {
  dimension: number;
  order: number;
}

/** Indicators are sorted into bins of this many to a factor of 2, which spares a sort. */
const BINS_PER_DOUBLING = 8;
const BIN_COUNT = 60 * BINS_PER_DOUBLING;

export class Marker {
  /** Bin 0 holds the largest indicators. */
  private readonly bins: Uint16Array;
  private readonly sums = new Float64Array(BIN_COUNT);
  private readonly counts = new Float64Array(BIN_COUNT);
  private readonly total: number;
  private readonly largest: number;

  constructor(
    indicators: Float64Array,
    private readonly rates: Rates,
  ) {
    const largest = indicators.reduce((most, value) => Math.max(most, value), 0);
    this.largest = largest;
    this.bins = new Uint16Array(indicators.length);
    for (let cell = 0; cell < indicators.length; cell++) {
      const below = Math.floor(BINS_PER_DOUBLING * Math.log2(largest / indicators[cell]));
      const bin = below < BIN_COUNT ? below : BIN_COUNT - 1;
      this.bins[cell] = bin;
      this.sums[bin] += indicators[cell];
      this.counts[bin]++;
    }
    this.total = this.sums.reduce((sum, value) => sum + value);
  }

  /** The first threshold at which the marked cells hold this share of the squared error. */
  thresholdForShare(share: number): number {
    if (share >= 1) return BIN_COUNT - 1;
    return this.firstWhere((last) => this.sumOver(last, this.sums, () => 1) >= share * this.total);
  }

  /** The first threshold that should leave no more than this share of the squared error. */
  thresholdForRemainder(share: number): number {
    const { order, dimension } = this.rates;
    const removed = (times: number): number => 1 - 2 ** ((-2 * order * times) / dimension);
    return this.firstWhere(
      (last) => this.sumOver(last, this.sums, removed) >= (1 - share) * this.total,
    );
  }

  /** The last threshold that should add no more cells than this, or -1. */
  thresholdForGrowth(cells: number): number {
    const isTooMuch = (last: number): boolean => this.addedCells(last) > cells;
    const first = this.firstWhere(isTooMuch);
    return isTooMuch(first) ? first - 1 : first;
  }

  /** Before closure adds more. */
  addedCells(threshold: number): number {
    return this.sumOver(threshold, this.counts, (times) => 2 ** times - 1);
  }

  /** The indicator that a threshold stands for. */
  levelOf(threshold: number): number {
    return this.largest * 2 ** (-(threshold + 1) / BINS_PER_DOUBLING);
  }

  /** How often to bisect each cell. */
  bisections(threshold: number): Uint8Array {
    const times = Uint8Array.from(this.sums.keys(), (bin) => this.timesFor(bin, threshold));
    return new Uint8Array(this.bins.map((bin) => times[bin]));
  }

  /** Until the children fall below the threshold: each has 2^-(1 + 2p/d) of the indicator. */
  private timesFor(bin: number, threshold: number): number {
    if (bin > threshold) return 0;
    const { order, dimension } = this.rates;
    if (threshold === BIN_COUNT - 1) return dimension;
    const doublings = (threshold - bin) / BINS_PER_DOUBLING;
    return Math.min(2 * dimension, 1 + Math.floor(doublings / (1 + (2 * order) / dimension)));
  }

  private sumOver(last: number, perBin: Float64Array, factor: (times: number) => number): number {
    let sum = 0;
    for (let bin = 0; bin <= last; bin++) sum += perBin[bin] * factor(this.timesFor(bin, last));
    return sum;
  }

  private firstWhere(holds: (threshold: number) => boolean): number {
    let [low, high] = [0, BIN_COUNT - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (holds(middle)) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
