// Selection on a mesh that stays as it is.
import { type Box, boxOfCoordinates, sizeOf, toleranceIn } from '../../geometry/box';
import { type Mesh, type MeshGeometry, NO_PATCH } from '../../mesh/mesh';
import { replaced } from '../../mesh/rows';
import type { Problem } from '../../problem/problem';
import type { Point } from '../../problem/shapes';
import type { Body } from '../body';
import { Catalogue } from './catalogue';
import { kindsByPlace } from './cell-kinds';
import { Classifier } from './classifier';
import { concludeBody } from './conclusion';
import { cutFindings } from './cuts';
import { selectFaces } from './face-kinds';
import { membersIn } from './groups';
import { Landmarks } from './landmarks';
import { cellOfSlot } from './mesh-places';
import type { MeshGroup } from './places';

/** A mesh whose regions and patches are tags of its maker's. All of its boundary has patches. */
export interface TaggedMesh {
  mesh: Mesh;
  /** Whether all cells have the tag 0, so that nobody need look. */
  hasOneRegion?: boolean;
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

/** The body has the same vertices and cells, with regions and patches of its own. */
export function selectByCentroid(
  problem: Problem,
  tagged: TaggedMesh,
  bounds: Box = boxOfCoordinates(tagged.mesh.coordinates, tagged.mesh.dimension),
): Body {
  const { mesh, groups } = tagged;
  const loose = Math.min(FILE_TOLERANCE * sizeOf(bounds), 0.01 * shortestPatchedEdge(mesh));
  const tolerance = Math.max(toleranceIn(bounds), loose);
  const membersOf = groups && membersIn(mesh, groups);
  const scene = { bounds, tolerance, membersOf };
  const classifier = new Classifier(problem, problem.selections, scene);
  const catalogue = new Catalogue(problem, classifier);
  const ofCells = new Landmarks(mesh, problem.selections, 'in', scene);
  const ofFaces = new Landmarks(mesh, problem.selections, 'on', scene);

  const sorted = mesh.blocks.map((block) =>
    tagged.regionPoints || ofCells.areNone
      ? { kinds: kindsByTag(tagged, block.regions, classifier) }
      : kindsByPlace(mesh, block, classifier, ofCells),
  );
  const withKinds = {
    ...tagged,
    mesh: {
      ...mesh,
      blocks: mesh.blocks.map((block, index) => ({ ...block, regions: sorted[index].kinds })),
    },
  };
  const cuts = cutFindings(problem, withKinds, classifier, { cells: sorted, ofFaces });
  const patches = selectFaces(problem, withKinds, catalogue, ofFaces);
  const regionOfKind = classifier.cellKinds.map((_, kind) => catalogue.region(kind));
  const keepsKinds = regionOfKind.every((region, kind) => region === kind);
  const blocks = withKinds.mesh.blocks.map((block, index) => ({
    ...block,
    regions: keepsKinds ? block.regions : replaced(block.regions, (kind) => regionOfKind[kind]),
    patches: patches[index],
  }));

  const geometry = carriedOver(mesh.geometry, catalogue);
  const body = concludeBody(problem, { ...mesh, blocks, geometry }, catalogue);
  const isBlamed = (source: number): boolean => body.findings.some((f) => f.source === source);
  body.findings.push(...cuts.filter(({ source }) => !isBlamed(source)));
  return body;
}

function kindsByTag(
  { hasOneRegion, regionPoints }: TaggedMesh,
  tags: Int32Array,
  classifier: Classifier,
): Int32Array {
  const kindOf = (tag: number): number => classifier.cellKindAt(regionPoints?.[tag] ?? [], tag);
  return hasOneRegion && kindOf(0) === 0 ? tags : replaced(tags, kindOf);
}

/** Among the cells that have a face with a patch. */
function shortestPatchedEdge({ coordinates, dimension, blocks }: Mesh): number {
  let leastSquare = Infinity;
  for (const block of blocks) {
    const { shape, vertices, patches } = block;
    const ends = Int32Array.from(shape.edges.flat());
    for (let at = 0; at < patches.slots.length; at++) {
      const first = cellOfSlot(block, patches.slots[at]) * shape.corners.length;
      for (let end = 0; end < ends.length; end += 2) {
        const from = vertices[first + ends[end]] * dimension;
        const to = vertices[first + ends[end + 1]] * dimension;
        let square = 0;
        for (let axis = 0; axis < dimension; axis++) {
          const step = coordinates[to + axis] - coordinates[from + axis];
          square += step * step;
        }
        if (square < leastSquare) leastSquare = square;
      }
    }
  }
  return Math.sqrt(leastSquare);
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
