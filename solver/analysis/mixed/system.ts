// The linear system of a model with a pressure.
import { addLifting } from '../../discretisation/supports/constraints';
import type { Discretisation } from '../../discretisation/discretisation';
import { PressureMatrices, stabilised } from '../../discretisation/mixed/pressure-matrices';
import type { PressureSpace } from '../../discretisation/mixed/pressure-space';
import { refinedLaplacian } from '../../discretisation/mixed/refined-laplacian';
import { withArena, type Arena } from '../../kernels/arena';
import { projectOnFree, type HeldNodes } from '../../linalg/held-nodes';
import { holdColumns, SaddlePoint, type SaddleBlocks } from '../../linalg/saddle-point';
import { diagonalBlocks, type SparseMatrix } from '../../linalg/sparse-matrix';
import { combine } from '../../linalg/vectors';
import { isSimplex } from '../../mesh/cell-shapes';
import { assembleSystem, type AssembledSystem } from '../step/system';

/** `matrix`, and all else that a preconditioner reads, is the block A. The vectors are whole. */
export interface MixedSystem extends AssembledSystem {
  saddle: SaddlePoint;
  unknowns: MixedUnknowns;
  /** On simplices of order 2: a scalar matrix that is close to each component's part of A. */
  refinedLaplacian?: (arena: Arena) => SparseMatrix;
}

export function assembleMixedSystem(
  discretisation: Discretisation,
  pressure: PressureSpace,
  arena: Arena,
): MixedSystem {
  const { constraints, size, space } = discretisation;
  const isQuadratic = space.order === 2 && space.mesh.blocks.every(({ shape }) => isSimplex(shape));
  const ofMotion = assembleSystem(discretisation.ofMotion(), arena);
  const blocks = saddleBlocks(discretisation, pressure, ofMotion.matrix, ofMotion.held, arena);
  const unknowns = new MixedUnknowns(pressure, ofMotion.held, equilibrate(blocks));

  const load = discretisation.assembleLoad(arena);
  const base = arena.reals(size);
  addLifting(constraints, base);
  const rightHandSide = arena.reals(pressure.size);
  unknowns.residualOf(discretisation, load, base, rightHandSide);
  return {
    ...ofMotion,
    saddle: new SaddlePoint(blocks, arena),
    unknowns,
    load,
    base,
    rightHandSide,
    refinedLaplacian: isQuadratic
      ? (target) => refinedLaplacian(discretisation, target)
      : undefined,
  };
}

/** `stiffness` has the held directions taken out already. */
export function saddleBlocks(
  discretisation: Discretisation,
  pressure: PressureSpace,
  stiffness: SparseMatrix,
  held: HeldNodes,
  arena: Arena,
): SaddleBlocks {
  const matrices = new PressureMatrices(discretisation, pressure);
  const divergence = matrices.divergence(arena);
  holdColumns(divergence, held);
  const mass = matrices.mass(arena);
  const given = matrices.compliance(arena);
  const compliance = discretisation.space.order === 1 ? stabilised(given, mass, arena) : given;
  return { stiffness, divergence, compliance, mass, levels: pressure.levels };
}

/**
 * Gives the pressure a unit in which its rows are as large as the others, so that the Euclidean
 * norm of a residual does not depend on the units of the problem. Returns that unit.
 */
export function equilibrate({ stiffness, divergence, compliance, mass }: SaddleBlocks): number {
  const doublings = (meanExponent(stiffness) - meanExponent(mass)) / 2;
  const unit = 2 ** Math.round(doublings);
  combine(0, divergence.values, unit, divergence.values);
  combine(0, mass.values, unit ** 2, mass.values);
  if (compliance) combine(0, compliance.values, unit ** 2, compliance.values);
  return unit;
}

function meanExponent(matrix: SparseMatrix): number {
  return withArena((arena) => {
    const blocks = diagonalBlocks(matrix, arena);
    let sum = 0;
    for (let node = 0; node < matrix.nodes; node++)
      sum += Math.log2(blocks[node * matrix.blockSize ** 2]);
    return sum / matrix.nodes;
  });
}

/** Passes between nodal vectors and those of a mixed system. */
export class MixedUnknowns {
  constructor(
    private readonly pressure: PressureSpace,
    private readonly held: HeldNodes,
    /** Of the pressures among the unknowns. */
    readonly unit: number,
  ) {}

  addField(unknowns: Float64Array, field: Float64Array): void {
    this.scale(unknowns, this.unit);
    this.pressure.addField(unknowns, field);
    this.scale(unknowns, 1 / this.unit);
  }

  /** The free part of a field. */
  sample(field: Float64Array, unknowns: Float64Array): void {
    this.pressure.sample(field, unknowns);
    projectOnFree(this.held, unknowns);
    this.scale(unknowns, 1 / this.unit);
  }

  restrict(load: Float64Array, rows: Float64Array): void {
    this.pressure.restrict(load, rows);
    projectOnFree(this.held, rows);
    this.scale(rows, this.unit);
  }

  /** l(φ) - a(field, φ), as the rows of the system. */
  residualOf(
    on: Discretisation,
    load: Float64Array,
    field: Float64Array,
    rows: Float64Array,
  ): void {
    withArena((arena) => {
      const residual = arena.reals(on.size);
      on.applyStiffness(field, residual);
      combine(1, load, -1, residual);
      this.restrict(residual, rows);
    });
  }

  private scale(vector: Float64Array, factor: number): void {
    const pressures = vector.subarray(this.pressure.motionCount);
    combine(0, pressures, factor, pressures);
  }
}
