// -div σ = f, with σ = C (ε(u) - α ΔT I)
import {
  constant,
  difference,
  negative,
  operation,
  product,
  quotient,
  sum,
  variable,
} from '../../problem/algebra';
import { NORMAL, type Expression } from '../../problem/expression';
import { ProblemError } from '../../problem/findings';
import { squareMatrix, tensorOf, type Tensor } from '../../problem/matrices';
import type { Material } from '../../problem/problem';
import type { PhysicsDeclaration, Settings } from '../../problem/settings';
import { depthOf } from '../depth';
import {
  gradientOf,
  scalarOf,
  zeros,
  type ConditionLaw,
  type Form,
  type Formulation,
  type Physics,
  type RegionLaw,
} from '../physics';
import { DISPLACEMENTS, PLANE_STRESS } from './declaration';
import { herrmannLaw, isNearlyIncompressible } from './herrmann';
import { hookesLaw, type Hooke } from './hooke';
import { describeRigidMotions, rigidMotions } from './rigid-motions';
import { stressFields } from './stress-measures';

export function elasticity(declaration: PhysicsDeclaration): Physics {
  const physics: Physics = {
    declaration,
    region: (dimension, material, loads, formulation) =>
      regionLaw(declaration, dimension, material, loads, formulation),
    wantsPressure: declaration === PLANE_STRESS ? undefined : isNearlyIncompressible,
    condition: conditionLaw,
    nullSpace: rigidMotions,
    describeFreedom: describeRigidMotions,
  };
  if (!declaration.axisymmetric) return physics;
  return {
    ...physics,
    nullSpace: () => [[0, 1]],
    describeFreedom: () => [{ description: 'slide along its axis, y', mend: 'uy = 0' }],
  };
}

function regionLaw(
  declaration: PhysicsDeclaration,
  dimension: number,
  material: Material,
  loads: Settings[],
  { pressure, isScaled }: Formulation = {},
): RegionLaw {
  const mixed = pressure === undefined ? undefined : herrmannLaw(material, pressure, isScaled);
  const hooke = mixed?.hooke ?? hookesLaw(material, declaration === PLANE_STRESS ? 2 : 3);
  const gradient = displacementGradient(declaration, dimension);
  const stress = stressOf(hooke, gradient).map((entries, row) =>
    entries.with(row, difference(entries[row], mixed?.pressure ?? 0)),
  );
  const expansion = sum(...loads.map((load) => thermalStrain(material, load)));
  const thermalStress = stressOf(hooke, tensorOf([expansion], 3));

  const load = virtualWork(declaration, dimension, thermalStress);
  load.value = load.value.map((value, axis) =>
    sum(value, ...loads.map((settings) => bodyForce(material, settings, axis))),
  );
  return {
    depth: depthOf(declaration, material.settings),
    stiffness: virtualWork(declaration, dimension, stress),
    load,
    fields: stressFields(squareMatrix(3, (i, j) => difference(stress[i][j], thermalStress[i][j]))),
    requirements: hooke.requirements,
    incompressibility: hooke.incompressibility,
    pressure: mixed && {
      ...mixed.law,
      divergence: sum(...gradient.map((row, axis) => row[axis])),
      swelling: product(3, expansion),
    },
  };
}

/** 3 by 3 in any dimension. In a body of revolution the hoop strain is ux / x. */
function displacementGradient(declaration: PhysicsDeclaration, dimension: number): Tensor {
  const gradient = DISPLACEMENTS.map((name, row) =>
    row < dimension ? [...gradientOf(name, dimension), ...zeros(3 - dimension)] : zeros(3),
  );
  if (declaration.axisymmetric) {
    const radius = variable('x');
    // On the axis the quotient is 0 / 0, with the radial strain as its limit.
    gradient[2][2] = operation('if', radius, quotient(variable('ux'), radius), gradient[0][0]);
  }
  return gradient;
}

function stressOf(hooke: Hooke, gradient: Tensor): Tensor {
  const normal = hooke.normalStresses(gradient.map((row, axis) => row[axis]));
  return squareMatrix(3, (row, column) => {
    if (row === column) return normal[row];
    const [first, second] = [Math.min(row, column), Math.max(row, column)];
    const shear = sum(gradient[first][second], gradient[second][first]);
    return product(hooke.shearModulus(first, second), shear);
  });
}

/** σ : ε(v) */
function virtualWork(declaration: PhysicsDeclaration, dimension: number, stress: Tensor): Form {
  const value = zeros(dimension);
  if (declaration.axisymmetric) value[0] = quotient(stress[2][2], variable('x'));
  return { value, gradient: stress.slice(0, dimension).map((row) => row.slice(0, dimension)) };
}

function bodyForce(material: Material, { force, gravity }: Settings, axis: number): Expression {
  const applied = force?.components[axis] ?? constant(0);
  if (!gravity) return applied;
  const density = needed(material, 'density', 'gravity', gravity.source);
  return sum(applied, product(density, gravity.components[axis]));
}

function thermalStrain(material: Material, { temperature_change: change }: Settings): Expression {
  if (!change) return constant(0);
  const expansion = needed(material, 'expansion', 'temperature_change', change.source);
  return product(expansion, scalarOf(change));
}

function needed(material: Material, setting: string, load: string, source: number): Expression {
  const value = material.settings[setting];
  if (value) return scalarOf(value);
  const message = `${load} acts on the material ${material.name}, which has no ${setting}. Give it one.`;
  throw new ProblemError('missing-setting', message, source);
}

export function conditionLaw(dimension: number, kind: string, settings: Settings): ConditionLaw {
  const prescribed = DISPLACEMENTS.slice(0, dimension).map((name) =>
    settings.fixed ? constant(0) : settings[name]?.components[0],
  );
  if (kind === 'in') return { prescribed, slides: false };
  if (kind === 'at') return { prescribed, slides: false, load: settings.force?.components };

  const normal = NORMAL.slice(0, dimension).map(variable);
  return {
    prescribed,
    slides: settings.symmetry !== undefined,
    load: surfaceLoad(settings, normal),
    totalLoad: settings.force?.components,
    spring: elasticSupport(settings, normal),
  };
}

function surfaceLoad(
  { traction, pressure }: Settings,
  normal: Expression[],
): Expression[] | undefined {
  if (!traction && !pressure) return undefined;
  return normal.map((component, axis) =>
    sum(traction?.components[axis] ?? 0, product(negative(scalarOf(pressure)), component)),
  );
}

function elasticSupport(settings: Settings, normal: Expression[]): ConditionLaw['spring'] {
  if (!settings.stiffness && !settings.normal_stiffness) return undefined;
  const general = tensorOf(settings.stiffness?.components ?? zeros(1), normal.length);
  const stiffness = squareMatrix(normal.length, (i, j) =>
    sum(general[i][j], product(scalarOf(settings.normal_stiffness), normal[i], normal[j])),
  );
  return { stiffness, rest: zeros(normal.length) };
}
