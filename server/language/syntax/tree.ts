// The syntax tree. Every part knows its range, and text with a mistake leaves a `broken` node.
import type { TextRange } from '../diagnostics';

export interface Word extends TextRange {
  text: string;
}

export type Node = TextRange &
  (
    | { kind: 'broken' }
    | { kind: 'number'; value: number; unit?: Word }
    | { kind: 'text'; value: string }
    | { kind: 'name'; text: string }
    | { kind: 'brackets'; inner: Node }
    | { kind: 'tuple'; items: Node[] }
    | { kind: 'list'; items: Node[] }
    | { kind: 'prefix'; operator: Word; operand: Node }
    | { kind: 'infix'; operator: Word; left: Node; right: Node }
    | { kind: 'if'; condition: Node; then: Node; otherwise: Node }
    | { kind: 'component'; target: Node; name: Word }
    | { kind: 'at'; field: Node; point: Node }
    | { kind: 'call'; callee: Word; operands: Node[]; options: Option[]; region?: Region }
  );

export type NodeOf<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

/** An argument given by name, as in `file("part.msh", unit = mm)`. */
export interface Option {
  name: Word;
  value: Node;
}

/** The `on SELECTOR` or `in SELECTOR` of a result. */
export interface Region extends TextRange {
  use: 'on' | 'in';
  selector: Node;
}

export interface BlockNode extends TextRange {
  settings: SettingNode[];
  /** Some of its text could not be read, so a setting may be missing for that reason alone. */
  isBroken: boolean;
  /** Where the cursor is inside the block. */
  inside: TextRange;
}

export interface SettingNode extends TextRange {
  name: Word;
  value?: Node;
  options?: BlockNode;
}

export interface ShellParameter {
  name: Word;
  range?: Node;
}

export type SettingsKind = 'mesh' | 'adapt' | 'solver';

export type StatementBody =
  | { kind: 'unreadable' }
  | { kind: 'physics'; name?: Word }
  | { kind: 'let'; name?: Word; parameters?: Word[]; value: Node }
  | { kind: 'domain'; shape: Node }
  | { kind: 'shell'; name?: Word; parameters: ShellParameter[]; shape?: Node; block?: BlockNode }
  | { kind: 'material'; name?: Word; selector?: Node; block?: BlockNode }
  | { kind: 'on' | 'in' | 'at'; place: Node; block?: BlockNode }
  | { kind: SettingsKind; block?: BlockNode }
  | { kind: 'exact'; name?: Word; value: Node }
  | { kind: 'report'; name?: Word; value: Node; unit?: Word; within?: Tolerance }
  | { kind: 'expect'; value: Node; expected?: Node; within?: Tolerance }
  | { kind: 'sweep'; name?: Word; values: Node }
  | { kind: 'compare'; candidates: SettingNode[] };

/** A part that the grammar asks for is absent or `broken` only if `isBroken`. */
export type Statement = StatementBody & TextRange & { keyword: TextRange; isBroken: boolean };

export type StatementOf<Kind extends Statement['kind']> = Statement & { kind: Kind };

export interface Tolerance extends TextRange {
  value: Node;
  /** A `%` follows a value that is not a number, as in `within tolerance %`. */
  isPercent: boolean;
}

export function childrenOf(node: Node): Node[] {
  switch (node.kind) {
    case 'brackets':
      return [node.inner];
    case 'tuple':
    case 'list':
      return node.items;
    case 'prefix':
      return [node.operand];
    case 'infix':
      return [node.left, node.right];
    case 'if':
      return [node.condition, node.then, node.otherwise];
    case 'component':
      return [node.target];
    case 'at':
      return [node.field, node.point];
    case 'call':
      return node.region ? [...node.operands, node.region.selector] : node.operands;
    default:
      return [];
  }
}

/** The expressions of a statement outside its block. */
export function expressionsOf(statement: StatementBody): Node[] {
  const present = (...nodes: (Node | undefined)[]): Node[] =>
    nodes.filter((node) => node !== undefined);
  switch (statement.kind) {
    case 'let':
    case 'exact':
      return [statement.value];
    case 'domain':
      return [statement.shape];
    case 'shell':
      return present(...statement.parameters.map(({ range }) => range), statement.shape);
    case 'material':
      return present(statement.selector);
    case 'on':
    case 'in':
    case 'at':
      return [statement.place];
    case 'report':
      return present(statement.value, statement.within?.value);
    case 'expect':
      return present(statement.value, statement.expected, statement.within?.value);
    case 'sweep':
      return [statement.values];
    default:
      return [];
  }
}

export function hasUnreadText(statement: Statement): boolean {
  return statement.isBroken || ('block' in statement && statement.block?.isBroken === true);
}

export function statementsOf<Kind extends Statement['kind']>(
  statements: readonly Statement[],
  ...kinds: Kind[]
): StatementOf<Kind>[] {
  return statements.filter((statement): statement is StatementOf<Kind> =>
    kinds.includes(statement.kind as Kind),
  );
}
