import { withRoom } from '../growth';
import { type Mesh, type MeshGeometry, NO_PATCH } from '../mesh';

interface PatchSet {
  patches: number[];
  isCurved: boolean;
  /** The number of the set that adding a patch leads to. */
  extended: Map<number, number>;
}

/** The patches that each of many items, such as edges, lies on. Equal lists are stored once. */
export class PatchSets {
  private readonly sets: PatchSet[] = [{ patches: [], isCurved: false, extended: new Map() }];
  private setOfItem = new Int32Array(0);

  constructor(private readonly geometry: MeshGeometry) {}

  add(item: number, patch: number): void {
    if (patch === NO_PATCH) return;
    this.setOfItem = withRoom(this.setOfItem, item + 1);
    const { patches, isCurved, extended } = this.sets[this.setOfItem[item]];
    if (patches.includes(patch)) return;
    let larger = extended.get(patch);
    if (larger === undefined) {
      larger = this.sets.length;
      extended.set(patch, larger);
      this.sets.push({
        patches: [...patches, patch].sort((a, b) => a - b),
        isCurved: isCurved || this.geometry.isCurved(patch),
        extended: new Map(),
      });
    }
    this.setOfItem[item] = larger;
  }

  /** All patches of the item, as `MeshGeometry.project` takes them, if any of them is curved. */
  curved(item: number): readonly number[] | undefined {
    if (item >= this.setOfItem.length) return undefined;
    const set = this.sets[this.setOfItem[item]];
    return set.isCurved ? set.patches : undefined;
  }
}

/** For each edge the patches of all faces around it, whichever cells they belong to. */
export function edgePatches(mesh: Mesh, edgesOfCells: Int32Array[]): PatchSets {
  const sets = new PatchSets(mesh.geometry);
  mesh.blocks.forEach(({ shape, patches }, block) => {
    const edgesOfFaces = shape.faces.map((face) =>
      shape.edges.flatMap((ends, edge) => (ends.every((end) => face.includes(end)) ? [edge] : [])),
    );
    patches.forEach((patch, slot) => {
      const firstEdge = Math.floor(slot / shape.faces.length) * shape.edges.length;
      for (const edge of edgesOfFaces[slot % shape.faces.length]) {
        sets.add(edgesOfCells[block][firstEdge + edge], patch);
      }
    });
  });
  return sets;
}
