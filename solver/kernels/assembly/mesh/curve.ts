// The places of cells on Morton's curve.
import { Integers, Reals } from '../pointers';

/** Writes for each of some cells the sum of its corners, which stands for its centre. */
export function sumCorners(
  first: i32,
  end: i32,
  _thread: i32,
  vertices: Integers,
  cornerCount: i32,
  coordinates: Reals,
  dimension: i32,
  sums: Reals,
): void {
  for (let cell = first; cell < end; cell++) {
    for (let axis = 0; axis < dimension; axis++) {
      let sum: f64 = 0;
      for (let at = cell * cornerCount; at < (cell + 1) * cornerCount; at++) {
        sum += coordinates[vertices[at] * dimension + axis];
      }
      sums[cell * dimension + axis] = sum;
    }
  }
}

/** Writes the low corner of the box around the points, and returns its longest side. */
export function measurePoints(points: Reals, count: i32, dimension: i32, low: Reals): f64 {
  let size = f64.MIN_VALUE;
  for (let axis = 0; axis < dimension; axis++) {
    let least: f64 = Infinity;
    let most: f64 = -Infinity;
    for (let at = axis; at < count * dimension; at += dimension) {
      least = min(least, points[at]);
      most = max(most, points[at]);
    }
    low[axis] = least;
    size = max(size, most - least);
  }
  return size;
}

/** A key is the place on the curve and then the point's number, in the 53 bits of a double. */
export function listCurveKeys(
  first: i32,
  end: i32,
  _thread: i32,
  points: Reals,
  dimension: i32,
  low: Reals,
  size: f64,
  numberBits: i32,
  keys: Reals,
): void {
  const bits = (53 - numberBits) / dimension;
  const lastStep = f64((i64(1) << bits) - 1);
  for (let point = first; point < end; point++) {
    let place: i64 = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const step = i64(((points[point * dimension + axis] - low[axis]) / size) * lastStep);
      for (let bit = 0; bit < bits; bit++) {
        place |= ((step >> bit) & 1) << ((bit + 1) * dimension - 1 - axis);
      }
    }
    keys[point] = f64((place << numberBits) | point);
  }
}

/** Puts the cells in the order of their sorted keys, and numbers vertices as these come to them. */
export function orderCells(
  first: i32,
  end: i32,
  keys: Reals,
  numberBits: i32,
  cornerCount: i32,
  vertices: Integers,
  newVertices: Integers,
  vertexCount: i32,
  order: Integers,
  ordered: Integers,
): i32 {
  for (let cell = first; cell < end; cell++) {
    order[cell] = i32(i64(keys[cell]) & ((i64(1) << numberBits) - 1));
    for (let corner = 0; corner < cornerCount; corner++) {
      const vertex = vertices[order[cell] * cornerCount + corner];
      if (newVertices[vertex] < 0) newVertices[vertex] = vertexCount++;
      ordered[cell * cornerCount + corner] = newVertices[vertex];
    }
  }
  return vertexCount;
}
