import { COORDINATES } from '../../problem/expression';
import type { FieldDeclaration, PhysicsDeclaration, Setting } from '../../problem/settings';
import { NOT_NEGATIVE, PERIODIC, POSITIVE, scalarField, vectorField } from '../setting-types';

export const DISPLACEMENTS = ['ux', 'uy', 'uz'];

const FORCE = 'N*[depth]/m';
const LOADS = ['traction', 'pressure', 'force', 'stiffness'];

/** The orthotropic constants that each model reads. */
const IN_PLANE = ['young_x', 'young_y', 'poisson_xy', 'shear_xy'];
const WITH_NORMAL_Z = [...IN_PLANE, 'young_z', 'poisson_xz', 'poisson_yz'];
const IN_SPACE = [...WITH_NORMAL_Z, 'shear_xz', 'shear_yz'];

function orthotropicConstant(name: string, all: string[]): Setting {
  const [kind, [first, second]] = name.split('_');
  const help: Record<string, string> = {
    young: `Young's modulus of an orthotropic material along ${first}.`,
    poisson: `The contraction along ${second} over the extension, under a pull along ${first}.`,
    shear: `The shear modulus of an orthotropic material in the ${first}${second} plane.`,
  };
  return {
    name,
    type: kind === 'poisson' ? scalarField('1') : scalarField('Pa', POSITIVE),
    help: help[kind],
    needs: all.filter((other) => other !== name),
  };
}

function materialSettings(orthotropic: string[]): Setting[] {
  const isotropic = { required: true, excludes: orthotropic };
  return [
    { name: 'young', type: scalarField('Pa', POSITIVE), help: "Young's modulus.", ...isotropic },
    {
      name: 'poisson',
      type: scalarField('1', { above: -1, atMost: 0.5 }),
      help: "Poisson's ratio.",
      ...isotropic,
    },
    {
      name: 'density',
      type: scalarField('kg/m^3', NOT_NEGATIVE),
      help: 'The mass of each unit of volume, for `gravity`.',
    },
    {
      name: 'expansion',
      type: scalarField('1/K'),
      help: 'The thermal strain for each kelvin of `temperature_change`.',
    },
    ...orthotropic.map((name) => orthotropicConstant(name, orthotropic)),
  ];
}

const THICKNESS: Setting = {
  name: 'thickness',
  type: scalarField('m', POSITIVE),
  help: 'The extent along z. Without it, forces are per unit of thickness.',
  allOrNone: true,
};

function supports(dimension: number): Setting[] {
  const components = DISPLACEMENTS.slice(0, dimension);
  return [
    {
      name: 'fixed',
      type: { kind: 'flag' },
      help: 'Holds every component of the displacement at 0.',
      prescribes: true,
      excludes: [...components, ...LOADS, 'symmetry'],
    },
    ...components.map((name, axis) => ({
      name,
      type: scalarField('m'),
      help: `Prescribes the displacement along ${COORDINATES[axis]}.`,
      prescribes: true,
    })),
  ];
}

const ON_FACES: Setting[] = [
  {
    name: 'symmetry',
    type: { kind: 'flag' },
    help: 'The face may slide in itself but not move along its normal.',
  },
  { name: 'traction', type: vectorField('Pa'), help: 'The force on each unit of area.' },
  { name: 'pressure', type: scalarField('Pa'), help: 'A normal load that pushes inwards.' },
  { name: 'force', type: vectorField(FORCE), help: 'A total force, spread evenly over the faces.' },
  {
    name: 'stiffness',
    type: { kind: 'tensor', unit: 'Pa/m', range: POSITIVE, varies: true },
    help: 'An elastic support: the traction for each unit of displacement, a number or a tensor.',
  },
  {
    name: 'normal_stiffness',
    type: scalarField('Pa/m', POSITIVE),
    help: 'An elastic support that resists only the displacement along the normal.',
    excludes: ['fixed', 'symmetry'],
  },
  { ...PERIODIC, excludes: [...LOADS, 'fixed', 'symmetry', 'normal_stiffness'] },
];

const IN_REGIONS: Setting[] = [
  { name: 'force', type: vectorField('N/m^3'), help: 'The force on each unit of volume.' },
  { name: 'gravity', type: vectorField('m/s^2'), help: 'An acceleration that acts on `density`.' },
  {
    name: 'temperature_change',
    type: scalarField('K'),
    help: 'The rise above the temperature at which the body is free of stress.',
  },
];

function fields(dimension: number): FieldDeclaration[] {
  const shears = dimension === 3 ? ['xy', 'xz', 'yz'] : ['xy'];
  const stress = (name: string, help: string): FieldDeclaration => ({ name, help, unit: 'Pa' });
  return [
    { name: 'displacement', help: 'The displacement.', unit: 'm', components: DISPLACEMENTS },
    ...DISPLACEMENTS.slice(0, dimension).map((name, axis) => ({
      name,
      help: `The displacement along ${COORDINATES[axis]}.`,
      unit: 'm',
    })),
    stress('von_mises', 'The von Mises equivalent stress.'),
    ...COORDINATES.map((axis) => stress(`s${axis}${axis}`, `The normal stress along ${axis}.`)),
    ...shears.map((plane) => stress(`s${plane}`, `The shear stress in the ${plane} plane.`)),
    ...['largest', 'middle', 'smallest'].map((rank, index) =>
      stress(`s${index + 1}`, `The ${rank} of the three principal stresses.`),
    ),
  ];
}

function tables(dimension: number): Omit<PhysicsDeclaration, 'name' | 'help' | 'material'> {
  return {
    dimensions: [dimension],
    unknowns: () => DISPLACEMENTS.slice(0, dimension),
    on: [...supports(dimension), ...ON_FACES],
    in: [...IN_REGIONS, ...supports(dimension)],
    at: [
      { name: 'force', type: vectorField(FORCE), help: 'A force at this point.' },
      ...supports(dimension),
    ],
    fields: fields(dimension),
    reactionUnit: FORCE,
    energyUnit: 'J*[depth]/m',
  };
}

export const PLANE_STRESS: PhysicsDeclaration = {
  name: 'plane_stress',
  help: 'Linear elasticity of a thin plate loaded in its plane.',
  material: [...materialSettings(IN_PLANE), THICKNESS],
  ...tables(2),
};

export const PLANE_STRAIN: PhysicsDeclaration = {
  name: 'plane_strain',
  help: 'Linear elasticity of the section of a long body.',
  material: [...materialSettings(WITH_NORMAL_Z), THICKNESS],
  ...tables(2),
};

export const AXISYMMETRIC_ELASTICITY: PhysicsDeclaration = {
  name: 'axisymmetric_elasticity',
  help: 'Linear elasticity of a body of revolution: x is the radius, y the axis and z the hoop.',
  axisymmetric: true,
  material: materialSettings(WITH_NORMAL_Z),
  ...tables(2),
};

export const ELASTICITY: PhysicsDeclaration = {
  name: 'elasticity',
  help: 'Linear elasticity of a solid.',
  material: materialSettings(IN_SPACE),
  ...tables(3),
};
