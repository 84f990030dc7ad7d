// Falk 1991: linear elements on the mesh with every edge halved, whose volume is kept only in the
// mean over each triangle of the mesh itself. With those means D u, the matrix is A + Dᵀ W D.
import { Discretisation } from '../../discretisation/discretisation';
import { BrokenField } from '../../discretisation/low-order/broken-field';
import { motionModel } from '../../discretisation/mixed/mixed-laws';
import type { Model } from '../../discretisation/model';
import { AffineCell } from '../../elements/affine-cell';
import { combination } from '../../elements/small-matrices';
import { withArena, type Arena } from '../../kernels/arena';
import { multiply, transpose, type BlockMatrix } from '../../linalg/block-matrix';
import { sumOfCells } from '../../linalg/cell-matrices';
import { projectOnFree } from '../../linalg/held-nodes';
import { holdColumns } from '../../linalg/saddle-point';
import { combine, copy } from '../../linalg/vectors';
import { cellCount, vertexCount, type Mesh } from '../../mesh/mesh';
import { refineUniformly } from '../../mesh/refinement/red-refinement';
import type { PressureLaw } from '../../physics/physics';
import { penalised } from '../../preconditioners/saddle/augmented';
import { SUBSPACE_CORRECTION } from '../../preconditioners/subspace/subspace-correction';
import { constant, constantValue, product, quotient } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import type { Problem } from '../../problem/problem';
import { Reactions } from '../../results/reactions';
import type { LinearExport } from '../exports';
import { direct, type BuiltSolver } from '../linear/built-solver';
import { nodePointsOf, type Solvable } from '../linear/solvable';
import { buildSolver, type SolverHistory } from '../linear/solver-choice';
import type { SolverPlan } from '../plan';
import { assembleSystem, type AssembledSystem } from '../step/system';
import type { LowOrderProblem } from './element';

/** The Poisson's ratio of the whole body, if it has just one. */
export function commonPoisson({ materials }: Problem): number | undefined {
  const ratios = new Set(
    materials.map(
      ({ settings }) => settings.poisson && constantValue(settings.poisson.components[0]),
    ),
  );
  return ratios.size === 1 ? [...ratios][0] : undefined;
}

export class ReducedProblem implements LowOrderProblem {
  readonly field: BrokenField;
  readonly parentCells: Int32Array;
  readonly assembled: AssembledSystem;
  readonly solvable: Solvable;
  private readonly motion: Discretisation;
  private readonly displacements: Float64Array;
  private readonly pressures: Float64Array;
  /** D, before any constraint. */
  private readonly divergence: BlockMatrix;
  /** For each coarse triangle 1 / ∫ 1/λ, and the volume that it gains by heat. */
  private readonly weights: Float64Array;
  private readonly swellings: Float64Array;

  constructor(model: Model, coarse: Mesh, arena: Arena) {
    const { mesh, parentCells } = refineUniformly(coarse);
    this.parentCells = parentCells;
    this.field = new BrokenField(model, mesh, arena);
    this.motion = new Discretisation(motionModel(model), mesh, 1, arena);
    const cells = cellCount(coarse);
    this.displacements = arena.reals(this.motion.size);
    this.pressures = arena.reals(cells);
    this.divergence = this.assembleDivergence(arena);
    this.weights = this.coarseIntegrals((law) => law.compliance).map((total) =>
      total > 0 ? 1 / total : 0,
    );
    this.swellings = this.coarseIntegrals((law) => law.swelling);

    const strain = assembleSystem(this.motion, arena);
    const { held, base, rightHandSide } = strain;
    this.findPressures(base);
    this.addPressureForces(rightHandSide);
    projectOnFree(held, rightHandSide);
    const divergence = { ...this.divergence, values: arena.copyOfReals(this.divergence.values) };
    holdColumns(divergence, held);
    const matrix = penalised(strain.matrix, divergence, this.weights, arena);
    const reduced = {
      strain: strain.matrix,
      divergence,
      poisson: commonPoisson(model.problem),
      shearWeights: this.coarseIntegrals((law) => quotient(1, law.modulus)).map(
        (total) => 1 / total,
      ),
      coarseVertices: vertexCount(coarse),
    };
    const assembled = (this.assembled = { ...strain, matrix, reduced, elements: undefined });
    this.solvable = {
      matrix,
      held,
      rightHandSide,
      pointOfNode: nodePointsOf(assembled),
      buildSolver: (plan, history, target) => solverFor(assembled, plan, history, target),
    };
  }

