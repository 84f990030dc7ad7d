// Every unit that a problem may use.
import type { Unit } from '../../../solver/problem/problem';
import { DIMENSIONLESS, dimensionOf, times, type Dimension } from './dimension';
import { factorsOf, type Factor } from './notation';

export interface Measure extends Unit {
  dimension: Dimension;
}

export const PREFIXES = {
  p: 1e-12,
  n: 1e-9,
  µ: 1e-6,
  u: 1e-6,
  m: 1e-3,
  c: 1e-2,
  d: 1e-1,
  h: 1e2,
  k: 1e3,
  M: 1e6,
  G: 1e9,
  T: 1e12,
};

export interface UnitDefinition {
  names: string[];
  meaning: string;
  /** In terms of the SI base units and the definitions before it. */
  value: [number, string];
  takesPrefixes?: boolean;
  /** The kelvins at its zero. */
  offset?: number;
}

function metric(names: string, meaning: string, factor: number, of: string): UnitDefinition {
  return { ...unit(names, meaning, factor, of), takesPrefixes: true };
}

function unit(names: string, meaning: string, factor: number, of = ''): UnitDefinition {
  return { names: names.split(' '), meaning, value: [factor, of] };
}

export const UNIT_DEFINITIONS: UnitDefinition[] = [
  metric('m', 'metre', 1, 'm'),
  metric('g', 'gram', 1e-3, 'kg'),
  metric('s', 'second', 1, 's'),
  metric('K', 'kelvin', 1, 'K'),
  metric('A', 'ampere', 1, 'A'),
  metric('mol', 'mole', 1, 'mol'),
  metric('N', 'newton', 1, 'kg*m/s^2'),
  metric('Pa', 'pascal', 1, 'N/m^2'),
  metric('J', 'joule', 1, 'N*m'),
  metric('W', 'watt', 1, 'J/s'),
  metric('Hz', 'hertz', 1, '1/s'),
  metric('C', 'coulomb', 1, 'A*s'),
  metric('V', 'volt', 1, 'W/A'),
  metric('ohm Ω', 'ohm', 1, 'V/A'),
  metric('S', 'siemens', 1, 'A/V'),
  metric('F', 'farad', 1, 'C/V'),
  metric('Wb', 'weber', 1, 'V*s'),
  metric('T', 'tesla', 1, 'Wb/m^2'),
  metric('H', 'henry', 1, 'Wb/A'),
  metric('L', 'litre', 1e-3, 'm^3'),
  metric('bar', 'bar', 1e5, 'Pa'),
  metric('Wh', 'watt hour', 3600, 'J'),
  metric('cal', 'thermochemical calorie', 4.184, 'J'),
  metric('rad', 'radian', 1, ''),
  unit('deg °', 'degree of angle', Math.PI / 180),
  unit('%', 'per cent', 0.01),
  { ...unit('degC °C', 'degree Celsius', 1, 'K'), offset: 273.15 },
  { ...unit('degF °F', 'degree Fahrenheit', 5 / 9, 'K'), offset: (459.67 * 5) / 9 },
  unit('degR', 'degree Rankine', 5 / 9, 'K'),
  unit('min', 'minute', 60, 's'),
  unit('h hr', 'hour', 3600, 's'),
  unit('day', 'day', 24, 'h'),
  unit('year', 'Julian year', 365.25, 'day'),
  unit('t tonne', 'tonne', 1000, 'kg'),
  unit('atm', 'standard atmosphere', 101325, 'Pa'),
  unit('cP', 'centipoise', 1e-3, 'Pa*s'),
  unit('kgf', 'kilogram-force', 9.80665, 'N'),
  unit('inch', 'inch', 0.0254, 'm'),
  unit('mil', 'thousandth of an inch', 1e-3, 'inch'),
  unit('ft', 'foot', 0.3048, 'm'),
  unit('yd', 'yard', 0.9144, 'm'),
  unit('mile', 'mile', 1609.344, 'm'),
  unit('lb lbm', 'pound of mass', 0.45359237, 'kg'),
  unit('lbf', 'pound-force', 9.80665, 'lb*m/s^2'),
  unit('slug', 'slug', 1, 'lbf*s^2/ft'),
  unit('kip', 'thousand pounds-force', 1000, 'lbf'),
  unit('psi', 'pound-force per square inch', 1, 'lbf/inch^2'),
  unit('ksi', 'thousand psi', 1e3, 'psi'),
  unit('Msi', 'million psi', 1e6, 'psi'),
  unit('psf', 'pound-force per square foot', 1, 'lbf/ft^2'),
  unit('Btu BTU', 'International Table British thermal unit', 1055.05585262, 'J'),
  unit('hp', 'mechanical horsepower', 550, 'ft*lbf/s'),
];

const WORDS = new Map<string, Measure>();

for (const name of ['kg', 'm', 's', 'K', 'A', 'mol']) {
  WORDS.set(name, { name, scale: 1, offset: 0, dimension: dimensionOf({ [name]: 1 }) });
}
for (const { names, value, takesPrefixes, offset = 0 } of UNIT_DEFINITIONS) {
  const { scale, dimension } = combine(factorsOf(value[1]) ?? []);
  const prefixes = Object.entries({ '': 1, ...(takesPrefixes && PREFIXES) });
  for (const word of names) {
    for (const [prefix, size] of prefixes) {
      const name = prefix + word;
      WORDS.set(name, { name, scale: tidied(size * value[0] * scale), offset, dimension });
    }
  }
}

export function unitWords(): string[] {
  return [...WORDS.keys()];
}

/** Signs that look alike count alike: mu and micro, ohm and omega, and the degree signs. */
function lookUp(word: string): Measure | undefined {
  return WORDS.get(word) ?? WORDS.get(word.replace('º', '°').normalize('NFKC').replace('μ', 'µ'));
}

export function isUnitWord(word: string): boolean {
  return lookUp(word) !== undefined;
}

const measures = new Map<string, Measure | undefined>();

/** What a unit such as `W/(m*K)` stands for. Only a lone `degC` or `degF` has an offset. */
export function measureOf(text: string): Measure | undefined {
  if (measures.has(text)) return measures.get(text);
  const factors = factorsOf(text);
  if (!factors?.every(({ name }) => isUnitWord(name))) return undefined;
  const measure = { name: text, ...combine(factors), offset: lookUp(text)?.offset ?? 0 };
  measures.set(text, measure);
  return measure;
}

/** Takes off the rounding error of a product of decimals, so that 300 mm is exactly 0.3 m. */
export function tidied(value: number): number {
  if (Number.isInteger(value) && Math.abs(value) < 1e13) return value;
  const short = Number(value.toPrecision(13));
  return Math.abs(short - value) <= 2 * Number.EPSILON * Math.abs(value) ? short : value;
}

function combine(factors: Factor[]): { scale: number; dimension: Dimension } {
  let scale = 1;
  let dimension = DIMENSIONLESS;
  for (const { name, exponent } of factors) {
    const word = lookUp(name);
    if (!word) throw new Error(`${name} is not in the table of units.`);
    scale *= word.scale ** exponent;
    dimension = times(dimension, word.dimension, exponent);
  }
  return { scale: tidied(scale), dimension };
}
