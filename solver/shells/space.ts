// An element on a grid. Node `kinds * vertex + kind` has the unknowns `3 * node + component`.
import { NO_PATCH } from '../mesh/mesh';
import type { ShellElement } from './elements';
import type { Grid } from './grid';
import type { Tags } from './layout';
import type { ShellModel } from './model';

export class ShellSpace {
  readonly tags: Tags;

  constructor(
    readonly model: ShellModel,
    readonly grid: Grid,
    readonly element: ShellElement,
  ) {
    this.tags = model.layout.tagsOf(grid);
  }

  get nodeCount(): number {
    return this.element.kinds * this.grid.vertexCount;
  }

  get size(): number {
    return 3 * this.nodeCount;
  }

  /** In the element's order. */
  nodesOf(cell: number): number[] {
    const { kinds } = this.element;
    const nodes: number[] = [];
    for (let local = 0; local < 4 * kinds; local++) {
      nodes.push(kinds * this.grid.vertices[4 * cell + (local & 3)] + (local >> 2));
    }
    return nodes;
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
