import type { PhysicsDeclaration, Setting, SettingType, UnitPattern } from '../../problem/settings';
import { NOT_NEGATIVE, PERIODIC, POSITIVE, scalarField, vectorField } from '../setting-types';

/** What tells diffusion from heat conduction: a name and the units. */
interface Vocabulary {
  unknown: string;
  meaning: string;
  isTemperature: boolean;
  units: Record<
    'unknown' | 'conductivity' | 'flux' | 'transfer' | 'source' | 'absorption' | 'flow' | 'energy',
    UnitPattern
  >;
}

const GENERIC: Vocabulary = {
  unknown: 'u',
  meaning: 'solution',
  isTemperature: false,
  units: {
    unknown: '[u]',
    conductivity: '[k]',
    flux: '[k]*[u]/m',
    transfer: '[k]/m',
    source: '[k]*[u]/m^2',
    absorption: '[k]/m^2',
    flow: '[k]*[u]*[depth]',
    energy: '[k]*[u]^2*[depth]',
  },
};

const THERMAL: Vocabulary = {
  unknown: 'T',
  meaning: 'temperature',
  isTemperature: true,
  units: {
    unknown: 'K',
    conductivity: 'W/(m*K)',
    flux: 'W/m^2',
    transfer: 'W/(m^2*K)',
    source: 'W/m^3',
    absorption: 'W/(m^3*K)',
    flow: 'W*[depth]/m',
    energy: 'W*K*[depth]/m',
  },
};

export const FLUX = ['flux.x', 'flux.y', 'flux.z'];

function materialSettings({ unknown, isTemperature, units }: Vocabulary): Setting[] {
  return [
    {
      name: 'conductivity',
      type: { kind: 'tensor', unit: units.conductivity, range: POSITIVE, varies: true },
      help: `The k in flux = -k grad ${unknown}: a number or a symmetric tensor.`,
      required: true,
    },
    {
      name: 'absorption',
      type: scalarField(units.absorption, NOT_NEGATIVE),
      help: `The c of a sink c ${unknown} in each unit of volume.`,
      default: '0',
    },
    {
      name: 'velocity',
      type: vectorField(units.transfer),
      help: `The b of a convection term b · grad ${unknown}${isTemperature ? ': the speed times the heat capacity of a unit of volume' : ''}.`,
      default: '0',
    },
  ];
}

function boundarySettings({ unknown, meaning, units }: Vocabulary, value: SettingType): Setting[] {
  return [
    { name: 'flux', type: scalarField(units.flux), help: 'The inflow through each unit of area.' },
    {
      name: 'transfer',
      type: scalarField(units.transfer, NOT_NEGATIVE),
      help: `The h of an inflow h (ambient - ${unknown}).`,
      needs: ['ambient'],
    },
    {
      name: 'ambient',
      type: value,
      help: `The ${meaning} of the surroundings, for \`transfer\`.`,
      needs: ['transfer'],
    },
    { ...PERIODIC, excludes: ['flux', 'transfer'] },
  ];
}

function tables(vocabulary: Vocabulary): Omit<PhysicsDeclaration, 'name' | 'help' | 'dimensions'> {
  const { unknown, meaning, isTemperature, units } = vocabulary;
  const value: SettingType = { kind: 'scalar', unit: units.unknown, varies: true, isTemperature };
  const prescribed = (excludes: string[]): Setting => ({
    name: unknown,
    type: value,
    help: `Prescribes the ${meaning}.`,
    prescribes: true,
    excludes,
  });
  return {
    unknowns: () => [unknown],
    material: materialSettings(vocabulary),
    on: [prescribed(['flux', 'transfer', 'periodic']), ...boundarySettings(vocabulary, value)],
    in: [
      { name: 'source', type: scalarField(units.source), help: 'What each unit of volume makes.' },
      prescribed(['source']),
    ],
    at: [
      { name: 'source', type: scalarField(units.flow), help: 'What enters at this point.' },
      prescribed(['source']),
    ],
    fields: [
      { name: unknown, help: `The ${meaning}.`, unit: units.unknown, isTemperature },
      { name: 'flux', help: `The vector -k grad ${unknown}.`, unit: units.flux, components: FLUX },
    ],
    reactionUnit: units.flow,
    energyUnit: units.energy,
  };
}

export const DIFFUSION: PhysicsDeclaration = {
  name: 'diffusion',
  help: 'The scalar equation -div(k grad u) + b · grad u + c u = f.',
  dimensions: [1, 2, 3],
  ...tables(GENERIC),
};

export const HEAT: PhysicsDeclaration = {
  name: 'heat',
  help: 'Steady heat conduction.',
  dimensions: [1, 2, 3],
  ...tables(THERMAL),
};

export const AXISYMMETRIC_HEAT: PhysicsDeclaration = {
  name: 'axisymmetric_heat',
  help: 'Steady heat conduction in a body of revolution: x is the radius and y the axis.',
  dimensions: [2],
  axisymmetric: true,
  ...tables(THERMAL),
};
