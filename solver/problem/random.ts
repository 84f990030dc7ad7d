import { difference, operation, product, substitute, sum, variable } from './algebra';
import { COORDINATES, type Expression } from './expression';
import type { Point } from './shapes';

/** Spells out each `random` as the noise of the index of a grid cell in the body's box. */
export function resolveRandom(
  roots: readonly Expression[],
  { low, high }: { low: Point; high: Point },
): Expression[] {
  return substitute(roots, (leaf) => {
    if (leaf.kind !== 'random') return undefined;
    const index = low.reduceRight<Expression | number>((outer, start, axis) => {
      // The box of a picture has three axes, whatever the body's dimension.
      if (high[axis] === start) return outer;
      const count = leaf.cells[axis] ?? leaf.cells[0];
      const offset = difference(variable(COORDINATES[axis]), start);
      const cell = operation('floor', product(offset, count / (high[axis] - start)));
      return sum(product(outer, count), operation('max', 0, operation('min', cell, count - 1)));
    }, 0);
    return operation('noise', leaf.seed, index);
  });
}
