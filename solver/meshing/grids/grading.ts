// Grids whose lines crowd towards the walls, for boundary layers and singular edges.
import { COORDINATES } from '../../problem/expression';
import { ProblemError } from '../../problem/findings';
import { numbersOf, type Setting, type SettingValue } from '../../problem/settings';
import { SPACED, spacedLines } from './spaced-lines';

const TOWARDS: Setting = {
  name: 'towards',
  type: {
    kind: 'choice',
    choices: [
      { name: 'low', help: 'The end with the least coordinate.' },
      { name: 'high', help: 'The end with the largest coordinate.' },
      { name: 'both', help: 'Both ends.' },
    ],
  },
  help: 'Which end of each graded axis gets the thin cells.',
  default: 'low',
};

export const GRADING: Setting = {
  name: 'grading',
  type: {
    kind: 'choice',
    choices: [
      { name: 'uniform', help: 'Equal cells.' },
      {
        name: 'shishkin',
        help: 'Half of the cells, all equal, lie within 2 s ln(L / s) of the wall, for a layer of thickness s.',
        options: [
          {
            name: 'layer',
            type: { kind: 'vector', unit: 'm', varies: false },
            help: 'For each axis the distance s over which the layer decays by the factor e, or 0 for equal cells.',
            required: true,
          },
          TOWARDS,
        ],
      },
      {
        name: 'graded',
        help: 'Line i of n lies at (i / n)^power of the way from the wall.',
        options: [
          {
            name: 'power',
            type: { kind: 'vector', unit: '1', varies: false },
            help: 'For each axis a power of at least 1, which gives equal cells.',
            default: '2 along every axis',
          },
          TOWARDS,
        ],
      },
      SPACED,
    ],
  },
  help: 'How the lines of a grid are spaced.',
  default: 'uniform',
  needs: ['cells'],
};

/** Against the coordinates. A thinner cell would be lost in their rounding, or to the selectors. */
const THINNEST = 1e-9;

/** From the share of the lines to the share of the way from the wall. */
type Spacing = (share: number) => number;

/** The lines across one axis, from `low` to `high`. Nothing if they are evenly spaced. */
export function gradedLines(
  grading: SettingValue,
  axis: number,
  [low, high]: [number, number],
  count: number,
): number[] | undefined {
  const linesOf = grading.choice === SPACED.name ? spacedLines : linesFromWalls;
  const lines = linesOf(grading, axis, [low, high], count);
  const thinnest = THINNEST * Math.max(high - low, Math.abs(low), Math.abs(high));
  if (lines?.some((place, line) => line > 0 && !(place - lines[line - 1] >= thinnest))) {
    refuse(
      grading,
      `The thinnest cells along ${COORDINATES[axis]} would be lost in rounding. Grade less strongly.`,
    );
  }
  return lines;
}

function linesFromWalls(
  grading: SettingValue,
  axis: number,
  [low, high]: [number, number],
  count: number,
): number[] | undefined {
  const towards = grading.options?.towards?.choice ?? 'low';
  const walls = towards === 'both' ? 2 : 1;
  const length = high - low;
  const spacing = spacingOf(grading, axis, length, count, walls);
  if (!spacing) return undefined;
  return Array.from({ length: count + 1 }, (_, line) => {
    const isFromLow = towards === 'low' || (towards === 'both' && 2 * line <= count);
    const way = spacing((walls * (isFromLow ? line : count - line)) / count) / walls;
    if (way === 1) return isFromLow ? high : low;
    return isFromLow ? low + way * length : high - way * length;
  });
}

function spacingOf(
  grading: SettingValue,
  axis: number,
  length: number,
  count: number,
  walls: number,
): Spacing | undefined {
  const { layer, power } = grading.options ?? {};
  if (grading.choice === 'graded') {
    const exponent = power ? numbersOf(power)[axis] : 2;
    if (!(exponent >= 1)) refuse(power ?? grading, 'Each power must be at least 1.');
    return exponent === 1 ? undefined : (share) => share ** exponent;
  }
  if (grading.choice !== 'shishkin') return undefined;
  if (!layer)
    refuse(
      grading,
      'shishkin needs the thickness of the layer along each axis, as in shishkin { layer = (0.01, 0) }.',
    );
  const thickness = numbersOf(layer)[axis];
  if (!(thickness >= 0)) refuse(layer, 'A layer cannot have a negative thickness.');
  if (thickness === 0) return undefined;
  if (count % (2 * walls) !== 0) {
    refuse(
      grading,
      `Half of the cells lie in the layers, so their number along ${COORDINATES[axis]} must be a multiple of ${2 * walls}.`,
    );
  }
  const width = 2 * thickness * Math.max(1, Math.log(length / thickness));
  const transition = Math.min(0.5, (walls * width) / length);
  return (share) =>
    share <= 0.5 ? 2 * share * transition : 1 - 2 * (1 - share) * (1 - transition);
}

function refuse({ source }: SettingValue, message: string): never {
  throw new ProblemError('unsuitable-mesh', message, source);
}
