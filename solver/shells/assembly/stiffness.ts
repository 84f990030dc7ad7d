// The matrix of a shell, and energies from the strains themselves.
import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel } from '../../kernels/kernel';
import {
  asBlockMatrix,
  asSparseMatrix,
  matrixRecord,
  withRowLengths,
} from '../../linalg/block-matrix';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { dot, operation, product, quotient } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import { addTo } from '../../problem/lists';
import { AXES } from '../surface/chart';
import { ordersOf } from './elements';
import type { Grid } from '../surface/grid';
import { DERIVATIVES, JETS, valueOfLinear } from '../model/koiter';
import type { ShellModel } from '../model/model';
import { CELL_RULE, loopOver, widthPower, WIDTHS } from './programs';
import { programFor, sample, weightedSums } from './sampling';
import type { ShellField, ShellSpace } from './space';
import { matrixOnJumps } from './twins';

const CELLS_PER_CHUNK = 32;
/** For the coefficients and the columns of B, at six registers each, four factors and 136 blocks. */
const SPARE_REGISTERS = 6 * (JETS.length + 48) + Math.ceil((4 + 9 * 136) / 16);
const ROOT_OF_WIDTHS = operation('sqrt', product(...WIDTHS));

const addShellMatrices =
  parallelKernel<[loop: Int32Array, basis: Float64Array, matrix: Int32Array]>('addShellMatrices');

/** By material. */
type Forms = Record<'coefficients' | 'strains' | 'energy', (material: number) => Expression[]>;

const forms = new WeakMap<ShellModel, Forms>();

/** All over the unit square. `strains` are six, whose squares add up to `energy`. */
export function formsOf(model: ShellModel): Forms {
  const strains = (material: number): Expression[] =>
    model.laws[material].energyStrains.map((strain) =>
      product(ROOT_OF_WIDTHS, valueOfLinear(strain)),
    );
  const known: Forms = forms.get(model) ?? {
    strains,
    energy: (material) => [strains(material)].map((all) => dot(all, all)),
    coefficients: (material) => [
      ...JETS.flatMap(({ orders }, jet) => {
        const scale = quotient(ROOT_OF_WIDTHS, widthPower(orders));
        return model.laws[material].energyStrains.map((strain) => product(scale, strain[jet]));
      }),
      ...[0, 1, 2, 3].map((kind) => widthPower(ordersOf(kind))),
    ],
  };
  forms.set(model, known);
  return known;
}

/** Each cell's share of a(u, u). */
export function cellEnergies(field: ShellField): Float64Array {
  const { model, grid } = field.space;
  const samples = sample(field, formsOf(model).energy, { cells: grid.allCells }, CELL_RULE.points);
  return weightedSums(samples, CELL_RULE.weights);
}

/** Before any support. Twins stand for jumps in it. */
export function assembleStiffness(space: ShellSpace, arena: Arena): SparseMatrix {
  if (space.twins.length === 0) return sumOfCellMatrices(space, arena);
  return withArena((scratch) =>
    matrixOnJumps(space.twins, sumOfCellMatrices(space, scratch), arena),
  );
}

function sumOfCellMatrices(space: ShellSpace, arena: Arena): SparseMatrix {
  const matrix = emptyMatrix(space, arena);
  const { coefficients } = formsOf(space.model);
  withArena((scratch) => {
    const record = matrixRecord(asBlockMatrix(matrix), scratch);
    const basis = scratch.copyOfReals(weightedBasis(space));
    for (const cells of independentSets(space)) {
      const program = programFor(space, coefficients, CELL_RULE.points, space.materialOf(cells[0]));
      withArena((own) => {
        const loop = loopOver(space, cells, program, SPARE_REGISTERS, own);
        addShellMatrices(cells.length, CELLS_PER_CHUNK, loop, basis, record);
      });
    }
  });
  return matrix;
}

/** By node, derivative and point, times the root of the point's weight. */
function weightedBasis({ element }: ShellSpace): number[] {
  const { points, weights } = CELL_RULE;
  const table = DERIVATIVES.map((orders) => points.map((point) => element.basis(orders, point)));
  return table[0][0].flatMap((_, node) =>
    table.flatMap((rows) => rows.map((row, point) => row[node] * Math.sqrt(weights[point]))),
  );
}

/** Cells of one material that share no vertex, so that threads can add them at once. */
function independentSets(space: ShellSpace): number[][] {
  const { grid } = space;
  const { counts } = grid;
  const sets = new Map<number, number[]>();
  for (const cell of grid.allCells) {
    // Across a seam the last interval meets the first.
    const [first, second] = AXES.map((axis) => {
      const interval = grid.intervals[axis][cell];
      return interval === counts[axis] - 1 && interval % 2 === 0 ? 2 : interval % 2;
    });
    const key = 9 * space.materialOf(cell) + 3 * second + first;
    addTo(sets, key, cell);
  }
  return [...sets.values()];
}

/** A node meets all nodes at the vertices of its vertex's cells. */
function emptyMatrix(space: ShellSpace, arena: Arena): SparseMatrix {
  const {
    grid,
    element: { kinds },
    nodeCount,
  } = space;
  const twinsAt = new Map<number, number[]>();
  for (const { node } of space.twins) addTo(twinsAt, space.vertexOf(node), node);
  const rows = adjacentVertices(grid).map((vertices) => {
    const row: number[] = [];
    for (const vertex of vertices) {
      for (let kind = 0; kind < kinds; kind++) row.push(kinds * vertex + kind);
    }
    if (twinsAt.size === 0) return row;
    return row.concat(
      vertices.flatMap((vertex) => twinsAt.get(vertex) ?? []).sort((a, b) => a - b),
    );
  });

  const lengths = arena.integers(nodeCount + 1);
  for (let node = 0; node < nodeCount; node++)
    lengths[node + 1] = rows[space.vertexOf(node)].length;
  const shape = { rowCount: nodeCount, columnCount: nodeCount, height: 3, width: 3 };
  const matrix = withRowLengths(shape, lengths, arena);
  for (let node = 0; node < nodeCount; node++) {
    matrix.columns.set(rows[space.vertexOf(node)], matrix.rowStart[node]);
  }
  return asSparseMatrix(matrix);
}

/** For each vertex those of its cells, ascending. */
function adjacentVertices({ vertices, vertexCount }: Grid): number[][] {
  const adjacent = Array.from({ length: vertexCount }, (): number[] => []);
  vertices.forEach((vertex, corner) => {
    for (let other = corner & ~3; other <= (corner | 3); other++) {
      if (!adjacent[vertex].includes(vertices[other])) adjacent[vertex].push(vertices[other]);
    }
  });
  return adjacent.map((list) => list.sort((a, b) => a - b));
}
