/** `u` and `k` stand for the units that a physics leaves to the user, until they are known. */
export const BASES = ['kg', 'm', 's', 'K', 'A', 'mol', 'u', 'k'] as const;

export type Base = (typeof BASES)[number];

/** The exponent of each of `BASES`. */
export type Dimension = readonly number[];

export function dimensionOf(exponents: Partial<Record<Base, number>>): Dimension {
  return BASES.map((base) => exponents[base] ?? 0);
}

export const DIMENSIONLESS = dimensionOf({});
export const LENGTH = dimensionOf({ m: 1 });
export const TEMPERATURE = dimensionOf({ K: 1 });

/** The dimension of a · b^exponent. */
export function times(a: Dimension, b: Dimension, exponent = 1): Dimension {
  return b === DIMENSIONLESS ? a : a.map((own, base) => own + exponent * b[base]);
}

export function raised(dimension: Dimension, exponent: number): Dimension {
  return times(DIMENSIONLESS, dimension, exponent);
}

/** Roots leave rounding errors in the exponents. */
export function isNegligible(exponent: number): boolean {
  return Math.abs(exponent) < 1e-9;
}

export function isSame(a: Dimension, b: Dimension): boolean {
  return a === b || a.every((exponent, base) => isNegligible(exponent - b[base]));
}

export function isDimensionless(dimension: Dimension): boolean {
  return isSame(dimension, DIMENSIONLESS);
}
