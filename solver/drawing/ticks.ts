// Round numbers for axes and colour bars.
import { formatCount, formatNumber } from '../problem/wording';
import type { Axis } from './charts';

/** The largest of 1, 2 and 5 times a power of ten that does not exceed the value. */
export function roundDown(value: number): number {
  const power = Math.floor(Math.log10(value) + 1e-12);
  const factor = [5, 2].find((factor) => factor * 10 ** power <= value * (1 + 1e-12)) ?? 1;
  return Number(`${factor}e${power}`);
}

/** The round step that divides a span into at most `count` parts. */
export function roundStep(span: number, count: number): number {
  return Number((1 / roundDown(count / span)).toPrecision(1));
}

export function linearTicks(low: number, high: number, count: number): number[] {
  if (!(high > low)) return [low];
  const step = roundStep(high - low, count);
  const first = Math.ceil(low / step - 1e-9);
  const last = Math.floor(high / step + 1e-9);
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}

/** Powers of ten, with 2 and 5 between them over a short span. */
export function logarithmicTicks(low: number, high: number, count: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = Math.log10(high / low);
  const factors = 3 * decades <= count ? [1, 2, 5] : [1];
  const stride = Math.max(1, Math.ceil(decades / count));
  const ticks: number[] = [];
  for (let power = stride * Math.ceil(first / stride); power <= last; power += stride) {
    ticks.push(...factors.map((factor) => Number(`${factor}e${power}`)));
  }
  const inside = ticks.filter((tick) => tick >= low * (1 - 1e-9) && tick <= high * (1 + 1e-9));
  return inside.length > 1 ? inside : linearTicks(low, high, count);
}

/** Shows a value with enough digits to tell it from others within the span, and no noise. */
export function formatWithin(value: number, span: number, digits = 4): string {
  if (!(span > 0)) return formatNumber(value, digits);
  if (Math.abs(value) < 1e-12 * span) return '0';
  const extra = Math.max(0, Math.floor(Math.log10(Math.abs(value) / span)));
  return formatNumber(value, Math.min(15, digits + extra));
}

export function axisTicks(
  scale: Axis['scale'],
  low: number,
  high: number,
  count: number,
): number[] {
  if (scale === 'logarithmic') return logarithmicTicks(low, high, count);
  return linearTicks(low, high, scale === 'counting' ? Math.min(count, high - low) : count);
}

export function formatTick(scale: Axis['scale'], tick: number, low: number, high: number): string {
  if (scale === 'linear') return formatWithin(tick, high - low);
  return tick >= 1e4 ? formatCount(tick) : formatNumber(tick);
}
