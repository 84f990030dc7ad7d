// The coarse spaces of Kohut (2018), section 3. Their nodes are the crossings of some of the lines.
import type { Arena } from '../../kernels/arena';
import { transpose, type BlockMatrix } from '../../linalg/block-matrix';
import { galerkinProduct } from '../../linalg/galerkin';
import { holdInMatrix } from '../../linalg/held-nodes';
import { buildRows, scalarShape } from '../../linalg/row-builder';
import { heldAmong, indicesFrom } from '../../linalg/submatrix';
import { lexicographicOrder, type Lattice } from '../../mesh/lattice';
import type { CoarseLevel } from '../multigrid/level';
import type { LinearSystem } from '../preconditioner';

/** AG1 to AG4. */
export type Aggregation = 'constant' | 'linear' | 'multilinear' | 'distance';

/** For each line of an axis, the coarse cell that it lies in and its share of the way across. */
interface AxisCells {
  cells: Int32Array;
  shares: Float64Array;
}

/** For each corner of a coarse cell. Bit a of a corner's number says that it is high along axis a. */
export function cornerWeights(aggregation: Aggregation, shares: number[]): number[] {
  const weights = new Array<number>(1 << shares.length).fill(0);
  if (aggregation === 'constant') {
    weights[shares.reduce((corner, share, axis) => corner | (+(share >= 0.5) << axis), 0)] = 1;
  } else if (aggregation === 'linear') {
    // The simplex is the path from the lowest corner along the axes, by falling share.
    let corner = 0;
    let before = 1;
    for (const axis of [...shares.keys()].sort((a, b) => shares[b] - shares[a])) {
      weights[corner] = before - shares[axis];
      before = shares[axis];
      corner |= 1 << axis;
    }
    weights[corner] = before;
  } else {
    for (const corner of weights.keys()) {
      weights[corner] = shares.reduce(
        (product, share, axis) => product * ((corner >> axis) & 1 ? share : 1 - share),
        1,
      );
    }
  }
  return weights;
}

/** The coarse nodes are numbered with x running fastest. `step` counts lines of nodes. */
export function aggregateLevel(
  system: Pick<LinearSystem, 'matrix' | 'held'>,
  lattice: Lattice,
  { aggregation, step }: { aggregation: Aggregation; step: number },
  arena: Arena,
): CoarseLevel {
  const kept = lattice.lines.map(({ length }) =>
    indicesFrom(0, length).filter((line) => line % step === 0 || line === length - 1),
  );
  const isKept = (line: number, axis: number): boolean =>
    line % step === 0 || line === lattice.lines[axis].length - 1;
  const origins = lexicographicOrder(lattice).filter((node) =>
    lattice.indices.every((lineOf, axis) => isKept(lineOf[node], axis)),
  );
  const interpolation = weightsOf(lattice, kept, aggregation, arena);
  const restriction = transpose(interpolation, arena);
  const matrix = galerkinProduct(restriction, system.matrix, interpolation, arena);
  const held = heldAmong(system.held, origins, arena);
  holdInMatrix(matrix, held);
  return { kind: 'aggregates', matrix, held, origins, interpolation, restriction };
}

function weightsOf(
  { lines, indices }: Lattice,
  kept: Int32Array[],
  aggregation: Aggregation,
  arena: Arena,
): BlockMatrix {
  const axes = lines.map((places, axis) =>
    cellsAlong(aggregation === 'distance' ? places : places.map((_, line) => line), kept[axis]),
  );
  const strides = [1];
  for (const { length } of kept) strides.push(strides[strides.length - 1] * length);
  return buildRows(scalarShape(indices[0].length, strides[kept.length]), arena, (node, builder) => {
    const own = axes.map(({ shares }, axis) => shares[indices[axis][node]]);
    cornerWeights(aggregation, own).forEach((weight, corner) => {
      if (weight === 0) return;
      let column = 0;
      for (let axis = 0; axis < axes.length; axis++) {
        column += strides[axis] * (axes[axis].cells[indices[axis][node]] + ((corner >> axis) & 1));
      }
      builder.add(column, weight);
    });
  });
}

function cellsAlong(places: Float64Array, kept: Int32Array): AxisCells {
  const cells = new Int32Array(places.length);
  const shares = new Float64Array(places.length);
  for (let cell = 0; cell + 1 < kept.length; cell++) {
    const [low, high] = [kept[cell], kept[cell + 1]];
    for (let line = low; line <= high; line++) {
      cells[line] = cell;
      shares[line] = (places[line] - places[low]) / (places[high] - places[low]);
    }
  }
  return { cells, shares };
}
