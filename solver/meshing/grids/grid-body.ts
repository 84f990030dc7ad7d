import {
  CELL_SHAPES,
  SEGMENT,
  TETRAHEDRON,
  TRIANGLE,
  type CellShape,
  type ShapeName,
} from '../../mesh/cell-shapes';
import { cellsPerBox, evenLines, gridOfLines } from '../../mesh/grid';
import { ProblemError } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { numbersOf, type SettingValue } from '../../problem/settings';
import { BODIES } from '../../problem/wording';
import type { Body, MeshingOptions } from '../body';
import { namedShape } from '../generators';
import { gradedLines } from './grading';
import { selectByCentroid } from '../selection/by-centroid';
import { refinementsOf } from '../uniform';

export function cellShapeOf(problem: Problem): CellShape {
  const { mesh, dimension } = problem;
  const setting = mesh?.settings.shape;
  if (!setting) {
    const named = namedShape(problem);
    return named ? CELL_SHAPES[named] : [SEGMENT, TRIANGLE, TETRAHEDRON][dimension - 1];
  }
  const shape = CELL_SHAPES[setting.choice as ShapeName];
  if (shape.dimension === dimension) return shape;
  const fitting = Object.values(CELL_SHAPES).filter((other) => other.dimension === dimension);
  const message =
    `Cells of the shape ${shape.name} cannot make ${BODIES[dimension - 1]}. ` +
    `Choose ${fitting.map(({ name }) => name).join(' or ')}.`;
  throw new ProblemError('unsuitable-mesh', message, setting.source);
}

/** A refined grid is the grid with doubled counts, so it is made in one go. */
export function gridBody(problem: Problem, cells: SettingValue, options: MeshingOptions): Body {
  const box = gridBox(problem, cells);
  const shape = cellShapeOf(problem);
  const counts = numbersOf(cells).map((count) => count * 2 ** refinementsOf(problem));
  options.admit(counts.reduce((total, count) => total * count, cellsPerBox(shape)));
  const { grading } = problem.mesh?.settings ?? {};
  const lines = counts.map((count, axis) => {
    const [low, high] = [box.low[axis], box.high[axis]];
    return (
      (grading && gradedLines(grading, axis, [low, high], count)) ?? evenLines(low, high, count)
    );
  });
  const mesh = gridOfLines(lines, shape, options.arena);
  return selectByCentroid(problem, { mesh, hasOneRegion: true }, box);
}

function gridBox({ domain, dimension }: Problem, cells: SettingValue): Body['bounds'] {
  const { shape } = domain;
  if (shape.kind === 'interval' || shape.kind === 'rectangle' || shape.kind === 'box') {
    return { low: shape.low, high: shape.high };
  }
  if (shape.kind === 'extrusion' && shape.section.kind === 'rectangle') {
    return { low: [...shape.section.low, shape.bottom], high: [...shape.section.high, shape.top] };
  }
  const message =
    `A grid needs a domain that is one ${['interval', 'rectangle', 'box'][dimension - 1]}. ` +
    'For this shape give size in place of cells.';
  throw new ProblemError('unsuitable-mesh', message, cells.source);
}
