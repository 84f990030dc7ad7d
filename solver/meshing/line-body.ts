// The first mesh of a body that is one or more intervals.
import { sizeOf, toleranceIn, type Box } from '../geometry/box';
import { signChange } from '../geometry/roots';
import { primitivesOf, shapeBox, signedDistance } from '../geometry/shapes';
import type { CellShape } from '../mesh/cell-shapes';
import { FacePatches } from '../mesh/face-patches';
import { FLAT_GEOMETRY, NO_PATCH, noParents, type Mesh } from '../mesh/mesh';
import { evaluator } from '../problem/evaluate';
import { ProblemError } from '../problem/findings';
import type { Problem } from '../problem/problem';
import type { Selector } from '../problem/selectors';
import type { Shape } from '../problem/shapes';
import type { Body, MeshingOptions } from './body';
import { jumpsOf } from './fitted/jumps';
import { sizeFieldOf } from './fitted/size-field';
import { cellShapeOf, gridBody } from './grids/grid-body';
import { selectByCentroid } from './selection/by-centroid';
import { excessOf, readsNormal } from './selection/comparisons';
import { atomsOf } from './selection/tests';
import { admitRefined, refineAsAsked } from './uniform';

type Piece = [from: number, to: number];

const DEFAULT_CELLS = 8;
/** A condition is tried at this many places. The prime does not fall in step with round numbers. */
const STATIONS = 16_381;

/**
 * It has a vertex wherever a selector or the data changes, and at each `at` condition. A grid gets
 * these only for the exact element, which would not be exact without them.
 */
export function lineBody(problem: Problem, options: MeshingOptions): Body {
  const { cells: count, element, generator } = problem.mesh?.settings ?? {};
  if (generator && generator.choice !== 'auto') {
    const message = 'An interval needs no generator. Remove this setting.';
    throw new ProblemError('unsuitable-mesh', message, generator.source);
  }
  const grid = count && gridBody(problem, count, options);
  if (grid && element?.choice !== 'exact') return grid;

  const box = shapeBox(problem.domain.shape);
  const pieces = piecesBetween(
    [...(grid?.mesh.coordinates ?? []), ...breaksOf(problem, box)],
    box,
  ).filter(([from, to]) => signedDistance(problem.domain.shape, [(from + to) / 2]) < 0);
  if (pieces.length === 0) {
    const message = 'Nothing is left of these intervals. Check what is taken away.';
    throw new ProblemError('invalid-shape', message, problem.domain.source);
  }
  const bounds = { low: [pieces[0][0]], high: [pieces[pieces.length - 1][1]] };
  const cells = grid ? pieces : divided(problem, pieces, bounds, options);
  const body = selectByCentroid(problem, { mesh: meshOf(cells, cellShapeOf(problem)) }, bounds);
  return grid ? body : { ...body, mesh: refineAsAsked(problem, body.mesh, options) };
}

function breaksOf(problem: Problem, box: Box): number[] {
  const selectors = [...problem.selections, ...jumpsOf(problem, box)];
  return [
    ...endsOf(problem.domain.shape),
    ...problem.conditions.flatMap((condition) => (condition.kind === 'at' ? condition.point : [])),
    ...selectors.flatMap(({ selector }) => atomsOf(selector)).flatMap((at) => changesOf(at, box)),
  ];
}

function endsOf(shape: Shape): number[] {
  return primitivesOf(shape).flatMap((part) =>
    part.kind === 'interval' ? [...part.low, ...part.high] : [],
  );
}

function changesOf(atom: Selector, { low: [low], high: [high] }: Box): number[] {
  if (atom.kind === 'shape') return endsOf(atom.shape);
  if (atom.kind !== 'comparison' || readsNormal(excessOf(atom))) return [];
  const evaluate = evaluator(excessOf(atom));
  const excess = (x: number): number => evaluate([x]);
  const station = (index: number): number => low + (index / STATIONS) * (high - low);
  const changes: number[] = [];
  for (let index = 0; index < STATIONS; index++) {
    const [from, to] = [station(index), station(index + 1)];
    if (excess(from) < 0 !== excess(to) < 0) changes.push(signChange(excess, from, to));
  }
  return changes;
}

/** Points that all but coincide count as one. */
function piecesBetween(points: number[], box: Box): Piece[] {
  const [[low], [high], tolerance] = [box.low, box.high, toleranceIn(box)];
  const pieces: Piece[] = [];
  let from = low;
  for (const point of Float64Array.from(points).sort()) {
    if (point - from <= tolerance || high - point <= tolerance) continue;
    pieces.push([from, point]);
    from = point;
  }
  return from < high ? [...pieces, [from, high]] : [];
}

/** Evenly by the size, or by halving where that varies. */
function divided(problem: Problem, pieces: Piece[], bounds: Box, options: MeshingOptions): Piece[] {
  const size = sizeFieldOf(problem, { bounds, tolerance: toleranceIn(bounds) });
  const longest = size?.isConstant ? size.at(bounds.low) : sizeOf(bounds) / DEFAULT_CELLS;
  admitRefined(problem, sizeOf(bounds) / longest, options);
  const cells: Piece[] = [];
  const add = (from: number, to: number): void => {
    const middle = (from + to) / 2;
    if (size && !size.isConstant && to - from > size.at([middle])) {
      add(from, middle);
      add(middle, to);
    } else if (cells.push([from, to]) % 2 ** 16 === 0) {
      admitRefined(problem, cells.length, options);
    }
  };
  for (const [from, to] of pieces) {
    const count = Math.max(1, Math.ceil((to - from) / longest - 1e-9));
    const end = (index: number): number =>
      index < count ? from + (index / count) * (to - from) : to;
    for (let index = 0; index < count; index++) add(end(index), end(index + 1));
  }
  return cells;
}

/** Cells and vertices ascend along x. */
function meshOf(cells: Piece[], shape: CellShape): Mesh {
  const coordinates: number[] = [];
  const vertices = new Int32Array(2 * cells.length);
  const patches = new Int32Array(2 * cells.length);
  cells.forEach(([from, to], cell) => {
    const isFirst = cells[cell - 1]?.[1] !== from;
    const isLast = cells[cell + 1]?.[0] !== to;
    if (isFirst) coordinates.push(from);
    coordinates.push(to);
    vertices.set([coordinates.length - 2, coordinates.length - 1], 2 * cell);
    patches.set([isLast ? 1 : NO_PATCH, isFirst ? 0 : NO_PATCH], 2 * cell);
  });
  return {
    dimension: 1,
    coordinates: Float64Array.from(coordinates),
    blocks: [
      { shape, vertices, regions: new Int32Array(cells.length), patches: FacePatches.of(patches) },
    ],
    parents: noParents(coordinates.length),
    geometry: FLAT_GEOMETRY,
  };
}
