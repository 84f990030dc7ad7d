// Follows a function on the unit cube towards its poles. Each level halves the boxes of the last,
// and notes how much that changes the midpoint rule. These changes shrink geometrically if the
// integral converges, and not at all if it diverges. Along a line of poles the boxes multiply, so
// only a few go on, each standing for as many as its weight says (multilevel splitting).

interface Box {
  centre: number[];
  weight: number;
  /** The function at the centres of its halves. */
  halves: number[];
  /** What halving changes of its mean value. */
  change: number;
  /** How rough the function is in it. */
  spread: number;
}

const MOST_LEVELS = 32;
const LEAST_LEVELS = 12;
const KEPT_BOXES = 16;
/** The descent ends once the changes have fallen by this factor. */
const SETTLED = 1e-3;
/** A smooth function settles within this many levels, since its changes fall by 4 on each. */
const SMOOTH_LEVELS = 8;
/** Changes that shrink by a smaller power of 2 from level to level are not known to add up. */
const LEAST_DECAY = 0.1;
/** The golden ratio spreads the picks evenly, and the same way in every run. */
const STRIDE = (Math.sqrt(5) - 1) / 2;

/**
 * `error` is what a rule that resolves `resolved` levels misses at a pole: 0 without one, and
 * infinite if the integral diverges. `place` is where the descent ended, above the level
 * `roundedAt`, at which points can no longer be told apart.
 */
export function descend(
  integrand: (point: number[]) => number,
  dimension: number,
  resolved: number,
  roundedAt = Infinity,
): { error: number; place: number[] } {
  const at = (point: number[]): number => {
    const value = integrand(point);
    return Number.isFinite(value) ? value : 0;
  };
  const levels = Math.max(LEAST_LEVELS, Math.min(roundedAt, MOST_LEVELS));
  const middle = new Array<number>(dimension).fill(0.5);
  let boxes = [boxAt(at, middle, 1, at(middle), 1)];
  const changes: number[] = [];
  for (let level = 1; level <= levels && !hasSettled(changes); level++) {
    const size = 2 ** -level;
    boxes = thinned(boxes, (level * STRIDE) % 1).flatMap(({ centre, halves, weight }) =>
      centresOfHalves(centre, 2 * size).map((half, index) =>
        boxAt(at, half, size, halves[index], weight),
      ),
    );
    changes.push(size ** dimension * boxes.reduce((sum, box) => sum + box.weight * box.change, 0));
  }
  const roughest = boxes.reduce((most, box) => (box.spread > most.spread ? box : most));
  return { error: sumBeyond(changes, resolved), place: roughest.centre };
}

function boxAt(
  at: (point: number[]) => number,
  centre: number[],
  size: number,
  value: number,
  weight: number,
): Box {
  const halves = centresOfHalves(centre, size).map(at);
  const mean = halves.reduce((sum, half) => sum + half) / halves.length;
  const spread = Math.max(value, ...halves) - Math.min(value, ...halves);
  return { centre, weight, halves, change: Math.abs(mean - value), spread };
}

function centresOfHalves(centre: number[], size: number): number[][] {
  return Array.from({ length: 2 ** centre.length }, (_, half) =>
    centre.map((middle, axis) => middle + ((half >> axis) & 1 ? size : -size) / 4),
  );
}

/** Systematic sampling: a box goes on with a chance in proportion to its weighted roughness. */
function thinned(boxes: Box[], offset: number): Box[] {
  if (boxes.length <= KEPT_BOXES) return boxes;
  const importance = (box: Box): number => box.weight * box.spread;
  const ranked = boxes.toSorted((a, b) => importance(b) - importance(a));
  // The roughest go on for certain, so that a point next to the pole does not crowd out the rest.
  const kept = ranked.splice(0, KEPT_BOXES / 2);
  const step = ranked.reduce((sum, box) => sum + importance(box), 0) / (KEPT_BOXES / 2);
  let passed = offset;
  for (const box of step > 0 ? ranked : []) {
    const chance = Math.min(importance(box) / step, 1);
    if (Math.floor(passed + chance) > Math.floor(passed))
      kept.push({ ...box, weight: box.weight / chance });
    passed += chance;
  }
  return kept;
}

function hasSettled(changes: number[]): boolean {
  const start = Math.min(...changes.slice(0, 2));
  return changes.length > 2 && Math.max(...changes.slice(-2)) <= SETTLED * start;
}

/** Quantiles keep out the levels on which a point happened to fall next to the pole. */
function sumBeyond(changes: number[], resolved: number): number {
  if (changes.length <= SMOOTH_LEVELS) return 0;
  const smoothed = changes.map((_, level) =>
    quantile(changes.slice(Math.max(level - 2, 0), level + 3), 0.5),
  );
  const found = smoothed.slice(Math.max(resolved - 1, 0)).reduce((sum, change) => sum + change, 0);
  if (hasSettled(changes)) return found;

  const span = Math.floor(changes.length / 3);
  const [middle, last] = [changes.slice(-2 * span, -span), changes.slice(-span)].map((some) =>
    quantile(some, 0.25),
  );
  const decay = Math.log2(middle / last) / span;
  if (decay < LEAST_DECAY) return Infinity;
  return found + (last * 2 ** ((-decay * span) / 2)) / (1 - 2 ** -decay);
}

function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];
}
