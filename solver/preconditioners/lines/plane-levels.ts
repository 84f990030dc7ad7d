// Levels that coarsen the cross-section only: each drops the youngest lines and keeps all layers.
import type { Arena } from '../../kernels/arena';
import { transpose } from '../../linalg/block-matrix';
import { galerkinProduct } from '../../linalg/galerkin';
import { holdInMatrix } from '../../linalg/held-nodes';
import { buildRows, scalarShape } from '../../linalg/row-builder';
import { dropZeros } from '../../linalg/stored-zeros';
import { heldAmong, indicesFrom, placesIn } from '../../linalg/submatrix';
import type { Hierarchy } from '../multigrid/hierarchy';
import type { CoarseLevel, Level } from '../multigrid/level';
import type { LinearSystem } from '../preconditioner';
import type { NodeLines } from './node-lines';

/** The nodes that a node is interpolated from, or nothing if it stays. */
type Sources = (node: number) => { node: number; weight: number }[] | undefined;

export function planeLevels(
  { matrix, held }: LinearSystem,
  { lines, lineOf, layerOf }: NodeLines,
  arena: Arena,
): Hierarchy {
  const nodeAt = new Map<number, number>();
  lineOf.forEach((line, node) => nodeAt.set(line + lines.length * layerOf[node], node));
  const finest: Level = { kind: 'system', matrix, held, origins: indicesFrom(0, matrix.nodes) };
  const coarse: CoarseLevel[] = [];
  const last = lines.reduce((most, { level }) => Math.max(most, level), 0);
  for (let level = last; level > 0; level--) {
    const sources: Sources = (node) => {
      if (lines[lineOf[node]].level !== level) return undefined;
      const found = lines[lineOf[node]].parents.map(({ line, weight }) => ({
        node: nodeAt.get(line + lines.length * layerOf[node]) ?? -1,
        weight,
      }));
      return found.every((source) => source.node >= 0) ? found : undefined;
    };
    const below = levelBelow(coarse.at(-1) ?? finest, finest, sources, arena);
    if (below) coarse.push(below);
  }
  return { finest, coarse };
}

function levelBelow(
  fine: Level,
  finest: Level,
  sourcesOf: Sources,
  arena: Arena,
): CoarseLevel | undefined {
  const origins = fine.origins.filter((node) => !sourcesOf(node));
  if (origins.length === fine.origins.length) return undefined;
  const places = placesIn(origins, finest.matrix.nodes);
  const shape = scalarShape(fine.origins.length, origins.length);
  const interpolation = buildRows(shape, arena, (row, builder) => {
    const own = fine.origins[row];
    for (const { node, weight } of sourcesOf(own) ?? [{ node: own, weight: 1 }]) {
      builder.add(places[node], weight);
    }
  });
  const restriction = transpose(interpolation, arena);
  const matrix = galerkinProduct(restriction, fine.matrix, interpolation, arena);
  const held = heldAmong(finest.held, origins, arena);
  holdInMatrix(matrix, held);
  dropZeros(matrix);
  return { kind: 'coarser mesh', matrix, held, origins, interpolation, restriction };
}
