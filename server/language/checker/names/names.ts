// Ties every name in the text to what it stands for, before anything is evaluated.
import type { PhysicsDeclaration } from '../../../../solver/problem/settings';
import type { Reporter, TextRange } from '../../diagnostics';
import type { SyntaxTree } from '../../syntax/parse';
import { childrenOf, expressionsOf, statementsOf } from '../../syntax/tree';
import type { Node, NodeOf, Statement, StatementOf, Word } from '../../syntax/tree';
import { NameMistakes } from './name-mistakes';
import { settingsIn } from '../blocks/tables';
import {
  addParameters,
  builtinNames,
  FUNCTION_NAMES,
  REDUCTIONS,
  type BuiltinName,
} from './vocabulary';

interface Named {
  name: Word;
  /** Every place where the name stands for this, its definition first. */
  occurrences: Word[];
}

export type LetDefinition = Named & {
  kind: 'let';
  statement: StatementOf<'let'>;
  /** Present for a function. */
  parameters?: Definition[];
  /** The value that stands in for the written one. */
  override?: Node;
};

export type ReportDefinition = Named & { kind: 'report'; statement: StatementOf<'report'> };

export type Definition =
  | LetDefinition
  | ReportDefinition
  /** Several `material` statements may share a name. */
  | (Named & { kind: 'material'; statement: StatementOf<'material'> })
  | (Named & { kind: 'parameter'; statement: StatementOf<'let'> });

/** What a name may mean, short of the functions of the language. */
export type Meaning = Definition | { kind: 'builtin'; builtin: BuiltinName };

export interface Scope {
  statement: Statement;
  parameters: Definition[];
  /** Inside the field of a result: `max(HERE)` or `HERE at p`. */
  isInResult: boolean;
}

function isReduction({ callee, operands }: NodeOf<'call'>): boolean {
  return operands.length === 1 && (REDUCTIONS as readonly string[]).includes(callee.text);
}

export function readsResults({ kind }: Statement): boolean {
  return kind === 'report' || kind === 'expect';
}

export class Names {
  readonly lets = new Map<string, LetDefinition>();
  readonly reports = new Map<string, ReportDefinition>();
  readonly materials = new Map<string, Definition>();
  readonly builtins: Map<string, BuiltinName>;
  readonly hasParameters: boolean;
  /** For each name and callee. The functions of the language are not listed. */
  readonly meanings = new Map<Word, Meaning>();
  /** The lets and reports that each statement mentions. */
  readonly dependencies = new Map<Statement, Set<LetDefinition | ReportDefinition>>();
  /** Names, callees and units whose mistake has been told. */
  readonly faulty = new Set<TextRange>();
  private readonly mistakes: NameMistakes;

  constructor(
    tree: SyntaxTree,
    readonly physics: PhysicsDeclaration | undefined,
    reporter: Reporter,
  ) {
    this.builtins = builtinNames(physics);
    const shell = statementsOf(tree.statements, 'shell').at(0);
    this.hasParameters = shell !== undefined;
    addParameters(this.builtins, shell?.parameters.map(({ name }) => name.text) ?? []);
    this.mistakes = new NameMistakes(this, tree, reporter);
    for (const statement of tree.statements) this.declare(statement);
    for (const statement of statementsOf(tree.statements, 'report')) {
      this.mistakes.checkReportName(statement);
    }
    for (const statement of tree.statements) this.bindStatement(statement);
  }

  override(definition: LetDefinition, value: Node, tree: SyntaxTree): void {
    definition.override = value;
    this.mistakes.within(tree, () => this.bind(value, this.scopeOf(definition.statement)));
  }

  /** The definition that a `let` or `report` statement makes. None if it repeats a name. */
  definitionOf(statement: Statement): LetDefinition | ReportDefinition | undefined {
    if (statement.kind !== 'let' && statement.kind !== 'report') return undefined;
    const table = statement.kind === 'let' ? this.lets : this.reports;
    const definition = table.get(statement.name?.text ?? '');
    return definition?.statement === statement ? definition : undefined;
  }

  scopeOf(statement: Statement): Scope {
    const definition = this.definitionOf(statement);
    const parameters = (definition?.kind === 'let' && definition.parameters) || [];
    return { statement, parameters, isInResult: false };
  }

