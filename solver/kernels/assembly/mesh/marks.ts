// The marks that steer bisection: newest vertex in the plane, and in space the marked tetrahedra
// of Arnold, Mukherjee and Pouly. They name corners of the cell, and are packed into 13 bits:
//   0-3   the two ends of the edge that the cell is cut at next;
//   4-11  for each face of a tetrahedron its peak, the corner opposite the edge it is cut at next;
//   12    the flag that tells the two generations of planar tetrahedra apart.

const FLAG = 1 << 12;

export function firstEnd(mark: i32): i32 {
  return mark & 3;
}

export function secondEnd(mark: i32): i32 {
  return (mark >> 2) & 3;
}

function cutAt(a: i32, b: i32): i32 {
  return a | (b << 2);
}

function peakOf(mark: i32, face: i32): i32 {
  return (mark >> (4 + 2 * face)) & 3;
}

function withPeak(face: i32, peak: i32): i32 {
  return peak << (4 + 2 * face);
}

/** The lowest corner that is neither `a` nor `b`. */
function otherCorner(a: i32, b: i32): i32 {
  let corner = 0;
  while (corner == a || corner == b) corner++;
  return corner;
}

/** The mark of the child that keeps one end of the cut edge and has the midpoint for the other. */
export function childMark(dimension: i32, mark: i32, kept: i32, midpoint: i32): i32 {
  if (dimension == 1) return mark;
  if (dimension == 2) return cutAt(kept, otherCorner(kept, midpoint));

  // The face opposite the midpoint is the parent's. Its marked edge is the child's next cut.
  const peak = peakOf(mark, midpoint);
  const end = otherCorner(midpoint, peak);
  const cut = cutAt(end, 6 - midpoint - peak - end);

  const isPlanar = peak == peakOf(mark, kept);
  const isFlagged = (mark & FLAG) != 0;
  const halved = otherCorner(kept, midpoint);
  return (
    cut |
    withPeak(midpoint, peak) |
    withPeak(halved, midpoint) |
    withPeak(6 - kept - midpoint - halved, midpoint) |
    withPeak(kept, isPlanar && isFlagged ? peak : midpoint) |
    (isPlanar && !isFlagged ? FLAG : 0)
  );
}
