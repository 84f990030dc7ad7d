// H as a function of B, through the points of a table.
import { difference, dot, operation, product, sum } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';

export const VACUUM_RELUCTIVITY = 1 / (4e-7 * Math.PI);

/** With a steeper end than this multiple of its chord, a cubic could level off on the way. */
const STEEPEST_END = 2.5;

/** The numbers of a `bh` setting. The first point is the origin. */
export function pointsOf(table: number[]): { flux: number[]; field: number[] } {
  const column = (which: number): number[] => table.filter((_, index) => index % 2 === which);
  return { flux: column(0), field: column(1) };
}

/**
 * Cubics that join smoothly and keep rising (Fritsch and Butland 1984), as Newton's method needs.
 * The coefficients switch at the points, so that one cubic is evaluated however long the table.
 */
export function fieldStrength(table: number[], size: Expression): Expression {
  const pieces = cubicsThrough(table);
  const hasPassed = pieces.slice(1).map(([start]) => operation('less', start, size));
  const [start, ...coefficients] = pieces[0].map((first, index) => {
    const changes = pieces.slice(1).map((piece, before) => piece[index] - pieces[before][index]);
    return sum(first, dot(changes, hasPassed));
  });
  const offset = difference(size, start);
  return coefficients.reduceRight((higher, coefficient) =>
    sum(coefficient, product(offset, higher)),
  );
}

/** For each piece its start, then its coefficients from the constant one up. */
function cubicsThrough(table: number[]): number[][] {
  const { flux, field } = pointsOf(table);
  const widths = flux.slice(1).map((end, piece) => end - flux[piece]);
  const chords = widths.map((width, piece) => (field[piece + 1] - field[piece]) / width);
  const last = widths.length;
  const slopes = flux.map((_, point) => {
    if (point === 0) return chords[0];
    if (point === last) return Math.min(VACUUM_RELUCTIVITY, STEEPEST_END * chords[last - 1]);
    const [before, after] = [widths[point - 1], widths[point]];
    const share = (before + 2 * after) / (3 * (before + after));
    return 1 / (share / chords[point - 1] + (1 - share) / chords[point]);
  });
  const cubics = widths.map((width, piece) => {
    const [chord, from, to] = [chords[piece], slopes[piece], slopes[piece + 1]];
    const bends = [(3 * chord - 2 * from - to) / width, (from + to - 2 * chord) / width ** 2];
    return [flux[piece], field[piece], from, ...bends];
  });
  return [...cubics, [flux[last], field[last], VACUUM_RELUCTIVITY, 0, 0]];
}
