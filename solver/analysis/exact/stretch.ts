// A part of a line with constant coefficients, and the true solution in it.
import { ExactCell, type Coefficients, type Ends } from '../../elements/exact-cell';
import { solveChain, type ChainRow } from '../../linalg/chain';

export interface Medium extends Coefficients {
  source: number | ((x: number) => number);
  /** A source that varies is integrated on pieces no longer than this. */
  longest: number;
}

export interface Stretch {
  medium: Medium;
  from: number;
  to: number;
}

export interface SolvedStretch extends Stretch {
  values: Ends;
}

export interface State {
  x: number;
  value: number;
  slope: number;
}

export function emptyRow(): ChainRow {
  return { sink: 0, left: 0, logOfLeft: -Infinity, right: 0, load: 0 };
}

/** Adds the matrix and the load of the cell between two nodes. */
export function addCell(
  { medium, from }: Omit<Stretch, 'to'>,
  length: number,
  [left, right]: ChainRow[],
): void {
  const cell = new ExactCell(medium, length);
  const { source, longest } = medium;
  const loads =
    typeof source === 'number'
      ? cell.weights.map((weight) => source * weight)
      : cell.loadOf((offset) => source(from + offset), longest);
  [left.right, right.left] = cell.couplings;
  right.logOfLeft = cell.logOfRightCoupling;
  [left, right].forEach((row, end) => {
    row.sink += cell.sinks[end];
    row.load += loads[end];
  });
}

/** The value at a new node that splits the stretch, and the slope from its longer part. */
export function stateIn({ medium, from, to, values }: SolvedStretch, offset: number): State {
  const [x, rest] = [from + offset, to - from - offset];
  const [before, after] = [emptyRow(), emptyRow()];
  if (offset > 0) addCell({ medium, from }, offset, [emptyRow(), before]);
  if (rest > 0) addCell({ medium, from: x }, rest, [after, emptyRow()]);

  const pull = before.load + after.load + before.left * values[0] + after.right * values[1];
  const balanced = pull / (before.sink + after.sink + before.left + after.right);
  const value = offset <= 0 ? values[0] : rest <= 0 ? values[1] : balanced;
  const conducted =
    offset > rest
      ? before.sink * value + before.left * (value - values[0]) - before.load
      : after.load - after.sink * value - after.right * (value - values[1]);
  return { x, value, slope: conducted / medium.conductivity };
}

/** Cuts a stretch into pieces that are so short that the solution is nearly a cubic in each. */
export function piecesOf(stretch: SolvedStretch, grading: number): SolvedStretch[] {
  const { medium, from, to, values } = stretch;
  const depths = new ExactCell(medium, to - from).gradedCuts(grading, medium.longest).slice(0, -1);
  const ends = [...depths.map((depth) => from + depth), ...depths.map((depth) => to - depth)];
  if (depths.length === 1) return [stretch];
  const nodes = [...new Set([...ends, (from + to) / 2])].sort((a, b) => a - b);

  const rows = nodes.map(emptyRow);
  [rows[0].held, rows[rows.length - 1].held] = values;
  const pieces = nodes.slice(1).map((end, index) => ({ medium, from: nodes[index], to: end }));
  pieces.forEach((piece, at) => addCell(piece, piece.to - piece.from, rows.slice(at, at + 2)));
  const inner = solveChain(rows);
  return pieces.map((piece, at) => ({ ...piece, values: [inner[at], inner[at + 1]] }));
}
