// -div(2 μ ε(u) - p I) = f,  div u = 0
import { constant, difference, operation, product, sum, variable } from '../../problem/algebra';
import { COORDINATES, gradientName, type Expression } from '../../problem/expression';
import { squareMatrix, type Tensor } from '../../problem/matrices';
import type { Material } from '../../problem/problem';
import type { Settings } from '../../problem/settings';
import { conditionLaw } from '../elasticity/elasticity';
import { describeRigidMotions, rigidMotions } from '../elasticity/rigid-motions';
import {
  gradientOf,
  scalarOf,
  valueForm,
  zeros,
  type Formulation,
  type Physics,
  type RegionLaw,
} from '../physics';
import { STOKES } from './declaration';

export const stokes: Physics = {
  declaration: STOKES,
  region: regionLaw,
  wantsPressure: () => constant(1),

  condition(dimension, kind, settings) {
    const law = conditionLaw(dimension, kind, { ...settings, fixed: settings.no_slip });
    return { ...law, prescribed: settings.velocity?.components ?? law.prescribed };
  },

  nullSpace: rigidMotions,
  describeFreedom: (basis, place) =>
    describeRigidMotions(basis, place).map((motion) => ({ ...motion, mend: 'no_slip' })),
};

function regionLaw(
  dimension: number,
  { settings }: Material,
  loads: Settings[],
  formulation: Formulation = {},
): RegionLaw {
  const { pressure: unknown = 'p', isLaplacian } = formulation;
  const viscosity = scalarOf(settings.viscosity);
  const gradient = STOKES.unknowns(dimension).map((name) => gradientOf(name, dimension));
  const twiceStrain = squareMatrix(dimension, (i, j) => sum(gradient[i][j], gradient[j][i]));
  const stressOf = (rate: Tensor): Tensor =>
    squareMatrix(dimension, (i, j) =>
      difference(product(viscosity, rate[i][j]), i === j ? variable(unknown) : 0),
    );
  const force = gradient.map((_, axis) =>
    sum(...loads.map((load) => load.force?.components[axis] ?? 0)),
  );

  return {
    depth: constant(1),
    stiffness: {
      value: zeros(dimension),
      gradient: stressOf(isLaplacian ? gradient : twiceStrain),
    },
    load: valueForm(force, dimension),
    fields: fieldsOf(unknown, twiceStrain, stressOf(twiceStrain)),
    requirements: [],
    pressure: {
      unknown,
      scale: constant(1),
      modulus: product(isLaplacian ? 1 : 2, viscosity),
      compliance: constant(0),
      divergence: sum(...gradient.map((row, axis) => row[axis])),
      swelling: constant(0),
    },
  };
}

function fieldsOf(pressure: string, twiceStrain: Tensor, stress: Tensor): Map<string, Expression> {
  const squares = sum(...twiceStrain.flat().map((entry) => product(entry, entry)));
  const fields = new Map([
    ['p', variable(pressure)],
    ['shear_rate', operation('sqrt', product(0.5, squares))],
  ]);
  stress.forEach((entries, row) => {
    fields.set(gradientName('p', row), variable(gradientName(pressure, row)));
    entries.forEach((entry, column) =>
      fields.set(`s${COORDINATES[row]}${COORDINATES[column]}`, entry),
    );
  });
  return fields;
}
