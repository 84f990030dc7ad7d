// What a Cholesky factor will cost, told without ordering the nodes: the mesh is taken for a box of
// nodes, which is then dissected on paper.
import type { CholeskyPlan } from '../../linalg/cholesky/plan';
import { cellCount, vertexCount, type Mesh } from '../../mesh/mesh';
import { cellSamples, stepAlong } from '../../preconditioners/cell-samples';
import type { LinearSystem } from '../../preconditioners/preconditioner';

export type FactorSize = Pick<CholeskyPlan, 'flops' | 'nonzeros' | 'bytes'>;

const VERTEX_SAMPLES = 2000;

/** The nodes along one side of a box, and how many of its two ends lie on earlier cuts. */
interface Side {
  nodes: number;
  cutEnds: number;
}

/**
 * The nodes along three axes, the most first. The first two follow from the extent of the body in
 * cells, and the third takes the rest, so that a curved wall counts as thin too.
 */
export function nodeBox({ mesh, matrix, order }: LinearSystem): number[] {
  const [first, second = 1] = cellsAlongAxes(mesh)
    .map((cells) => order * cells + 1)
    .sort((a, b) => b - a);
  const length = Math.min(first, matrix.nodes);
  const section = matrix.nodes / length;
  const width = mesh.dimension < 3 ? section : Math.min(second, section);
  return [length, width, section / width].sort((a, b) => b - a);
}

function cellsAlongAxes(mesh: Mesh): number[] {
  const extents = new Array<number>(mesh.dimension).fill(0);
  for (const sample of cellSamples(mesh)) {
    const steps = sample.block.shape.edges.map((edge) => stepAlong(mesh, sample, edge));
    extents.forEach((_, axis) => {
      extents[axis] += sample.weight * Math.max(...steps.map((step) => Math.abs(step[axis])));
    });
  }
  return extents.map((extent, axis) => (bodyExtent(mesh, axis) * cellCount(mesh)) / extent);
}

function bodyExtent(mesh: Mesh, axis: number): number {
  const count = vertexCount(mesh);
  let [low, high] = [Infinity, -Infinity];
  for (let sample = 0; sample < Math.min(count, VERTEX_SAMPLES); sample++) {
    const vertex =
      count > VERTEX_SAMPLES ? Math.floor(count * ((sample * Math.SQRT2) % 1)) : sample;
    const coordinate = mesh.coordinates[mesh.dimension * vertex + axis];
    [low, high] = [Math.min(low, coordinate), Math.max(high, coordinate)];
  }
  return high - low;
}

export function predictFactor(box: number[], blockSize: number): FactorSize {
  const sides: Side[] = box.map((nodes) => ({ nodes, cutEnds: 0 }));
  let [flops, nonzeros] = [0, 0];
  for (let parts = 1; ; parts *= 2) {
    const longest = sides.reduce((best, side) => (side.nodes > best.nodes ? side : best));
    if (longest.nodes <= 1) return { flops, nonzeros, bytes: 8 * nonzeros };
    const unknowns = blockSize * sides.reduce((product, { nodes }) => product * nodes, 1);
    const cut = unknowns / longest.nodes;
    const border = sides.reduce((sum, side) => sum + (side.cutEnds * unknowns) / side.nodes, 0);
    flops += (parts * ((cut + border) ** 3 - border ** 3)) / 3;
    nonzeros += parts * cut * (cut / 2 + border);
    longest.nodes /= 2;
    longest.cutEnds = 1 + longest.cutEnds / 2;
  }
}
