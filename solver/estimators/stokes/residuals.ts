// The residual estimators of Creusé, Kunert and Nicaise 2004 for Stokes flow: definition 6.1, and
// its isotropic form of section 6.4.
import type { NonconformingCell } from '../../discretisation/low-order/crouzeix-raviart';
import { curvaturesOf, slopesAt, type Quadratic } from '../../elements/quadratics';
import { quadratureRule } from '../../elements/quadrature';
import { combination, dotProduct, lengthOf } from '../../elements/small-matrices';
import { cellNeighbours, NO_NEIGHBOUR } from '../../mesh/faces';
import { square } from '../../problem/algebra';
import type { Estimator } from '../estimator';
import { FaceJumps, type NonconformingSolution } from './face-jumps';
import { heightOver, thicknessOf } from './lengths';

/** Of the quadrature for the force, in the plane and in space, where points are dearer. */
const FORCE_DEGREES = [11, 5];
const TERMS = ['residual', 'divergence', 'normal', 'tangential', 'value'] as const;

/** For each cell, squared: the terms of η, their sum, and the data term ζ. */
export type StokesResiduals = Record<(typeof TERMS)[number] | 'total' | 'data', Float64Array>;

export function stokesResiduals(
  solution: NonconformingSolution,
  isAnisotropic: boolean,
): StokesResiduals {
  const { cells, mesh } = solution.element;
  const names = [...TERMS, 'total', 'data'];
  const parts = Object.fromEntries(
    names.map((name) => [name, new Float64Array(cells.length)]),
  ) as StokesResiduals;
  const jumps = new FaceJumps(solution);
  const neighbours = cellNeighbours(mesh);
  const sizes = cells.map(({ map }) => (isAnisotropic ? thicknessOf(map) : map.diameter));
  const { means, oscillations } = forcesOf(solution);
  const dataTerm = (number: number): number =>
    (sizes[number] ** 2 * oscillations[number]) / cells[number].viscosity;

  cells.forEach((cell, number) => {
    const { map, viscosity, nodes } = cell;
    const polynomials = jumps.polynomials[number];
    const residual = polynomials.map(
      (polynomial, axis) => means[axis][number] + viscosity * laplacianOf(cell, polynomial),
    );
    parts.residual[number] =
      (sizes[number] ** 2 * dotProduct(residual, residual) * map.volume) / viscosity;
    parts.divergence[number] = viscosity * squaredDivergence(cell, polynomials);
    parts.data[number] = dataTerm(number);

    map.shape.faces.forEach((corners, face) => {
      const beyond = neighbours[cell.block][cell.cell * map.shape.faces.length + face];
      const neighbour = beyond === NO_NEIGHBOUR ? undefined : beyond;
      const { area, spans } = map.face(face);
      let height = heightOver(map, face, area);
      if (neighbour !== undefined) {
        const other = cells[neighbour];
        height = (height + heightOver(other.map, other.nodes.indexOf(nodes[face]), area)) / 2;
        parts.data[number] += dataTerm(neighbour);
      }
      const weight = isAnisotropic ? sizes[number] ** 2 / height : sizes[number];
      const jump = jumps.across(number, face, neighbour);
      parts.normal[number] += weight * jump.normal;
      parts.tangential[number] += weight * jump.tangential;
      if (isAnisotropic && corners.length === 4) {
        parts.value[number] += (weight * jump.value) / Math.min(...spans.map(lengthOf)) ** 2;
      }
    });
    for (const term of TERMS) parts.total[number] += parts[term][number];
  });
  return parts;
}

/** For each component the mean force in each cell, and for each cell ∫ |f - mean|². */
function forcesOf({ element }: NonconformingSolution): {
  means: Float64Array[];
  oscillations: Float64Array;
} {
  const { field, cells, mesh } = element;
  const degree = FORCE_DEGREES[mesh.dimension - 2];
  const oscillations = new Float64Array(cells.length);
  const means = Array.from({ length: mesh.dimension }, (_, axis) => {
    const totals = field.cellIntegrals(({ law }) => law.load.value[axis], degree);
    const squares = field.cellIntegrals(({ law }) => square(law.load.value[axis]), degree);
    return totals.map((total, number) => {
      const mean = total / cells[number].map.volume;
      const rest = squares[number] - mean * total;
      if (rest > 1e-12 * squares[number]) oscillations[number] += rest;
      return mean;
    });
  });
  return { means, oscillations };
}

function laplacianOf({ map: { inverse } }: NonconformingCell, polynomial: Quadratic): number {
  const curvatures = curvaturesOf(polynomial);
  let sum = 0;
  inverse.forEach((first, a) =>
    inverse.forEach((second, b) => (sum += curvatures[a][b] * dotProduct(first, second))),
  );
  return sum;
}

function squaredDivergence({ map }: NonconformingCell, polynomials: Quadratic[]): number {
  const { points, weights } = quadratureRule(map.shape, 2);
  let integral = 0;
  points.forEach((point, at) => {
    let divergence = 0;
    polynomials.forEach((polynomial, axis) => {
      divergence += combination(slopesAt(polynomial, point), map.inverse)[axis];
    });
    integral += weights[at] * map.determinant * divergence ** 2;
  });
  return integral;
}

function stokesEstimator(name: string, help: string): Estimator {
  return {
    name,
    help,
    servesPressure: true,
    refusal: ({ mesh }) =>
      mesh?.settings.element?.choice === 'crouzeix_raviart'
        ? undefined
        : `The ${name} estimator is for stokes with element = crouzeix_raviart.`,
    *indicators({ nonconforming }) {
      if (!nonconforming) throw new Error('This estimator reads a Crouzeix-Raviart solution.');
      yield;
      const { total, data } = nonconforming.residuals(name === 'anisotropic');
      return total.map((eta, cell) => eta + data[cell]);
    },
  };
}

export const ANISOTROPIC = stokesEstimator(
  'anisotropic',
  'For crouzeix_raviart: residuals weighted by the thickness of each cell. It stays in proportion to the error on stretched cells.',
);

export const ISOTROPIC = stokesEstimator(
  'isotropic',
  'For crouzeix_raviart: residuals weighted by the diameter of each cell. It overstates the error on stretched cells.',
);
