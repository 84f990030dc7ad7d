// The surplus of a model with a pressure: what the Taylor-Hood pair of the next order would add.
// MINRES finds it, with Jacobi for the motion and a sweep on the mass matrix for the pressure.
import { addLifting } from '../discretisation/supports/constraints';
import type { Discretisation } from '../discretisation/discretisation';
import { PressureMatrices } from '../discretisation/mixed/pressure-matrices';
import type { PressureSpace } from '../discretisation/mixed/pressure-space';
import { raiseOrder } from '../discretisation/raise-order';
import { withArena, type Arena } from '../kernels/arena';
import { MinimalResiduals } from '../krylov/minres';
import { blockJacobi } from '../linalg/block-jacobi';
import { projectOnFree, type HeldNodes } from '../linalg/held-nodes';
import type { Operator } from '../linalg/operator';
import { clear, combine, copy } from '../linalg/vectors';
import { blockDiagonalOf, pressureSweep } from '../preconditioners/saddle/block-diagonal';
import type { Surplus } from './surplus';

/** The iteration ends when the residual has fallen to this share. */
const LEFT_OVER = 0.07;
const MOST_STEPS = 150;

export function* findMixedSurplus(
  discretisation: Discretisation,
  values: Float64Array,
  enriched: Discretisation,
  pressure: PressureSpace,
  arena: Arena,
): Generator<undefined, Surplus> {
  const system = new MatrixFreeSystem(enriched, pressure, arena);
  const improved = arena.reals(enriched.size);
  const residual = enriched.assembleLoad(arena);
  const scratch = arena.child();
  const surplus = scratch.reals(enriched.size);
  raiseOrder(discretisation, values, enriched.space, surplus);
  copy(surplus, improved);
  pressure.lower(improved);
  projectOnFree(enriched.constraints.held, improved);
  addLifting(enriched.constraints, improved);

  const [rows, correction] = [scratch.reals(system.size), scratch.reals(system.size)];
  const response = scratch.reals(enriched.size);
  enriched.applyStiffness(improved, response);
  combine(-1, response, 1, residual);
  system.restrict(residual, rows);
  yield;

  const iteration = new MinimalResiduals(system, system.preconditioner, rows, correction, scratch);
  const target = LEFT_OVER * iteration.preconditionedNorm;
  for (let step = 0; step < MOST_STEPS && iteration.preconditionedNorm > target; step++) {
    iteration.step();
    yield;
  }
  pressure.spread(iteration.residual, residual);
  pressure.addField(correction, improved);
  combine(1, improved, -1, surplus);
  const energies = enriched.cellEnergies(surplus, 'norm').map(Math.abs);
  scratch.free();
  const scaledEnergies = (factor: number): Float64Array =>
    energies.map((energy) => factor * energy);
  return { enriched, improved, residual, energies, scaledEnergies, ...system.onNodalVectors() };
}

class MatrixFreeSystem implements Operator {
  readonly size: number;
  readonly preconditioner: Operator;
  private readonly held: HeldNodes;
  private readonly field: Float64Array;
  private readonly response: Float64Array;

  constructor(
    private readonly discretisation: Discretisation,
    private readonly pressure: PressureSpace,
    arena: Arena,
  ) {
    this.size = pressure.size;
    this.field = arena.reals(discretisation.size);
    this.response = arena.reals(discretisation.size);
    const motion = discretisation.ofMotion();
    const held = (this.held = motion.constraints.held);
    const jacobi = withArena((scratch) =>
      blockJacobi(motion.assembleDiagonal(scratch), held.blockSize, arena),
    );
    const onFree: Operator = {
      size: jacobi.size,
      apply(x, result) {
        jacobi.apply(x, result);
        projectOnFree(held, result);
      },
    };
    const matrices = new PressureMatrices(discretisation, pressure);
    const mass = matrices.schurMass(arena);
    this.preconditioner = blockDiagonalOf(
      onFree,
      pressureSweep({ mass, levels: pressure.levels }, arena),
    );
  }

  apply(unknowns: Float64Array, rows: Float64Array): void {
    clear(this.field);
    this.pressure.addField(unknowns, this.field);
    this.discretisation.applyStiffness(this.field, this.response);
    this.restrict(this.response, rows);
  }

  restrict(load: Float64Array, rows: Float64Array): void {
    this.pressure.restrict(load, rows);
    projectOnFree(this.held, rows);
  }

  /** A nodal load is kept only as far as the free directions and the pressure's order feel it. */
  onNodalVectors(): Pick<Surplus, 'stiffness' | 'jacobi' | 'project'> {
    const { discretisation, pressure, size } = this;
    const project = (load: Float64Array): void =>
      withArena((arena) => {
        const rows = arena.reals(size);
        this.restrict(load, rows);
        pressure.spread(rows, load);
      });
    const stiffness: Operator['apply'] = (field, load) => {
      discretisation.applyStiffness(field, load);
      project(load);
    };
    const jacobi: Operator['apply'] = (load, field) =>
      withArena((arena) => {
        const [rows, unknowns] = [arena.reals(size), arena.reals(size)];
        this.restrict(load, rows);
        this.preconditioner.apply(rows, unknowns);
        clear(field);
        pressure.addField(unknowns, field);
      });
    return {
      project,
      stiffness: { size: discretisation.size, apply: stiffness },
      jacobi: { size: discretisation.size, apply: jacobi },
    };
  }
}
