// From values and materials to colours.
import {
  interpolateInferno,
  interpolateRdBu,
  interpolateSpectral,
  interpolateTurbo,
  interpolateViridis,
} from 'd3-scale-chromatic';
import type { Legend } from '../problem/views';
import { clamp } from './space';
import { formatWithin, linearTicks, logarithmicTicks, roundStep } from './ticks';

/** Red, green and blue from 0 to 255. */
export type Colour = [number, number, number];

export const COLOUR_MAPS = {
  spectral: (shade: number): string => interpolateSpectral(1 - shade),
  // The ends of the full map are too dark to tell from lines and from a dark background.
  turbo: (shade: number): string => interpolateTurbo(0.07 + 0.86 * shade),
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  'blue to red': (shade: number): string => interpolateRdBu(1 - shade),
};

export type ColourMap = keyof typeof COLOUR_MAPS;

const MATERIAL_COLOURS = ['#a9c0d9', '#e6c88f', '#a8d0a6', '#c9b0dc', '#e5aca6', '#96cfcf'];
const NO_MATERIAL_COLOUR = '#8c8c8c';
export const SUPPORT_COLOUR = '#1a9e8f';
export const LOAD_COLOUR = '#ee6a35';
export const SERIES_COLOURS = ['#3b8eea', '#ee6a35', '#1a9e8f', '#b45fd6', '#c99a06', '#e0527e'];

/** The number of colours in a table. */
export const TABLE_SIZE = 1024;
const MOST_BANDS = 24;
/** Differences below this share of a field's size are the linear solver's, not the field's. */
const NOISE = 1e-7;

export function materialColour(index: number): string {
  return index < 0 ? NO_MATERIAL_COLOUR : MATERIAL_COLOURS[index % MATERIAL_COLOURS.length];
}

/** Reads `#rrggbb`, `#rgb` and `rgb(r, g, b)`. Any opacity is dropped. */
export function parseColour(text: string): Colour {
  const digits = /^#(\w+)/.exec(text)?.[1];
  const [red = 0, green = 0, blue = 0] = digits
    ? (digits.match(digits.length < 6 ? /./g : /../g) ?? []).map((part) =>
        parseInt(part.padEnd(2, part), 16),
      )
    : (text.match(/[\d.]+/g) ?? []).map(Number);
  return [red, green, blue];
}

/** Red, green, blue and opacity for each of `TABLE_SIZE` shades from 0 to 1. */
function tableOf(colourAt: (shade: number) => string): Uint8Array {
  const table = new Uint8Array(4 * TABLE_SIZE);
  for (let entry = 0; entry < TABLE_SIZE; entry++) {
    table.set([...parseColour(colourAt((entry + 0.5) / TABLE_SIZE)), 255], 4 * entry);
  }
  return table;
}

export function materialTable(): Uint8Array {
  return tableOf((shade) => materialColour(Math.floor(shade * TABLE_SIZE) - 1));
}

export function materialShade(index: number): number {
  return ((index % MATERIAL_COLOURS.length) + 1.5) / TABLE_SIZE;
}

export interface ColourOptions {
  map: ColourMap;
  hasBands: boolean;
  /** In place of the ends of the legend's range. */
  low?: number;
  high?: number;
}

export const DEFAULT_COLOURS: ColourOptions = { map: 'spectral', hasBands: false };

/** Maps the values of a field to shades, 0 at the low end of the colour bar and 1 at the high. */
export class ColourScale {
  readonly low: number;
  readonly high: number;
  readonly isConstant: boolean;
  readonly table: Uint8Array;
  private readonly isLogarithmic: boolean;

  constructor(
    readonly legend: Legend,
    private readonly options: ColourOptions,
  ) {
    const { low = legend.range[0], high = legend.range[1] } = options;
    [this.low, this.high] = low < high ? [low, high] : legend.range;
    this.isConstant = !(this.high - this.low > NOISE * Math.abs(this.high));
    this.isLogarithmic = legend.isLogarithmic && this.low > 0;
    this.table = tableOf((shade) => this.colourAt(shade));
  }

  get title(): string {
    const { field, unit } = this.legend;
    return unit ? `${field} [${unit}]` : field;
  }

  /** Whether the field goes on below the bar's low end, and above its high end. */
  get overflows(): [boolean, boolean] {
    return [this.legend.min.value < this.low, this.legend.max.value > this.high];
  }

  shadeOf(value: number): number {
    if (this.isConstant) return 0.5;
    if (!this.isLogarithmic) return (value - this.low) / (this.high - this.low);
    return Math.log(Math.max(value, this.low) / this.low) / Math.log(this.high / this.low);
  }

  colourAt(shade: number): string {
    return COLOUR_MAPS[this.options.map](this.isConstant ? 0.5 : this.banded(shade));
  }

  /** Round values that keep clear of the bar's ends. */
  ticks(count: number): number[] {
    if (this.isConstant) return [];
    const ticks = (this.isLogarithmic ? logarithmicTicks : linearTicks)(this.low, this.high, count);
    return ticks.filter((tick) => Math.abs(this.shadeOf(tick) - 0.5) < 0.5 - 0.6 / count);
  }

  format(value: number, digits = 4): string {
    const span = this.isConstant || this.isLogarithmic ? 0 : this.high - this.low;
    return formatWithin(value, span, digits);
  }

  /** The middle of the band that a shade lies in. Bands end at round values. */
  private banded(shade: number): number {
    if (!this.options.hasBands || this.isLogarithmic) return shade;
    const span = this.high - this.low;
    const step = roundStep(span, MOST_BANDS);
    // A sliver of a band at either end would show rounding noise about a prescribed value.
    const value = this.low + span * clamp(shade, 0.004, 0.996);
    return clamp(this.shadeOf((Math.floor(value / step) + 0.5) * step), 0, 1);
  }
}
