// Each coarser space is spanned by the patches' low modes, cut off by the partition of unity and
// projected on the space above.
import { withArena, type Arena } from '../../../kernels/arena';
import { transpose, type BlockMatrix } from '../../../linalg/block-matrix';
import type { Mode } from '../../../linalg/dense/low-modes';
import { galerkinProduct } from '../../../linalg/galerkin';
import { buildRows, scalarShape } from '../../../linalg/row-builder';
import { indicesFrom } from '../../../linalg/submatrix';
import { heldFlags } from '../../held-directions';
import type { ElementAccess, LinearSystem } from '../../preconditioner';
import { matricesOfCells, sumOfPieces } from '../local-matrices';
import { centresAround, NestedMeshes, PATCH_DEPTH, type Hats } from '../nested-meshes';
import { patchModes, type FineCells } from './eigenproblems';
import { inheritUnity, patchesOf, relaxUnity, type Patch } from './patches';
import { finestSpace, forcesAt, Subspaces, type GeneratedSpace } from './space';

export interface SpectralDesign {
  isMultiscale: boolean;
  /** Modes with a smaller eigenvalue are kept. Absent if the partition of unity alone is used. */
  threshold?: number;
  mostLevels: number;
}

export interface SpectralLevel {
  space: GeneratedSpace;
  /** Absent on the last level. */
  below?: Descent;
}

export interface Descent {
  patches: Patch[];
  /** For each patch. */
  modes: Mode[][];
  /** Of each patch's inner generators. */
  subspaces: Subspaces;
  /** The most patches that overlap one, itself included. */
  overlap: number;
  restriction: BlockMatrix;
  interpolation: BlockMatrix;
  coarse: SpectralLevel;
}

interface Generator {
  patch: Patch;
  /** Of the patch's inner generators. */
  coefficients: Float64Array;
  /** At the patch's nodes. */
  values: number[];
}

/** Those of 4 × 4 cells. */
const COARSEST_VERTICES = 25;
/** A projection with less than this share of the energy is rounding noise. */
const VANISHING = 1e-14;

export function spectralLevels(
  system: LinearSystem,
  elements: ElementAccess,
  { isMultiscale, threshold, mostLevels }: SpectralDesign,
  arena: Arena,
): SpectralLevel {
  const meshes = new NestedMeshes(system);
  const scratch = arena.child();
  const fine = fineCellsOf(system, meshes, elements, scratch);
  const finest: SpectralLevel = { space: finestSpace(system, arena) };
  let finer: Map<number, Patch> | undefined;
  for (let level = finest, count = 1; count < mostLevels; count++) {
    const { space } = level;
    const isSmall = count > 1 && meshes.counts[space.depth] <= COARSEST_VERTICES;
    if (isSmall || !meshes.hasPatchesBelow(space.depth)) break;
    const depth = space.depth + PATCH_DEPTH;
    const hats = meshes.hats(depth);
    const byCentre = patchesOf(space, hats, fine.corners);
    if (isMultiscale && finer) inheritUnity(byCentre, finer, system.matrix.nodes);
    if (isMultiscale) relaxUnity(byCentre, space, hats, fine.matrix);
    finer = byCentre;

    const patches = [...byCentre.values()];
    const subspaces = new Subspaces(
      space,
      patches.map(({ inner }) => inner),
      arena,
    );
    const modes = threshold === undefined ? [] : patchModes(patches, space, fine, depth, threshold);
    const generators = generatorsOf(patches, modes, subspaces, fine);
    if (generators.length === 0) break;
    const overlap = mostOverlap(patches, hats);
    level.below = { patches, modes, subspaces, overlap, ...spanOf(generators, space, arena) };
    level = level.below.coarse;
  }
  scratch.free();
  return finest;
}

function fineCellsOf(
  system: LinearSystem,
  meshes: NestedMeshes,
  elements: ElementAccess,
  arena: Arena,
): FineCells {
  const { nodes: count } = system.matrix;
  const pieces = matricesOfCells(meshes, elements);
  return {
    corners: pieces.map(({ nodes }) => nodes),
    matrices: pieces.map(({ matrix }) => matrix),
    matrix: sumOfPieces(pieces, indicesFrom(0, count), count, arena),
    conduction: elements.conduction(),
    isHeld: heldFlags(system),
  };
}

function generatorsOf(
  patches: Patch[],
  modes: Mode[][],
  subspaces: Subspaces,
  { corners, isHeld, matrix }: FineCells,
): Generator[] {
  const field = new Float64Array(matrix.nodes);
  return patches.flatMap((patch, index) => {
    const { centre, cells, nodes, unity, all } = patch;
    const factors = (modes.at(index) ?? []).map(({ vector }) =>
      subspaces.fieldAt(nodes, all, vector),
    );
    // Beside a support the constant is no mode, but the coarse space still needs its product.
    const isBesideSupport = cells.some((cell) => corners[cell].some((node) => isHeld[node]));
    if (!isHeld[centre] && (isBesideSupport || modes.length === 0)) {
      factors.push(nodes.map((node) => 1 - isHeld[node]));
    }
    return factors.flatMap((factor) => {
      nodes.forEach((node, at) => (field[node] = unity[at] * factor[at]));
      const forces = forcesAt(matrix, nodes, field);
      const given = nodes.reduce((sum, node, at) => sum + field[node] * forces[at], 0);
      for (const node of nodes) field[node] = 0;

      const coefficients = subspaces.project(index, nodes, forces);
      const values = subspaces.fieldAt(nodes, patch.inner, coefficients);
      const energy = values.reduce((sum, value, at) => sum + value * forces[at], 0);
      if (!(energy > VANISHING * Math.abs(given))) return [];
      const toUnitEnergy = (value: number): number => value / Math.sqrt(energy);
      return {
        patch,
        coefficients: coefficients.map(toUnitEnergy),
        values: values.map(toUnitEnergy),
      };
    });
  });
}

function spanOf(
  generators: Generator[],
  { depth, matrix, values: finer }: GeneratedSpace,
  arena: Arena,
): Pick<Descent, 'restriction' | 'interpolation' | 'coarse'> {
  const restriction = buildRows(scalarShape(generators.length, matrix.nodes), arena, (at, row) => {
    const { patch, coefficients } = generators[at];
    patch.inner.forEach((generator, place) => row.add(generator, coefficients[place]));
  });
  const values = withArena((scratch) => {
    const fields = buildRows(scalarShape(generators.length, finer.rowCount), scratch, (at, row) => {
      const { patch, values: own } = generators[at];
      patch.nodes.forEach((node, place) => row.add(node, own[place]));
    });
    return transpose(fields, arena);
  });
  const interpolation = transpose(restriction, arena);
  const space = {
    depth: depth + PATCH_DEPTH,
    owners: Int32Array.from(generators, ({ patch }) => patch.centre),
    values,
    matrix: galerkinProduct(restriction, matrix, interpolation, arena),
  };
  return { restriction, interpolation, coarse: { space } };
}

function mostOverlap(patches: Patch[], hats: Hats): number {
  return patches.reduce((most, { nodes }) => Math.max(most, centresAround(hats, nodes).length), 1);
}
