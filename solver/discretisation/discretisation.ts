import { buildSpace } from '../elements/build-space';
import { locate } from '../elements/locate';
import { cellNumber } from '../elements/sides';
import type { Space } from '../elements/space';
import { withArena, type Arena } from '../kernels/arena';
import type { SparseMatrix } from '../linalg/sparse-matrix';
import { clear, copy } from '../linalg/vectors';
import { cellCount, type Mesh } from '../mesh/mesh';
import { termsOf } from '../physics/physics';
import { evaluator } from '../problem/evaluate';
import type { Expression } from '../problem/expression';
import { Assembler, CELLS_WORTH_COMPILING } from './integration/assembler';
import type { Values } from './integration/cell-loop';
import { buildConstraints, type Constraints } from './supports/constraints';
import { Continuity } from './supports/continuity';
import { Integrator, type VectorAdder } from './integration/integrator';
import { assembleJacobian } from './integration/jacobian';
import { hasPressure, motionModel } from './mixed/mixed-laws';
import { PressureSpace } from './mixed/pressure-space';
import { tightenLifting } from './mixed/tight-lifting';
import type { Model } from './model';
import { emptyMatrix } from './integration/pattern';
import { weakForm, type ZoneTerms } from './weak-form';

type EnergyKind = 'energy' | 'variation' | 'norm';

/** A model on one mesh with elements of one order. Its arrays live in the arena. */
export class Discretisation {
  readonly space: Space;
  readonly integrator: Integrator;
  readonly assembler: Assembler;
  readonly constraints: Constraints;
  /** Present if nodes hang. The matrix, the load and `applyStiffness` already allow for it. */
  readonly continuity?: Continuity;
  readonly terms: ZoneTerms[];
  /** The number of unknowns, the held ones included. */
  readonly size: number;
  private knownPressure?: PressureSpace;
  private stiffnessAdders?: VectorAdder[];

  constructor(
    readonly model: Model,
    mesh: Mesh,
    order: number,
    private readonly arena: Arena,
    sibling?: Integrator,
  ) {
    this.space = buildSpace(mesh, order, model.ties, arena, sibling?.space);
    this.integrator = new Integrator(this.space, model.unknowns, arena, sibling);
    // A nonlinear law is a user's formula of the field, which only a tape may evaluate.
    const leastCells = model.isNonlinear ? Infinity : CELLS_WORTH_COMPILING;
    this.assembler = new Assembler(this.integrator, arena, leastCells);
    this.constraints = buildConstraints(model, this.space, arena);
    if (this.space.hanging) this.continuity = new Continuity(this.space, arena);
    if (hasPressure(model)) tightenLifting(model, this.space, this.constraints);
    this.terms = weakForm(model, this.integrator);
    this.size = this.space.nodeCount * model.unknowns.length;
  }

  /** Present in a mixed model. */
  get pressure(): PressureSpace | undefined {
    if (!hasPressure(this.model)) return undefined;
    return (this.knownPressure ??= new PressureSpace(this.model, this.integrator, this.arena));
  }

  /** Below `size` in a mixed model, whose pressures are stored at more nodes than they need. */
  get unknownCount(): number {
    return this.pressure?.size ?? this.size;
  }

  /** The same nodes, without the pressures. */
  ofMotion(): Discretisation {
    const { model, space, arena, integrator } = this;
    return new Discretisation(motionModel(model), space.mesh, space.order, arena, integrator);
  }

  /** The same with elements of the next order. */
  enriched(arena: Arena): Discretisation {
    const { model, space, integrator } = this;
    return new Discretisation(model, space.mesh, space.order + 1, arena, integrator);
  }

  /** a(φj, φi), before any support. For a nonlinear form, its derivative at the field `state`. */
  assembleMatrix(arena = this.arena, state: Values = 0): SparseMatrix {
    const { continuity, model } = this;
    if (model.hasFlow || model.isNonlinear) return assembleJacobian(this, state, arena);
    if (!continuity) return this.sumOfCellMatrices(arena);
    return withArena((scratch) => continuity.constrain(this.sumOfCellMatrices(scratch), arena));
  }

  private sumOfCellMatrices(arena: Arena): SparseMatrix {
    const matrix = emptyMatrix(this.space, this.model.unknowns.length, arena);
    for (const { zone, stiffness } of this.terms) this.assembler.addMatrix(zone, stiffness, matrix);
    return matrix;
  }

  /** The matrix's diagonal blocks. */
  assembleDiagonal(arena: Arena): Float64Array {
    const blocks = arena.reals(this.size * this.model.unknowns.length);
    for (const { zone, stiffness } of this.terms)
      this.assembler.addDiagonal(zone, stiffness, blocks);
    return blocks;
  }

  /** l(φi) */
  assembleLoad(arena = this.arena): Float64Array {
    const result = arena.reals(this.size);
    for (const { zone, load } of this.terms) {
      const degree = this.integrator.degreeToResolve(zone, termsOf(load));
      this.assembler.vectorAdder(zone, load, degree)(0, result);
    }
    for (const { point, load } of this.model.pointLoads) this.addPointLoad(point, load, result);
    this.continuity?.fold(result);
    return result;
  }

  /** a(u, φi), without a matrix. */
  applyStiffness(values: Float64Array, result: Float64Array): void {
    const { continuity } = this;
    if (!continuity) return this.applyCellMatrices(values, result);
    withArena((scratch) => {
      const continuous = scratch.reals(values.length);
      copy(values, continuous);
      continuity.fillIn(continuous);
      this.applyCellMatrices(continuous, result);
    });
    continuity.fold(result);
  }

  private applyCellMatrices(values: Float64Array, result: Float64Array): void {
    this.stiffnessAdders ??= this.terms.map(({ zone, stiffness }) =>
      this.assembler.vectorAdder(zone, stiffness),
    );
    clear(result);
    for (const add of this.stiffnessAdders) add(values, result);
  }

  /** a(u, u) */
  energyOf(values: Float64Array, kind: EnergyKind = 'energy'): number {
    return this.terms.reduce(
      (total, terms) => total + this.assembler.integrate(terms.zone, terms[kind], values),
      0,
    );
  }

  /** Each cell's share of a(u, u), with that of its faces. */
  cellEnergies(values: Float64Array, kind: EnergyKind = 'energy'): Float64Array {
    return withArena((arena) => this.cellEnergiesIn(arena, values, kind).slice());
  }

  cellEnergiesIn(arena: Arena, values: Float64Array, kind: EnergyKind = 'energy'): Float64Array {
    const { mesh } = this.space;
    const energies = arena.reals(cellCount(mesh));
    const byBlock = mesh.blocks.map((_, block) =>
      energies.subarray(cellNumber(mesh, { block, cell: 0 })),
    );
    for (const terms of this.terms) {
      this.assembler.integrate(terms.zone, terms[kind], values, byBlock);
    }
    return energies;
  }

  private addPointLoad(point: number[], load: Expression[], result: Float64Array): void {
    const [{ map, reference }] = locate(this.space, point);
    const weights = map.element.basisAt(reference)[this.model.dimension];
    load.forEach((expression, component) => {
      const value = evaluator(expression)(point);
      map.nodes.forEach((node, local) => {
        result[node * load.length + component] += value * weights[local];
      });
    });
  }
}
