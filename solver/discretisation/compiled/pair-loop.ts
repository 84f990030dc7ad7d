// The host's side of kernels/assembly/cells/pairs.ts.
import type { Arena } from '../../kernels/arena';
import { plugOf } from '../../kernels/generated/socket';
import { parallelKernel, toNumber, type Argument } from '../../kernels/kernel';
import type { CellGroup } from '../integration/cell-groups';
import { loadCellLoop } from '../integration/cell-loop';
import type { Integrator } from '../integration/integrator';
import { samplingProgram, type Program } from '../tapes/programs';
import { ARRAY_NAMES, type ArrayName } from './cell-pair';
import { codeFor, type Task } from './tasks';

const CELL_GRAIN = 2048;

/** In the order of the kernels' `Sink`: what is left to do with the registers. */
const SINKS = ['nothing', 'matrix', 'sums'] as const;

type Struct = Int32Array;
const runPairs =
  parallelKernel<
    [plug: Struct, data: Struct, arrays: Struct, chunks: Argument, sink: number, target: Argument]
  >('runPairs');

type Operands = Partial<Record<'values' | 'resultNodes' | 'result', Argument>>;

/** Generated code on a group of cells. It returns the total of any sums. */
export type PairLoop = (
  operands: Operands,
  sink?: (typeof SINKS)[number],
  target?: Argument,
) => number;

export function pairLoop<Kind extends Program>(
  task: Task<Kind>,
  program: Kind,
  group: CellGroup,
  integrator: Integrator,
  arena: Arena,
): PairLoop | undefined {
  const { space, unknowns } = integrator;
  const code = codeFor(task, group, unknowns.length, program);
  if (!code) return undefined;

  const plug = plugOf(code.module, arena);
  const dataProgram = samplingProgram(group, unknowns, program.data, program.points);
  const data = loadCellLoop(space, unknowns.length, group, dataProgram, code.registerCount, arena);
  const { cellVertices, cellNodes } = space.blocks[group.block];
  const fixed: Record<ArrayName, Argument> = {
    numbers: arena.copyOfReals(code.numbers),
    cellVertices,
    coordinates: space.coordinates,
    cellNodes,
    bends: space.bends ?? 0,
    values: 0,
    resultNodes: cellNodes,
    result: 0,
  };
  const arrays = arena.integers(ARRAY_NAMES.length);

  return (operands, sink = 'nothing', target = 0) => {
    const all = { ...fixed, ...operands };
    arrays.set(ARRAY_NAMES.map((name) => toNumber(all[name])));
    const run = (count: number, grain: number, chunks: Argument): number =>
      runPairs(count, grain, plug, data, arrays, chunks, SINKS.indexOf(sink), target);
    if (sink === 'sums') return run(group.cells.length, CELL_GRAIN, 0);
    for (const chunks of integrator.roundsOf(group)) run(chunks.length / 2, 1, chunks);
    return 0;
  };
}
