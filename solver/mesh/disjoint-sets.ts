/** Union-find. The smallest member stands for its set. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size);
    for (let member = 0; member < size; member++) this.parents[member] = member;
  }

  find(member: number): number {
    const { parents } = this;
    let root = member;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  }

  /** Returns what stands for the joined set. */
  join(a: number, b: number): number {
    const rootA = this.find(a);
    const rootB = this.find(b);
    if (rootA < rootB) return (this.parents[rootB] = rootA);
    return rootB < rootA ? (this.parents[rootA] = rootB) : rootA;
  }
}
