// The conductivity of a plane scalar problem of order 1, point by point.
import { tabulate, type Basis } from '../elements/lagrange';
import { quadratureRule } from '../elements/quadrature';
import { cellNumber } from '../elements/sides';
import { cellCount } from '../mesh/mesh';
import type { CellConduction, Conduction } from '../preconditioners/preconditioner';
import { constant, substituteVariables } from '../problem/algebra';
import { gradientName, type Expression } from '../problem/expression';
import type { Discretisation } from './discretisation';
import type { ZoneTerms } from './weak-form';

/** Exact for the product of two hats. */
const DEGREE = 2;
/** xx, xy and yy. */
const ENTRIES = 3;

export function conductionOf({ model, space, integrator, terms }: Discretisation): Conduction {
  const cells = new Array<CellConduction>(cellCount(space.mesh));
  let least = Infinity;
  for (const term of terms.filter(({ zone }) => 'regions' in zone)) {
    for (const group of integrator.groupsIn(term.zone)) {
      const { points, weights } = quadratureRule(group.element.shape, DEGREE);
      const bases = tabulate(group.element, points);
      const hats = bases.map((basis) => basis[2]);
      const tensors = integrator.sample(group, tensorOf(term, model.unknowns[0]), 0, points);
      least = Math.min(least, leastEigenvalue(tensors));

      const size = group.element.nodes.length;
      const first = cellNumber(space.mesh, { block: group.block, cell: 0 });
      group.cells.forEach((cell, at) => {
        const vertices = space.blocks[group.block].cellVertices.subarray(
          size * cell,
          size * (cell + 1),
        );
        const own: CellConduction = { hats, areas: [], slopes: [] };
        bases.forEach((basis, point) => {
          const tensor = tensors.subarray(ENTRIES * (at * points.length + point));
          addPoint(own, basis, weights[point], tensor, vertices, space.coordinates);
        });
        cells[first + cell] = own;
      });
    }
  }
  return { cells, least };
}

function tensorOf({ stiffness }: ZoneTerms, unknown: string): Expression[] {
  const fluxAlong = (axis: number): Expression[] => {
    const unit = [0, 1].map(
      (at) => [gradientName(unknown, at), constant(Number(at === axis))] as const,
    );
    return substituteVariables(stiffness.gradient[0], new Map(unit));
  };
  return [...fluxAlong(0), fluxAlong(1)[1]];
}

function leastEigenvalue(tensors: Float64Array): number {
  let least = Infinity;
  for (let at = 0; at < tensors.length; at += ENTRIES) {
    const [xx, xy, yy] = [tensors[at], tensors[at + 1], tensors[at + 2]];
    const largest = (xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy);
    least = Math.min(least, (xx * yy - xy ** 2) / largest);
  }
  return least;
}

function addPoint(
  { areas, slopes }: CellConduction,
  [byS, byT]: Basis,
  weight: number,
  [xx, xy, yy]: Float64Array,
  vertices: Int32Array,
  coordinates: Float64Array,
): void {
  const along = (derivatives: number[], axis: number): number =>
    derivatives.reduce(
      (sum, derivative, corner) => sum + derivative * coordinates[2 * vertices[corner] + axis],
      0,
    );
  const [xs, ys, xt, yt] = [along(byS, 0), along(byS, 1), along(byT, 0), along(byT, 1)];
  const determinant = xs * yt - xt * ys;
  areas.push(weight * Math.abs(determinant));

  // κ = Rᵀ R with an upper triangle R.
  const root = Math.sqrt(xx);
  const rest = Math.sqrt(Math.max(0, yy - xy ** 2 / xx));
  for (let corner = 0; corner < vertices.length; corner++) {
    const byX = (yt * byS[corner] - ys * byT[corner]) / determinant;
    const byY = (xs * byT[corner] - xt * byS[corner]) / determinant;
    slopes.push(root * byX + (xy / root) * byY, rest * byY);
  }
}
