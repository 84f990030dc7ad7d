// Selection on a mesh that stays as it is.
import { type Box, boxOfCoordinates, sizeOf, toleranceIn } from '../../geometry/box';
import { meshFaces } from '../../mesh/faces';
import {
  type CellBlock,
  type Mesh,
  type MeshGeometry,
  NO_PATCH,
  vertexCount,
} from '../../mesh/mesh';
import type { Problem } from '../../problem/problem';
import type { Selector } from '../../problem/selectors';
import type { Point } from '../../problem/shapes';
import type { Body } from '../body';
import { Catalogue } from './catalogue';
import { Classifier } from './classifier';
import { concludeBody } from './conclusion';
import { cutFindings } from './cuts';
import { membersIn } from './groups';
import {
  cellOfSlot,
  centroidOf,
  faceAt,
  faceVertices,
  forEachPatchedFace,
  positionOf,
} from './mesh-places';
import type { MeshGroup } from './places';
import { atomsOf, testOf } from './tests';

/** A mesh whose regions and patches are tags of its maker's. All of its boundary has patches. */
export interface TaggedMesh {
  mesh: Mesh;
  /** The patches that are not boundary. */
  innerPatches?: Set<number>;
  /** Its vertices are those of the mesh before any refinement. */
  groups?: (name: string | number) => MeshGroup | undefined;
  /** Whether all faces on the outlines of the selectors' shapes have patches. */
  followsShapes?: boolean;
  /** A point within each region, if no selector of cells cuts any. */
  regionPoints?: Point[];
}

/** Mesh files often round their coordinates to six or seven digits. */
const FILE_TOLERANCE = 1e-6;

/** Takes over the mesh: its regions and patches are overwritten. */
export function selectByCentroid(
  problem: Problem,
  tagged: TaggedMesh,
  bounds: Box = boxOfCoordinates(tagged.mesh.coordinates, tagged.mesh.dimension),
): Body {
  const { mesh, groups } = tagged;
  const loose = Math.min(FILE_TOLERANCE * sizeOf(bounds), 0.01 * shortestPatchedEdge(mesh));
  const tolerance = Math.max(toleranceIn(bounds), loose);
  const membersOf = groups && membersIn(mesh, groups);
  const classifier = new Classifier(problem, problem.selections, { bounds, tolerance, membersOf });
  const catalogue = new Catalogue(problem, classifier);

  const dependsOnPlace = !tagged.regionPoints && usesAny(problem, 'in', ['shape', 'comparison']);
  for (const block of mesh.blocks) writeCellKinds(tagged, block, classifier, dependsOnPlace);
  const cuts = cutFindings(problem, tagged, classifier);
  writePatches(problem, tagged, catalogue);
  for (const { regions } of mesh.blocks) replaceAll(regions, (kind) => catalogue.region(kind));

  const geometry = carriedOver(mesh.geometry, catalogue);
  const body = concludeBody(problem, { ...mesh, geometry }, catalogue);
  const isBlamed = (source: number): boolean => body.findings.some((f) => f.source === source);
  body.findings.push(...cuts.filter(({ source }) => !isBlamed(source)));
  return body;
}

function usesAny(problem: Problem, use: string, kinds: Selector['kind'][]): boolean {
  return problem.selections.some(
    (selection) =>
      selection.use === use && atomsOf(selection.selector).some(({ kind }) => kinds.includes(kind)),
  );
}

function shortestPatchedEdge(mesh: Mesh): number {
  const { coordinates, dimension } = mesh;
  let leastSquare = Infinity;
  forEachPatchedFace(mesh, (block, slot) => {
    const first = cellOfSlot(block, slot) * block.shape.corners.length;
    for (const [a, b] of block.shape.edges) {
      let square = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const from = coordinates[block.vertices[first + a] * dimension + axis];
        square += (coordinates[block.vertices[first + b] * dimension + axis] - from) ** 2;
      }
      leastSquare = Math.min(leastSquare, square);
    }
  });
  return Math.sqrt(leastSquare);
}

/** Puts each cell's kind in place of its tag. */
function writeCellKinds(
  { mesh, regionPoints }: TaggedMesh,
  block: CellBlock,
  classifier: Classifier,
  dependsOnPlace: boolean,
): void {
  const { regions } = block;
  const centroid: number[] = [];
  if (!dependsOnPlace) {
    replaceAll(regions, (tag) => classifier.cellKindAt(regionPoints?.[tag] ?? centroid, tag));
    return;
  }
  for (let cell = 0; cell < regions.length; cell++) {
    regions[cell] = classifier.cellKindAt(centroidOf(mesh, block, cell, centroid), regions[cell]);
  }
}

