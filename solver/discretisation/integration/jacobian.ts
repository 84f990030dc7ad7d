// The matrix of a scalar form without symmetry, or the derivative of a nonlinear one at a field.
import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel } from '../../kernels/kernel';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { termsOf, type Form } from '../../physics/physics';
import { derivative } from '../../problem/derivative';
import { variablesOf } from '../../problem/expression';
import type { CellGroup } from './cell-groups';
import { loadCellLoop, type Values } from './cell-loop';
import type { Integrator } from './integrator';
import { emptyMatrix } from './pattern';
import type { CellKind } from '../tapes/point-frame';
import { cached, formAtPoints, type FormProgram } from '../tapes/programs';
import type { ZoneTerms } from '../weak-form';

interface JacobianProgram extends FormProgram {
  trialKinds: number;
  trialRows: number[];
}

const addCellJacobians =
  parallelKernel<[loop: Int32Array, chunks: Int32Array, job: Int32Array, values: Values]>(
    'addCellJacobians',
  );

export function assembleJacobian(
  { integrator, terms }: { integrator: Integrator; terms: ZoneTerms[] },
  state: Values,
  arena: Arena,
): SparseMatrix {
  const matrix = emptyMatrix(integrator.space, 1, arena);
  for (const { zone, stiffness } of terms) {
    for (const group of integrator.groupsIn(zone))
      addCells(integrator, group, stiffness, state, matrix);
  }
  return matrix;
}

function addCells(
  integrator: Integrator,
  group: CellGroup,
  form: Form,
  state: Values,
  { rowStart, columns, values }: SparseMatrix,
): void {
  const { space, unknowns } = integrator;
  const program = jacobianProgram(group, unknowns, form);
  const { kinds, trialKinds, pointCount } = program;
  if (trialKinds === 0) return;
  withArena((arena) => {
    const loop = loadCellLoop(space, 1, group, program, kinds * pointCount + 1, arena);
    const [testRows, trialRows] = [program.testRows, program.trialRows].map((rows) =>
      arena.copyOfReals(rows),
    );
    const job = arena.record({ kinds, testRows, trialKinds, trialRows, rowStart, columns, values });
    for (const chunks of integrator.roundsOf(group)) {
      addCellJacobians(chunks.length / 2, 1, loop, chunks, job, state);
    }
  });
}

/** Differentiates the tape of the form by each input that reads the field. */
function jacobianProgram(kind: CellKind, unknowns: readonly string[], form: Form): JacobianProgram {
  return cached(kind, termsOf(form), ['jacobian', unknowns], () => {
    const { frame, terms, finish } = formAtPoints(kind, unknowns, form);
    const read = variablesOf(terms);
    const trials = [...frame.inputs].filter(
      ([name]) => read.has(name) && frame.fieldInputs[0].some((field) => name.startsWith(field)),
    );
    return {
      ...finish(trials.flatMap(([name]) => terms.map((term) => derivative(term, name)))),
      trialKinds: trials.length,
      trialRows: kind.element.nodes.flatMap((_, node) =>
        trials.flatMap(([, input]) => input.rows.map((row) => row[node])),
      ),
    };
  });
}
