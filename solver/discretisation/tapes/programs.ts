// Tapes for the things a loop over cells can compute. They are kept for later meshes.
import { tabulate } from '../../elements/lagrange';
import { quadratureRule, type Rule } from '../../elements/quadrature';
import { isSimplex } from '../../mesh/cell-shapes';
import { termsOf, type Form } from '../../physics/physics';
import { constant, isZero, product, substitute } from '../../problem/algebra';
import { COORDINATES, variablesOf, type Expression } from '../../problem/expression';
import { identityOf } from '../../problem/identity';
import { times } from '../../problem/matrices';
import type { LoopTape } from '../integration/cell-loop';
import { resolveCellVariables } from './cell-variables';
import { degreeForForm, degreeForIntegrand } from './degree';
import { PointFrame, type CellKind } from './point-frame';
import { compileTape } from './tape';

export interface Program extends LoopTape {
  points: number[][];
  /** Formulas of the place that it takes as inputs, if its kind of cell sets them apart. */
  data: Expression[];
}

export interface FormProgram extends Program {
  /** How many rows of the basis the form tests with. */
  kinds: number;
  /** For each node those rows, each at all points. */
  testRows: number[];
  /** See `TestBasis` in kernels/assembly/cells/assembly.ts. */
  pairRows?: number[];
}

const MOST_KEPT = 400;
/** A smaller integral over the reference cell is what rounding left of a zero. */
const NOISE = 1e-15;

const cache = new Map<string, Program>();

/** By structure, so that an edit to one part of a problem leaves the others' tapes in use. */
export function cached<Kept extends Program>(
  { element, isCurved, isDeep = false, isFine = false, face, setsDataApart = false }: CellKind,
  expressions: readonly Expression[],
  details: unknown[],
  make: () => Kept,
): Kept {
  const parts = [element.shape.name, element.order, isCurved, face, expressions.map(identityOf)];
  const key = [...parts, isDeep, isFine, setsDataApart, ...details].join(' ');
  if (!cache.has(key)) {
    if (cache.size >= MOST_KEPT) cache.clear();
    cache.set(key, make());
  }
  return cache.get(key) as Kept;
}

/** Outputs the expressions at the points. */
export function samplingProgram(
  kind: CellKind,
  unknowns: readonly string[],
  expressions: readonly Expression[],
  points: number[][],
): Program {
  return cached(kind, expressions, ['sample', unknowns, points], () => {
    const frame = new PointFrame(kind, points, unknowns);
    return compile(frame, frame.resolve(expressions));
  });
}

/** Outputs the terms of the quadrature sum. */
export function integralProgram(
  kind: CellKind,
  unknowns: readonly string[],
  integrand: Expression,
  leastDegree: number,
): Program {
  return cached(kind, [integrand], ['integral', unknowns, leastDegree], () => {
    const degree = Math.max(leastDegree, degreeForIntegrand(kind, unknowns, integrand));
    const { points, weights } = quadratureRule(kind.element.shape, degree, kind.face);
    const frame = new PointFrame(kind, points, unknowns);
    const [resolved] = frame.resolve([integrand]);
    const term = product(resolved, frame.measure, frame.tabulated('weight', weights));
    return compile(frame, [term]);
  });
}

/** Outputs what multiplies the reference test functions, or for a matrix its parts by trial kind. */
export function formProgram(
  kind: CellKind,
  unknowns: readonly string[],
  form: Form,
  target: 'vector' | 'matrix',
  leastDegree = 0,
): FormProgram {
  return cached(kind, termsOf(form), [target, unknowns, leastDegree], () => {
    const { frame, rows, terms, finish } = formAtPoints(kind, unknowns, form, leastDegree);
    return finish(target === 'vector' ? terms : splitByTrial(frame, terms, rows));
  });
}

interface FormAtPoints {
  frame: PointFrame;
  rows: number[];
  /** For each component, what multiplies each of the `rows` of its test function. */
  terms: Expression[];
  /** Compiles outputs that are made of the terms, each times the weight of its point. */
  finish: (parts: Expression[]) => FormProgram;
}

export function formAtPoints(
  kind: CellKind,
  unknowns: readonly string[],
  form: Form,
  leastDegree = 0,
): FormAtPoints {
  const degree = Math.max(leastDegree, degreeForForm(kind, unknowns, form));
  const rule = quadratureRule(kind.element.shape, degree, kind.face);
  const frame = new PointFrame(kind, rule.points, unknowns);
  const rows = basisRowsOf(form);
  const pulledBack = pullBack(frame, form, rows);
  const terms = resolveCellVariables(pulledBack, frame, kind, rule.points, unknowns);
  const finish = (parts: Expression[]): FormProgram => {
    const weight = product(frame.measure, frame.tabulated('weight', rule.weights));
    const outputs = parts.map((part) => product(part, weight));
    return {
      ...compile(frame, outputs),
      kinds: rows.length,
      testRows: testRowsOf(kind, rule, rows),
    };
  };
  return { frame, rows, terms, finish };
}

