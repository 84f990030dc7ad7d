// The value of a report, with no more digits than mean something.
import type { ReportResult, Verdict } from '../../solver/problem/events';
import type { Unit } from '../../solver/problem/problem';
import { formatNumber } from '../../solver/problem/wording';

const DIGITS_WITHOUT_BAR = 5;
const SINGULAR_DIGITS = 3;
/** A bar that lies beyond this many digits is left out: all that are shown are right. */
const MOST_DIGITS = 7;

const REMARKS: Record<Verdict, string> = {
  converged: '',
  unresolved: ' (unresolved)',
  singular: ' (singular: no finite limit)',
};

/** A whole number, such as a count of unknowns, keeps all its digits. */
export function formatValue(value: number, digits = DIGITS_WITHOUT_BAR): string {
  const isCount = Number.isInteger(value) && Math.abs(value) < 1e9;
  return isCount ? String(value) : formatNumber(value, digits);
}

export function formatReport(result: ReportResult, unit?: Unit): string {
  const { values, bar } = rounded(result);
  const value = values.length > 1 ? `(${values.join(', ')})` : values[0];
  return [value, bar && `± ${bar}`, unit?.name].filter(Boolean).join(' ');
}

/** The report's value, with its verdict unless that is `converged`. */
export function formatJudgedReport(result: ReportResult, unit?: Unit): string {
  return formatReport(result, unit) + REMARKS[result.verdict];
}

function rounded({ components, error, verdict }: ReportResult): { values: string[]; bar?: string } {
  const size = Math.max(...components.map(Math.abs));
  if (verdict === 'singular' || !error || !Number.isFinite(error + size)) {
    const digits = verdict === 'singular' ? SINGULAR_DIGITS : DIGITS_WITHOUT_BAR;
    return { values: components.map((value) => formatValue(value, digits)) };
  }

  // The power of ten of the last digit. A bar that starts with 1 or 2 gets a second digit.
  const barPlace = decadeOf(error / 3);
  const place = Math.max(barPlace, decadeOf(size) - MOST_DIGITS + 1);
  const step = 10 ** place;
  const values = components.map((value) => Math.round(value / step) * step);
  if (error < step / 2) return { values: values.map((value) => formatNumber(value, MOST_DIGITS)) };

  // The bar grows by what the rounding has moved, so that it still covers the true value.
  const moved = Math.hypot(...values.map((value, axis) => value - components[axis]));
  const bar = Math.ceil((error + moved) / step) * step;
  const largest = Math.max(size, bar);
  const isPlain = largest >= 1e-3 && largest < 1e7;
  const write = (value: number): string =>
    isPlain ? value.toFixed(Math.max(0, -place)) : scientific(value, place);
  return { values: values.map(write), bar: place < -5 ? scientific(bar, place) : write(bar) };
}

function decadeOf(value: number): number {
  return Math.floor(Math.log10(Math.abs(value)) + 1e-12);
}

function scientific(value: number, place: number): string {
  return value === 0 ? '0' : value.toExponential(decadeOf(value) - place).replace('e+', 'e');
}
