import { withArena } from '../../../kernels/arena';
import { multiply, transpose } from '../../../linalg/block-matrix';
import { cholesky } from '../../../linalg/cholesky/cholesky';
import type { Operator } from '../../../linalg/operator';
import { indicesFrom, picking, placesIn, submatrix } from '../../../linalg/submatrix';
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
  const inverse = withArena((scratch) =>
    cholesky(submatrix(level.assembled, rows, scratch), arena),
  );
  const places = placesIn(rows, level.nodes.length);
  const placeOfCopies = level.copies.rows.map((row) => places[row]);
  const spreading = picking(placeOfCopies, rows.length, arena);
  const summing = transpose(spreading, arena);
  const [load, values] = [arena.reals(inverse.size), arena.reals(inverse.size)];
  return {
    size: level.size,
    apply(b, x) {
      multiply(summing, b, 'set', load);
      inverse.apply(load, values);
      multiply(spreading, values, 'set', x);
    },
  };
}
