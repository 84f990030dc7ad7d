// The exact solution in the forms that pictures and exports take.
import { buildSpace } from '../../elements/build-space';
import { relocate } from '../../elements/space';
import { withArena, type Arena } from '../../kernels/arena';
import { FacePatches } from '../../mesh/face-patches';
import { NO_PATCH, noParents, type Mesh } from '../../mesh/mesh';
import type { Solution } from '../../results/solution';
import type { AssembledSystem } from '../step/system';
import type { ExactLine } from './exact-line';
import { stateIn, type SolvedStretch } from './stretch';

const ORDER = 3;

/** Cubics through the solution, on pieces that follow its layers. */
export function solutionOf(line: ExactLine): Solution {
  const { model } = line.discretisation;
  const { mesh, pieces } = meshOfPieces(line);
  const space = withArena((arena) => relocate(buildSpace(mesh, ORDER, [], arena)));
  const [{ element, cellNodes }] = space.blocks;
  const values = new Float64Array(space.nodeCount);
  pieces.forEach((piece, cell) => {
    element.nodes.forEach(([share], local) => {
      const { value } = stateIn(piece, share * (piece.to - piece.from));
      values[cellNodes[cell * element.nodes.length + local]] = value;
    });
  });
  const { problem, body } = model;
  const indicators = new Float64Array(pieces.length);
  return { model, problem, body, mesh, order: ORDER, space, values, indicators };
}

function meshOfPieces(line: ExactLine): { mesh: Mesh; pieces: SolvedStretch[] } {
  const { mesh } = line.discretisation.space;
  const [given] = mesh.blocks;
  const pieces: SolvedStretch[] = [];
  const [coordinates, vertices, regions, patches]: number[][] = [[], [], [], []];
  for (let cell = 0; cell < line.cellCount; cell++) {
    line.piecesIn(cell).forEach((piece, index, all) => {
      if (coordinates.at(-1) !== piece.from) coordinates.push(piece.from);
      coordinates.push(piece.to);
      vertices.push(coordinates.length - 2, coordinates.length - 1);
      regions.push(given.regions[cell]);
      patches.push(index === all.length - 1 ? given.patches.get(2 * cell) : NO_PATCH);
      patches.push(index === 0 ? given.patches.get(2 * cell + 1) : NO_PATCH);
      pieces.push(piece);
    });
  }
  const block = {
    shape: given.shape,
    vertices: Int32Array.from(vertices),
    regions: Int32Array.from(regions),
    patches: FacePatches.of(patches),
  };
  const parents = noParents(coordinates.length);
  return {
    mesh: { ...mesh, coordinates: Float64Array.from(coordinates), blocks: [block], parents },
    pieces,
  };
}

/** A held node has the equation u = value. */
export function systemOf(
  { rows }: ExactLine,
  arena: Arena,
): Pick<AssembledSystem, 'matrix' | 'base' | 'rightHandSide'> {
  const entries = rows.flatMap(({ sink, left, right, held }) =>
    held === undefined ? [-left, sink + left + right, -right] : [0, 1, 0],
  );
  // The first row has no entry to the left, and the last none to the right.
  const inner = <Entry>(list: Entry[]): Entry[] => list.slice(1, -1);
  const starts = [...rows.map((_, row) => Math.max(0, 3 * row - 1)), entries.length - 2];
  const matrix = {
    nodes: rows.length,
    blockSize: 1,
    rowStart: arena.copyOfIntegers(starts),
    columns: arena.copyOfIntegers(inner(rows.flatMap((_, row) => [row - 1, row, row + 1]))),
    values: arena.copyOfReals(inner(entries)),
  };
  const rightHandSide = arena.copyOfReals(rows.map(({ held, load }) => held ?? load));
  return { matrix, rightHandSide, base: arena.reals(rows.length) };
}
