// The error of a shell's solution, by its difference to one on the grid with every cell halved.
import { quadratureRule } from '../../elements/quadrature';
import { QUADRILATERAL } from '../../mesh/cell-shapes';
import { AXES } from '../surface/chart';
import { BFS } from '../assembly/elements';
import { Grid } from '../surface/grid';
import { sample } from '../assembly/sampling';
import { ShellSpace, type ShellField } from '../assembly/space';
import { cellEnergies, formsOf } from '../assembly/stiffness';
import { transferred } from '../multilevel/transfer';

type Field = Required<ShellField>;

const RULE = quadratureRule(QUADRILATERAL, 5);
/** The rule's points in each quarter of a cell, row by row. */
const IN_QUARTERS = [0, 1].flatMap((row) =>
  [0, 1].flatMap((column) => RULE.points.map(([s, t]) => [(column + s) / 2, (row + t) / 2])),
);

function parentOf(coarse: Grid, fine: Grid, cell: number): number {
  return coarse.cellAround(fine.centreOf(cell));
}

/** For each coarse cell the energy of the difference. Adini's is taken cell by cell. */
export function squaredDifferences(coarse: Field, fine: Field): Float64Array {
  const [outer, inner] = [coarse.space.grid, fine.space.grid];
  const { strains } = formsOf(coarse.space.model);
  const rough = sample(coarse, strains, { cells: outer.allCells }, IN_QUARTERS);
  const sharp = sample(fine, strains, { cells: inner.allCells }, RULE.points);
  const stride = 6 * RULE.points.length;
  const squares = new Float64Array(outer.cellCount);
  for (const cell of inner.allCells) {
    const parent = parentOf(outer, inner, cell);
    const quarter =
      4 * parent + 2 * (inner.intervals[1][cell] & 1) + (inner.intervals[0][cell] & 1);
    for (let at = 0; at < stride; at++) {
      // The strains carry the root of their cell's area.
      const gap = sharp[cell * stride + at] - rough[quarter * stride + at] / 2;
      squares[parent] += RULE.weights[Math.floor(at / 6)] * gap * gap;
    }
  }
  return squares;
}

/**
 * For each parameter and coarse cell, the energy that the fine solution loses if it has only the
 * coarse lines of that parameter. This finds the cause of an error, also where locking spreads it.
 */
export function lossesByAxis(coarse: Grid, fine: Field): Float64Array[] {
  const { model, grid } = fine.space;
  return AXES.map((axis) => {
    const space = new ShellSpace(
      model,
      new Grid(grid.domain, grid.lines.with(axis, coarse.lines[axis])),
      BFS,
    );
    const kept = transferred({ space, values: transferred(fine, space) }, fine.space);
    const lost = fine.values.map((value, unknown) => value - kept[unknown]);
    const losses = new Float64Array(coarse.cellCount);
    cellEnergies({ space: fine.space, values: lost }).forEach((energy, cell) => {
      losses[parentOf(coarse, grid, cell)] += energy;
    });
    return losses;
  });
}
