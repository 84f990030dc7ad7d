// Numbers and places as messages show them.
import type { Unit } from './problem';

/** What a body of 1, 2 or 3 dimensions is called. */
export const BODIES = ['a line', 'a plane body', 'a solid'];

export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e7);
  return isPlain ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}

export function formatPercent(fraction: number, digits = 2): string {
  return `${formatNumber(100 * fraction, digits)} %`;
}

/** A count with its digits in groups of three. */
export function formatCount(count: number): string {
  if (count === Infinity) return 'over 1e308';
  if (count >= 1e12) return formatNumber(count, 2);
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ' ');
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** As in "a, b or c". */
export function alternatives(names: string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} or ${names.at(-1)}` : names.join();
}

export function formatBytes(bytes: number): string {
  if (bytes === Infinity) return 'over 1e299 GB';
  return bytes < 1e9 ? `${formatNumber(bytes / 1e6, 2)} MB` : `${formatNumber(bytes / 1e9, 2)} GB`;
}

export function inUnit(value: number, unit: Unit | undefined): number {
  return unit ? (value - unit.offset) / unit.scale : value;
}

/** A value given in SI units, as the language would write it in `unit`. */
export function formatQuantity(value: number, unit: Unit | undefined, digits = 4): string {
  return `${formatNumber(inUnit(value, unit), digits)} ${unit?.name ?? ''}`.trimEnd();
}

/** A point as the language would write it. Rounding noise against `size` shows as 0. */
export function formatPoint(point: ArrayLike<number>, unit: Unit | undefined, size = 0): string {
  const coordinates = Array.from(point, (value) => {
    if (Math.abs(value) <= 1e-9 * size) return '0';
    // Far from the origin, the first digits are the same all over the body.
    const shared = size > 0 ? Math.max(0, Math.floor(Math.log10(Math.abs(value) / size))) : 0;
    return formatQuantity(value, unit, Math.min(4 + shared, 16));
  });
  return coordinates.length === 1 ? `x = ${coordinates[0]}` : `(${coordinates.join(', ')})`;
}
