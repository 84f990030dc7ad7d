// A mixed system as one plain matrix, for other tools.
import type { Arena } from '../../kernels/arena';
import { asBlockMatrix, asSparseMatrix } from '../../linalg/block-matrix';
import { addScalarRow } from '../../linalg/components';
import { buildRows, scalarShape } from '../../linalg/row-builder';
import type { SaddlePoint } from '../../linalg/saddle-point';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { isPressure } from '../../problem/expression';
import type { LinearExport } from '../exports';
import type { SaddleSystem } from './solvers';

export function plainSystem(
  { saddle, rightHandSide }: SaddleSystem,
  unit: number,
  names: string[],
  arena: Arena,
): LinearExport {
  const motions = names.filter((name) => !isPressure(name)).join(', ');
  const level =
    saddle.blocks.levels.length > 0 ? ' An enclosed pressure is free to shift by a constant.' : '';
  return {
    system: { matrix: wholeMatrix(saddle, arena), base: arena.reals(saddle.size), rightHandSide },
    layout:
      `The first ${saddle.motionCount} unknowns are ${motions} of each node in turn, less the ` +
      `prescribed values. The others are pressures, in units of ${unit}.${level}`,
  };
}

function wholeMatrix(
  { blocks, gradient, motionCount, size }: SaddlePoint,
  arena: Arena,
): SparseMatrix {
  const { stiffness, divergence, compliance } = blocks;
  const whole = buildRows(scalarShape(size), arena, (row, builder) => {
    if (row < motionCount) {
      addScalarRow(builder, asBlockMatrix(stiffness), row);
      addScalarRow(builder, gradient, row, motionCount);
    } else {
      addScalarRow(builder, divergence, row - motionCount);
      if (compliance)
        addScalarRow(builder, asBlockMatrix(compliance), row - motionCount, motionCount, -1);
    }
  });
  return asSparseMatrix(whole);
}
