// Hooke's law along the axes, for isotropic and orthotropic materials.
import {
  constant,
  constantValue,
  difference,
  negative,
  operation,
  product,
  quotient,
  sum,
} from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import { adjugate, determinant, leadingMinors, squareMatrix, times } from '../../problem/matrices';
import type { Material } from '../../problem/problem';
import { scalarOf, type Requirement } from '../physics';

export interface Hooke {
  /** The normal stresses along x, y and z from the normal strains. */
  normalStresses(strains: Expression[]): Expression[];
  shearModulus(first: number, second: number): Expression;
  requirements: Requirement[];
  incompressibility?: number;
}

const AXES = 'xyz';

/** `loadedAxes` is 2 in plane stress, where szz is 0 whatever the strains, and else 3. */
export function hookesLaw(material: Material, loadedAxes: number): Hooke {
  const law = (material.settings.young ? isotropic : orthotropic)(material, loadedAxes);
  return {
    ...law,
    normalStresses: (strains) =>
      [...law.normalStresses(strains.slice(0, loadedAxes)), constant(0)].slice(0, 3),
  };
}

/** σ = λ tr(ε) I + 2 μ ε. In plane stress λ is 2 μ ν / (1 - ν). */
function isotropic({ settings }: Material, loadedAxes: number): Hooke {
  const poisson = scalarOf(settings.poisson);
  const twiceShear = quotient(scalarOf(settings.young), sum(1, poisson));
  const softness = difference(1, product(loadedAxes - 1, poisson));
  const lambda = quotient(product(twiceShear, poisson), softness);
  return {
    normalStresses(strains) {
      const pressureTerm = product(lambda, sum(...strains));
      return strains.map((strain) => sum(pressureTerm, product(twiceShear, strain)));
    },
    shearModulus: () => quotient(twiceShear, 2),
    requirements: [],
    incompressibility: constantValue(quotient(product(2, poisson), softness)),
  };
}

/** The inverse of the compliance, whose entries are 1 / E_i and -ν_ij / E_i. */
function orthotropic({ name, settings, source }: Material, loadedAxes: number): Hooke {
  const compliance = squareMatrix(loadedAxes, (row, column) => {
    const [first, second] = [AXES[Math.min(row, column)], AXES[Math.max(row, column)]];
    const ratio = row === column ? 1 : negative(scalarOf(settings[`poisson_${first}${second}`]));
    return quotient(ratio, scalarOf(settings[`young_${first}`]));
  });
  const scale = determinant(compliance);
  const stiffness = adjugate(compliance).map((row) => row.map((entry) => quotient(entry, scale)));
  const message =
    `The Poisson's ratios of ${name} are too large for its moduli: it would give energy back ` +
    'under some loads. Each poisson_ij^2 must stay well below young_i / young_j.';
  return {
    normalStresses: (strains) => times(stiffness, strains),
    shearModulus: (first, second) => scalarOf(settings[`shear_${AXES[first]}${AXES[second]}`]),
    requirements: leadingMinors(compliance).map((minor) => ({
      holds: operation('less', 0, minor),
      message,
      source,
    })),
  };
}
