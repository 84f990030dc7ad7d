// At a singular point or in a thin layer, halving a strip only halves its error. To save steps, a
// strip on a line where that can happen is halved again and again towards the line.
import { halved, type Line } from '../../../shells/surface/grid';
import type { ShellSpace } from '../../../shells/assembly/space';

/** The most halvings that one step adds to the first. */
const MOST_HALVINGS = 3;
/** A strip must have this many times the error of the next one away from the line. */
const CONTRAST = 4;

/** The lines of one parameter with edges, corners, interfaces or point forces on them. */
export function featureLines(
  { model }: ShellSpace,
  corners: number[][],
  axis: number,
): Set<number> {
  const { surface, interfaces, pointLoads, pointSupports } = model;
  const outline = surface.domain.isClosed[axis]
    ? surface.breaks[axis].slice(1, -1)
    : surface.breaks[axis];
  const points = [...corners, ...[...pointLoads, ...pointSupports].map(({ point }) => point)];
  const values = new Set([...outline, ...interfaces.values[axis], ...points.map((at) => at[axis])]);
  const ends = [surface.domain.low[axis], surface.domain.high[axis]];
  if (ends.some((end) => values.has(end))) ends.forEach((end) => values.add(end));
  return values;
}

/**
 * Adds lines to `refined`. `excesses` has for each interval of `lines` its error over all that the
 * goal allows.
 */
export function gradedLines(
  lines: Line[],
  refined: Line[],
  excesses: number[],
  features: Set<number>,
): Line[] {
  let result = refined;
  excesses.forEach((excess, interval) => {
    const halvings = Math.min(MOST_HALVINGS, Math.floor(Math.log2(excess)));
    const width = (lines[interval + 1].at - lines[interval].at) / 2 ** (1 + halvings);
    for (const end of [0, 1]) {
      const { at } = lines[interval + end];
      const standsOut = excess > CONTRAST * excesses[interval + 1 - 2 * end];
      if (halvings > 0 && features.has(at) && standsOut) result = narrowed(result, at, end, width);
    }
  });
  return result;
}

/** Halves the interval whose lower (0) or upper (1) end is the line `at`, down to this width. */
function narrowed(lines: Line[], at: number, end: number, width: number): Line[] {
  const interval = lines.findIndex((line) => line.at === at) - end;
  if (lines[interval + 1].at - lines[interval].at < 1.5 * width) return lines;
  return narrowed(
    halved(lines, (each) => each === interval),
    at,
    end,
    width,
  );
}
