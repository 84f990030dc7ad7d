// Union-find that threads may share. Each member holds how far below it its parent is, so a root
// holds 0, and the smallest member stands for its set in whichever order the joins come.
import { Integers } from '../pointers';

function rootOf(drops: Integers, member: i32): i32 {
  let root = member;
  while (drops[root] != 0) {
    const parent = root - drops[root];
    const grandparent = parent - drops[parent];
    // Another thread may write here too, but only the way to another ancestor.
    if (grandparent != parent) drops[root] = root - grandparent;
    root = grandparent;
  }
  return root;
}

function join(drops: Integers, a: i32, b: i32): i32 {
  while (true) {
    a = rootOf(drops, a);
    b = rootOf(drops, b);
    if (a == b || atomic.cmpxchg<i32>(drops.address(max(a, b)), 0, abs(a - b)) == 0) break;
  }
  return min(a, b);
}

/** Joins the `size` members of each of some cells. */
export function joinCellMembers(
  first: i32,
  end: i32,
  _thread: i32,
  members: Integers,
  size: i32,
  drops: Integers,
): void {
  for (let cell = first; cell < end; cell++) {
    const own = members.from(cell * size);
    let root = rootOf(drops, own[0]);
    for (let at = 1; at < size; at++) {
      if (own[at] - drops[own[at]] != root) root = join(drops, root, own[at]);
    }
  }
}

export function countRoots(first: i32, end: i32, _thread: i32, drops: Integers): i32 {
  let count = 0;
  for (let member = first; member < end; member++) count += i32(drops[member] == 0);
  return count;
}
