// How stiff the materials of a model are against a gradient, for those who choose and build solvers.
import { invert } from '../elements/small-matrices';
import type { Arena } from '../kernels/arena';
import type { RegionLaw } from '../physics/physics';
import type { Medium } from '../preconditioners/preconditioner';
import { constant, operation, product, quotient, substitute, sum } from '../problem/algebra';
import { evaluator, type Evaluator } from '../problem/evaluate';
import { COORDINATES, gradientName, variablesOf, type Expression } from '../problem/expression';
import type { Material } from '../problem/problem';
import { Discretisation } from './discretisation';
import type { Model } from './model';

type Materials = Omit<Medium, 'softened'>;

/** They are the same on every mesh. */
const known = new WeakMap<Model, Materials>();

/** The model must be linear and symmetric. */
export function materialsOf(model: Model): Materials {
  const materials = known.get(model) ?? describe(model);
  known.set(model, materials);
  return materials;
}

function describe(model: Model): Materials {
  const tensors = new Map<number, Evaluator[][]>();
  const means = new Map<number, Evaluator>();
  let varies = false;
  for (const { regions, law } of model.regions) {
    const tensor = tensorOf(model, law);
    const entries = tensor.map((row) => row.map((entry) => evaluator(entry)));
    const mean = evaluator(meanOf(tensor));
    varies ||= variablesOf(tensor.flat()).size > 0;
    for (const region of regions) {
      tensors.set(region, entries);
      means.set(region, mean);
    }
  }
  const tensorAt: Medium['tensorAt'] = (region, point) =>
    (tensors.get(region) ?? []).map((row) => row.map((entry) => entry(point)));
  return {
    varies,
    isUniform: !varies && new Set(model.regions.map(({ material }) => material)).size === 1,
    mayBeAnisotropic: model.regions.some(({ material }) => hasDirections(material)),
    incompressibility: Math.max(...model.regions.map(({ law }) => law.incompressibility ?? 0)),
    tensorAt,
    metricAt: (region, point) => invert(tensorAt(region, point)).rows,
    stiffnessAt: (region, point) => means.get(region)?.(point) ?? NaN,
  };
}

function hasDirections({ settings }: Material): boolean {
  const { conductivity, young_x: orthotropic } = settings;
  return orthotropic !== undefined || (conductivity?.components.length ?? 1) > 1;
}

/** K_ab = Σ_i C_iaib: the conductivity, or its like in elasticity. */
function tensorOf({ unknowns, dimension }: Model, { stiffness }: RegionLaw): Expression[][] {
  const axes = [0, 1, 2].slice(0, dimension);
  const response = (term: Expression, slope: string): Expression =>
    substitute([term], (leaf) =>
      leaf.kind === 'variable' && !COORDINATES.includes(leaf.name)
        ? constant(Number(leaf.name === slope))
        : undefined,
    )[0];
  const entry = (a: number, b: number): Expression =>
    sum(...unknowns.map((name, i) => response(stiffness.gradient[i][a], gradientName(name, b))));
  return axes.map((a) => axes.map((b) => entry(a, b)));
}

function meanOf(tensor: Expression[][]): Expression {
  return quotient(sum(...tensor.map((row, axis) => row[axis])), tensor.length);
}

/** The same problem with each material scaled down to a stiffness of at most `cap`. */
export function softened(given: Discretisation, cap: number, arena: Arena): Discretisation {
  const { model, space, integrator } = given;
  const regions = model.regions.map((region) => {
    const { law } = region;
    const share = operation('min', 1, quotient(cap, meanOf(tensorOf(model, law))));
    const scaled = (terms: Expression[]): Expression[] => terms.map((term) => product(share, term));
    const { value, gradient } = law.stiffness;
    const stiffness = { value: scaled(value), gradient: gradient.map(scaled) };
    return { ...region, law: { ...law, stiffness } };
  });
  return new Discretisation({ ...model, regions }, space.mesh, space.order, arena, integrator);
}
