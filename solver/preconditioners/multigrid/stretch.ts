// How far cells are from round, by their shape alone or as an anisotropic material sees them.
import type { Arena } from '../../kernels/arena';
import { cellCount, vertexCount, type Mesh } from '../../mesh/mesh';
import { cellSamples, centreOf, regionOfCell, stepAlong } from '../cell-samples';
import type { Cell } from '../cell-samples';
import type { LinearSystem, Medium } from '../preconditioner';

/** So that a few slivers do not speak for a mesh. */
const LARGEST_RATIO = 30;
/** From here on, aggregates straight from the system save more than they cost. */
const BEARABLE_STRETCH = { scalar: 5, vector: 3.6 };

export function bearableStretch({ matrix }: LinearSystem): number {
  return BEARABLE_STRETCH[matrix.blockSize > 1 ? 'vector' : 'scalar'];
}

/** The medium, if it sets a metric. In elasticity no one tensor tells which nodes hold together. */
export function metricMedium({ matrix, medium }: LinearSystem): Medium | undefined {
  return matrix.blockSize === 1 && medium?.mayBeAnisotropic ? medium : undefined;
}

/**
 * The root mean square of the ratio of a cell's longest edge to its shortest, from a sample. In a
 * medium an edge e has the length √(e · K⁻¹ e), with which the material is isotropic.
 */
export function cellStretch(mesh: Mesh, medium?: Medium): number {
  let squares = 0;
  for (const sample of cellSamples(mesh)) {
    const metric = medium && metricIn(mesh, medium, sample);
    squares += sample.weight * Math.min(edgeRatio(mesh, sample, metric), LARGEST_RATIO) ** 2;
  }
  return Math.sqrt(squares / cellCount(mesh));
}

function edgeRatio(mesh: Mesh, cell: Cell, metric?: number[][]): number {
  let shortest = Infinity;
  let longest = 0;
  for (const edge of cell.block.shape.edges) {
    const squares = squaredLength(stepAlong(mesh, cell, edge), metric);
    shortest = Math.min(shortest, squares);
    longest = Math.max(longest, squares);
  }
  return Math.sqrt(longest / shortest);
}

function squaredLength(step: number[], metric?: number[][]): number {
  let squares = 0;
  for (let a = 0; a < step.length; a++) {
    if (!metric) squares += step[a] ** 2;
    else for (let b = 0; b < step.length; b++) squares += step[a] * metric[a][b] * step[b];
  }
  return squares;
}

function metricIn(mesh: Mesh, medium: Medium, cell: Cell): number[][] {
  return medium.metricAt(regionOfCell(cell), centreOf(mesh, cell));
}

/** For each node the metric K⁻¹ of a cell near it, row by row. */
export function nodeMetrics(system: LinearSystem, medium: Medium, arena: Arena): Float64Array {
  const { mesh, matrix } = system;
  const { dimension } = mesh;
  const atVertices = vertexMetrics(mesh, medium);
  const { start, vertices } = system.vertexInterpolation(arena);
  const metrics = arena.reals(dimension ** 2 * matrix.nodes);
  for (let node = 0, entry = 0; node < matrix.nodes; node++) {
    const metric = atVertices[vertices[start[node]]];
    for (let a = 0; a < dimension; a++)
      for (let b = 0; b < dimension; b++) metrics[entry++] = metric[a][b];
  }
  return metrics;
}

function vertexMetrics(mesh: Mesh, medium: Medium): number[][][] {
  const metrics = new Array<number[][]>(vertexCount(mesh));
  const ofRegions: number[][][] = [];
  const metricOf = (cell: Cell): number[][] =>
    medium.varies
      ? metricIn(mesh, medium, cell)
      : (ofRegions[regionOfCell(cell)] ??= metricIn(mesh, medium, cell));
  for (const block of mesh.blocks) {
    const { vertices } = block;
    const corners = block.shape.corners.length;
    for (let cell = 0; cell < block.regions.length; cell++) {
      let metric: number[][] | undefined;
      for (let at = corners * cell; at < corners * (cell + 1); at++)
        metrics[vertices[at]] ??= metric ??= metricOf({ block, cell });
    }
  }
  return metrics;
}
