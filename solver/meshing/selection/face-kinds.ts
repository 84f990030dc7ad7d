// Gives the faces of a given mesh the patches that the selectors tell apart.
import { FacePatches } from '../../mesh/face-patches';
import { FaceTable } from '../../mesh/faces';
import { IntList } from '../../mesh/growth';
import { type Mesh, NO_PATCH, vertexCount } from '../../mesh/mesh';
import type { Problem } from '../../problem/problem';
import type { Selector } from '../../problem/selectors';
import type { TaggedMesh } from './by-centroid';
import type { Catalogue } from './catalogue';
import { type Landmarks, UNCLEAR } from './landmarks';
import { ListNumbering } from './list-numbering';
import { cellOfSlot, centroidOf, faceAt, faceVertices, positionOf } from './mesh-places';
import type { Scene } from './places';
import { atomsOf, testOf } from './tests';

// The flags of a vertex.
/** It lies on a patch, or between two kinds of cells that a selector may name. */
const ON_BORDER = 1;
/** It lies on the outline of a shape that an `on` selector names. */
const ON_OUTLINE = 2;

/** A face as one cell sees it: the block, and the place among that block's candidates. */
interface Side {
  block: number;
  at: number;
}

/** The regions of the mesh must be the classifier's kinds. Returns the patches of each block. */
export function selectFaces(
  problem: Problem,
  tagged: TaggedMesh,
  catalogue: Catalogue,
  landmarks: Landmarks,
): FacePatches[] {
  const { mesh, innerPatches, followsShapes } = tagged;
  const { cellKinds, scene } = catalogue.classifier;
  const atoms = problem.selections.flatMap(({ use, selector }) =>
    use === 'on' ? atomsOf(selector) : [],
  );
  const shapes = followsShapes ? [] : atoms.filter(({ kind }) => kind === 'shape');
  const namesCells =
    cellKinds.length > 1 && atoms.some(({ kind }) => kind === 'material' || kind === 'group');

  if (shapes.length === 0 && !namesCells && !innerPatches?.size) {
    const candidates = mesh.blocks.map(({ patches }) => patches);
    const faces = new FaceSorter(mesh, candidates, catalogue, landmarks);
    candidates.forEach(({ slots }, block) => {
      for (let at = 0; at < slots.length; at++) faces.sortOuter(block, at);
    });
    return faces.patches();
  }

  const flags = borderFlags(mesh, namesCells);
  flagOutlines(mesh, shapes, scene, flags);
  const candidates = flaggedFaces(mesh, flags);
  const faces = new FaceSorter(mesh, candidates, catalogue, landmarks);
  const isPlain = (sides: Side[]): boolean =>
    sides.every(({ block, at }) => candidates[block].values[at] === NO_PATCH) &&
    !(namesCells && faces.kindAt(sides[0]) !== faces.kindAt(sides[1])) &&
    !faces.verticesOf(sides[0]).some((vertex) => flags[vertex] & ON_OUTLINE);
  const outer = pairSides(mesh, candidates, (sides) => {
    if (!isPlain(sides)) faces.sort(sides);
  });
  for (const { block, at } of outer) faces.sortOuter(block, at);
  return faces.patches();
}

class FaceSorter {
  /** For each block the new patches of its candidates. */
  private readonly found: Int32Array[];
  /** Outer faces with the same zone, kind of cell and tag have the same patch. */
  private readonly traits = new Int32Array(3);
  private readonly likenesses = new ListNumbering();
  private readonly patchOfLikeness: number[] = [];

  constructor(
    private readonly mesh: Mesh,
    /** For each block some of its faces with their tags, which may be `NO_PATCH`. */
    private readonly candidates: FacePatches[],
    private readonly catalogue: Catalogue,
    private readonly landmarks: Landmarks,
  ) {
    this.found = candidates.map(({ slots }) => new Int32Array(slots.length).fill(NO_PATCH));
  }

  patches(): FacePatches[] {
    return this.found.map((found, block) => FacePatches.of(found, this.candidates[block].slots));
  }

  sortOuter(block: number, at: number): void {
    const { traits } = this;
    const cells = this.mesh.blocks[block];
    const { slots, values } = this.candidates[block];
    const zone = this.landmarks.zoneOfFace(cells, slots[at], values[at]);
    if (zone === UNCLEAR) return this.sort([{ block, at }]);
    traits[0] = zone;
    // The regions of a grid are memory that nobody has touched yet, which even reading would.
    const hasOneKind = this.catalogue.classifier.cellKinds.length === 1;
    traits[1] = hasOneKind ? 0 : cells.regions[cellOfSlot(cells, slots[at])];
    traits[2] = values[at] - NO_PATCH;
    const likeness = this.likenesses.of(traits);
    if (likeness === this.patchOfLikeness.length) {
      this.sort([{ block, at }]);
      this.patchOfLikeness.push(this.found[block][at]);
    }
    this.found[block][at] = this.patchOfLikeness[likeness];
  }

