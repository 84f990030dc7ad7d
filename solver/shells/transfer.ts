// Carries displacements between the levels of a grid.
import { withArena, type Arena } from '../kernels/arena';
import { multiply, withRowLengths, type BlockMatrix } from '../linalg/block-matrix';
import { ordersOf, type ShellElement } from './elements';
import type { Site } from './grid';
import type { ShellField, ShellSpace } from './space';

/** A node of a cell, and its weight on the unit square. */
type Term = [local: number, weight: number];

/**
 * Gives each node of `to` the derivative that a field of `from` has there. The grids must differ
 * by halving or merging intervals once. From BFS to a finer BFS space this loses nothing.
 */
export function interpolation(from: ShellSpace, to: ShellSpace, arena: Arena): BlockMatrix {
  const { kinds } = to.element;
  const sites = to.grid.corners.map((_, vertex) => siteOfVertex(from, to, vertex));
  const stencils = stencilsOf(from.element, kinds);
  const stencilAt = ({ local: [s, t] }: Site): Term[][] => stencils[6 * t + 2 * s];

  const lengths = arena.integers(to.nodeCount + 1);
  sites.forEach((site, vertex) =>
    stencilAt(site).forEach(({ length }, kind) => (lengths[kinds * vertex + kind + 1] = length)),
  );
  const shape = { rowCount: to.nodeCount, columnCount: from.nodeCount, height: 1, width: 1 };
  const matrix = withRowLengths(shape, lengths, arena);
  let slot = 0;
  for (const site of sites) {
    const nodes = from.nodesOf(site.cell);
    const [first, second] = from.grid.widthsOf(site.cell);
    const factors = [1, first, second, first * second];
    stencilAt(site).forEach((terms, kind) => {
      for (const [local, weight] of terms) {
        matrix.columns[slot] = nodes[local];
        matrix.values[slot++] = (weight * factors[local >> 2]) / factors[kind];
      }
    });
  }
  return matrix;
}

export function transferred({ space, values }: Required<ShellField>, to: ShellSpace): Float64Array {
  return withArena((arena) => {
    const result = arena.reals(to.size);
    multiply(interpolation(space, to, arena), arena.copyOfReals(values), 'set', result);
    return result.slice();
  });
}

/** From a point just inside one of the vertex's cells, which tells the banks of a slit apart. */
function siteOfVertex(from: ShellSpace, to: ShellSpace, vertex: number): Site {
  const corner = to.grid.siteOfVertex(vertex);
  const inside = { cell: corner.cell, local: corner.local.map((end) => 0.25 + 0.5 * end) };
  const cell = from.grid.cellAround(to.grid.pointAt(inside));
  const { local } = from.grid.siteIn(cell, to.grid.pointAt(corner));
  return { cell, local: local.map((share) => Math.round(2 * share) / 2) };
}

/** For the nine corners and middles of a cell, row by row, and each kind of derivative there. */
function stencilsOf(element: ShellElement, kinds: number): Term[][][] {
  const shares = [0, 0.5, 1];
  return shares.flatMap((t) =>
    shares.map((s) =>
      Array.from({ length: kinds }, (_, kind) =>
        [...element.basis(ordersOf(kind), [s, t]).entries()].filter(([, weight]) => weight !== 0),
      ),
    ),
  );
}
