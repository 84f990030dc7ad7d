import { COORDINATES } from '../../problem/expression';
import type { FieldDeclaration, PhysicsDeclaration, Setting } from '../../problem/settings';
import { DISPLACEMENTS as VELOCITIES } from '../elasticity/declaration';
import { PERIODIC, POSITIVE, scalarField, vectorField } from '../setting-types';

const FORCE = 'N*[depth]/m';
const LOADS = ['traction', 'pressure'];
const onlyInSpace = (axes: string): { dimensions?: number[] } =>
  axes.includes('z') ? { dimensions: [3] } : {};

const WALLS: Setting[] = [
  {
    name: 'no_slip',
    type: { kind: 'flag' },
    help: 'A wall at rest: the velocity is 0.',
    prescribes: true,
    excludes: ['velocity', ...VELOCITIES, ...LOADS, 'symmetry'],
  },
  {
    name: 'velocity',
    type: vectorField('m/s'),
    help: 'Prescribes the velocity: an inflow, or a wall that moves.',
    prescribes: true,
    excludes: [...VELOCITIES, ...LOADS, 'symmetry'],
  },
  ...VELOCITIES.map((name, axis) => ({
    name,
    type: scalarField('m/s'),
    help: `Prescribes the velocity along ${COORDINATES[axis]}.`,
    prescribes: true,
    ...onlyInSpace(name),
  })),
  {
    name: 'symmetry',
    type: { kind: 'flag' },
    help: 'The fluid slips along the face without friction, and does not cross it.',
  },
  { name: 'pressure', type: scalarField('Pa'), help: 'The pressure outside an open face.' },
  { name: 'traction', type: vectorField('Pa'), help: 'The force on each unit of an open face.' },
  { ...PERIODIC, excludes: [...LOADS, 'no_slip', 'velocity', 'symmetry'] },
];

const FIELDS: FieldDeclaration[] = [
  { name: 'velocity', help: 'The velocity.', unit: 'm/s', components: VELOCITIES },
  ...VELOCITIES.map((name, axis) => ({
    name,
    help: `The velocity along ${COORDINATES[axis]}.`,
    unit: 'm/s',
    ...onlyInSpace(name),
  })),
  { name: 'p', help: 'The pressure. Its mean is 0 where no face is open.', unit: 'Pa' },
  { name: 'shear_rate', help: 'The root of 2 ε : ε, with the rate of strain ε.', unit: '1/s' },
  ...['xx', 'yy', 'zz', 'xy', 'xz', 'yz'].map((axes) => ({
    name: `s${axes}`,
    help: `The ${axes} component of the stress 2 μ ε - p I.`,
    unit: 'Pa',
    ...onlyInSpace(axes),
  })),
];

export const STOKES: PhysicsDeclaration = {
  name: 'stokes',
  help: 'Creeping flow of an incompressible fluid: viscosity rules, and inertia is left out.',
  dimensions: [2, 3],
  unknowns: (dimension) => VELOCITIES.slice(0, dimension),
  pressure: 'p',
  material: [
    {
      name: 'viscosity',
      type: scalarField('Pa*s', POSITIVE),
      help: 'The dynamic viscosity μ.',
      required: true,
    },
  ],
  on: WALLS,
  in: [{ name: 'force', type: vectorField('N/m^3'), help: 'The force on each unit of volume.' }],
  at: [{ name: 'force', type: vectorField(FORCE), help: 'A force at this point.' }],
  fields: FIELDS,
  reactionUnit: FORCE,
  energyUnit: 'W*[depth]/m',
};