/** Asks once for each value. It writes only what changes, so memory that is all zeros stays free. */
function replaceAll(values: Int32Array, replacementOf: (value: number) => number): void {
  const known: number[] = [];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const replacement = (known[value] ??= replacementOf(value));
    if (replacement !== value) values[index] = replacement;
  }
}

interface Side {
  block: CellBlock;
  slot: number;
}

function writePatches(problem: Problem, tagged: TaggedMesh, catalogue: Catalogue): void {
  const { mesh, innerPatches } = tagged;
  const { classifier } = catalogue;
  const kindAt = ({ block, slot }: Side): number => block.regions[cellOfSlot(block, slot)];
  const classify = (...sides: Side[]): void => {
    const cells = sides.map((side) => classifier.cellKinds[kindAt(side)]);
    const centroids =
      sides.length > 1
        ? sides.map(({ block, slot }) => centroidOf(mesh, block, cellOfSlot(block, slot), []))
        : undefined;
    const faces = sides.map((side, i) => {
      const facts = { cell: cells[i], beyond: cells[1 - i], tag: side.block.patches[side.slot] };
      return {
        face: { ...faceAt(mesh, side.block, side.slot, facts), centroids },
        cellKind: kindAt(side),
      };
    });
    classifier.faceKindsOf(faces).forEach((kind, i) => {
      const { tag } = faces[i].face;
      const isNeeded = tag !== NO_PATCH || classifier.isMarked(kind);
      sides[i].block.patches[sides[i].slot] = isNeeded ? catalogue.patch(kind, tag) : NO_PATCH;
    });
  };

  const namesShapes = !tagged.followsShapes && usesAny(problem, 'on', ['shape']);
  const namesCells =
    classifier.cellKinds.length > 1 && usesAny(problem, 'on', ['material', 'group']);
  if (!namesShapes && !namesCells && !innerPatches?.size) {
    forEachPatchedFace(mesh, (block, slot) => classify({ block, slot }));
    return;
  }
  const isNearShape = namesShapes ? nearShapes(problem, mesh, classifier) : () => false;
  forEachFace(mesh, (sides) => {
    const isPlain =
      sides.every(({ block, slot }) => block.patches[slot] === NO_PATCH) &&
      !(namesCells && kindAt(sides[0]) !== kindAt(sides[1])) &&
      !isNearShape(sides[0]);
    if (!isPlain) classify(...sides);
  });
}

/** Whether a face has a corner on the outline of a shape that an `on` selector names. */
function nearShapes(problem: Problem, mesh: Mesh, classifier: Classifier): (side: Side) => boolean {
  const tests = problem.selections
    .flatMap(({ use, selector }) => (use === 'on' ? atomsOf(selector) : []))
    .filter(({ kind }) => kind === 'shape')
    .map((atom) => testOf(atom, classifier.scene));
  const flags = Uint8Array.from({ length: vertexCount(mesh) }, (_, vertex) =>
    Number(tests.some((test) => test.mayReach(positionOf(mesh, vertex)))),
  );
  return ({ block, slot }) => faceVertices(block, slot).some((vertex) => flags[vertex]);
}

/** Visits each face once, with its one or two sides. */
function forEachFace(mesh: Mesh, visit: (sides: Side[]) => void): void {
  const { table, ofCells } = meshFaces(mesh);
  const { blocks } = mesh;
  const waitingSlots = new Int32Array(table.count).fill(-1);
  const waitingBlocks = new Uint8Array(table.count);
  const waiting = (face: number): Side => ({
    block: blocks[waitingBlocks[face]],
    slot: waitingSlots[face],
  });
  ofCells.forEach((faces, index) =>
    faces.forEach((face, slot) => {
      const isSecond = waitingSlots[face] >= 0;
      if (isSecond) visit([waiting(face), { block: blocks[index], slot }]);
      waitingSlots[face] = isSecond ? -1 : slot;
      waitingBlocks[face] = index;
    }),
  );
  waitingSlots.forEach((slot, face) => slot >= 0 && visit([waiting(face)]));
}

function carriedOver(geometry: MeshGeometry, { patches }: Catalogue): MeshGeometry {
  const tags = patches.map(({ surface }) => surface);
  return {
    isCurved: (patch) => tags[patch] !== NO_PATCH && geometry.isCurved(tags[patch]),
    project: (own, point) => {
      const given = new Set(own.map((patch) => tags[patch]).filter((tag) => tag !== NO_PATCH));
      geometry.project([...given], point);
    },
  };
}
