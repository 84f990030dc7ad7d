// A shell's solution that outlives its solve, for pictures and exports.
import { vtkNodes, type VtuGrid } from '../../formats/vtu';
import { QUADRILATERAL } from '../../mesh/cell-shapes';
import { SHELL } from '../../physics/shell/declaration';
import { variable } from '../../problem/algebra';
import { COORDINATES } from '../../problem/expression';
import { sample } from '../assembly/sampling';
import type { ShellField } from '../assembly/space';

export interface ShellSolution extends Required<ShellField> {
  /** Each cell's share of the squared relative error. */
  indicators: Float64Array;
}

/** Quadratic cells in space. Fields that jump are averaged at each point, except across interfaces. */
export function shellVtuGrid(solution: ShellSolution): VtuGrid {
  const { space, indicators } = solution;
  const cells = space.grid.allCells;
  const nodes = vtkNodes(QUADRILATERAL, 2);
  const { points, count } = numberPoints(solution);
  const shares = new Int32Array(count);
  for (const point of points) shares[point]++;
  const meansOf = (names: string[]): Float64Array => {
    const means = new Float64Array(count * names.length);
    sample(solution, names.map(variable), { cells }, nodes).forEach((value, at) => {
      const point = points[Math.floor(at / names.length)];
      means[point * names.length + (at % names.length)] += value / shares[point];
    });
    return means;
  };
  return {
    points: meansOf(COORDINATES),
    blocks: [{ shape: QUADRILATERAL, order: 2, points }],
    pointFields: SHELL.fields.map(({ name, components = [name] }) => ({
      name,
      components: components.length,
      values: meansOf(components),
    })),
    cellFields: [
      { name: 'error_indicator', components: 1, values: indicators.map(Math.sqrt) },
      {
        name: 'material',
        components: 1,
        values: Int32Array.from(cells, (cell) => space.materialOf(cell)),
      },
    ],
  };
}

/** For each cell its corners, the middles of its sides and its centre. */
function numberPoints({ space }: ShellSolution): { points: Int32Array; count: number } {
  const { grid } = space;
  const numbers = new Map<string, number>();
  const points = grid.allCells.flatMap((cell) => {
    const slots = [0, 1, 2, 3].map((slot) => 4 * cell + slot);
    const sides = slots.map((side) => Math.max(side, grid.oppositeOf(side)));
    const places = [
      ...slots.map((corner) => `vertex ${grid.vertices[corner]}`),
      ...sides.map((side) => `side ${side}`),
      `cell ${cell}`,
    ];
    const panel = space.model.interfaces.panelOf(grid.centreOf(cell));
    return places.map((place) => {
      const key = `${place} ${panel}`;
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key) ?? 0;
    });
  });
  return { points: Int32Array.from(points), count: numbers.size };
}
