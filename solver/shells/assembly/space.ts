// An element on a grid. Node `kinds * vertex + kind` has the unknowns `3 * node + component`.
// Twins at interfaces come after these.
import { NO_PATCH } from '../../mesh/mesh';
import type { ShellElement } from './elements';
import type { Grid } from '../surface/grid';
import type { Tags } from '../model/layout';
import type { ShellModel } from '../model/model';
import { numberNodes, type Twin } from './twins';

export class ShellSpace {
  readonly tags: Tags;
  readonly nodeCount: number;
  readonly twins: Twin[];
  private readonly cellNodes: Int32Array;

  constructor(
    readonly model: ShellModel,
    readonly grid: Grid,
    readonly element: ShellElement,
  ) {
    this.tags = model.layout.tagsOf(grid);
    const { nodeCount, cellNodes, twins } = numberNodes(
      grid,
      element.kinds,
      model.interfaces.values,
    );
    this.nodeCount = nodeCount;
    this.cellNodes = cellNodes;
    this.twins = twins;
  }

  get size(): number {
    return 3 * this.nodeCount;
  }

  /** In the element's order. */
  nodesOf(cell: number): Int32Array {
    const count = 4 * this.element.kinds;
    return this.cellNodes.subarray(count * cell, count * (cell + 1));
  }

  /** The node itself, unless it is a twin. */
  originalOf(node: number): number {
    const twin = node - (this.nodeCount - this.twins.length);
    return twin < 0 ? node : this.twins[twin].original;
  }

  /** The nodes of a linear system that add up to this node of a field. */
  partsOf(node: number): number[] {
    const original = this.originalOf(node);
    return original === node ? [node] : [node, original];
  }

  vertexOf(node: number): number {
    return Math.floor(this.originalOf(node) / this.element.kinds);
  }

  kindOf(node: number): number {
    return this.originalOf(node) % this.element.kinds;
  }

  materialOf(cell: number): number {
    return this.model.layout.regionMaterials[this.tags.regions[cell]];
  }

  cellsIn(regions: readonly number[]): number[] {
    const taken = new Set(regions);
    return this.grid.allCells.filter((cell) => taken.has(this.tags.regions[cell]));
  }

  sidesWhere(test: (patch: number) => boolean): number[] {
    const sides: number[] = [];
    this.tags.patches.forEach((patch, side) => {
      if (patch !== NO_PATCH && test(patch)) sides.push(side);
    });
    return sides;
  }
}

/** A displacement. Without values, only what does not depend on it can be read. */
export interface ShellField {
  space: ShellSpace;
  values?: Float64Array;
}
