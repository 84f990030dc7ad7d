import type { PhysicsDeclaration, Setting } from '../../problem/settings';
import { PERIODIC, POSITIVE, scalarField, vectorField } from '../setting-types';

export const FLUX_DENSITY = ['B.x', 'B.y'];
export const FIELD_STRENGTH = ['H.x', 'H.y'];

function prescribed(excludes: string[]): Setting {
  return {
    name: 'A',
    type: scalarField('Wb/m'),
    help: 'Prescribes the potential. No field line crosses an edge along which it is constant.',
    prescribes: true,
    excludes,
  };
}

export const MAGNETOSTATICS: PhysicsDeclaration = {
  name: 'magnetostatics',
  help: 'The magnetic field of currents along z and of magnets, in the section of a long body.',
  dimensions: [2],
  unknowns: () => ['A'],
  material: [
    {
      name: 'permeability',
      type: scalarField('1', POSITIVE),
      help: 'Relative to the vacuum.',
      required: true,
      excludes: ['reluctivity', 'bh'],
    },
    {
      name: 'reluctivity',
      type: { kind: 'scalar', unit: 'm/H', range: POSITIVE, varies: true, argument: 'B' },
      help: 'The ν in H = ν B. It may depend on `B`, which here is the size of the flux density.',
      excludes: ['bh'],
    },
    {
      name: 'bh',
      type: { kind: 'curve', units: ['T', 'A/m'] },
      help: 'Points `(B, H)` of the magnetisation curve. Beyond the last it rises as the vacuum does.',
    },
    {
      name: 'magnetization',
      type: vectorField('A/m'),
      help: 'The M of a permanent magnet, in H = ν B - M: its coercive field, pointing to its north.',
      default: '0',
    },
    {
      name: 'remanence',
      type: vectorField('T'),
      help: 'The flux density of a permanent magnet at H = 0, in place of `magnetization`.',
      excludes: ['magnetization', 'reluctivity', 'bh'],
    },
  ],
  on: [prescribed(['periodic']), PERIODIC],
  in: [
    { name: 'current', type: scalarField('A/m^2'), help: 'The current density along z.' },
    prescribed(['current']),
  ],
  at: [
    { name: 'current', type: scalarField('A'), help: 'The current along z in a thin wire.' },
    prescribed(['current']),
  ],
  fields: [
    {
      name: 'A',
      help: 'The vector potential along z. Its difference between two points is the flux between them.',
      unit: 'Wb/m',
      hasFieldLines: true,
    },
    { name: 'B', help: 'The flux density (∂A/∂y, -∂A/∂x).', unit: 'T', components: FLUX_DENSITY },
    { name: 'H', help: 'The field strength ν B - M.', unit: 'A/m', components: FIELD_STRENGTH },
  ],
  reactionUnit: 'A',
  energyUnit: 'J/m',
};