  /** Asks the selectors about the one or two sides of a face. */
  sort(sides: Side[]): void {
    const { mesh, candidates, catalogue } = this;
    const { classifier } = catalogue;
    const cells = sides.map((side) => classifier.cellKinds[this.kindAt(side)]);
    const centroids =
      sides.length > 1
        ? sides.map((side) => centroidOf(mesh, mesh.blocks[side.block], this.cellOf(side), []))
        : undefined;
    const faces = sides.map((side, i) => {
      const { slots, values } = candidates[side.block];
      const facts = { cell: cells[i], beyond: cells[1 - i], tag: values[side.at] };
      const face = faceAt(mesh, mesh.blocks[side.block], slots[side.at], facts);
      face.centroids = centroids;
      return { face, cellKind: this.kindAt(side) };
    });
    classifier.faceKindsOf(faces).forEach((kind, i) => {
      const { tag } = faces[i].face;
      const isNeeded = tag !== NO_PATCH || classifier.isMarked(kind);
      if (isNeeded) this.found[sides[i].block][sides[i].at] = catalogue.patch(kind, tag);
    });
  }

  kindAt(side: Side): number {
    return this.mesh.blocks[side.block].regions[this.cellOf(side)];
  }

  verticesOf({ block, at }: Side): number[] {
    return faceVertices(this.mesh.blocks[block], this.candidates[block].slots[at]);
  }

  private cellOf({ block, at }: Side): number {
    return cellOfSlot(this.mesh.blocks[block], this.candidates[block].slots[at]);
  }
}

function borderFlags(mesh: Mesh, namesCells: boolean): Uint8Array {
  const flags = new Uint8Array(vertexCount(mesh));
  const kindAt = new Int32Array(namesCells ? flags.length : 0).fill(-1);
  for (const block of mesh.blocks) {
    const { shape, vertices, regions, patches } = block;
    const corners = shape.corners.length;
    patches.forEach((_, slot) => {
      const first = cellOfSlot(block, slot) * corners;
      for (const corner of shape.faces[slot % shape.faces.length]) {
        flags[vertices[first + corner]] = ON_BORDER;
      }
    });
    for (let cell = 0; namesCells && cell < regions.length; cell++) {
      for (let at = cell * corners; at < (cell + 1) * corners; at++) {
        const vertex = vertices[at];
        if (kindAt[vertex] >= 0 && kindAt[vertex] !== regions[cell]) flags[vertex] = ON_BORDER;
        kindAt[vertex] = regions[cell];
      }
    }
  }
  return flags;
}

function flagOutlines(mesh: Mesh, shapes: Selector[], scene: Scene, flags: Uint8Array): void {
  for (const test of shapes.map((shape) => testOf(shape, scene))) {
    for (let vertex = 0; vertex < flags.length; vertex++) {
      if (test.mayReach(positionOf(mesh, vertex))) flags[vertex] |= ON_OUTLINE;
    }
  }
}

/** The faces with all corners on a border or one on an outline, each with its tag. */
function flaggedFaces({ blocks }: Mesh, flags: Uint8Array): FacePatches[] {
  return blocks.map(({ shape, vertices, regions, patches }) => {
    const corners = shape.corners.length;
    const faces = shape.faces.map((face) => face.reduce((bits, at) => bits | (1 << at), 0));
    const slots = new IntList();
    for (let cell = 0; cell < regions.length; cell++) {
      let onBorder = 0;
      let onOutline = 0;
      for (let corner = 0; corner < corners; corner++) {
        const flag = flags[vertices[cell * corners + corner]];
        if (flag & ON_BORDER) onBorder |= 1 << corner;
        if (flag & ON_OUTLINE) onOutline |= 1 << corner;
      }
      for (let face = 0; (onBorder || onOutline) && face < faces.length; face++) {
        const isFlagged = (faces[face] & ~onBorder) === 0 || (faces[face] & onOutline) !== 0;
        if (isFlagged) slots.push(cell * faces.length + face);
      }
    }
    const flagged = slots.toArray();
    return new FacePatches(
      flagged,
      flagged.map((slot) => patches.get(slot)),
    );
  });
}

/** Visits the two sides of each inner face, and returns the sides of the outer ones. */
function pairSides(mesh: Mesh, candidates: FacePatches[], visit: (sides: Side[]) => void): Side[] {
  const table = new FaceTable(vertexCount(mesh));
  const waiting: (Side | undefined)[] = [];
  mesh.blocks.forEach((cells, block) => {
    const { faces, corners } = cells.shape;
    candidates[block].slots.forEach((slot, at) => {
      const first = cellOfSlot(cells, slot) * corners.length;
      const face = table.add(cells.vertices, first, faces[slot % faces.length]);
      const other = waiting[face];
      if (other) visit([other, { block, at }]);
      waiting[face] = other ? undefined : { block, at };
    });
  });
  return waiting.filter((side) => side !== undefined);
}
