// The faces of a mesh. Face f of cell c is the slot `c * faceCount + f`.
import { Integers } from '../pointers';

const NONE = -1;

@unmanaged
export class FacedCells {
  cornerCount: i32;
  faceCount: i32;
  /** For each face of the shape five numbers: how many corners it has, and these. */
  faces: Integers;
  vertices: Integers;
  /** For each slot the number of its face. */
  numbers: Integers;

  @inline face(index: i32): Integers {
    return this.faces.from(5 * index);
  }
}

/**
 * Enters the faces of some cells into the arrays of a `FaceTable` (mesh/faces.ts) that has `count`
 * so far. Returns the new count.
 */
export function numberFaces(
  first: i32,
  end: i32,
  cells: FacedCells,
  heads: Integers,
  records: Integers,
  count: i32,
): i32 {
  for (let cell = first; cell < end; cell++) {
    const vertices = cells.vertices.from(cell * cells.cornerCount);
    for (let index = 0; index < cells.faceCount; index++) {
      const corners = cells.face(index);
      let highest = NONE;
      let second = NONE;
      let third = NONE;
      for (let at = 1; at <= corners[0]; at++) {
        const vertex = vertices[corners[at]];
        third = max(third, min(second, vertex));
        second = max(second, min(highest, vertex));
        highest = max(highest, vertex);
      }
      let face = heads[highest];
      while (face != NONE && (records[3 * face] != second || records[3 * face + 1] != third)) {
        face = records[3 * face + 2];
      }
      if (face == NONE) {
        face = count++;
        records[3 * face] = second;
        records[3 * face + 1] = third;
        records[3 * face + 2] = heads[highest];
        heads[highest] = face;
      }
      cells.numbers[cell * cells.faceCount + index] = face;
    }
  }
  return count;
}

/**
 * Enters a range of slots into `pairs`, which has two sides for each face: see formats/sides.ts.
 * Stops at a slot whose face is not plainly the reverse of one earlier side, and returns where it got.
 * `awaited` has three numbers a face, for what the first side expects of the second.
 */
export function pairSides(
  first: i32,
  end: i32,
  cells: FacedCells,
  firstCell: i32,
  pairs: Integers,
  awaited: Integers,
): i32 {
  for (let slot = first; slot < end; slot++) {
    const cell = slot / cells.faceCount;
    const index = slot - cell * cells.faceCount;
    const vertices = cells.vertices.from(cell * cells.cornerCount);
    const count = cells.face(index)[0];
    const corners = cells.face(index).from(1);
    let top = 0;
    for (let at = 1; at < count; at++) if (vertices[corners[at]] > vertices[corners[top]]) top = at;
    const after = neighbourOf(top, 1, corners, count, vertices);
    const before = neighbourOf(top, -1, corners, count, vertices);
    const opposite = count == 4 ? vertices[corners[top ^ 2]] : NONE;

    const pair = pairs.from(2 * cells.numbers[slot]);
    const expected = awaited.from(3 * cells.numbers[slot]);
    const side = 8 * (firstCell + cell) + index;
    if (pair[0] == NONE) {
      pair[0] = side;
      expected[0] = before;
      expected[1] = opposite;
      expected[2] = after;
    } else {
      const isReverse = after == expected[0] && opposite == expected[1] && before == expected[2];
      if (!isReverse || pair[1] != NONE) return slot;
      pair[1] = side;
    }
  }
  return end;
}

/** The vertex one step from a corner of a face. A polygon closes, but an edge ends. */
function neighbourOf(at: i32, step: i32, corners: Integers, count: i32, vertices: Integers): i32 {
  const next = at + step;
  if (next >= 0 && next < count) return vertices[corners[next]];
  return count == 2 ? NONE : vertices[corners[next - step * count]];
}
