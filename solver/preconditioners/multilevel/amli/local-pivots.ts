// The two pivots of Axelsson, Laayouni and Margenov (2004), whose bounds depend neither on
// anisotropy nor on the shape of the triangles. Both drop couplings from small local matrices.
import { withRoom } from '../../../mesh/growth';
import { eigenvaluesOf, inverseOf, plus, tabulate, times, transposed, type Dense } from './dense';
import type { Macroelement, Macroelements } from './macroelements';

/** A share of the block of the new nodes. */
export interface Piece {
  rows: number[];
  matrix: Dense;
  /** The last row belongs to this piece alone, and is eliminated exactly. */
  hasCentre: boolean;
  /** One for each of the other rows. Couplings between different groups are then dropped. */
  groups: number[];
  /** The factor that makes what is kept no smaller than the matrix, if 1 does not. */
  scale?: number;
}

/** Their bound (15). */
const ADDITIVE_SCALE = 1 + Math.sqrt(7 / 15);
/** A pair that is approximated worse, as a kite of thin triangles can be, stays two triangles. */
const WORST_CONDITION = 6;
/** Rounding must not decide between equal couplings. */
const TIE = 1e-9;

/** Variant A: each triangle keeps its strongest link. */
export function* additivePieces(macroelements: Macroelements): Generator<Piece> {
  for (let index = 0; index < macroelements.length; index++) {
    const { midpoints, matrix } = macroelements.at(index);
    const alone = bestOf((i) => -couplingOpposite(matrix, i)[0][0] / matrix[0][0]);
    const groups = midpoints.map((_, i) => Number(i === alone));
    yield { rows: midpoints, matrix, hasCentre: false, groups, scale: ADDITIVE_SCALE };
  }
}

/** Variant M: two triangles whose weakest links run beside their common edge become one piece. */
export function* multiplicativePieces(macroelements: Macroelements): Generator<Piece> {
  const centres = new Int32Array(macroelements.length);
  /** The first and the last triangle at each midpoint, counted from 1. */
  let around = new Int32Array(0);
  for (let index = 0; index < centres.length; index++) {
    const { matrix, midpoints } = macroelements.at(index);
    centres[index] = midpoints[weakestLink(matrix).centre];
    for (const row of midpoints) {
      around = withRoom(around, 2 * row + 2);
      around[2 * row] ||= index + 1;
      around[2 * row + 1] = index + 1;
    }
  }

  for (const [index, centre] of centres.entries()) {
    const [first, last] = [around[2 * centre] - 1, around[2 * centre + 1] - 1];
    if (centres[first] !== centres[last]) yield whole(macroelements.at(index));
    if (centres[first] !== centres[last] || index !== first) continue;
    const triangles = (first === last ? [first] : [first, last]).map((at) => macroelements.at(at));
    const piece = superelement(triangles, centre);
    const { smallest, largest } = boundsOf(piece);
    if (largest <= WORST_CONDITION * smallest) yield { ...piece, scale: largest };
    else yield* triangles.map(whole);
  }
}

function whole({ midpoints, matrix }: Macroelement): Piece {
  return { rows: midpoints, matrix, hasCentre: false, groups: [0, 0, 0] };
}

/** One or two triangles around the midpoint `centre`. Opposite sides of a pair share a group. */
export function superelement(triangles: Macroelement[], centre: number): Piece {
  const [{ corners, midpoints, matrix: first }] = triangles;
  const size = first.length / 3;
  const end = corners[(midpoints.indexOf(centre) + 1) % 3];
  const last = 2 * triangles.length;
  const matrix = tabulate(size * (last + 1), size * (last + 1), () => 0);
  const [rows, groups]: number[][] = [[], []];
  triangles.forEach((triangle, index) => {
    const places = triangle.midpoints.map((row, i) => {
      if (row === centre) return last;
      groups.push((Number(triangle.corners[i] === end) + index) % 2);
      return rows.push(row) - 1;
    });
    const placeOf = (unknown: number): number =>
      size * places[Math.floor(unknown / size)] + (unknown % size);
    triangle.matrix.forEach((entries, i) =>
      entries.forEach((entry, j) => (matrix[placeOf(i)][placeOf(j)] += entry)),
    );
  });
  return { rows: [...rows, centre], matrix, hasCentre: true, groups };
}

export interface Elimination {
  /** The Schur complement on the rows other than the centre. */
  rest: Dense;
  /** The inverse of its block, and its values for given ones of the others. */
  centre?: { inverse: Dense; response: Dense };
}

export function eliminateCentre({ rows, matrix, hasCentre }: Piece): Elimination {
  if (!hasCentre) return { rest: matrix };
  const size = matrix.length / rows.length;
  const others = matrix.length - size;
  const inverse = inverseOf(tabulate(size, size, (i, j) => matrix[others + i][others + j]));
  const pull = tabulate(size, others, (i, j) => -matrix[others + i][j]);
  const response = times(inverse, pull);
  const own = tabulate(others, others, (i, j) => matrix[i][j]);
  return { rest: plus(own, times(transposed(pull), response), -1), centre: { inverse, response } };
}

/** The extreme eigenvalues of a piece against what is kept of it. */
export function boundsOf(piece: Piece): { smallest: number; largest: number } {
  const { rest } = eliminateCentre(piece);
  const groupOf = (i: number): number =>
    piece.groups[Math.floor((i * piece.groups.length) / rest.length)];
  const kept = tabulate(rest.length, rest.length, (i, j) =>
    groupOf(i) === groupOf(j) ? rest[i][j] : 0,
  );
  const eigenvalues = eigenvaluesOf(rest, kept);
  return { smallest: eigenvalues[0], largest: eigenvalues[eigenvalues.length - 1] };
}

/** The midpoint opposite the weakest coupling and, for a system, the τ of their equation (22). */
export function weakestLink(matrix: Dense): { centre: number; tau?: number } {
  const couplings = [0, 1, 2].map((i) => couplingOpposite(matrix, i));
  if (matrix.length === 3) return { centre: bestOf((i) => couplings[i][0][0] / matrix[0][0]) };

  const size = matrix.length / 3;
  const diagonal = tabulate(size, size, (i, j) =>
    [0, size, 2 * size].reduce((mean, at) => mean + matrix[at + i][at + j] / 3, 0),
  );
  const sums = couplings.map((coupling) => plus(diagonal, coupling));
  const taus = couplings.map((coupling, i) => {
    const radius = Math.max(...eigenvaluesOf(coupling, diagonal).map(Math.abs));
    const ratios = [1, 2].map((step) => eigenvaluesOf(sums[i], sums[(i + step) % 3])[0]);
    return Math.min(Math.max(0, 1 / radius - 1), ...ratios) || 0;
  });
  const centre = bestOf((i) => taus[i]);
  return { centre, tau: taus[centre] };
}

/** The symmetric part of the block between the two midpoints other than i. */
function couplingOpposite(matrix: Dense, i: number): Dense {
  const size = matrix.length / 3;
  const [a, b] = [size * ((i + 1) % 3), size * ((i + 2) % 3)];
  return tabulate(size, size, (p, q) => (matrix[a + p][b + q] + matrix[a + q][b + p]) / 2);
}

/** The first of three with the highest score. */
function bestOf(scoreOf: (i: number) => number): number {
  const scores = [0, 1, 2].map(scoreOf);
  const best = Math.max(...scores);
  return scores.findIndex((score) => score >= best - TIE);
}
