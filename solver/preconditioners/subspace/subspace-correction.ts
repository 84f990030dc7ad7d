// Karer, Kraus and Zikatanov 2013, for reduced_p1. Space I keeps the volume of every coarse
// triangle, and space II vanishes at the coarse vertices. Corrections in I, II and I serve a
// Poisson's ratio near 0.5, the inverse of the strain form one near 0, and a blend of them all.
import { withArena, type Arena } from '../../kernels/arena';
import { multiply, transpose, type BlockMatrix } from '../../linalg/block-matrix';
import { cholesky, NotPositiveDefinite, type Cholesky } from '../../linalg/cholesky/cholesky';
import { inTurn, scaled, sumOf, through } from '../../linalg/combinators';
import { scalarMatrix } from '../../linalg/components';
import { galerkinProduct } from '../../linalg/galerkin';
import type { Operator } from '../../linalg/operator';
import { buildRows, scalarShape } from '../../linalg/row-builder';
import { matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { norm } from '../../linalg/vectors';
import type { LevelSummary } from '../../problem/events';
import type { LinearSystem, Preconditioner, PreconditionerMethod } from '../preconditioner';
import { penalised } from '../saddle/augmented';
import { volumeKeepingBasis } from './volume-keeping';

/** A system A + Dᵀ W D on a once refined mesh, as `reduced_p1` makes it. */
export interface ReducedIntegration {
  /** A, the form of the strain alone. */
  strain: SparseMatrix;
  /** D, a row for each coarse triangle. It does not read held directions. */
  divergence: BlockMatrix;
  /** The W with which a change of volume would cost as much as a shear. */
  shearWeights: Float64Array;
  /** Absent unless the whole body has the same. */
  poisson?: number;
  /** They come first among the vertices of the mesh. */
  coarseVertices: number;
}

/** Against shear. It keeps the volume to this many digits, where no basis is at hand. */
const PENALTY = 1e7;

interface Subspace extends Operator {
  summary: LevelSummary;
}

export const SUBSPACE_CORRECTION: PreconditionerMethod = {
  name: 'subspace_correction',
  help: "For reduced_p1: exact solves on the fields that keep the volume and on the edges' middles.",
  options: [
    {
      name: 'part',
      type: {
        kind: 'choice',
        choices: [
          { name: 'both', help: "The blend of the two by Poisson's ratio." },
          { name: 'subspaces', help: 'Only the corrections, which suit a ratio near 0.5.' },
          {
            name: 'strain',
            help: 'Only the inverse of the strain form, which suits a ratio near 0.',
          },
        ],
      },
      help: 'Which halves of the preconditioner to use.',
      default: 'both',
    },
  ],
  refusal: ({ reducedIntegration }) => {
    if (!reducedIntegration)
      return 'subspace_correction needs plane_strain with element = reduced_p1.';
    return reducedIntegration.hasOnePoisson
      ? undefined
      : "subspace_correction needs one Poisson's ratio for the whole body. Use method = direct.";
  },
  build(system, options, arena) {
    const { reduced } = system;
    if (reduced?.poisson === undefined) throw new Error('The system is not one of reduced_p1.');
    const poisson = Math.max(0, reduced.poisson);
    const part = options.part?.choice ?? 'both';
    const share = part === 'both' ? poisson / (1 - poisson) : Number(part === 'subspaces');
    return blend(system, reduced, share, arena);
  },
};

function blend(
  system: LinearSystem,
  reduced: ReducedIntegration,
  share: number,
  arena: Arena,
): Preconditioner {
  const terms: Operator[] = [];
  const levels: LevelSummary[] = [];
  if (share < 1) {
    const strain = described('strain form', cholesky(reduced.strain, arena));
    terms.push(scaled(strain, 1 - share));
    levels.push(strain.summary);
  }
  if (share > 0) {
    const keeping = volumeKeepingSpace(system, reduced, arena);
    const middles = middlesSpace(system, reduced, arena);
    const corrections = inTurn(matrixOperator(system.matrix), [keeping, middles, keeping], arena);
    terms.push(scaled(corrections, share));
    levels.push(keeping.summary, middles.summary);
  }
  return { ...sumOf(terms, arena), levels };
}

/** With holes, rollers, curved or periodic faces the basis falls short, and a penalty stands in. */
function volumeKeepingSpace(
  system: LinearSystem,
  reduced: ReducedIntegration,
  arena: Arena,
): Subspace {
  const { strain, divergence, shearWeights, coarseVertices } = reduced;
  const basis = volumeKeepingBasis(system, coarseVertices, arena);
  try {
    if (spansKernel(basis, system, divergence))
      return solvedIn('volume-keeping fields', basis, strain, arena);
  } catch (error) {
    if (!(error instanceof NotPositiveDefinite)) throw error;
  }
  const weights = shearWeights.map((weight) => (Number.isFinite(weight) ? PENALTY * weight : 0));
  return described(
    'volume-keeping fields, by a penalty',
    cholesky(penalised(strain, divergence, weights, arena), arena),
  );
}

function spansKernel(
  basis: BlockMatrix,
  { held, matrix }: LinearSystem,
  divergence: BlockMatrix,
): boolean {
  if (basis.columnCount === 0 || held.projectors.some((entry) => entry !== 0)) return false;
  return withArena((arena) => {
    const [field, volumes] = [arena.reals(basis.rowCount), arena.reals(divergence.rowCount)];
    const scale = norm(divergence.values);
    const probe = arena.copyOfReals(
      Array.from({ length: basis.columnCount }, (_, at) => Math.cos(at * at)),
    );
    multiply(basis, probe, 'set', field);
    const typical = norm(field) / Math.sqrt(field.length);
    multiply(divergence, field, 'set', volumes);
    if (norm(volumes) > 1e-10 * scale * typical) return false;

    // The rows of D add up to 0 in a body that is clamped all round.
    multiply(transpose(divergence, arena), volumes.fill(1), 'set', field);
    const rank = divergence.rowCount - Number(norm(field) < 1e-10 * scale);
    return basis.columnCount === 2 * (matrix.nodes - held.nodes.length) - rank;
  });
}

function middlesSpace(
  { matrix, held, vertexNodes }: LinearSystem,
  { coarseVertices }: ReducedIntegration,
  arena: Arena,
): Subspace {
  const columns = new Int32Array(matrix.nodes).fill(-1);
  const isClamped = (slot: number): boolean =>
    held.projectors.subarray(4 * slot, 4 * slot + 4).every((entry) => entry === 0);
  const clamped = new Set(held.nodes.filter((_, slot) => isClamped(slot)));
  let count = 0;
  for (const node of vertexNodes.subarray(coarseVertices))
    if (columns[node] < 0 && !clamped.has(node)) columns[node] = count++;
  const basis = buildRows(scalarShape(2 * matrix.nodes, 2 * count), arena, (row, builder) => {
    if (columns[row >> 1] >= 0) builder.add(2 * columns[row >> 1] + (row & 1), 1);
  });
  return solvedIn('middles of the edges', basis, matrix, arena);
}

/** C (Cᵀ A C)⁻¹ Cᵀ */
function solvedIn(
  description: string,
  basis: BlockMatrix,
  matrix: SparseMatrix,
  arena: Arena,
): Subspace {
  const restriction = transpose(basis, arena);
  const factor = withArena((scratch) =>
    cholesky(galerkinProduct(restriction, scalarMatrix(matrix, scratch), basis, arena), arena),
  );
  const { summary } = described(description, factor);
  return { ...through({ restriction, interpolation: basis }, factor, arena), summary };
}

function described(description: string, factor: Cholesky): Subspace {
  const summary = {
    description: `${description}, solved directly`,
    unknowns: factor.size,
    nonzeros: factor.nonzeros,
  };
  return { ...factor, summary };
}
