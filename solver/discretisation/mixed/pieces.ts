// The pieces of a body in each of which one pressure is continuous.
import { regionOf, type CellAddress } from '../../elements/sides';
import { nodeOf, type Space } from '../../elements/space';
import { DisjointSets } from '../../mesh/disjoint-sets';
import type { Model } from '../model';
import { motionsOf } from './mixed-laws';

export const NO_PRESSURE = -1;

/** Names a piece on the first mesh and on every refinement, which all keep its vertices. */
export interface Seed {
  vertex: number;
  slot: number;
}

/** For each region of the mesh, which of the model's pressures it has. */
export function pressureSlots(model: Model): Int32Array {
  const slots = new Int32Array(model.body.regionMaterials.length).fill(NO_PRESSURE);
  const motions = motionsOf(model).length;
  for (const { regions, law } of model.regions) {
    if (!law.pressure) continue;
    for (const region of regions)
      slots[region] = model.unknowns.indexOf(law.pressure.unknown) - motions;
  }
  return slots;
}

/** Sets of pairs of a node and a pressure. */
export class Pieces {
  private readonly slots: Int32Array;
  private readonly pressures: number;
  private readonly sets: DisjointSets;
  private readonly isUsed: Uint8Array;

  constructor(
    model: Model,
    private readonly space: Space,
  ) {
    this.slots = pressureSlots(model);
    const pressures = (this.pressures = model.unknowns.length - motionsOf(model).length);
    this.sets = new DisjointSets(space.nodeCount * pressures);
    this.isUsed = new Uint8Array(space.nodeCount * pressures);
    this.forEachCell(({ block, cell }, slot) => {
      const { element, cellNodes } = space.blocks[block];
      const first = cell * element.nodes.length;
      for (let at = first; at < first + element.nodes.length; at++) {
        this.isUsed[cellNodes[at] * pressures + slot] = 1;
        this.sets.join(cellNodes[first] * pressures + slot, cellNodes[at] * pressures + slot);
      }
    });
  }

  /** Those that have a pressure. */
  forEachCell(visit: (cell: CellAddress, slot: number) => void): void {
    this.space.mesh.blocks.forEach(({ regions }, block) => {
      regions.forEach((region, cell) => {
        if (this.slots[region] !== NO_PRESSURE) visit({ block, cell }, this.slots[region]);
      });
    });
  }

  slotOf(cell: CellAddress): number {
    return this.slots[regionOf(this.space.mesh, cell)];
  }

  ofCell(cell: CellAddress): number {
    return this.sets.find(nodeOf(this.space, cell, 0) * this.pressures + this.slotOf(cell));
  }

  ofSeed({ vertex, slot }: Seed): number {
    return this.sets.find(this.space.vertexNodes[vertex] * this.pressures + slot);
  }

  joinCells(first: CellAddress, second: CellAddress): void {
    this.sets.join(this.ofCell(first), this.ofCell(second));
  }

  /** Joins the pieces that meet at any node but these. */
  joinAtNodes(except: ReadonlySet<number>): void {
    const { pressures, isUsed } = this;
    for (let node = 0; node < this.space.nodeCount && pressures > 1; node++) {
      if (except.has(node)) continue;
      let earlier = -1;
      for (let entry = node * pressures; entry < (node + 1) * pressures; entry++) {
        if (isUsed[entry]) earlier = earlier < 0 ? entry : this.sets.join(earlier, entry);
      }
    }
  }
}
