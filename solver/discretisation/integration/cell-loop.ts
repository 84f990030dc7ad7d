// The host's side of kernels/assembly/cells.
import type { Space } from '../../elements/space';
import type { Arena } from '../../kernels/arena';
import { parallelKernel, type Argument } from '../../kernels/kernel';
import { threadCount } from '../../kernels/pool';
import type { CellGroup } from './cell-groups';
import { registerLayout } from '../tapes/point-frame';
import type { Tape } from '../tapes/tape';

export const LANES = 16;

export interface LoopTape extends Tape {
  readsField: boolean;
}

/** An instance of one of the kernels' classes. */
type Struct = Int32Array;
/** The nodal values that a tape reads, or 0 if it reads none. */
export type Values = Float64Array | 0;

export const sampleCells =
  parallelKernel<[loop: Struct, values: Values, result: Float64Array]>('sampleCells');

export const reduceCells =
  parallelKernel<[loop: Struct, values: Values, takesMaximum: number, result: Float64Array]>(
    'reduceCells',
  );

export const interpolateCells =
  parallelKernel<
    [loop: Struct, chunks: Int32Array, values: Values, cellNodes: Int32Array, result: Float64Array]
  >('interpolateCells');

export const addCellVectors =
  parallelKernel<
    [loop: Struct, chunks: Int32Array, basis: Struct, values: Values, result: Float64Array]
  >('addCellVectors');

export const addCellMatrices =
  parallelKernel<
    [loop: Struct, chunks: Int32Array, basis: Struct, matrix: Struct, isDiagonal: number]
  >('addCellMatrices');

/** The kernels' `CellLoop`, with `spareRegisters` for the kernel's own use. */
export function loadCellLoop(
  space: Space,
  components: number,
  group: CellGroup,
  program: LoopTape,
  spareRegisters: number,
  arena: Arena,
): Struct {
  const { element, cellVertices, cellNodes, steps } = space.blocks[group.block];
  const { dimension, corners } = element.shape;
  const source = {
    cells: group.cells,
    dimension,
    cornerCount: corners.length,
    cellVertices,
    coordinates: space.coordinates,
    nodeCount: element.nodes.length,
    cellNodes,
    bendComponents: group.isCurved ? dimension : 0,
    bends: space.bends ?? 0,
  };
  const inherited = {
    steps: steps ?? 0,
    tails: space.tails ?? 0,
    tailStart: registerLayout(group, components).tail,
  };
  return cellLoopOf(source, components, program, spareRegisters, arena, inherited);
}

/** The first fields of the kernels' `CellLoop`, which say what a cell gathers. Keep their order. */
type CellSource = Record<
  | 'cells'
  | 'dimension'
  | 'cornerCount'
  | 'cellVertices'
  | 'coordinates'
  | 'nodeCount'
  | 'cellNodes'
  | 'bendComponents'
  | 'bends',
  Argument
>;

export function cellLoopOf(
  source: CellSource,
  components: number,
  program: LoopTape,
  spareRegisters: number,
  arena: Arena,
  inherited: Record<'steps' | 'tails' | 'tailStart', Argument> = {
    steps: 0,
    tails: 0,
    tailStart: 0,
  },
): Struct {
  const { pointCount } = program;
  const registers = program.registerCount + program.outputCount * pointCount + spareRegisters;
  return arena.record({
    ...source,
    valueComponents: program.readsField ? components : 0,
    code: arena.copyOfIntegers(program.code),
    pointCodeStart: program.pointCodeStart,
    codeEnd: program.code.length,
    pointCount,
    table: arena.copyOfReals(program.table),
    tableWidth: program.table.length / pointCount,
    outputCount: program.outputCount,
    outputStart: program.registerCount,
    scratch: arena.reals(threadCount() * registers * LANES),
    registersPerThread: registers,
    ...inherited,
  });
}