  /**
   * The user's names win over those of the language, except in their own definition. A report
   * hides a field only in the reports and expectations after it, and outside their results.
   */
  lookUp(name: string, { statement, parameters, isInResult }: Scope): Meaning | undefined {
    const parameter = parameters.find((each) => each.name.text === name);
    if (parameter) return parameter;

    const builtin = this.builtins.get(name);
    const named = this.lets.get(name);
    if (named && !(builtin && (named.statement === statement || named.parameters))) return named;

    const report = this.reports.get(name);
    const isEarlier = report !== undefined && report.statement.start < statement.start;
    if (report && (!builtin || (readsResults(statement) && isEarlier && !isInResult)))
      return report;
    return builtin ? { kind: 'builtin', builtin } : this.materials.get(name);
  }

  private declare(statement: Statement): void {
    if (!('name' in statement) || !statement.name) return;
    const named = { name: statement.name, occurrences: [] };
    if (statement.kind === 'let') {
      const parameters = statement.parameters?.map((word) => this.parameter(word, statement));
      this.enter(this.lets, { kind: 'let', statement, parameters, ...named });
    } else if (statement.kind === 'report') {
      this.enter(this.reports, { kind: 'report', statement, ...named });
    } else if (statement.kind === 'material') {
      this.enter(this.materials, { kind: 'material', statement, ...named });
    }
  }

  private parameter(name: Word, statement: StatementOf<'let'>): Definition {
    const definition: Definition = { kind: 'parameter', name, statement, occurrences: [name] };
    this.meanings.set(name, definition);
    const twin = statement.parameters?.find(({ text }) => text === name.text);
    if (twin && twin !== name) this.mistakes.duplicate(name, twin);
    return definition;
  }

  private enter<Entry extends Definition>(table: Map<string, Entry>, definition: Entry): void {
    const { name } = definition;
    const first = table.get(name.text) ?? definition;
    if (first !== definition && definition.kind !== 'material') {
      if (!definition.statement.isBroken) this.mistakes.duplicate(name, first.name);
      return;
    }
    table.set(name.text, first);
    this.mention(name, first);
  }

  private mention(word: Word, meaning: Meaning, scope?: Scope): void {
    this.meanings.set(word, meaning);
    if (meaning.kind === 'builtin') return;
    meaning.occurrences.push(word);
    if (scope && (meaning.kind === 'let' || meaning.kind === 'report')) {
      this.dependencies.get(scope.statement)?.add(meaning);
    }
  }

  private bindStatement(statement: Statement): void {
    this.dependencies.set(statement, new Set());
    if (statement.kind === 'let' && !this.definitionOf(statement)) return;

    const scope = this.scopeOf(statement);
    for (const node of expressionsOf(statement)) this.bind(node, scope);
    for (const { node, setting } of settingsIn(statement, this.physics)) {
      const { value } = node;
      // The lone word after an unknown setting may be a choice rather than a name.
      const isChoice = setting
        ? setting.type.kind === 'choice' || setting.type.kind === 'flag'
        : value?.kind === 'name' && !this.lets.has(value.text);
      if (value && !isChoice) this.bind(value, scope);
    }
    if (statement.kind === 'report' && statement.unit) this.mistakes.checkUnit(statement.unit);
    if (statement.kind === 'sweep' && statement.name) {
      const swept = this.lets.get(statement.name.text);
      if (swept) this.mention(statement.name, swept);
    }
  }

  private bind(node: Node, scope: Scope): void {
    if (node.kind === 'name') {
      const meaning = this.lookUp(node.text, scope);
      if (meaning) this.mention(node, meaning, scope);
      else this.mistakes.unknownName(node, scope);
    } else if (node.kind === 'number' && node.unit) {
      this.mistakes.checkUnit(node.unit, { number: node, scope });
    } else if (node.kind === 'call') {
      this.bindCallee(node.callee, scope);
    } else if (node.kind === 'component' && node.target.kind === 'number') {
      this.mistakes.checkDottedUnit(node.name, node.target);
    }

    const isResult = node.kind === 'at' || (node.kind === 'call' && isReduction(node));
    childrenOf(node).forEach((child, index) => {
      this.bind(child, isResult ? { ...scope, isInResult: index === 0 } : scope);
    });
  }

  private bindCallee(callee: Word, scope: Scope): void {
    const named = this.lets.get(callee.text);
    const isFunction = named?.parameters !== undefined || named?.statement.isBroken;
    const isBuiltin = FUNCTION_NAMES.has(callee.text);
    if (named && isFunction && !(isBuiltin && named.statement === scope.statement)) {
      this.mention(callee, named, scope);
    } else if (!isBuiltin) {
      this.mistakes.unknownFunction(callee, scope);
    }
  }
}
