// The derivative of a query by the solution: the load of its dual problem.
import type { Discretisation } from '../discretisation/discretisation';
import { hasPressure } from '../discretisation/mixed/mixed-laws';
import { regionModelOf, type Model } from '../discretisation/model';
import { CellMap } from '../elements/cell-map';
import { regionOf } from '../elements/sides';
import { dotProduct, invert } from '../elements/small-matrices';
import { withArena } from '../kernels/arena';
import { combine } from '../linalg/vectors';
import { termsOf, valueForm, type Form } from '../physics/physics';
import { negative, product, quotient } from '../problem/algebra';
import { derivative } from '../problem/derivative';
import { gradientName, type Expression } from '../problem/expression';
import type { Query } from '../problem/problem';
import { integrandIn } from './integrals';
import { decidedWithin } from './jumping-laws';
import { cellReader } from './point-values';
import type { Answer, Site } from './queries';
import { zonesOf } from './zones';

/** Adds J'(u) φ for each basis function φ of a discretisation, given the values of u in it. */
export type Functional = (on: Discretisation, values: Float64Array, result: Float64Array) => void;

/** For a reaction this is only the part of the elastic supports: see `Reactions.weights`. */
export function functionalOf(model: Model, query: Query, answer: Answer): Functional {
  switch (query.kind) {
    // To first order a peak changes as the value at its place does (Danskin).
    case 'at':
    case 'max':
    case 'min':
      return (on, values, result) => {
        const sites = answer.sites ?? [];
        const share = quotient(query.value, sites.length);
        for (const site of sites) addPointDerivative(on, values, share, site, result);
      };
    case 'integral':
    case 'mean':
      return integralDerivative(model, quotient(query.value, answer.extent ?? 1), query.selection);
    case 'reaction':
      return springDerivative(model, model.body.selected[query.selection].patches, query.component);
    case 'statistic':
      if (hasPressure(model) || model.hasFlow || model.isNonlinear) return energyDerivative;
      return (on, values, result) =>
        withArena((arena) => {
          const response = arena.reals(on.size);
          on.applyStiffness(values, response);
          combine(2, response, 1, result);
        });
  }
}

/** A mixed, nonsymmetric or nonlinear form is not the derivative of its energy. */
const energyDerivative: Functional = ({ model, terms, integrator }, values, result) => {
  for (const { zone, energy } of terms)
    integrator.vectorAdder(zone, linearised(model, energy))(values, result);
};

function linearised({ unknowns, dimension }: Model, expression: Expression): Form {
  const axes = [...new Array<number>(dimension).keys()];
  return {
    value: unknowns.map((unknown) => derivative(expression, unknown)),
    gradient: unknowns.map((unknown) =>
      axes.map((axis) => derivative(expression, gradientName(unknown, axis))),
    ),
  };
}

function addPointDerivative(
  { model, space }: Discretisation,
  values: Float64Array,
  expression: Expression,
  site: Site,
  result: Float64Array,
): void {
  const region = regionModelOf(model, regionOf(space.mesh, site));
  const form = linearised(model, decidedWithin(model, region, expression));
  const map = new CellMap(space, site);
  const read = (slope: Expression): number =>
    cellReader({ model, space, values }, region, slope)(map, site.reference, site.face);
  const { basis, tangents } = map.at(site.reference);
  const { rows } = invert(tangents);

  form.value.forEach((byValue, component) => {
    const byGradient = form.gradient[component].map(read);
    const byRow = [...rows.map((row) => dotProduct(row, byGradient)), read(byValue)];
    map.nodes.forEach((node, local) => {
      const weights = basis.map((row) => row[local]);
      result[node * form.value.length + component] += dotProduct(byRow, weights);
    });
  });
}

function integralDerivative(model: Model, integrand: Expression, selection?: number): Functional {
  const parts = zonesOf(model, selection).map(({ region, zone }) => ({
    zone,
    form: linearised(model, integrandIn(model, region, integrand)),
  }));
  return (on, values, result) => {
    for (const { zone, form } of parts) {
      const degree = on.integrator.degreeToResolve(zone, termsOf(form));
      on.integrator.vectorAdder(zone, form, degree)(values, result);
    }
  };
}

function springDerivative(model: Model, selected: number[], component: number): Functional {
  return ({ integrator }, _values, result) => {
    for (const { spring, patches, region } of model.faces) {
      if (!spring) continue;
      const pull = spring.stiffness[component].map((k) => negative(product(region.law.depth, k)));
      const zone = { patches: patches.filter((patch) => selected.includes(patch)) };
      integrator.vectorAdder(zone, valueForm(pull, model.dimension))(0, result);
    }
  };
}
