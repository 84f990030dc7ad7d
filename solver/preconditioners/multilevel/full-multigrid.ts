// Full multigrid: solve on the coarsest level, then on each finer one from the solution below it.
import { withArena } from '../../kernels/arena';
import { setResidual } from '../../krylov/directions';
import { projectOnFree } from '../../linalg/held-nodes';
import { matrixOperator } from '../../linalg/sparse-matrix';
import { clear, combine } from '../../linalg/vectors';
import type { Cycle } from './cycle';
import type { Hierarchy } from './levels/hierarchy';
import type { Level } from './levels/level';

/** Sets x to the interpolated solution of the level below the finest, with so many cycles a level. */
export function fullMultigrid(
  hierarchy: Hierarchy,
  cycle: Cycle,
  cycles: number,
  b: Float64Array,
  x: Float64Array,
): void {
  const climbTo = ({ below }: Level, load: Float64Array, values: Float64Array): void => {
    if (!below) return clear(values);
    withArena((scratch) => {
      const { coarse } = below;
      const [coarseLoad, coarseValues] = [scratch.reals(coarse.size), scratch.reals(coarse.size)];
      below.restrict(load, coarseLoad);
      climbTo(coarse, coarseLoad, coarseValues);
      for (let left = coarse.below ? cycles : 1; left > 0; left--) {
        cycle.improve(coarse, coarseLoad, coarseValues);
      }
      below.interpolate(coarseValues, 'set', values);
    });
  };
  withArena((scratch) => {
    const [residual, correction] = [scratch.reals(x.length), scratch.reals(x.length)];
    spreadPrescribedValues(hierarchy, x);
    setResidual(matrixOperator(hierarchy.system.matrix), b, x, residual);
    const climb = hierarchy.onSystem({
      apply: (load, values) => climbTo(hierarchy.finest, load, values),
    });
    climb.apply(residual, correction);
    combine(1, correction, 1, x);
  });
}

/**
 * The base drops from the prescribed values within one fine cell, which no coarse level could
 * mend. So x is set to make base + x the interpolant of the level below at each free node.
 */
function spreadPrescribedValues({ system, layout }: Hierarchy, x: Float64Array): void {
  const { base, held } = system;
  const { nesting } = layout;
  const size = held.blockSize;
  clear(x);
  if (!base) return;
  for (let depth = nesting.last - 1; depth >= 0; depth--) {
    nesting.depths.forEach((own, node) => {
      if (own !== depth) return;
      for (let i = 0; i < size; i++) x[size * node + i] = -base[size * node + i];
      nesting.forEachParent(node, (parent, weight) => {
        for (let i = 0; i < size; i++) {
          x[size * node + i] += weight * (base[size * parent + i] + x[size * parent + i]);
        }
      });
    });
    projectOnFree(held, x);
  }
}
