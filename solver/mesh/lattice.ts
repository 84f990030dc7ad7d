// Recognises points as the crossings of grid lines, however these are spaced and the points numbered.

export interface Lattice {
  /** For each axis the coordinates of its lines, ascending. */
  lines: Float64Array[];
  /** For each axis the line that each point lies on. */
  indices: Int32Array[];
}

/** Against the largest coordinate. Values that differ by less are one line. */
const ROUNDING = 1e-12;

/** Nothing unless each crossing has exactly one point. */
export function latticeOf(points: Float64Array, dimension: number): Lattice | undefined {
  const count = points.length / dimension;
  const axes = Array.from({ length: dimension }, (_, axis) =>
    new Float64Array(count).map((_, point) => points[dimension * point + axis]),
  );
  const lines = axes.map(distinctValues);
  if (lines.reduce((product, { length }) => product * length, 1) !== count) return undefined;
  const indices = axes.map((values, axis) =>
    new Int32Array(count).map((_, point) => lastNotAbove(lines[axis], values[point])),
  );
  const lattice = { lines, indices };
  return lexicographicOrder(lattice).includes(-1) ? undefined : lattice;
}

/** The point at each crossing, with x running fastest. */
export function lexicographicOrder({ lines, indices }: Lattice): Int32Array {
  const order = new Int32Array(indices[0].length).fill(-1);
  for (let point = 0; point < order.length; point++) {
    let place = 0;
    for (let axis = lines.length - 1; axis >= 0; axis--) {
      place = place * lines[axis].length + indices[axis][point];
    }
    order[place] = point;
  }
  return order;
}

function distinctValues(values: Float64Array): Float64Array {
  const sorted = values.slice().sort();
  const gap = ROUNDING * Math.max(-sorted[0], sorted[sorted.length - 1]);
  return sorted.filter((value, at) => at === 0 || value - sorted[at - 1] > gap);
}

function lastNotAbove(ascending: Float64Array, value: number): number {
  let [low, high] = [0, ascending.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}
