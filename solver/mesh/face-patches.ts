import { IntList } from './growth';

export const NO_PATCH = -1;

/**
 * The faces of a block's cells that have a patch, which are few. Face f of cell c is the slot
 * `c * shape.faces.length + f`.
 */
export class FacePatches {
  /** Where the last search ended. Most callers go through the slots in order. */
  #recent = 0;

  constructor(
    /** Ascending. */
    readonly slots: Int32Array,
    /** The patch of each of `slots`. */
    readonly values: Int32Array,
  ) {}

  /** From a list with a patch or `NO_PATCH` for each slot, or for each of `slots`. */
  static of(patches: ArrayLike<number>, slots?: ArrayLike<number>): FacePatches {
    let count = 0;
    for (let at = 0; at < patches.length; at++) if (patches[at] !== NO_PATCH) count++;
    const kept = new FacePatches(new Int32Array(count), new Int32Array(count));
    for (let at = 0, next = 0; next < count; at++) {
      if (patches[at] === NO_PATCH) continue;
      kept.slots[next] = slots ? slots[at] : at;
      kept.values[next++] = patches[at];
    }
    return kept;
  }

  /** The patch of a slot, or `NO_PATCH`. */
  get(slot: number): number {
    const at = this.firstFrom(slot);
    return at < this.slots.length && this.slots[at] === slot ? this.values[at] : NO_PATCH;
  }

  /** The patch or `NO_PATCH` of each face of a cell that has so many. */
  ofCell(cell: number, faces: number): number[] {
    const patches: number[] = [];
    for (let face = 0; face < faces; face++) patches.push(this.get(cell * faces + face));
    return patches;
  }

  /** Those of a block that is made of these cells. */
  ofCells(cells: ArrayLike<number>, faces: number): FacePatches {
    const { slots, values } = this;
    const picked = new PatchList();
    for (let cell = 0; cell < cells.length && slots.length > 0; cell++) {
      const first = cells[cell] * faces;
      for (let at = this.firstFrom(first); at < slots.length && slots[at] < first + faces; at++) {
        picked.add(cell * faces + slots[at] - first, values[at]);
      }
    }
    return picked.toPatches();
  }

  /** Visits the faces that have a patch, in order. */
  forEach(visit: (patch: number, slot: number) => void): void {
    const { slots, values } = this;
    for (let at = 0; at < slots.length; at++) visit(values[at], slots[at]);
  }

  /** Visits the cells that have a face with a patch, in order, each with what `ofCell` gives. */
  forEachCell(faces: number, visit: (cell: number, patches: readonly number[]) => void): void {
    const { slots, values } = this;
    const patches = new Array<number>(faces);
    for (let at = 0; at < slots.length;) {
      const cell = Math.floor(slots[at] / faces);
      for (let face = 0; face < faces; face++) {
        const isListed = at < slots.length && slots[at] === cell * faces + face;
        patches[face] = isListed ? values[at++] : NO_PATCH;
      }
      visit(cell, patches);
    }
  }

  /** The place in `slots` of the first that is not below this one. */
  private firstFrom(slot: number): number {
    const { slots } = this;
    let low = 0;
    let high = slots.length;
    const recent = this.#recent;
    if (recent < high && slots[recent] < slot) low = recent + 1;
    else if (recent === 0 || slots[recent - 1] < slot) return recent;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (slots[middle] < slot) low = middle + 1;
      else high = middle;
    }
    return (this.#recent = low);
  }
}

/** Collects the patches of a new block, in the order of their slots. */
export class PatchList {
  private readonly slots = new IntList();
  private readonly values = new IntList();

  add(slot: number, patch: number): void {
    if (patch === NO_PATCH) return;
    this.slots.push(slot);
    this.values.push(patch);
  }

  toPatches(): FacePatches {
    return new FacePatches(this.slots.toArray(), this.values.toArray());
  }
}
