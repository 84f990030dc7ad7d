// Divides a reference cell into equal simplices.
import type { CellShape } from '../mesh/cell-shapes';

export interface Lattice {
  points: number[][];
  /** For each point, the weight of each of the cell's corners in it. */
  weights: number[][];
  /** For each point, a bit for each of the cell's faces that it lies on. */
  faceBits: number[];
  /** All have the orientation of the cell if it is plane. */
  simplices: number[][];
  /** Of a plane cell: the points along each of its faces, in the face's direction. */
  sides: number[][];
}

/** The orders in which a path can take one step along each axis. In the plane, one is reversed. */
const PATHS: Record<number, number[][]> = {
  1: [[0]],
  2: ['01', '10'].map((path) => [...path].map(Number)),
  3: ['012', '021', '102', '120', '201', '210'].map((path) => [...path].map(Number)),
};

const lattices = new Map<string, Lattice>();

export function latticeOf(shape: CellShape, divisions: number): Lattice {
  const key = `${shape.name} ${divisions}`;
  const lattice = lattices.get(key) ?? buildLattice(shape, divisions);
  lattices.set(key, lattice);
  return lattice;
}

/**
 * Kuhn's triangulation of a cube also triangulates the part of it where the coordinates of each of
 * the shape's factors descend, and differences of those are the coordinates of a unit simplex.
 */
function buildLattice(shape: CellShape, divisions: number): Lattice {
  const nodes = gridNodes(shape.dimension, divisions).filter((node) =>
    differences(shape, node).every((difference) => difference >= 0),
  );
  const numbers = new Map(nodes.map((node, number) => [node.join(), number]));
  const simplices = nodes.flatMap((start) =>
    PATHS[shape.dimension].flatMap((path) => {
      const node = [...start];
      const corners = [numbers.get(node.join()) ?? -1];
      for (const axis of path) {
        node[axis]++;
        corners.push(numbers.get(node.join()) ?? -1);
      }
      if (corners.includes(-1)) return [];
      return [path[0] === 0 ? corners : corners.reverse()];
    }),
  );

  const points = nodes.map((node) => differences(shape, node).map((steps) => steps / divisions));
  const weights = points.map((point) => shape.corners.map((at) => weightOf(shape, at, point)));
  const pointsOn = shape.faces.map((face) =>
    [...points.keys()]
      .filter((point) => face.reduce((sum, corner) => sum + weights[point][corner], 0) > 1 - 1e-9)
      .sort((a, b) => weights[a][face[1]] - weights[b][face[1]]),
  );
  const faceBits = points.map(() => 0);
  pointsOn.forEach((on, face) => on.forEach((point) => (faceBits[point] |= 1 << face)));
  return { points, weights, faceBits, simplices, sides: shape.dimension === 2 ? pointsOn : [] };
}

function gridNodes(dimension: number, divisions: number): number[][] {
  if (dimension === 0) return [[]];
  const steps = [...Array(divisions + 1).keys()];
  return gridNodes(dimension - 1, divisions).flatMap((node) => steps.map((at) => [...node, at]));
}

function byFactor(shape: CellShape, point: number[]): number[][] {
  let axis = 0;
  return shape.factors.map((size) => point.slice(axis, (axis += size)));
}

function differences(shape: CellShape, node: number[]): number[] {
  return byFactor(shape, node).flatMap((part) =>
    part.map((value, axis) => value - (part[axis + 1] ?? 0)),
  );
}

/** The product of the corner's barycentric coordinates in the shape's factors. */
function weightOf(shape: CellShape, corner: number[], point: number[]): number {
  const parts = byFactor(shape, point);
  return byFactor(shape, corner).reduce((weight, unit, factor) => {
    const rest = parts[factor].reduce((rest, value) => rest - value, 1);
    return weight * (parts[factor][unit.indexOf(1)] ?? rest);
  }, 1);
}

/** The reference points with these weights on some of a cell's corners. */
export function pointsAmong(shape: CellShape, corners: number[], weights: number[][]): number[][] {
  return weights.map((row) =>
    Array.from({ length: shape.dimension }, (_, axis) =>
      row.reduce((sum, weight, at) => sum + weight * shape.corners[corners[at]][axis], 0),
    ),
  );
}

export function edgePoints(shape: CellShape, ends: number[], divisions: number): number[][] {
  const shares = Array.from({ length: divisions + 1 }, (_, step) => step / divisions);
  return pointsAmong(
    shape,
    ends,
    shares.map((share) => [1 - share, share]),
  );
}
