// The pieces of a line follow its data, not its queries, so a pole in one of these shows only here.
import type { Query } from '../../problem/problem';
import { inRegion } from '../../results/point-values';
import { zonesOf } from '../../results/zones';
import { mayHavePole } from '../bars/expressions';
import { divergenceAt, type Blowup } from '../singular/blowup';
import { descend } from '../singular/descent';
import { piecesIn, readerOf } from './answers';
import type { ExactLine } from './exact-line';
import { stateIn } from './stretch';

const MOST_DESCENTS = 4;

/** Nothing unless the query is an integral or mean that diverges. */
export function divergenceOf(line: ExactLine, query: Query): Blowup | undefined {
  if (query.kind !== 'integral' && query.kind !== 'mean') return undefined;
  if (!mayHavePole(query.value)) return undefined;
  const { model } = line.discretisation;
  const suspects = zonesOf(model, query.selection).flatMap(({ region, zone }) => {
    const read = readerOf(model, inRegion(region, query.value));
    return [...piecesIn(line, zone)].map(({ piece, cell }) => {
      const length = piece.to - piece.from;
      const at = ([share]: number[]): number => length * read(stateIn(piece, share * length), cell);
      const bend = Math.abs(at([0.1]) - 2 * at([0.5]) + at([0.9]));
      return { at, bend, from: piece.from, length };
    });
  });
  suspects.sort((a, b) => b.bend - a.bend);
  for (const { at, from, length } of suspects.slice(0, MOST_DESCENTS)) {
    const { error, place } = descend(at, 1, 0);
    if (error === Infinity) return divergenceAt([from + length * place[0]]);
  }
  return undefined;
}
