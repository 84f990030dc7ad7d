// A vector of a level holds the nodes of one subdomain after those of another, so a shared node has
// a copy for each owner. In an overlapping vector (a solution) each copy has the true value. In an
// adding vector (a load) the true value is their sum. A scalar product takes one of each kind.
import type { Arena } from '../../../kernels/arena';
import { indicesFrom } from '../../../linalg/submatrix';
import type { Ownership } from './ownership';

export class Copies {
  /** Subdomain s has the copies from `subdomainStart[s]` up to `subdomainStart[s + 1]`. */
  readonly subdomainStart: Int32Array;
  /** For each copy its row in the assembled matrix. They ascend within a subdomain. */
  readonly rows: Int32Array;
  readonly subdomains: Int32Array;
  /** Row n has the copies `ofRows[start[n]]` up to `ofRows[start[n + 1] - 1]`, ascending. */
  readonly start: Int32Array;
  readonly ofRows: Int32Array;

  /** `nodes` has the system's node for each row. */
  constructor(nodes: Int32Array, ownership: Ownership, arena: Arena) {
    const subdomainStart = (this.subdomainStart = arena.integers(ownership.subdomains + 1));
    const start = (this.start = arena.integers(nodes.length + 1));
    nodes.forEach((node, row) => {
      const owners = ownership.ownersOf(node);
      start[row + 1] = start[row] + owners.length;
      for (const owner of owners) subdomainStart[owner + 1]++;
    });
    for (let s = 0; s < ownership.subdomains; s++) subdomainStart[s + 1] += subdomainStart[s];

    const count = start[nodes.length];
    [this.rows, this.subdomains] = [new Int32Array(count), new Int32Array(count)];
    this.ofRows = arena.integers(count);
    const next = subdomainStart.slice();
    nodes.forEach((node, row) => {
      let slot = start[row];
      for (const owner of ownership.ownersOf(node)) {
        const copy = (this.ofRows[slot++] = next[owner]++);
        this.rows[copy] = row;
        this.subdomains[copy] = owner;
      }
    });
  }

  get count(): number {
    return this.rows.length;
  }

  all(): Int32Array {
    return indicesFrom(0, this.count);
  }

  ownerCount(row: number): number {
    return this.start[row + 1] - this.start[row];
  }

  /** -1 if the subdomain lacks the row. */
  copyIn(subdomain: number, row: number): number {
    for (let k = this.start[row]; k < this.start[row + 1]; k++) {
      if (this.subdomains[this.ofRows[k]] === subdomain) return this.ofRows[k];
    }
    return -1;
  }

  firstCommonOwner(row: number, other: number): number {
    for (let k = this.start[row]; k < this.start[row + 1]; k++) {
      const owner = this.subdomains[this.ofRows[k]];
      if (this.copyIn(owner, other) >= 0) return owner;
    }
    return -1;
  }

  /** Whether each owner of `row` has `other` too. */
  isCoveredBy(row: number, other: number): boolean {
    for (let k = this.start[row]; k < this.start[row + 1]; k++) {
      if (this.copyIn(this.subdomains[this.ofRows[k]], other) < 0) return false;
    }
    return true;
  }
}
