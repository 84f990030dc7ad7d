// Names for dimensions, and the units to offer for them.
import { nearest } from '../wording';
import { BASES, DIMENSIONLESS, isNegligible, isSame, times, type Dimension } from './dimension';
import { isUnitWord, measureOf, unitWords, type Measure } from './table';

/** What people call a dimension, with its usual units. The SI unit comes first. */
const QUANTITIES = Object.entries({
  'a length': 'm mm cm µm km inch ft',
  'an area': 'm^2 mm^2 cm^2 inch^2',
  'a volume': 'm^3 mm^3 cm^3 L inch^3',
  'a mass': 'kg g t lb',
  'a time': 's min h day',
  'a temperature': 'K degC degF',
  'a force': 'N kN MN lbf kip',
  'a force per length': 'N/m N/mm kN/m lbf/inch',
  'a force per volume': 'N/m^3 kN/m^3 N/mm^3 MPa/mm',
  'a stress': 'Pa MPa GPa kPa bar N/mm^2 psi ksi',
  'an energy': 'J mJ kJ N*m',
  'a density': 'kg/m^3 g/cm^3 t/mm^3 lb/inch^3',
  'a speed': 'm/s mm/s',
  'a viscosity': 'Pa*s mPa*s cP',
  'an acceleration': 'm/s^2 mm/s^2 ft/s^2',
  'a power': 'W kW mW',
  'a power per length': 'W/m kW/m',
  'a power per area': 'W/m^2 kW/m^2 W/cm^2 W/mm^2',
  'a power per volume': 'W/m^3 kW/m^3 MW/m^3 W/cm^3',
  'a thermal conductivity': 'W/(m*K) Btu/(h*ft*degF)',
  'a heat transfer coefficient': 'W/(m^2*K) Btu/(h*ft^2*degF)',
  'an expansion coefficient': '1/K 1/degF',
  'a voltage': 'V mV kV',
  'a current': 'A mA',
  'an electric charge': 'C',
  'a capacitance': 'F',
}).map(([description, names]) => ({ description, units: measures(names) }));

/** The named units that an SI unit is built around. */
const HEADS = measures('W N Pa J V S F T C ohm');

function measures(names: string): Measure[] {
  return names.split(' ').flatMap((name) => measureOf(name) ?? []);
}

function quantityOf(dimension: Dimension): (typeof QUANTITIES)[number] | undefined {
  return QUANTITIES.find(({ units }) => isSame(units[0].dimension, dimension));
}

/** The coherent SI unit in its shortest spelling. That of a plain number has no name. */
export function siUnit(dimension: Dimension): Measure {
  const usual = quantityOf(dimension)?.units[0];
  if (usual) return usual;

  let best = { head: '', rest: dimension };
  for (const { name, dimension: own } of HEADS) {
    const rest = times(dimension, own, -1);
    if (clumsiness(rest) + 1 < clumsiness(best.rest) + Number(best.head !== '')) {
      best = { head: name, rest };
    }
  }
  return { name: spell(best.head, best.rest), scale: 1, offset: 0, dimension };
}

export const PLAIN = siUnit(DIMENSIONLESS);

function clumsiness(dimension: Dimension): number {
  const weight = (base: number): number => (BASES[base] === 'm' ? 0.6 : 1.1);
  return dimension.reduce((sum, exponent, base) => sum + weight(base) * Math.abs(exponent), 0);
}

function spell(head: string, rest: Dimension): string {
  const above = head ? [head] : [];
  const below: string[] = [];
  rest.forEach((exponent, base) => {
    if (isNegligible(exponent)) return;
    const size = Number(Math.abs(exponent).toPrecision(10));
    (exponent > 0 ? above : below).push(size === 1 ? BASES[base] : `${BASES[base]}^${size}`);
  });
  if (below.length === 0) return above.join('*');
  return `${above.join('*') || '1'}/${below.length > 1 ? `(${below.join('*')})` : below[0]}`;
}

/** Such as `a stress (Pa)`. */
export function describeDimension(dimension: Dimension): string {
  const { name } = siUnit(dimension);
  if (name === '') return 'a plain number';
  const description = quantityOf(dimension)?.description;
  return description ? `${description} (${name})` : `a value in ${name}`;
}

/** The usual units of one dimension, or of all. */
export function usualUnits(dimension?: Dimension): Measure[] {
  if (!dimension) return [...QUANTITIES.flatMap(({ units }) => units), ...measures('% deg rad')];
  if (isSame(dimension, DIMENSIONLESS)) return measures('% deg rad');
  return quantityOf(dimension)?.units ?? [siUnit(dimension)];
}

const SPELLED_OUT = new Map(
  Object.entries({
    m: 'meter metre',
    mm: 'millimeter millimetre',
    cm: 'centimeter centimetre',
    µm: 'micron',
    inch: 'in inche',
    ft: 'foot feet',
    s: 'sec second',
    h: 'hour',
    N: 'newton',
    Pa: 'pascal',
    W: 'watt',
    K: 'kelvin degk',
    degC: 'celsius oc',
    degF: 'fahrenheit',
    deg: 'degree',
    '%': 'percent',
    'N*m': 'nm',
  }).flatMap(([unit, words]) => words.split(' ').map((word) => [word, unit])),
);

/** The unit that an unknown word may have been meant as: `Mpa`, `m3`, `meters`, `kNm`. */
export function nearestUnit(word: string): string | undefined {
  const lower = word.toLowerCase();
  const spelled = SPELLED_OUT.get(lower) ?? SPELLED_OUT.get(lower.replace(/s$/, ''));
  if (spelled) return spelled;

  const [, base, digit, rest] = /^(\D+)(\d)(\D*)$/.exec(word) ?? [];
  if (base && isUnitWord(base) && !rest) return `${base}^${digit}`;
  if (base && isUnitWord(base) && isUnitWord(rest)) return `${base}^${digit}*${rest}`;

  const usual = usualUnits().flatMap(({ name }) => (isUnitWord(name) ? [name] : []));
  const inOtherCase = (name: string): boolean => name.toLowerCase() === word.toLowerCase();
  const recased = usual.find(inOtherCase) ?? unitWords().find(inOtherCase);
  if (recased) return recased;

  const first = usual.find(
    (name) => word.startsWith(name) && usual.includes(word.slice(name.length)),
  );
  return first ? `${first}*${word.slice(first.length)}` : nearest(word, usual);
}
