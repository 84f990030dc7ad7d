// A = L U on the structure of a Cholesky factor, without pivoting. L and the transpose of U are each
// stored and updated like that factor, with the other as the partner in every product.
import { dotOfRows, solveRows } from '../cholesky/dense';
import { collectPanelRows, Elimination } from '../cholesky/eliminate';
import {
  Factor,
  firstUnknownOf,
  rowCountOf,
  strideOf,
  valuesOf,
  widthOf,
} from '../cholesky/factor';
import { Integers, Reals } from '../pointers';

export function eliminateBranchesTwice(
  first: i32,
  end: i32,
  thread: i32,
  lower: Elimination,
  upper: Elimination,
  branches: Integers,
): void {
  for (let branch = first; branch < end; branch++) {
    for (let panel = branches[2 * branch]; panel < branches[2 * branch + 1]; panel++) {
      const rows = rowCountOf(lower.factor, panel);
      const below = rows - widthOf(lower.factor, panel);
      collectPanelRows(0, rows, thread, lower, panel);
      collectPanelRows(0, rows, thread, upper, panel);
      factorBothTops(lower.factor, upper.factor, panel);
      solveBothPanels(0, below, thread, lower.factor, upper.factor, panel);
    }
  }
}

/** L gets the pivots, and U ones. */
export function factorBothTops(lower: Factor, upper: Factor, panel: i32): void {
  const width = widthOf(lower, panel);
  const stride = strideOf(lower, panel);
  const left = valuesOf(lower, panel);
  const right = valuesOf(upper, panel);
  const first = firstUnknownOf(lower, panel);
  const reciprocals = lower.reciprocals.from(first);
  for (let i = 0; i < width; i++) {
    const row = left.from(stride * i);
    const column = right.from(stride * i);
    const diagonal = row[i];
    for (let j = i; j < width; j++) {
      row[j] = 0;
      column[j] = 0;
    }
    for (let j = 0; j < i; j++) {
      row[j] -= dotOfRows(row, right.from(stride * j), j);
      column[j] = (column[j] - dotOfRows(column, left.from(stride * j), j)) * reciprocals[j];
    }
    reciprocals[i] = 1 / (diagonal - dotOfRows(row, column, i));
    upper.reciprocals[first + i] = 1;
  }
}

/** The rows count from below the top square. */
export function solveBothPanels(
  first: i32,
  end: i32,
  _thread: i32,
  lower: Factor,
  upper: Factor,
  panel: i32,
): void {
  solveAgainst(lower, upper, panel, first, end);
  solveAgainst(upper, lower, panel, first, end);
}

function solveAgainst(factor: Factor, partner: Factor, panel: i32, first: i32, end: i32): void {
  const width = widthOf(factor, panel);
  const stride = strideOf(factor, panel);
  const reciprocals: Reals = partner.reciprocals.from(firstUnknownOf(factor, panel));
  const rows = valuesOf(factor, panel).from(stride * (width + first));
  solveRows(valuesOf(partner, panel), reciprocals, width, stride, rows, end - first);
}
