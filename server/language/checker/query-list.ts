import { nodesOf, type Expression } from '../../../solver/problem/expression';
import type { Query } from '../../../solver/problem/problem';
import type { Selection } from '../../../solver/problem/selectors';

/** The queries and selections of a problem. Those that read the same share an index. */
export class QueryList {
  readonly queries: Query[] = [];
  readonly selections: Selection[] = [];
  private readonly queryIndices = new Map<string, number>();
  private readonly selectionIndices = new Map<string, number>();
  private readonly structures = new Map<string, number>();
  private readonly structureIds = new Map<Expression, number>();

  add(query: Query): Expression {
    return { kind: 'query', index: this.indexIn(this.queries, this.queryIndices, query) };
  }

  /** For a result. Conditions and materials each keep their own, to be blamed on their own line. */
  share(selection: Selection): number {
    return this.indexIn(this.selections, this.selectionIndices, selection);
  }

  /** Forgets whatever `work` adds. */
  withoutEffect(work: () => void): void {
    const [queries, selections] = [this.queries.length, this.selections.length];
    try {
      work();
    } finally {
      this.truncate(this.queries, this.queryIndices, queries);
      this.truncate(this.selections, this.selectionIndices, selections);
    }
  }

  /** A number that two expressions share just if they are built alike. */
  structureOf(root: Expression): number {
    for (const node of this.structureIds.has(root) ? [] : nodesOf([root])) {
      const key =
        node.kind === 'operation'
          ? `${node.operator} ${node.operands.map((each) => this.structureIds.get(each)).join()}`
          : JSON.stringify(node);
      const id = this.structures.get(key) ?? this.structures.size;
      this.structures.set(key, id);
      this.structureIds.set(node, id);
    }
    return this.structureIds.get(root) ?? -1;
  }

  private indexIn<Item>(items: Item[], indices: Map<string, number>, item: Item): number {
    const key = this.keyOf(item);
    const index = indices.get(key) ?? items.push(item) - 1;
    indices.set(key, index);
    return index;
  }

  private truncate<Item>(items: Item[], indices: Map<string, number>, length: number): void {
    for (const item of items.splice(length)) indices.delete(this.keyOf(item));
  }

  private keyOf(item: unknown): string {
    return JSON.stringify(item, (name, value: { kind?: string } | undefined) => {
      if (name === 'source') return undefined;
      return value?.kind === 'operation' ? this.structureOf(value as Expression) : value;
    });
  }
}
