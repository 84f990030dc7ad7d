// A mixed system as one plain matrix, for other tools.
import type { Arena } from '../../kernels/arena';
import { asBlockMatrix, asSparseMatrix, type BlockMatrix } from '../../linalg/block-matrix';
import { buildRows, scalarShape, type RowBuilder } from '../../linalg/row-builder';
import type { SaddlePoint } from '../../linalg/saddle-point';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { isPressure } from '../../problem/expression';
import type { MixedSystem } from './system';

export function plainSystem(
  {
    saddle,
    rightHandSide,
    unknowns: { unit },
  }: Pick<MixedSystem, 'saddle' | 'rightHandSide'> & { unknowns: { unit: number } },
  names: string[],
  arena: Arena,
): { system: Pick<MixedSystem, 'matrix' | 'base' | 'rightHandSide'>; layout: string } {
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
      addScalarRow(builder, asBlockMatrix(stiffness), row, 0, 1);
      addScalarRow(builder, gradient, row, motionCount, 1);
    } else {
      addScalarRow(builder, divergence, row - motionCount, 0, 1);
      if (compliance)
        addScalarRow(builder, asBlockMatrix(compliance), row - motionCount, motionCount, -1);
    }
  });
  return asSparseMatrix(whole);
}

function addScalarRow(
  builder: RowBuilder,
  { rowStart, columns, values, height, width }: BlockMatrix,
  row: number,
  firstColumn: number,
  sign: number,
): void {
  const blockRow = Math.floor(row / height);
  for (let block = rowStart[blockRow]; block < rowStart[blockRow + 1]; block++) {
    for (let j = 0; j < width; j++) {
      const value = values[(block * width + j) * height + (row % height)];
      builder.add(firstColumn + columns[block] * width + j, sign * value);
    }
  }
}
