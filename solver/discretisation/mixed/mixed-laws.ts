// A physics speaks of displacements or velocities: its motions. In a mixed model the pressures
// follow them as further unknowns, with rows of their own in every form and none in a condition.
import { zeros, type ConditionLaw, type Form, type RegionLaw } from '../../physics/physics';
import {
  constant,
  negative,
  product,
  quotient,
  square,
  substituteVariables,
  sum,
  variable,
} from '../../problem/algebra';
import { isPressure, type Expression } from '../../problem/expression';
import type { Model, RegionModel } from '../model';
import type { ZoneTerms } from '../weak-form';

/**
 * Errors are relative to the energy, since a long channel or a deep tank has a pressure far above
 * its viscous stresses. This share of the pressure's norm is added, for a body that is at rest.
 */
const PRESSURE_SHARE = 1e-4;

export function motionsOf({ unknowns }: Model): string[] {
  return unknowns.filter((unknown) => !isPressure(unknown));
}

export function hasPressure({ unknowns }: Model): boolean {
  return unknowns.some(isPressure);
}

/** Appends the equation -(div u + p / λ) q = -swelling · q. */
export function withPressureRows(law: RegionLaw, pressures: string[]): RegionLaw {
  if (pressures.length === 0) return law;
  const extended = ({ value, gradient }: Form, row: Expression): Form => ({
    value: [
      ...value,
      ...pressures.map((name) => (name === law.pressure?.unknown ? row : constant(0))),
    ],
    gradient: [...gradient, ...pressures.map(() => zeros(gradient[0].length))],
  });
  let [volumeChange, swelling] = zeros(2);
  if (law.pressure) {
    const { unknown, scale, compliance, divergence } = law.pressure;
    volumeChange = product(scale, sum(divergence, product(compliance, scale, variable(unknown))));
    swelling = product(scale, law.pressure.swelling);
  }
  return {
    ...law,
    stiffness: extended(law.stiffness, negative(volumeChange)),
    load: extended(law.load, negative(swelling)),
  };
}

/** Cuts or pads each list of a condition to this many unknowns. */
export function resized<Law extends Partial<ConditionLaw>>(law: Law, count: number): Law {
  const indices = [...new Array<number>(count).keys()];
  const list = (entries: Expression[] = []): Expression[] =>
    indices.map((at) => entries[at] ?? constant(0));
  const { prescribed, load, totalLoad, spring } = law;
  return {
    ...law,
    prescribed: prescribed && indices.map((at) => prescribed[at]),
    load: load && list(load),
    totalLoad: totalLoad && list(totalLoad),
    spring: spring && {
      stiffness: indices.map((row) => list(spring.stiffness[row])),
      rest: list(spring.rest),
    },
  };
}

const motionModels = new WeakMap<Model, Model>();

/** The same model with its pressures at 0, which gives the block A of the system. */
export function motionModel(model: Model): Model {
  const known = motionModels.get(model);
  if (known) return known;
  const unknowns = motionsOf(model);
  const count = unknowns.length;
  const cut = ({ value, gradient }: Form): Form => ({
    value: atZeroPressure(model, value.slice(0, count)),
    gradient: gradient.slice(0, count).map((row) => atZeroPressure(model, row)),
  });
  const regions = model.regions.map((region): RegionModel => {
    const { law } = region;
    return {
      ...region,
      law: { ...law, stiffness: cut(law.stiffness), load: cut(law.load), pressure: undefined },
    };
  });
  const reduced: Model = {
    ...model,
    unknowns,
    regions,
    faces: model.faces.map((face) => resized(face, count)),
    supports: model.supports.map((support) => resized(support, count)),
    pointLoads: model.pointLoads.map((load) => resized(load, count)),
  };
  motionModels.set(model, reduced);
  return reduced;
}

/** The form is indefinite, so its value on the diagonal is no measure of size. These are. */
export function mixedMeasures(
  model: Model,
  { pressure, depth }: RegionLaw,
  indefinite: Expression,
): Pick<ZoneTerms, 'energy' | 'variation' | 'norm'> | undefined {
  if (!pressure) return undefined;
  const squared = product(depth, square(product(pressure.scale, variable(pressure.unknown))));
  const [ofMotion] = atZeroPressure(model, [indefinite]);
  const energy = sum(ofMotion, product(pressure.compliance, squared));
  const ofPressure = quotient(squared, pressure.modulus);
  return {
    energy,
    variation: sum(energy, product(PRESSURE_SHARE ** 2, ofPressure)),
    norm: sum(energy, ofPressure),
  };
}

function atZeroPressure({ unknowns }: Model, expressions: Expression[]): Expression[] {
  const values = new Map(unknowns.filter(isPressure).map((name) => [name, constant(0)]));
  return substituteVariables(expressions, values);
}