/**
 * For `addCellMatrices`. Where a form's coefficients are the same all over a cell, its matrix is
 * their contraction with integrals over the reference cell (Kirby and Logg 2006), at a fraction of
 * the cost of quadrature.
 */
export function matrixProgram(
  kind: CellKind,
  unknowns: readonly string[],
  form: Form,
): FormProgram {
  const expressions = termsOf(form);
  return cached(kind, expressions, ['symmetric matrix', unknowns], (): FormProgram => {
    const variables = variablesOf(expressions);
    const isAffine = isSimplex(kind.element.shape) && !kind.isCurved;
    if (!isAffine || COORDINATES.some((name) => variables.has(name))) {
      return formProgram(kind, unknowns, form, 'matrix');
    }
    const rule = quadratureRule(kind.element.shape, degreeForForm(kind, unknowns, form), kind.face);
    const frame = new PointFrame(kind, rule.points.slice(0, 1), unknowns);
    const rows = basisRowsOf(form);
    const parts = splitByTrial(frame, pullBack(frame, form, rows), rows);
    const outputs = byComponents(parts, unknowns.length, rows.length).map((part) =>
      product(part, frame.measure),
    );
    const pairRows = pairRowsOf(kind, rule, rows);
    return { ...compile(frame, outputs), kinds: rows.length, testRows: [], pairRows };
  });
}

/** From the order trial component, trial kind, test component, test kind, to both components first. */
function byComponents(parts: Expression[], components: number, kinds: number): Expression[] {
  const ordered: Expression[] = [];
  for (let trial = 0; trial < components; trial++) {
    for (let test = 0; test < components; test++) {
      for (let trialKind = 0; trialKind < kinds; trialKind++) {
        const first = ((trial * kinds + trialKind) * components + test) * kinds;
        ordered.push(...parts.slice(first, first + kinds));
      }
    }
  }
  return ordered;
}

function pairRowsOf({ element }: CellKind, { points, weights }: Rule, rows: number[]): number[] {
  const table = tabulate(element, points);
  const integral = (trial: number, trialRow: number, test: number, testRow: number): number => {
    let total = 0;
    for (let point = 0; point < table.length; point++) {
      total += weights[point] * table[point][trialRow][trial] * table[point][testRow][test];
    }
    return Math.abs(total) < NOISE ? 0 : total;
  };
  const integrals: number[] = [];
  for (let trial = 0; trial < element.nodes.length; trial++) {
    for (let test = 0; test <= trial; test++) {
      for (const trialRow of rows) {
        for (const testRow of rows) integrals.push(integral(trial, trialRow, test, testRow));
      }
    }
  }
  return integrals;
}

/** The rows of a `Basis` that a form tests with. A symmetric form reads just these of u. */
function basisRowsOf({ value, gradient }: Form): number[] {
  const derivatives = gradient.flat().every(isZero) ? [] : [...gradient[0].keys()];
  return value.every(isZero) ? derivatives : [...derivatives, gradient[0].length];
}

/** g · grad v = (J⁻¹ g) · (the reference gradient of v) */
function pullBack(frame: PointFrame, form: Form, rows: number[]): Expression[] {
  return form.value.flatMap((value, component) => {
    const terms = frame.resolve([...form.gradient[component], value]);
    const byRow = [...times(frame.inverseJacobian, terms), terms[terms.length - 1]];
    return rows.map((row) => byRow[row]);
  });
}

/** The terms are linear in the field's inputs, so each unit input gives one column. */
function splitByTrial(frame: PointFrame, terms: Expression[], rows: number[]): Expression[] {
  const all = new Set(frame.fieldInputs.flat());
  const trials = frame.fieldInputs.flatMap((names) => rows.map((row) => names[row]));
  return trials.flatMap((trial) =>
    substitute(terms, (leaf) =>
      leaf.kind === 'variable' && all.has(leaf.name)
        ? constant(Number(leaf.name === trial))
        : undefined,
    ),
  );
}

function testRowsOf({ element }: CellKind, { points }: Rule, rows: number[]): number[] {
  const table = tabulate(element, points);
  return element.nodes.flatMap((_, node) =>
    rows.flatMap((row) => table.map((basis) => basis[row][node])),
  );
}

export function compile(frame: PointFrame, outputs: Expression[]): Program {
  const { inputs, points, data, gatheredRegisters } = frame;
  const used = variablesOf(outputs);
  const readsField = frame.fieldInputs.flat().some((name) => used.has(name));
  const tape = compileTape(outputs, inputs, points.length, gatheredRegisters);
  return { ...tape, readsField, points, data };
}

export function isZeroForm(form: Form): boolean {
  return termsOf(form).every(isZero);
}
