import { type Mesh } from '../mesh/mesh';

export interface CellAddress {
  block: number;
  /** Within the block. */
  cell: number;
}

/** A face of a cell that belongs to a patch. */
export interface Side extends CellAddress {
  face: number;
  patch: number;
}

const sidesByMesh = new WeakMap<Mesh, Map<number, Side[]>>();

/** The sides of each patch, in the order of their cells. */
export function patchSides(mesh: Mesh): Map<number, Side[]> {
  let sides = sidesByMesh.get(mesh);
  if (!sides) {
    sides = collectSides(mesh);
    sidesByMesh.set(mesh, sides);
  }
  return sides;
}

export function sidesOf(mesh: Mesh, patches: readonly number[]): Side[] {
  // Many times as fast as flatMap.
  return ([] as Side[]).concat(...patches.map((patch) => patchSides(mesh).get(patch) ?? []));
}

export function regionOf(mesh: Mesh, { block, cell }: CellAddress): number {
  return mesh.blocks[block].regions[cell];
}

/** The number of a cell in the whole mesh. */
export function cellNumber(mesh: Mesh, { block, cell }: CellAddress): number {
  let number = cell;
  for (let earlier = 0; earlier < block; earlier++) number += mesh.blocks[earlier].regions.length;
  return number;
}

export function cellAddress(mesh: Mesh, number: number): CellAddress {
  const address = { block: 0, cell: number };
  while (address.cell >= mesh.blocks[address.block].regions.length) {
    address.cell -= mesh.blocks[address.block++].regions.length;
  }
  return address;
}

function collectSides(mesh: Mesh): Map<number, Side[]> {
  const sides = new Map<number, Side[]>();
  mesh.blocks.forEach(({ shape, patches }, block) => {
    const faceCount = shape.faces.length;
    const { slots, values } = patches;
    for (let at = 0; at < slots.length; at++) {
      const patch = values[at];
      let list = sides.get(patch);
      if (!list) sides.set(patch, (list = []));
      const face = slots[at] % faceCount;
      list.push({ block, cell: (slots[at] - face) / faceCount, face, patch });
    }
  });
  return sides;
}
