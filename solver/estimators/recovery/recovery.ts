// The distance of the solution's gradient from a recovered one. A smooth gradient may still be
// wrong, so a cell's indicator is never less than the residual of the recovered one.
import { addingTo } from '../../discretisation/integration/cell-sums';
import { Arena } from '../../kernels/arena';
import { cellCount } from '../../mesh/mesh';
import { constant, difference, substituteVariables, variable } from '../../problem/algebra';
import { mayJump, type Expression } from '../../problem/expression';
import type { Estimator } from '../estimator';
import { addPrescribedError } from '../prescribed-error';
import { balanceOf, substituted } from '../residual/balance';
import { regionTermsOf, Residuals, type RegionTerms } from '../residual/residuals';
import { RecoveredField } from './recovered-field';

export const RECOVERY: Estimator = {
  name: 'recovery',
  help: 'Compares the gradient with a smoother one, recovered within each material.',

  refusal({ materials }) {
    for (const { name, settings } of materials) {
      const jumping = Object.keys(settings).find((key) => mayJump(settings[key]?.components ?? []));
      if (!jumping) continue;
      return (
        `Recovery smooths the gradient within each material, but the ${jumping} of ${name} may ` +
        'jump. Give each value a material of its own, or use estimator = residual.'
      );
    }
    return undefined;
  },

  *indicators({ discretisation, values }) {
    const { integrator, model, space } = discretisation;
    const residuals = new Residuals(discretisation, 'borders');
    const distances = new Float64Array(cellCount(space.mesh));
    const arena = new Arena();
    try {
      const field = new RecoveredField(discretisation, values, arena);
      for (const [index, terms] of regionTermsOf(discretisation).entries()) {
        yield* field.recoverIn(index, integrator.groupsIn(terms.zone));
        const balance = substituted(balanceOf(terms, model.unknowns), field.gradient);
        residuals.addRegion(terms, balance, field);
        const misfit = misfitOf(terms, model.unknowns, field.gradient);
        const add = addingTo(distances, space.mesh);
        field.integrator.integratePerCell(terms.zone, misfit, field.values, add, 2 * space.order);
      }
    } finally {
      arena.free();
    }
    const indicators = residuals
      .finish(values)
      .map((least, cell) => Math.max(least, distances[cell]));
    addPrescribedError(discretisation, values, indicators);
    return indicators;
  },
};

/** The energy density of the difference between the recovered gradient and the solution's. */
function misfitOf(
  { energy }: RegionTerms,
  unknowns: string[],
  gradient: Map<string, Expression>,
): Expression {
  const gaps = new Map(unknowns.map((unknown) => [unknown, constant(0)]));
  gradient.forEach((recovered, name) => gaps.set(name, difference(recovered, variable(name))));
  return substituteVariables([energy], gaps)[0];
}
