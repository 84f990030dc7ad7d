import type { Operator } from './operators';

/**
 * A scalar expression in SI units. Vectors and tensors are lists of these. Equal subtrees may be
 * one object, so every walk remembers the nodes it has seen.
 */
export type Expression =
  | { kind: 'constant'; value: number }
  /** One of `COORDINATES`, `PARAMETERS` or `NORMAL`, a scalar field, or a `gradientName`. */
  | { kind: 'variable'; name: string }
  /** The value of `Problem.queries[index]`. */
  | { kind: 'query'; index: number }
  /** Uniform in [0, 1), constant on each cell of a grid over the body's bounding box. */
  | { kind: 'random'; seed: number; cells: number[] }
  | { kind: 'operation'; operator: Operator; operands: Expression[] };

export type Leaf = Exclude<Expression, { kind: 'operation' }>;

export const COORDINATES = ['x', 'y', 'z'];

/** The two parameters of a shell, whatever the text calls them. */
export const PARAMETERS = ['parameter 1', 'parameter 2'];

/** The components of the outward unit normal of a face. */
export const NORMAL = ['normal.x', 'normal.y', 'normal.z'];

/** The variable that holds a derivative of one of the physics' unknowns. */
export function gradientName(unknown: string, axis: number): string {
  return `d${unknown}/d${COORDINATES[axis]}`;
}

/** The unknown that holds one of the pressures of a mixed model. No user can write its name. */
export function pressureName(index: number): string {
  return `pressure#${index}`;
}

export function isPressure(name: string): boolean {
  return name.startsWith('pressure#');
}

/** Every distinct node under the roots, operands before the operations that use them. */
export function nodesOf(roots: readonly Expression[]): Expression[] {
  const seen = new Set<Expression>();
  const visit = (node: Expression): void => {
    if (seen.has(node)) return;
    if (node.kind === 'operation') node.operands.forEach(visit);
    seen.add(node);
  };
  roots.forEach(visit);
  return [...seen];
}

export function variablesOf(roots: readonly Expression[]): Set<string> {
  return new Set(nodesOf(roots).flatMap((node) => (node.kind === 'variable' ? [node.name] : [])));
}

const JUMPING: Operator[] = ['if', 'sign', 'floor', 'ceil', 'mod', 'less', 'lessOrEqual', 'equal'];

/** Whether an expression may be discontinuous in space. */
export function mayJump(roots: readonly Expression[]): boolean {
  return nodesOf(roots).some(
    (node) =>
      node.kind === 'random' || (node.kind === 'operation' && JUMPING.includes(node.operator)),
  );
}
