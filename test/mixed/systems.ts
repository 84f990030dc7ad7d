// Solves a problem's linear system alone, without the estimate and the error bars.
import { Clock } from '../../solver/analysis/clock';
import { LinearSolve } from '../../solver/analysis/linear/linear-solve';
import { saddleSolvable } from '../../solver/analysis/mixed/solvers';
import { assembleMixedSystem } from '../../solver/analysis/mixed/system';
import { planOf } from '../../solver/analysis/plan';
import { Discretisation } from '../../solver/discretisation/discretisation';
import { arena } from '../linalg/arena';
import { modelOf } from '../methods/on-mesh';

export function iterate(model, system) {
  const solution = arena.reals(system.rightHandSide.length);
  const linear = new LinearSolve(system, solution, {
    step: 0,
    plan: planOf(model.problem).solver,
    history: { smallestEigenvalue: 1 },
    clock: new Clock(),
    arena,
    placeOf: String,
  });
  Array.from(linear.toTolerance());
  return { solution, linear, ...linear.history() };
}

export function solveMixed(text) {
  const model = modelOf(text);
  const discretisation = new Discretisation(model, model.body.mesh, 2, arena);
  const system = assembleMixedSystem(discretisation, discretisation.pressure, arena);
  const solved = iterate(model, saddleSolvable(system));
  const values = arena.copyOfReals(system.base);
  system.unknowns.addField(solved.solution, values);
  return {
    ...solved,
    system,
    discretisation,
    field: { model, space: discretisation.space, values },
  };
}
