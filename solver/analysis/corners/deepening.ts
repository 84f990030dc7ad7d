// Halving a cell at a corner with exponent λ takes only the factor 2^(-2λ) off its indicator. One
// halving a step would leave such corners behind, and the loop would crawl after them.
import type { Discretisation } from '../../discretisation/discretisation';
import {
  cellCount,
  composed,
  vertexCount,
  forEachCorner,
  type Mesh,
  type Refinement,
} from '../../mesh/mesh';
import type { Cutter } from '../adaptive/refinement-choice';
import { isCorner } from './corners';
import type { ExponentMemory } from './strong-corners';

interface Marking {
  indicators: Float64Array;
  /** The cells above it have been refined. */
  level: number;
}

/** Assumed where none was measured: that of a crack tip. */
const USUAL_EXPONENT = 0.5;
const MOST_HALVINGS = 10;
/** Each halving is a pass over the whole mesh, so together they get this many cells. */
const CELL_BUDGET = 400_000;

/** Halves the cells at corners of a plane body until their indicators should be below the level. */
export function deepenCorners(
  discretisation: Discretisation,
  marking: Marking,
  exponents: ExponentMemory,
  first: Refinement,
  cut: Cutter,
): Refinement {
  const { model } = discretisation;
  if (model.dimension !== 2 || model.ties.length > 0) return first;
  const halvings = new Uint8Array(vertexCount(model.body.mesh));
  cornerIndicators(discretisation, marking, exponents).forEach((indicator, vertex) => {
    const exponent = Math.min(exponents.get(vertex) ?? USUAL_EXPONENT, 1);
    const needed = Math.log2(indicator / marking.level) / (2 * exponent);
    // The step itself has done the first.
    halvings[vertex] = Math.max(0, Math.min(Math.floor(needed) - 1, MOST_HALVINGS));
  });

  const rounds = Math.min(
    halvings.reduce((most, count) => Math.max(most, count), 0),
    CELL_BUDGET / cellCount(first.mesh),
  );
  let refinement = first;
  for (let round = 1; round <= rounds; round++) {
    const times = bisectionsAt(refinement.mesh, halvings, round);
    refinement = composed(refinement, cut(refinement.mesh, times));
  }
  return refinement;
}

/** Two for each cell at a vertex that needs this round of halving. */
function bisectionsAt(mesh: Mesh, halvings: Uint8Array, round: number): Uint8Array {
  const times = new Uint8Array(cellCount(mesh));
  let firstCell = 0;
  for (const { shape, vertices, regions } of mesh.blocks) {
    for (let at = 0; at < vertices.length; at++) {
      if (vertices[at] >= halvings.length || halvings[vertices[at]] < round) continue;
      times[firstCell + Math.floor(at / shape.corners.length)] = 2;
    }
    firstCell += regions.length;
  }
  return times;
}

/** For each corner of the first mesh, the largest indicator of the cells around it. */
function cornerIndicators(
  { model, space }: Discretisation,
  { indicators, level }: Marking,
  exponents: ExponentMemory,
): Map<number, number> {
  const firstVertices = vertexCount(model.body.mesh);
  const largest = new Map<number, number>();
  forEachCorner(space.mesh, (vertex, cell) => {
    const indicator = indicators[cell];
    if (vertex >= firstVertices || indicator <= level) return;
    largest.set(vertex, Math.max(indicator, largest.get(vertex) ?? 0));
  });
  return new Map(
    [...largest].filter(([vertex]) => exponents.has(vertex) || isCorner(space, vertex)),
  );
}
