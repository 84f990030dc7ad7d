import { COORDINATES } from '../../problem/expression';
import type { FieldDeclaration, PhysicsDeclaration, Setting } from '../../problem/settings';
import { DISPLACEMENTS } from '../elasticity/declaration';
import { NOT_NEGATIVE, POSITIVE, scalarField, vectorField } from '../setting-types';

const EDGE_SUPPORT_HELP = {
  clamped: 'The edge can neither move nor turn.',
  hinged: 'The edge cannot move, but may turn about itself.',
  diaphragm: 'The edge cannot move along itself or along the normal of the shell.',
  symmetry: 'The edge lies in a plane of symmetry: it stays in the plane and does not turn.',
};

export type EdgeSupport = keyof typeof EDGE_SUPPORT_HELP;

export const EDGE_SUPPORTS = Object.keys(EDGE_SUPPORT_HELP) as EdgeSupport[];

/** Direction 1 is that of the first parameter, and direction 2 is the normal times direction 1. */
export const MEMBRANE_FORCES = ['n11', 'n22', 'n12'];
export const MOMENTS = ['m11', 'm22', 'm12'];
export const FACE_STRESSES = ['von_mises', 'von_mises_top', 'von_mises_bottom'];

const ALONG = ['along the first parameter', 'across the first parameter'];

const FIELDS: FieldDeclaration[] = [
  { name: 'displacement', help: 'The displacement.', unit: 'm', components: DISPLACEMENTS },
  ...DISPLACEMENTS.map((name, axis) => ({
    name,
    help: `The displacement along ${COORDINATES[axis]}.`,
    unit: 'm',
  })),
  { name: 'un', help: 'The displacement along the normal of the shell.', unit: 'm' },
  ...[
    'The larger von Mises stress of the two faces.',
    'The von Mises stress on the face that the normal points to.',
    'The von Mises stress on the face that the normal points away from.',
  ].map((help, index) => ({ name: FACE_STRESSES[index], help, unit: 'Pa' })),
  ...[...ALONG.map((way) => `The membrane force ${way}`), 'The membrane shear force'].map(
    (help, index) => ({
      name: MEMBRANE_FORCES[index],
      help: `${help}, for each unit of length.`,
      unit: 'N/m',
    }),
  ),
  ...[...ALONG.map((way) => `The moment of the stress ${way}`), 'The twisting moment'].map(
    (help, index) => ({
      name: MOMENTS[index],
      help: `${help}, for each unit of length. It is positive if it stretches the top face.`,
      unit: 'N',
    }),
  ),
];

/** The block of the `shell` statement. */
export const SURFACE_SETTINGS: Setting[] = [
  {
    name: 'surface',
    type: vectorField('m'),
    help: 'The point of the mid-surface, as a smooth formula of the two parameters.',
    required: true,
  },
  {
    name: 'thickness',
    type: scalarField('m', POSITIVE),
    help: 'The extent along the normal, half of it to each side of the surface.',
    required: true,
  },
];

export const SHELL: PhysicsDeclaration = {
  name: 'shell',
  help: "A thin elastic shell or plate in space, by Koiter's linear theory.",
  dimensions: [3],
  isShell: true,
  unknowns: () => DISPLACEMENTS,
  material: [
    { name: 'young', type: scalarField('Pa', POSITIVE), help: "Young's modulus.", required: true },
    {
      name: 'poisson',
      type: scalarField('1', { above: -1, atMost: 0.5 }),
      help: "Poisson's ratio.",
      required: true,
    },
    {
      name: 'density',
      type: scalarField('kg/m^3', NOT_NEGATIVE),
      help: 'The mass of each unit of volume, for `gravity`.',
    },
  ],
  on: [
    ...EDGE_SUPPORTS.map((name): Setting => ({
      name,
      type: { kind: 'flag' },
      help: EDGE_SUPPORT_HELP[name],
      excludes: [
        ...EDGE_SUPPORTS.filter((other) => other !== name),
        ...(name === 'clamped' || name === 'hinged' ? ['force'] : []),
      ],
    })),
    {
      name: 'force',
      type: vectorField('N'),
      help: 'A total force, spread evenly along the edges.',
    },
  ],
  in: [
    { name: 'force', type: vectorField('Pa'), help: 'The force on each unit of area.' },
    {
      name: 'pressure',
      type: scalarField('Pa'),
      help: 'A load along the normal ∂a × ∂b, for the parameters a and b.',
    },
    {
      name: 'gravity',
      type: vectorField('m/s^2'),
      help: 'An acceleration that acts on `density`.',
    },
  ],
  at: [
    { name: 'force', type: vectorField('N'), help: 'A force at this point.' },
    {
      name: 'fixed',
      type: { kind: 'flag' },
      help: 'Holds every component of the displacement at 0. The shell may still turn there.',
      prescribes: true,
      excludes: [...DISPLACEMENTS, 'force'],
    },
    ...DISPLACEMENTS.map((name, axis) => ({
      name,
      type: scalarField('m'),
      help: `Prescribes the displacement along ${COORDINATES[axis]}.`,
      prescribes: true,
    })),
  ],
  fields: FIELDS,
  reactionUnit: 'N',
  energyUnit: 'J',
};
