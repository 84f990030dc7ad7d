// Finds the cells and faces that a selector takes only in part.
import { sizeOf } from '../../geometry/box';
import { signedDistance } from '../../geometry/shapes';
import { type CellBlock, type Mesh, vertexCount } from '../../mesh/mesh';
import type { Finding } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import type { Selection } from '../../problem/selectors';
import type { Point, Shape } from '../../problem/shapes';
import { formatCount, formatPoint } from '../../problem/wording';
import { alternativesOf } from './alternatives';
import type { TaggedMesh } from './by-centroid';
import { type CellKinds, CELLS_PER_RUN } from './cell-kinds';
import type { Classifier } from './classifier';
import { type Landmarks, UNCLEAR } from './landmarks';
import { cellOfSlot, centroidOf, faceAt, forEachPatchedFace, positionOf } from './mesh-places';
import type { Face } from './places';
import { atomsOf, type Test } from './tests';

/** A corner is tried this far towards the centroid, so that touching is not cutting. */
const INSET = 1e-3;

class Cuts {
  count = 0;
  place?: Point;

  add(place: Point): void {
    this.count++;
    this.place ??= [...place];
  }
}

/** The regions of the mesh must be the classifier's kinds, and its patches still their tags. */
export function cutFindings(
  problem: Problem,
  { mesh, innerPatches, regionPoints }: TaggedMesh,
  classifier: Classifier,
  { cells, ofFaces }: { cells: CellKinds[]; ofFaces: Landmarks },
): Finding[] {
  return problem.selections.flatMap((selection, index): Finding[] => {
    if (!mayCut(selection) || (regionPoints && selection.use === 'in')) return [];
    const cuts = new Cuts();
    const test = classifier.tests[index];
    if (selection.use === 'in') {
      mesh.blocks.forEach((block, at) => {
        const { unclearRuns = [] } = cells[at];
        const check = cellChecker(mesh, block, classifier, index, cuts);
        unclearRuns.forEach((isUnclear, run) => {
          const end = Math.min((run + 1) * CELLS_PER_RUN, block.regions.length);
          for (let cell = run * CELLS_PER_RUN; isUnclear && cell < end; cell++) check(cell);
        });
      });
    } else {
      forEachPatchedFace(mesh, (block, slot, tag) => {
        if (innerPatches?.has(tag) || ofFaces.zoneOfFace(block, slot, tag) !== UNCLEAR) return;
        const cell = classifier.cellKinds[block.regions[cellOfSlot(block, slot)]];
        const face = faceAt(mesh, block, slot, { cell, tag });
        if (isCut(face, test)) cuts.add(face.centre);
      });
    }
    if (!cuts.place)
      return selection.use === 'on' ? lostOutline(problem, mesh, selection, classifier) : [];

    const part = selection.use === 'in' ? 'cell' : problem.dimension === 2 ? 'edge' : 'face';
    const place = formatPoint(cuts.place, problem.lengthUnit, sizeOf(classifier.scene.bounds));
    const message =
      `This selector cuts through ${formatCount(cuts.count)} ${part}${cuts.count > 1 ? 's' : ''} ` +
      `of the mesh, as at ${place}. Each counts wholly or not at all, as its centroid does, and ` +
      'the error estimate leaves that out. Use a mesh that has lines there.';
    return [{ severity: 'warning', code: 'cut-cells', message, source: selection.source }];
  });
}

/** Warns if a shape that stands alone runs through cells, where it has no faces to take. */
function lostOutline(
  problem: Problem,
  mesh: Mesh,
  { selector, source }: Selection,
  { scene }: Classifier,
): Finding[] {
  for (const part of alternativesOf(selector)) {
    const place = part.kind === 'shape' && cellAcross(mesh, part.shape, scene.tolerance);
    if (!place) continue;
    const message =
      `The outline of this shape runs through cells, as at ${formatPoint(place, problem.lengthUnit, sizeOf(scene.bounds))}, ` +
      "and that part of it is not taken. Use a mesh that has lines there, or add 'and boundary'.";
    return [{ severity: 'warning', code: 'cut-cells', message, source }];
  }
  return [];
}

/** The centroid of a cell that has corners on both sides of the outline. */
function cellAcross(mesh: Mesh, shape: Shape, tolerance: number): Point | undefined {
  const sides = Int8Array.from({ length: vertexCount(mesh) }, (_, vertex) => {
    const distance = signedDistance(shape, positionOf(mesh, vertex));
    return Math.abs(distance) > 3 * tolerance ? Math.sign(distance) : 0;
  });
  for (const block of mesh.blocks) {
    const corners = block.shape.corners.length;
    for (let cell = 0; cell < block.regions.length; cell++) {
      let [least, most] = [0, 0];
      for (let slot = cell * corners; slot < (cell + 1) * corners; slot++) {
        least = Math.min(least, sides[block.vertices[slot]]);
        most = Math.max(most, sides[block.vertices[slot]]);
      }
      if (least < 0 && most > 0) return centroidOf(mesh, block, cell, []);
    }
  }
  return undefined;
}

function mayCut({ selector }: Selection): boolean {
  return atomsOf(selector).some(
    (atom) => atom.kind === 'shape' || (atom.kind === 'comparison' && atom.relation !== '=='),
  );
}

function inset(corner: Point, centre: Point): Point {
  return corner.map((value, axis) => value + INSET * (centre[axis] - value));
}

/** Returns a function that adds a cell to the cuts if the selection takes only a part of it. */
function cellChecker(
  mesh: Mesh,
  block: CellBlock,
  classifier: Classifier,
  selection: number,
  cuts: Cuts,
): (cell: number) => void {
  const test = classifier.tests[selection];
  const { cellKinds } = classifier;
  const isTaken = cellKinds.map(({ selections }) => selections.includes(selection));
  const corners = block.shape.corners.length;
  // Each vertex remembers the kind of cell that it was last found to agree with.
  const agreesWith = new Int32Array(vertexCount(mesh)).fill(-1);
  const centroid: Point = [];
  return (cell) => {
    const kind = block.regions[cell];
    for (let slot = cell * corners; slot < (cell + 1) * corners; slot++) {
      const vertex = block.vertices[slot];
      if (agreesWith[vertex] === kind) continue;
      const corner = positionOf(mesh, vertex);
      if (test.cell(corner, cellKinds[kind]) === isTaken[kind]) {
        agreesWith[vertex] = kind;
        continue;
      }
      centroidOf(mesh, block, cell, centroid);
      if (test.cell(inset(corner, centroid), cellKinds[kind]) === isTaken[kind]) continue;
      cuts.add(centroid);
      break;
    }
  };
}

/** Tries a tiny copy of the face in each corner. */
function isCut(face: Face, test: Test): boolean {
  const isTaken = test.face(face) !== 'fails';
  const mayBeChord = isTaken && face.samples.every((corner) => test.mayReach(corner));
  if (mayBeChord) return false;
  return face.samples.some((corner) => {
    const centre = inset(corner, face.centre);
    const samples = face.samples.map((other) => inset(corner, other));
    return (test.face({ ...face, centre, samples }) !== 'fails') !== isTaken;
  });
}
