// The equations of a model without a pressure, whose unknowns are the free nodal values.
import type { Discretisation } from '../../discretisation/discretisation';
import { prolong } from '../../discretisation/prolong';
import type { Arena } from '../../kernels/arena';
import { projectOnFree } from '../../linalg/held-nodes';
import { diagonalEnergy } from '../../linalg/sparse-matrix';
import { combine, copy } from '../../linalg/vectors';
import type { LinearExport } from '../exports';
import type { LinearSolve } from '../linear/linear-solve';
import { solveRoughly } from '../linear/rough-solve';
import type { Solvable } from '../linear/solvable';
import { nodalSolvable } from '../linear/solver-choice';
import { correctRounding, isRoundingHarmless } from '../reports/rounding';
import { NOISE, type Equations, type Measures, type Start } from './equations';
import type { AssembledSystem } from './system';

/** With a larger squared algebraic error, against the energy, rounding is the lesser worry. */
const ROUGH = 1e-8;

export class NodalEquations implements Equations {
  readonly solvable: Solvable;
  readonly free: Float64Array;

  constructor(
    private readonly discretisation: Discretisation,
    readonly system: AssembledSystem,
    private readonly values: Float64Array,
    arena: Arena,
  ) {
    this.solvable = nodalSolvable(system);
    this.free = arena.reals(system.rightHandSide.length);
  }

  startFrom(start: Start): void {
    const { discretisation, system, free } = this;
    prolong(start, start.parentCells, discretisation.space, free);
    combine(-1, system.base, 1, free);
    projectOnFree(system.held, free);
  }

  updateValues(linear: LinearSolve): Measures {
    const { discretisation, system, free, values } = this;
    const { hasFlow } = discretisation.model;
    copy(system.base, values);
    if (!linear.isUnloaded) combine(hasFlow ? 1 : linear.bestMultiple, free, 1, values);
    discretisation.continuity?.fillIn(values);
    const energy = discretisation.energyOf(values);
    const diagonal = diagonalEnergy(system.matrix, values);
    const noise = NOISE * diagonal;

    const isRough = hasFlow || linear.algebraicError ** 2 > ROUGH * energy;
    if (isRough || energy <= noise || isRoundingHarmless(diagonal, energy)) {
      return { energy, noise, roundingError: 0 };
    }
    const { preconditioner } = linear;
    const roundingError = correctRounding(discretisation, system, preconditioner, values, energy);
    return { energy: discretisation.energyOf(values), noise, roundingError };
  }

  solveRoughly(
    { preconditioner }: LinearSolve,
    load: Float64Array,
    field: Float64Array,
    tolerance: number,
  ): void {
    solveRoughly(this.system.matrix, preconditioner, load, field, tolerance);
  }

  exported(): LinearExport {
    const names = this.discretisation.model.unknowns.join(', ');
    return { system: this.system, layout: `Each node has ${names} in turn.` };
  }
}
