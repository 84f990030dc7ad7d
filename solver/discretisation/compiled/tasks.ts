// What becomes of a program's outputs. These are the sums of kernels/assembly/cells, written out.
import type { Local } from '../../kernels/generated/function-writer';
import type { CellKind } from '../tapes/point-frame';
import type { FormProgram, Program } from '../tapes/programs';
import { NotCompiled } from './arithmetic';
import { CellPair, type PairCode } from './cell-pair';

interface Context<Kind extends Program> {
  pair: CellPair;
  program: Kind;
  outputs: Local[];
  nodes: number[];
  components: number;
}

export type Task<Kind extends Program> = (context: Context<Kind>) => void;

const known = new WeakMap<Program, Map<unknown, PairCode | undefined>>();

/** Nothing if the code would be too long, or the program needs more than + - * and /. */
export function codeFor<Kind extends Program>(
  task: Task<Kind>,
  kind: CellKind,
  components: number,
  program: Kind,
): PairCode | undefined {
  const byTask = known.get(program) ?? new Map<unknown, PairCode | undefined>();
  known.set(program, byTask);
  if (byTask.has(task)) return byTask.get(task);
  try {
    const pair = new CellPair(kind, components, program.data.length * program.pointCount);
    const nodes = [...kind.element.nodes.keys()];
    task({ pair, program, outputs: pair.outputsOf(program), nodes, components });
    byTask.set(task, pair.finish());
  } catch (error) {
    if (!(error instanceof NotCompiled)) throw error;
    byTask.set(task, undefined);
  }
  return byTask.get(task);
}

/** Tests a form with each basis function, and adds that at its node. */
export const ADD_VECTOR: Task<FormProgram> = ({ pair, program, outputs, nodes, components }) => {
  const width = program.kinds * program.pointCount;
  const entries = nodes.map((node) =>
    range(components).map((component) =>
      pair.arithmetic.weightedSum(
        rowOf(program.testRows, node, width),
        (at) => outputs[component * width + at],
      ),
    ),
  );
  pair.writeToNodes(entries, 'add');
};

export const ADD_DIAGONAL: Task<FormProgram> = (context) => {
  const blocks = context.nodes.map((node) => blockOf(context, node, node));
  context.pair.writeToNodes(blocks, 'add');
};

/** Of a scalar form, row by row. */
export const LIST_MATRIX: Task<FormProgram> = (context) => {
  const { pair, nodes } = context;
  const upper = nodes.map((trial) =>
    range(trial + 1).flatMap((test) => blockOf(context, trial, test)),
  );
  for (const row of nodes) {
    const entries = nodes.map((column) => upper[Math.max(row, column)][Math.min(row, column)]);
    pair.writeToRegisters(entries);
  }
};

export const SUM_OVER_POINTS: Task<Program> = ({ pair, outputs }) => {
  const terms = outputs.map((value) => ({ coefficient: 1, value }));
  pair.writeToRegisters([pair.arithmetic.sum(terms)]);
};

/** The points are the nodes of another space. */
export const SET_NODES: Task<Program> = ({ pair, program, outputs }) => {
  const { pointCount, outputCount } = program;
  const entries = range(pointCount).map((point) =>
    range(outputCount).map((output) => outputs[output * pointCount + point]),
  );
  pair.writeToNodes(entries, 'set');
};

/** The block of a trial node and a test node that is not after it, column by column. */
function blockOf(context: Context<FormProgram>, trial: number, test: number): Local[] {
  const { pair, program, outputs, components } = context;
  const { kinds, pairRows, testRows, pointCount } = program;
  return range(components ** 2).map((entry) => {
    if (pairRows) {
      const row = rowOf(pairRows, (trial * (trial + 1)) / 2 + test, kinds ** 2);
      return pair.arithmetic.weightedSum(row, (at) => outputs[entry * kinds ** 2 + at]);
    }
    const width = kinds * pointCount;
    const column = Math.floor(entry / components);
    const first = (column * kinds * components + (entry % components)) * width;
    return pair.arithmetic.weightedSum(rowOf(testRows, test, width), (at) =>
      responseOf(context, trial, first + at),
    );
  });
}

/** What a basis function makes of an output for the first trial kind, and its likes for the others. */
function responseOf(
  { pair, program, outputs, components }: Context<FormProgram>,
  trial: number,
  output: number,
): Local {
  const { kinds, testRows, pointCount } = program;
  const row = rowOf(testRows, trial, kinds * pointCount);
  const weights = range(kinds).map((kind) => row[kind * pointCount + (output % pointCount)]);
  const perTrialKind = components * kinds * pointCount;
  return pair.arithmetic.weightedSum(weights, (kind) => outputs[output + kind * perTrialKind]);
}

function rowOf(rows: number[], index: number, width: number): number[] {
  return rows.slice(index * width, (index + 1) * width);
}

function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}