  show(solution: Float64Array): void {
    const { field, displacements, parentCells } = this;
    copy(this.assembled.base, displacements);
    combine(1, solution, 1, displacements);
    this.findPressures(displacements);
    const [{ cellNodes }] = this.motion.space.blocks;
    const { cornerWeights } = field.space.blocks[0].element;
    parentCells.forEach((parent, cell) => {
      const corners = Array.from(cellNodes.subarray(3 * cell, 3 * cell + 3), (node) =>
        displacements.subarray(2 * node, 2 * node + 2),
      );
      const first = field.firstEntryOf({ block: 0, cell });
      cornerWeights.forEach((weights, local) => {
        field.values.set(
          combination(weights, corners),
          first + local * field.model.unknowns.length,
        );
      });
      field.setPressure({ block: 0, cell }, this.pressures[parent]);
    });
  }

  reactions(): Reactions {
    return withArena((arena) => {
      const load = arena.copyOfReals(this.assembled.load);
      this.addPressureForces(load);
      return new Reactions(this.motion, this.displacements, load);
    });
  }

  exported(): LinearExport {
    return { system: this.assembled, layout: 'Each node has ux, uy in turn.' };
  }

  /** p = -λ (div u - swelling), in the mean over each coarse triangle. */
  private findPressures(displacements: Float64Array): void {
    const { pressures, weights, swellings } = this;
    multiply(this.divergence, displacements, 'set', pressures);
    pressures.forEach((gain, cell) => (pressures[cell] = weights[cell] * (swellings[cell] - gain)));
  }

  private addPressureForces(load: Float64Array): void {
    withArena((arena) => multiply(transpose(this.divergence, arena), this.pressures, 'add', load));
  }

  private assembleDivergence(arena: Arena): BlockMatrix {
    const { mesh, blocks, nodeCount } = this.motion.space;
    const volumes = this.field.cellIntegrals(({ law }) => law.depth);
    const values = new Float64Array(6 * volumes.length);
    volumes.forEach((volume, cell) => {
      const { inverse } = new AffineCell(mesh, { block: 0, cell });
      const slopes = [combination([-1, -1], inverse), ...inverse].flat();
      values.set(
        slopes.map((slope) => volume * slope),
        6 * cell,
      );
    });
    const cells = {
      rowsPerCell: 1,
      columnsPerCell: 3,
      rows: this.parentCells,
      columns: blocks[0].cellNodes,
      values,
    };
    return sumOfCells(
      [cells],
      { rowCount: this.pressures.length, columnCount: nodeCount, height: 1, width: 2 },
      arena,
    );
  }

  private coarseIntegrals(integrandOf: (law: PressureLaw) => Expression): Float64Array {
    const sums = new Float64Array(this.pressures.length);
    this.field
      .cellIntegrals(({ law }) =>
        law.pressure ? product(law.depth, integrandOf(law.pressure)) : constant(0),
      )
      .forEach((integral, cell) => (sums[this.parentCells[cell]] += integral));
    return sums;
  }
}

function solverFor(
  system: AssembledSystem,
  plan: SolverPlan,
  history: SolverHistory,
  arena: Arena,
): BuiltSolver {
  const isChosen = plan.preconditioner ?? plan.subdomains ?? plan.fullMultigrid;
  if (isChosen || plan.method === 'direct') return buildSolver(system, plan, history, arena);
  const hasOneRatio = system.reduced?.poisson !== undefined;
  if (!hasOneRatio && plan.method === 'auto') {
    return direct(
      system,
      "subspace_correction needs one Poisson's ratio, and multigrid would be slow.",
      arena,
    );
  }
  if (!hasOneRatio) return buildSolver(system, plan, history, arena);
  const preconditioner = {
    name: SUBSPACE_CORRECTION.name,
    method: SUBSPACE_CORRECTION,
    options: {},
    source: plan.source,
  };
  const solver = buildSolver(system, { ...plan, preconditioner }, history, arena);
  if (solver.choice.method === 'direct') return solver;
  const reason = "Its iterations on reduced_p1 depend little on the mesh and on Poisson's ratio.";
  return { ...solver, choice: { ...solver.choice, reason } };
}
