import { KnownMistake, Mistake, Reporter, span, type Diagnostic } from '../diagnostics';
import { MAX_HEIGHT } from '../limits';
import { blockOf, splitClauses, type Clause } from './clauses';
import { explain } from './errors/explanations';
import { wordOf } from './expression-grammar';
import { grammar } from './grammar';
import { tokenise } from './lexer';
import * as T from './tokens';
import { is, type Starter, type Token } from './tokens';
import {
  childrenOf,
  expressionsOf,
  type BlockNode,
  type Node,
  type SettingNode,
  type ShellParameter,
  type Statement,
  type StatementBody,
} from './tree';

export interface SyntaxTree {
  text: string;
  statements: Statement[];
  /** The tokens of each statement. */
  clauses: Clause[];
  /** All tokens but the comments, in order. */
  tokens: Token[];
  comments: Token[];
  diagnostics: Diagnostic[];
}

/** Reads the text from an offset on. Whatever the text, this gives a tree and does not throw. */
export function parse(text: string, from = 0): SyntaxTree {
  const reporter = new Reporter();
  const { tokens, comments } = tokenise(text, from);
  const clauses = splitClauses(tokens, text.length, reporter);
  const reader = new ClauseReader(text, reporter);
  const statements = clauses.map((clause) => reader.statement(clause));
  return { text, statements, clauses, tokens, comments, diagnostics: reporter.diagnostics };
}

class ClauseReader {
  private readonly blocks = new Map<Token, BlockNode>();
  /** The clause before ended too early, so its rest may follow. */
  private wasCutShort = false;

  constructor(
    private readonly text: string,
    private readonly reporter: Reporter,
  ) {}

  statement(clause: Clause): Statement {
    const body = this.read(clause, 'statement', grammar.statement, expressionsOf);
    const range = span(clause[0], clause.at(-1));
    const isBroken = !body || clause[0].image === '';
    return { ...(body ?? this.salvage(clause)), ...range, keyword: span(clause[0]), isBroken };
  }

  private read<Result>(
    clause: Clause,
    kind: 'statement' | 'setting',
    rule: () => Result,
    expressions: (result: Result) => Node[],
  ): Result | undefined {
    // After `domain` or `let`, braces are one mistake, whatever stands in them.
    const takesBlocks = !is(clause[0], T.STARTERS.domain, T.STARTERS.let, T.STARTERS.physics);
    for (const token of clause) {
      if (takesBlocks && is(token, T.Braces)) this.blocks.set(token, this.block(token));
    }
    const followsCut = this.wasCutShort;
    this.wasCutShort = false;
    return this.reporter.attempt(() => {
      const outcome = grammar.read(clause, this.blocks, rule);
      if ('error' in outcome) {
        const found = clause.indexOf(outcome.error.token as Token);
        const index = found < 0 ? clause.length : found;
        this.wasCutShort = index === clause.length;
        if ((followsCut && index === 0) || hasGuessedKeyword(clause)) throw new KnownMistake();
        throw explain({ text: this.text, clause, index, kind, expected: outcome.error.message });
      }
      if (clause.length > MAX_HEIGHT) checkHeight(expressions(outcome.result));
      return outcome.result;
    });
  }

  private block(token: Token): BlockNode {
    const { clauses, isClosed, inside } = blockOf(token);
    const block: BlockNode = { settings: [], isBroken: !isClosed, inside, ...span(token) };
    for (const clause of clauses) {
      const setting = this.read(clause, 'setting', grammar.setting, ({ value }) =>
        value ? [value] : [],
      );
      if (setting) block.settings.push(setting);
      else block.isBroken = true;
      if (!setting && is(clause[0], T.Name) && is(clause[1], T.Equals)) {
        block.settings.push(brokenSetting(clause));
      }
    }
    return block;
  }

  /** What can be told of a statement that does not parse: its kind, its name and its block. */
  private salvage(clause: Clause): StatementBody {
    const keywords = Object.keys(T.STARTERS) as Starter[];
    const kind = keywords.find((keyword) => is(clause[0], T.STARTERS[keyword]));
    const name = is(clause[1], T.Name) ? wordOf(clause[1]) : undefined;
    const braces = clause.find((token) => is(token, T.Braces));
    const block = braces && this.blocks.get(braces);
    const broken: Node = { kind: 'broken', ...span(clause[0], clause.at(-1)) };
    switch (kind) {
      case undefined:
        return { kind: 'unreadable' };
      case 'physics':
        return { kind };
      case 'shell':
        return { kind, name, parameters: likelyParameters(clause), block };
      case 'let':
      case 'exact':
      case 'report':
      case 'expect':
        return { kind, name, value: broken };
      case 'domain':
        return { kind, shape: broken };
      case 'material':
        return { kind, name, selector: broken, block };
      case 'on':
      case 'in':
      case 'at':
        return { kind, place: broken, block };
      case 'sweep':
        return { kind, name, values: broken };
      case 'compare':
        return { kind, candidates: [] };
      default:
        return { kind, block };
    }
  }
}

/** A misspelt or forgotten keyword has been told, and the guess at it may be wrong. */
function hasGuessedKeyword([first]: Clause): boolean {
  return is(first, ...Object.values(T.STARTERS)) && !T.keywordIn(T.STARTERS, first.image);
}

/** The first two words that stand where the parameters of a shell would. */
function likelyParameters(clause: Clause): ShellParameter[] {
  const words = clause.filter(
    (token, index) =>
      is(token, T.Name) &&
      (is(clause[index + 1], T.CONNECTIVES.in) ||
        (index <= 5 && is(clause[index - 1], T.Open, T.Comma))),
  );
  return words.slice(0, 2).map((token) => ({ name: wordOf(token) }));
}

function brokenSetting(clause: Clause): SettingNode {
  const range = span(clause[0], clause.at(-1));
  return { name: wordOf(clause[0]), value: { kind: 'broken', ...range }, ...range };
}

/** A long sum is read in a loop, but is as high a tree as it has terms. */
function checkHeight(roots: Node[]): void {
  let level = roots;
  for (let height = 0; level.length > 0; height++) {
    if (height > MAX_HEIGHT) {
      const message = `This chains more than ${MAX_HEIGHT} operations. Group them in brackets.`;
      throw new Mistake('too-complex', message, level[0]);
    }
    level = level.flatMap(childrenOf);
  }
}
