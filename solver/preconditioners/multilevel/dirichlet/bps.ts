// The interface preconditioner of Bramble, Pasciak and Schatz, for plane bodies: on each line the
// root of the one-dimensional Laplacian, and a solve for the cross-points with linear shapes between.
import { multiply, transpose } from '../../../linalg/block-matrix';
import type { Operator } from '../../../linalg/operator';
import { copy } from '../../../linalg/vectors';
import { Selection } from '../levels/selection';
import { crossPointSolver } from './cross-points';
import type { Extension } from './extension';
import { Interface } from './interface';
import type { InterfaceLine } from './interface-lines';

export function bps(extension: Extension, lines: InterfaceLine[]): Operator {
  const { level } = extension;
  const { arena, exchange } = level.layout;
  const shared = new Selection(level, 'shared');
  const onLines = new Set(lines.flatMap(({ nodes }) => nodes));
  const crossPoints = level.nodes.filter((node, row) => level.isShared(row) && !onLines.has(node));
  const face = new Interface(level, lines, crossPoints, arena);
  const alongLines = face.lineInverses();
  const restriction = transpose(face.shapes, arena);
  const coarse = crossPointSolver(extension, face);
  const [coarseLoad, coarseValues] = [arena.reals(coarse.size), arena.reals(coarse.size)];
  const values = arena.reals(shared.sums.length);
  return {
    size: level.size,
    apply(b, x) {
      copy(b, x);
      exchange.accumulate([shared, x]);
      multiply(alongLines, shared.sums, 'set', values);
      multiply(restriction, shared.sums, 'set', coarseLoad);
      exchange.solveCoarse(() => coarse.apply(coarseLoad, coarseValues));
      multiply(face.shapes, coarseValues, 'add', values);
      multiply(face.spreading, values, 'set', x);
    },
  };
}
