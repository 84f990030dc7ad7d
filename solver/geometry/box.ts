/** A box with sides along the axes, in any dimension. */
export interface Box {
  low: number[];
  high: number[];
}

export function boxAround(points: readonly (readonly number[])[]): Box {
  const low = [...points[0]];
  const high = [...points[0]];
  for (const point of points) {
    point.forEach((value, axis) => {
      low[axis] = Math.min(low[axis], value);
      high[axis] = Math.max(high[axis], value);
    });
  }
  return { low, high };
}

export function boxOfCoordinates(coordinates: Float64Array, dimension: number): Box {
  const low = Array.from(coordinates.subarray(0, dimension));
  const high = [...low];
  for (let axis = 0; axis < dimension; axis++) {
    for (let slot = axis; slot < coordinates.length; slot += dimension) {
      if (coordinates[slot] < low[axis]) low[axis] = coordinates[slot];
      if (coordinates[slot] > high[axis]) high[axis] = coordinates[slot];
    }
  }
  return { low, high };
}

/** The longest side. */
export function sizeOf({ low, high }: Box): number {
  return Math.max(...high.map((end, axis) => end - low[axis]));
}

export function centreOf({ low, high }: Box): number[] {
  return low.map((start, axis) => (start + high[axis]) / 2);
}

export function grown({ low, high }: Box, margin: number): Box {
  return { low: low.map((start) => start - margin), high: high.map((end) => end + margin) };
}

export function boxHolds({ low, high }: Box, point: ArrayLike<number>, margin = 0): boolean {
  for (let axis = 0; axis < low.length; axis++) {
    if (!(point[axis] >= low[axis] - margin && point[axis] <= high[axis] + margin)) return false;
  }
  return true;
}

export function boxesMeet(a: Box, b: Box, margin = 0): boolean {
  return a.low.every(
    (start, axis) => start <= b.high[axis] + margin && b.low[axis] <= a.high[axis] + margin,
  );
}

/** The error that arithmetic may leave in a coordinate of a point of the box. */
export function roundingIn(box: Box): number {
  const reach = Math.max(...box.low.map(Math.abs), ...box.high.map(Math.abs));
  return 1e-13 * sizeOf(box) + 4 * Number.EPSILON * reach;
}

/** Points of a body in this box count as one if they are no farther apart. */
export function toleranceIn(box: Box): number {
  return Math.max(1e-9 * sizeOf(box), 8 * roundingIn(box));
}
