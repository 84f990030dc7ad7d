import { choleskyAmong } from '../../../linalg/cholesky/cholesky';
import { namingNodes } from '../../../linalg/cholesky/definiteness';
import { through, transfersOf } from '../../../linalg/combinators';
import type { Operator } from '../../../linalg/operator';
import { indicesFrom, picking, placesIn } from '../../../linalg/submatrix';
import { clear } from '../../../linalg/vectors';
import type { Level } from './level';

/** The inverse of a level's matrix. It gathers the load from all subdomains. */
export function directSolver(level: Level): Operator {
  const inverse = inverseAmong(level, indicesFrom(0, level.nodes.length));
  return {
    size: level.size,
    apply: (b, x) => level.layout.exchange.solveCoarse(() => inverse.apply(b, x)),
  };
}

/** The inverse inside each subdomain, with zero on the shared nodes. */
export function interiorSolver(level: Level): Operator {
  const rows = indicesFrom(0, level.nodes.length).filter((row) => !level.isShared(row));
  return rows.length > 0
    ? inverseAmong(level, rows)
    : { size: level.size, apply: (_, x) => clear(x) };
}

function inverseAmong(level: Level, rows: Int32Array): Operator {
  const { arena } = level.layout;
  const inverse = namingNodes(
    (row) => level.nodes[row],
    () => choleskyAmong(level.assembled, rows, arena),
  );
  const places = placesIn(rows, level.nodes.length);
  const placeOfCopies = level.copies.rows.map((row) => places[row]);
  const spreading = picking(placeOfCopies, rows.length, arena);
  return through(transfersOf(spreading, arena), inverse, arena);
}
