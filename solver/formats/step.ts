const PREFIXES: Partial<Record<string, number>> = {
  $: 1,
  KILO: 1e3,
  DECI: 0.1,
  CENTI: 1e-2,
  MILLI: 1e-3,
  MICRO: 1e-6,
  NANO: 1e-9,
};
const NAMED_UNITS: Partial<Record<string, number>> = {
  INCH: 0.0254,
  FOOT: 0.3048,
  METRE: 1,
  CENTIMETRE: 1e-2,
  MILLIMETRE: 1e-3,
};

export function isStep(bytes: Buffer): boolean {
  return bytes.subarray(0, 1024).includes('ISO-10303-21');
}

/** The length unit that a STEP file declares, in metres, if it is a common one. */
export function stepLengthUnit(bytes: Buffer): number | undefined {
  const entities: string[] = [];
  for (let at = bytes.indexOf('LENGTH_UNIT'); at >= 0; at = bytes.indexOf('LENGTH_UNIT', at + 1)) {
    const around = bytes.toString('latin1', Math.max(0, at - 200), at + 200).replace(/\s/g, '');
    entities.push(...around.split(';').filter((entity) => entity.includes('LENGTH_UNIT')));
  }
  const text = entities.join(';').toUpperCase();
  // An inch is defined by way of a metric unit, so a file in inches has both.
  const name = /CONVERSION_BASED_UNIT\('(\w+)'/.exec(text)?.[1];
  if (name) return NAMED_UNITS[name.replace('METER', 'METRE')];
  return PREFIXES[/SI_UNIT\(\.?(\$|\w+)\.?,\.METRE\./.exec(text)?.[1] ?? ''];
}
