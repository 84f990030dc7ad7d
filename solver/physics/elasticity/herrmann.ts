// Herrmann 1965: σ = 2 μ ε - p I, with p = -λ div u an unknown of its own. Only 1 / λ is needed.
import {
  constant,
  difference,
  operation,
  product,
  quotient,
  sum,
  variable,
} from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import type { Material } from '../../problem/problem';
import { scalarOf, type PressureLaw } from '../physics';
import type { Hooke } from './hooke';

/** Above this Poisson's ratio, elements without a pressure are too stiff and multigrid slows down. */
export const NEARLY_INCOMPRESSIBLE = 0.45;
/** The pressure stands for a λ of at least about this many μ, since 1 / λ must be finite. */
const LEAST_POISSON = 1e-12;

export function isNearlyIncompressible({ settings }: Material): Expression {
  return settings.poisson
    ? operation('less', NEARLY_INCOMPRESSIBLE, scalarOf(settings.poisson))
    : constant(0);
}

export interface HerrmannLaw {
  law: Omit<PressureLaw, 'divergence' | 'swelling'>;
  /** The stress without the pressure. */
  hooke: Hooke;
  pressure: Expression;
}

/** With `isScaled` the unknown is p / μ, which may be continuous where the material changes. */
export function herrmannLaw(
  { settings }: Material,
  unknown: string,
  isScaled?: boolean,
): HerrmannLaw {
  const poisson = scalarOf(settings.poisson);
  const modulus = quotient(scalarOf(settings.young), sum(1, poisson));
  const shear = quotient(modulus, 2);
  const softness = (ratio: Expression): Expression => difference(1, product(2, ratio));
  // A negative λ cannot be a pressure's stiffness, and locks nothing.
  const auxetic = operation('min', poisson, 0);
  const negativeLambda = quotient(product(modulus, auxetic), softness(auxetic));
  const ordinary = operation('max', poisson, LEAST_POISSON);
  const scale = isScaled ? shear : constant(1);
  const compliance = quotient(softness(ordinary), product(modulus, ordinary));
  return {
    law: { unknown, scale, modulus, compliance },
    pressure: product(scale, variable(unknown)),
    hooke: {
      normalStresses: (strains) =>
        strains.map((strain) =>
          sum(product(modulus, strain), product(negativeLambda, sum(...strains))),
        ),
      shearModulus: () => shear,
      requirements: [],
    },
  };
}
