import type { Estimator } from '../estimator';
import { addPrescribedError } from '../prescribed-error';
import { balanceOf } from './balance';
import { regionTermsOf, Residuals } from './residuals';

export const RESIDUAL: Estimator = {
  name: 'residual',
  help: 'Measures how far the solution is from balance, in the cells and across their faces.',
  *indicators({ discretisation, values }) {
    const { integrator, model } = discretisation;
    const residuals = new Residuals(discretisation, 'all');
    for (const terms of regionTermsOf(discretisation)) {
      residuals.addRegion(terms, balanceOf(terms, model.unknowns), { integrator, values });
      yield;
    }
    const indicators = residuals.finish(values);
    addPrescribedError(discretisation, values, indicators);
    return indicators;
  },
};
