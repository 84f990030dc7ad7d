// The terms of a(u, v) = l(v) for a model, each with the zone that it is integrated over.
import {
  valueForm,
  zeros,
  gradientOf,
  type Form,
  type RegionLaw,
  type Terms,
} from '../physics/physics';
import {
  difference,
  dot,
  product,
  quotient,
  substituteVariables,
  sum,
  variable,
} from '../problem/algebra';
import type { Expression } from '../problem/expression';
import { times } from '../problem/matrices';
import type { Zone } from './integration/cell-groups';
import type { FaceModel } from './face-conditions';
import type { Integrator } from './integration/integrator';
import { mixedMeasures } from './mixed/mixed-laws';
import { regionModelOf, type Model, type RegionModel } from './model';
import { withConvection } from './streamline';

export interface ZoneTerms extends Terms {
  zone: Zone;
  /** Present if convection makes `stiffness` nonsymmetric: the form without it. */
  diffusion?: Form;
  /** The integrand of a(u, u). */
  energy: Expression;
  /** What relative errors refer to: the energy, but free of the zero of temperature. */
  variation: Expression;
  /** What errors are measured in: the energy, with the size of a pressure added. */
  norm: Expression;
}

/** The same objects serve every mesh, so their tapes are compiled once. */
const fixedTerms = new WeakMap<object, ZoneTerms>();

export function weakForm(model: Model, integrator: Integrator): ZoneTerms[] {
  const weighted = (
    owner: RegionModel | FaceModel,
    zone: Zone,
    depth: Expression,
    terms: () => Terms,
    rest?: Expression[],
  ): ZoneTerms => {
    const known = fixedTerms.get(owner);
    if (known) return known;
    const { stiffness, load } = terms();
    const result = withEnergy(model, zone, scaled(stiffness, depth), scaled(load, depth));
    if (rest && model.isThermal) {
      const [unknown] = model.unknowns;
      const excess = new Map([[unknown, difference(variable(unknown), rest[0])]]);
      [result.variation] = substituteVariables([result.energy], excess);
    }
    if ('law' in owner) Object.assign(result, mixedMeasures(model, owner.law, result.energy));
    if ('law' in owner) addConvection(model, owner.law, result);
    fixedTerms.set(owner, result);
    return result;
  };

  const inRegions = model.regions.map((region) =>
    weighted(region, { regions: region.regions }, region.law.depth, () => region.law),
  );
  const onFaces = model.faces.map((given) => {
    const face = withLoadsSpread(model, given, integrator);
    const { patches, region, spring } = face;
    return weighted(
      face,
      { patches },
      region.law.depth,
      () => faceTerms(model, face),
      spring?.rest,
    );
  });
  return [...inRegions, ...onFaces];
}

/** Convection is no part of the energy, which has been taken from the terms before. */
function addConvection(
  { unknowns }: Model,
  { convection, depth }: RegionLaw,
  terms: ZoneTerms,
): void {
  if (!convection) return;
  terms.diffusion = terms.stiffness;
  Object.assign(terms, withConvection(terms, convection, depth, unknowns[0]));
}

/** The same face with its total load as a load on each unit of this mesh's area. */
export function withLoadsSpread(model: Model, face: FaceModel, integrator: Integrator): FaceModel {
  if (!face.totalLoad) return face;
  const area = areaOf(model, face.selectedPatches, integrator);
  const load = face.totalLoad.map((total, at) => sum(face.load?.[at] ?? 0, quotient(total, area)));
  return { ...face, load, totalLoad: undefined };
}

function faceTerms({ dimension, unknowns }: Model, { load, spring }: FaceModel): Terms {
  const pull = (values: Expression[]): Expression[] =>
    spring ? times(spring.stiffness, values) : zeros(unknowns.length);
  const loads = pull(spring?.rest ?? []).map((atRest, index) => sum(atRest, load?.[index] ?? 0));
  return {
    stiffness: valueForm(pull(unknowns.map(variable)), dimension),
    load: valueForm(loads, dimension),
  };
}

function areaOf(model: Model, patches: number[], integrator: Integrator): number {
  return model.regions.reduce((area, region) => {
    const bordering = patches.filter(
      (patch) => regionModelOf(model, model.patchRegions.get(patch) ?? -1) === region,
    );
    return area + integrator.integrate({ patches: bordering }, region.law.depth, 0);
  }, 0);
}

function scaled({ value, gradient }: Form, factor: Expression): Form {
  const scale = (terms: Expression[]): Expression[] => terms.map((term) => product(term, factor));
  return { value: scale(value), gradient: gradient.map(scale) };
}

function withEnergy(model: Model, zone: Zone, stiffness: Form, load: Form): ZoneTerms {
  const byUnknown = model.unknowns.map((unknown, index) =>
    sum(
      product(stiffness.value[index], variable(unknown)),
      dot(stiffness.gradient[index], gradientOf(unknown, model.dimension)),
    ),
  );
  const energy = sum(...byUnknown);
  return { zone, stiffness, load, energy, variation: energy, norm: energy };
}
