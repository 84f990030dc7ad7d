// The matrix of a scalar form without symmetry, or the derivative of a nonlinear one at a field.
import { quadratureRule } from '../../elements/quadrature';
import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel } from '../../kernels/kernel';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import type { Form } from '../../physics/physics';
import { product } from '../../problem/algebra';
import { derivative } from '../../problem/derivative';
import { variablesOf } from '../../problem/expression';
import type { CellGroup } from './cell-groups';
import { loadCellLoop, type Values } from './cell-loop';
import { resolveCellVariables } from '../tapes/cell-variables';
import { degreeForForm } from '../tapes/degree';
import type { Integrator } from './integrator';
import { emptyMatrix } from './pattern';
import { PointFrame, type CellKind } from '../tapes/point-frame';
import {
  basisRowsOf,
  cached,
  compile,
  pullBack,
  testRowsOf,
  type FormProgram,
} from '../tapes/programs';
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
  return cached(kind, [...form.value, ...form.gradient.flat()], ['jacobian', unknowns], () => {
    const { element, face } = kind;
    const rule = quadratureRule(element.shape, degreeForForm(kind, unknowns, form), face);
    const frame = new PointFrame(kind, rule.points, unknowns);
    const rows = basisRowsOf(form);
    const terms = resolveCellVariables(
      pullBack(frame, form, rows),
      frame,
      kind,
      rule.points,
      unknowns,
    );
    const read = variablesOf(terms);
    const trials = [...frame.inputs].filter(
      ([name]) => read.has(name) && frame.fieldInputs[0].some((field) => name.startsWith(field)),
    );
    const weight = product(frame.measure, frame.tabulated('weight', rule.weights));
    const outputs = trials.flatMap(([name]) =>
      terms.map((term) => product(derivative(term, name), weight)),
    );
    return {
      ...compile(frame, outputs),
      kinds: rows.length,
      testRows: testRowsOf(kind, rule, rows),
      trialKinds: trials.length,
      trialRows: element.nodes.flatMap((_, node) =>
        trials.flatMap(([, input]) => input.rows.map((row) => row[node])),
      ),
    };
  });
}
