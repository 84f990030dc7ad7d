// The equations of a model with a pressure, of which the system counts only the pressure's own order.
import type { Discretisation } from '../../discretisation/discretisation';
import type { PressureSpace } from '../../discretisation/mixed/pressure-space';
import { prolong } from '../../discretisation/prolong';
import { withArena, type Arena } from '../../kernels/arena';
import { diagonalEnergy } from '../../linalg/sparse-matrix';
import { combine, copy } from '../../linalg/vectors';
import type { LinearExport } from '../exports';
import type { LinearSolve } from '../linear/linear-solve';
import type { Solvable } from '../linear/solvable';
import { isRoundingHarmless } from '../reports/rounding';
import { NOISE, type Equations, type Measures, type Start } from '../step/equations';
import { plainSystem } from './exports';
import { saddleSolvable, solveByMinres } from './solvers';
import { assembleMixedSystem, type MixedSystem } from './system';

export class MixedEquations implements Equations {
  readonly system: MixedSystem;
  readonly solvable: Solvable;
  readonly free: Float64Array;

  constructor(
    private readonly discretisation: Discretisation,
    pressure: PressureSpace,
    private readonly values: Float64Array,
    arena: Arena,
  ) {
    this.system = assembleMixedSystem(discretisation, pressure, arena);
    this.solvable = saddleSolvable(this.system);
    this.free = arena.reals(this.system.rightHandSide.length);
  }

  startFrom(start: Start): void {
    const { discretisation, system, free, values } = this;
    prolong(start, start.parentCells, discretisation.space, values);
    combine(-1, system.base, 1, values);
    system.unknowns.sample(values, free);
  }

  updateValues(linear: LinearSolve): Measures {
    const { discretisation, system, free, values } = this;
    copy(system.base, values);
    system.unknowns.addField(free, values);
    const energy = discretisation.energyOf(values);
    const diagonal = diagonalEnergy(system.matrix, system.saddle.split(free)[0]);
    const noise = NOISE * diagonal;
    if (energy <= noise || isRoundingHarmless(diagonal, energy)) {
      return { energy, noise, roundingError: 0 };
    }
    // No correction is tried, so all that rounding could do counts as error.
    const share = Math.min(1, (Number.EPSILON * diagonal) / energy);
    const roundingError = Math.hypot(share * Math.sqrt(energy), linear.algebraicError);
    return { energy, noise, roundingError };
  }

  solveRoughly(
    linear: LinearSolve,
    load: Float64Array,
    field: Float64Array,
    tolerance: number,
  ): void {
    const { saddle, unknowns } = this.system;
    withArena((arena) => {
      const [rows, solution] = [arena.reals(saddle.size), arena.reals(saddle.size)];
      unknowns.restrict(load, rows);
      solveByMinres(saddle, linear.preconditioner, rows, solution, tolerance / linear.errorFactor);
      unknowns.addField(solution, field);
    });
  }

  exported(arena: Arena): LinearExport {
    const { system, discretisation } = this;
    return plainSystem(system, system.unknowns.unit, discretisation.model.unknowns, arena);
  }
}
