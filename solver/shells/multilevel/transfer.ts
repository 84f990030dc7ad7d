// Carries displacements between the levels of a grid.
import { withArena, type Arena } from '../../kernels/arena';
import { multiply, withRowLengths, type BlockMatrix } from '../../linalg/block-matrix';
import { QUADRILATERAL } from '../../mesh/cell-shapes';
import { ordersOf, type ShellElement } from '../assembly/elements';
import type { Site } from '../surface/grid';
import type { ShellField, ShellSpace } from '../assembly/space';
import { jumpsToSlopes, slopesToJumps } from '../assembly/twins';

/** A node of a cell, and its weight on the unit square. */
type Term = [local: number, weight: number];

/** A vertex lies at a multiple of one in so many of the cell that it is interpolated in. */
const FINEST = 64;

/**
 * Gives each node of `to` the derivative that a field of `from` has there. The grids must differ
 * only by halving or merging intervals. From BFS to a finer BFS space this loses nothing. It acts
 * on the unknowns of linear systems, in which twins are jumps.
 */
export function interpolation(from: ShellSpace, to: ShellSpace, arena: Arena): BlockMatrix {
  const { kinds } = to.element;
  const stencilAt = stencilsOf(from.element, kinds);
  const lengths = arena.integers(to.nodeCount + 1);
  const [columns, weights]: number[][] = [[], []];

  const addTerms = (
    row: number,
    { cell, local: point }: Site,
    kind: number,
    sign: number,
  ): void => {
    const nodes = from.nodesOf(cell);
    const [first, second] = from.grid.widthsOf(cell);
    const factors = [1, first, second, first * second];
    const before = columns.length;
    for (const [local, weight] of stencilAt(point)[kind]) {
      for (const node of from.partsOf(nodes[local])) {
        columns.push(node);
        weights.push((sign * weight * factors[local >> 2]) / factors[kind]);
      }
    }
    lengths[row + 1] += columns.length - before;
  };

  const sites = to.grid.corners.map((corner) => siteOfCorner(from, to, corner));
  sites.forEach((site, vertex) => {
    for (let kind = 0; kind < kinds; kind++) addTerms(kinds * vertex + kind, site, kind, 1);
  });
  for (const { node, corner } of to.twins) {
    addTerms(node, siteOfCorner(from, to, corner), to.kindOf(node), 1);
    addTerms(node, sites[to.vertexOf(node)], to.kindOf(node), -1);
  }

  const shape = { rowCount: to.nodeCount, columnCount: from.nodeCount, height: 1, width: 1 };
  const matrix = withRowLengths(shape, lengths, arena);
  matrix.columns.set(columns);
  matrix.values.set(weights);
  return matrix;
}

export function transferred({ space, values }: Required<ShellField>, to: ShellSpace): Float64Array {
  return withArena((arena) => {
    const result = arena.reals(to.size);
    const unknowns = slopesToJumps(space.twins, arena.copyOfReals(values));
    multiply(interpolation(space, to, arena), unknowns, 'set', result);
    return jumpsToSlopes(to.twins, result.slice());
  });
}

/** From a point just inside the corner's cell, which tells the banks of a slit apart. */
function siteOfCorner(from: ShellSpace, to: ShellSpace, corner: number): Site {
  const site = { cell: corner >> 2, local: QUADRILATERAL.corners[corner & 3] };
  const inside = { cell: site.cell, local: site.local.map((end) => 0.25 + 0.5 * end) };
  const cell = from.grid.cellAround(to.grid.pointAt(inside));
  const { local } = from.grid.siteIn(cell, to.grid.pointAt(site));
  return { cell, local: local.map((share) => Math.round(FINEST * share) / FINEST) };
}

/** Gives the terms of each kind of derivative at a point of the unit square. */
function stencilsOf(element: ShellElement, kinds: number): (point: number[]) => Term[][] {
  const known = new Map<number, Term[][]>();
  return (point) => {
    const key = FINEST * (point[0] + (FINEST + 1) * point[1]);
    const stencil =
      known.get(key) ??
      Array.from({ length: kinds }, (_, kind) =>
        [...element.basis(ordersOf(kind), point).entries()].filter(([, weight]) => weight !== 0),
      );
    known.set(key, stencil);
    return stencil;
  };
}
