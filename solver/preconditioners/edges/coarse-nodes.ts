// Ruge and Stüben's two passes over the strong edges, and then as many more nodes as make the truss rigid.
import { Molecule } from './molecule';
import { neighbours, type Graph, type Truss } from './truss';

/** For each node 1 if it is coarse. The `ignored` have no bars, and stay fine. */
export function coarseNodes(strong: Truss, isIgnored: Uint8Array): Uint8Array {
  const isCoarse = independentSet(strong, isIgnored);
  tieFineNeighbours(strong, isCoarse);
  enrich(strong, isCoarse, isIgnored);
  return isCoarse;
}

/** Takes the node with the most neighbours first, where those that are already fine count twice. */
function independentSet(strong: Graph, isIgnored: Uint8Array): Uint8Array {
  const count = isIgnored.length;
  const isCoarse = new Uint8Array(count);
  const isDecided = isIgnored.slice();
  const weights = new Int32Array(count).map((_, node) => neighbours(strong, node).length);
  const queue = new LargestFirst();
  const enqueue = (node: number): void => queue.push(count * weights[node] + (count - 1 - node));
  for (let node = 0; node < count; node++) enqueue(node);

  for (let key = queue.pop(); key !== undefined; key = queue.pop()) {
    const node = count - 1 - (key % count);
    if (isDecided[node]) continue;
    isDecided[node] = isCoarse[node] = 1;
    const fine = neighbours(strong, node).filter((other) => !isDecided[other]);
    for (const other of fine) isDecided[other] = 1;
    for (const other of fine) {
      for (const next of neighbours(strong, other)) {
        if (isDecided[next]) continue;
        weights[next]++;
        enqueue(next);
      }
    }
  }
  return isCoarse;
}

/** Gives each two fine neighbours a coarse one in common. */
function tieFineNeighbours(strong: Graph, isCoarse: Uint8Array): void {
  const metBy = new Int32Array(isCoarse.length).fill(-1);
  for (let node = 0; node < isCoarse.length; node++) {
    if (isCoarse[node]) continue;
    const own = neighbours(strong, node);
    for (const other of own) if (isCoarse[other]) metBy[other] = node;
    const untied = own.filter(
      (other) => !isCoarse[other] && !neighbours(strong, other).some((k) => metBy[k] === node),
    );
    if (untied.length === 0) continue;
    const ofFirst = neighbours(strong, untied[0]);
    const tiesAll = untied.subarray(1).every((other) => ofFirst.includes(other));
    isCoarse[tiesAll ? untied[0] : node] = 1;
  }
}

function enrich(strong: Truss, isCoarse: Uint8Array, isIgnored: Uint8Array): void {
  const molecule = new Molecule(strong, isCoarse);
  const isChecked = isIgnored.slice();
  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (let node = 0; node < isCoarse.length; node++) {
      if (isCoarse[node] || isChecked[node]) continue;
      isChecked[node] = 1;
      if (molecule.holds(node)) continue;
      isCoarse[node] = 1;
      hasGrown = true;
      for (const other of neighbours(strong, node)) isChecked[other] = 0;
    }
  }
}

/** A binary heap. */
class LargestFirst {
  private readonly keys: number[] = [];

  push(key: number): void {
    const { keys } = this;
    let at = keys.length;
    for (; at > 0 && keys[(at - 1) >> 1] < key; at = (at - 1) >> 1) keys[at] = keys[(at - 1) >> 1];
    keys[at] = key;
  }

  pop(): number | undefined {
    const { keys } = this;
    const largest = keys[0];
    const last = keys.pop();
    if (last === undefined || keys.length === 0) return last;
    let at = 0;
    for (let child = 1; child < keys.length; child = 2 * at + 1) {
      if (child + 1 < keys.length && keys[child + 1] > keys[child]) child++;
      if (keys[child] <= last) break;
      keys[at] = keys[child];
      at = child;
    }
    keys[at] = last;
    return largest;
  }
}
