// Cuts the tokens into statements and settings, and tells keywords from names on the way. Each
// clause is then parsed on its own, so that a mistake never reaches beyond it.
import {
  insertion,
  replacement,
  type Reporter,
  type TextEdit,
  type TextRange,
} from '../diagnostics';
import { code, didYouMean, nearest } from '../wording';
import { isNeedless } from './errors/statement-errors';
import * as T from './tokens';
import { is, type Starter, type Token } from './tokens';

/** The tokens of one statement or setting. A block in it is one `Braces` token. */
export type Clause = Token[];

/** The payload of a `Braces` token. */
export interface ClauseBlock {
  clauses: Clause[];
  isClosed: boolean;
  /** From the opening brace up to the closing one, or to whatever follows an unclosed block. */
  inside: TextRange;
}

const MAX_BLOCK_DEPTH = 6;
const STARTER_WORDS = Object.keys(T.STARTERS) as Starter[];
const BLOCK_STARTERS = (['material', 'on', 'in', 'at', 'mesh', 'adapt', 'solver'] as const).map(
  (word) => T.STARTERS[word],
);
const INFIXES = [T.Sign, T.Operator, T.Caret, T.RESERVED.and, T.RESERVED.or];
const CONTINUING = [...INFIXES, T.RESERVED.then, T.RESERVED.else];
const OPERATORS = [
  ...[...CONTINUING, T.Equals, T.RESERVED.if, T.RESERVED.not],
  ...Object.values(T.CONNECTIVES),
];

export function blockOf(token: Token): ClauseBlock {
  return token.payload as ClauseBlock;
}

export function splitClauses(tokens: Token[], textEnd: number, reporter: Reporter): Clause[] {
  return new Splitter(tokens, textEnd, reporter).clauses(0);
}

class Splitter {
  private index = 0;
  /** For each token, the first brace from there on. */
  private readonly nextBrace: (Token | undefined)[];

  constructor(
    private readonly tokens: Token[],
    private readonly textEnd: number,
    private readonly reporter: Reporter,
  ) {
    this.nextBrace = new Array<Token | undefined>(tokens.length + 1);
    for (let index = tokens.length - 1; index >= 0; index--) {
      const isBrace = is(tokens[index], T.OpenBlock, T.CloseBlock);
      this.nextBrace[index] = isBrace ? tokens[index] : this.nextBrace[index + 1];
    }
  }

  clauses(depth: number): Clause[] {
    const clauses: Clause[] = [];
    while (this.peek() && (depth === 0 || !this.isAtBlockEnd())) {
      if (is(this.peek(), T.Semicolon)) this.index++;
      else clauses.push(this.clause(depth));
    }
    return clauses;
  }

  private peek(ahead = 0): Token | undefined {
    return this.tokens[this.index + ahead];
  }

  private get closingBraceIsNext(): boolean {
    return is(this.nextBrace[this.index], T.CloseBlock);
  }

  private isAtBlockEnd(): boolean {
    if (is(this.peek(), T.CloseBlock)) return true;
    return this.tokens[this.index].startsLine && !this.closingBraceIsNext && this.isAtStatement();
  }

  private clause(depth: number): Clause {
    const start = this.index;
    const clause: Clause = depth === 0 ? this.statementStart() : [];
    const needsBlock = depth === 0 && is(clause[0], ...BLOCK_STARTERS);
    let brackets = 0;
    for (let token = this.peek(); token; token = this.peek()) {
      if (needsBlock && brackets === 0 && this.isAtLooseSetting(clause)) {
        return [...clause, this.unopenedBlock(clause)];
      }
      if (this.index > start && this.endsBefore(token, clause, brackets, depth)) break;
      if (is(token, T.OpenBlock) && depth < MAX_BLOCK_DEPTH) {
        this.index++;
        clause.push(this.block(token, depth));
        if (brackets === 0) break;
      } else {
        this.classify(token, clause.at(-1));
        brackets = Math.max(0, brackets + T.bracketStep(token));
        clause.push(token);
        this.index++;
      }
    }
    return clause;
  }

  private endsBefore(token: Token, clause: Clause, brackets: number, depth: number): boolean {
    if (is(token, T.Semicolon) && brackets === 0) return true;
    if (is(token, T.CloseBlock) && depth > 0) return true;
    if (!token.startsLine) return false;

    const isOpen = brackets > 0 || is(clause.at(-1), ...OPERATORS);
    const startsSetting = depth > 0 && is(token, T.Name) && is(this.peek(1), T.Equals);
    if (startsSetting || this.isAtStatement(brackets > 0)) return true;
    if (isOpen || is(token, T.OpenBlock)) return false;

    const isConnective = ['as', 'within'].includes(token.image) && !is(this.peek(1), T.Equals);
    if (!is(token, ...CONTINUING) && !isConnective) return true;
    if (!T.endsValue(clause.at(-1))) return true;
    T.retype(token, T.LeadingOperator);
    return false;
  }

  /** Whether the next tokens read as the start of a statement rather than as part of a value. */
  private isAtStatement(isInBrackets = false): boolean {
    const word = this.tokens[this.index].image as Starter;
    const next = this.peek(1);
    if (!Object.hasOwn(T.STARTERS, word)) return false;
    if (is(next, T.OpenBlock)) return true;
    if (Object.hasOwn(T.CONNECTIVES, word)) {
      return isInBrackets ? this.blockOpensOnThisLine() : !is(next, T.Equals);
    }
    if (!next || next.startsLine) return false;
    if (word === 'compare') return is(next, T.OpenList);
    if (word === 'expect') return !is(next, T.Operator, T.Caret, T.Comma, T.Close, T.Equals);
    const isValue = is(next, T.Name) && !Object.hasOwn(T.CONNECTIVES, next.image);
    return isValue || (word === 'domain' && is(next, T.Open));
  }

  /** Tells the statement `on x == 0 {` from the second line of `max(u ⏎ on x == 0)`. */
  private blockOpensOnThisLine(): boolean {
    let brackets = 0;
    for (let ahead = 1, token = this.peek(1); token; token = this.peek(++ahead)) {
      if (is(token, T.OpenBlock)) return true;
      brackets += T.bracketStep(token);
      if (brackets < 0 || token.startsLine) break;
    }
    return false;
  }

  private classify(token: Token, previous: Token | undefined): void {
    const connective = is(token, T.Name) && T.keywordIn(T.CONNECTIVES, token.image);
    if (!connective) return;
    const next = this.peek(1);
    const startsRegion =
      is(previous, T.Open, T.Comma, T.STARTERS.material) &&
      (is(next, T.Name, T.Text, T.Numeral, T.RESERVED.not) || this.peek(-2)?.image === 'reaction');
    if (T.endsValue(previous) || startsRegion) T.retype(token, connective);
  }

  /** Takes the keyword. A misspelt or forgotten one is reported and then read as if it stood. */
  private statementStart(): Clause {
    const token = this.tokens[this.index];
    if (!is(token, T.Name)) return [];
    const known = T.keywordIn(T.STARTERS, token.image);
    if (!known && is(this.peek(1), T.Equals)) return [this.forgottenLet(token)];

    if (isNeedless(token.image) && !is(this.peek(1), T.OpenBlock)) return [];
    const near = known ? token.image : nearest(token.image, STARTER_WORDS);
    if (near === undefined) return [];
    if (!known) {
      const message = `No statement starts with ${code(token.image)}. ${didYouMean(token.image, near)}`;
      this.reporter.error('syntax', message, token, [replacement(token, near)]);
    }
    T.retype(token, T.STARTERS[near as Starter]);
    this.index++;
    return [token];
  }

  private forgottenLet(name: Token): Token {
    const cause = `${code(`${name.image} = …`)} is not a statement.`;
    const isUsed = this.tokens.some((token) => token !== name && token.image === name.image);
    // A stray setting with `let` before it would pass, and then do nothing.
    const fixes = isUsed ? [{ title: 'Add `let`', edits: [insertion(name.start, 'let ')] }] : [];
    const mend = isUsed
      ? 'Start it with `let`.'
      : 'A setting belongs in the `{ }` of a block, and a name starts with `let`.';
    this.reporter.error('syntax', `${cause} ${mend}`, name, fixes);
    return T.makeToken(T.STARTERS.let, '', name.start);
  }

  private block(open: Token, depth: number): Token {
    const block = this.settingsAfter(open, depth);
    if (!blockOf(block).isClosed) {
      const fix = { title: 'Close the block', edits: [closingBrace(block)] };
      const message = 'This `{` is never closed. Add `}` after the last setting of the block.';
      this.reporter.error('syntax', message, open, [fix]);
    }
    return block;
  }

  private settingsAfter(open: Token, depth: number): Token {
    const clauses = this.clauses(depth + 1);
    const isClosed = is(this.peek(), T.CloseBlock);
    const inside = { start: open.end, end: this.peek()?.start ?? this.textEnd };
    if (isClosed) this.index++;
    const payload: ClauseBlock = { clauses, isClosed, inside };
    const { end } = this.tokens[this.index - 1];
    return { ...T.makeToken(T.Braces, '{', open.start), end, payload };
  }

  /** Whether a setting follows the head of a statement with no `{` between them. */
  private isAtLooseSetting(head: Clause): boolean {
    const [token, next] = [this.tokens[this.index], this.peek(1)];
    const { mesh, adapt, solver } = T.STARTERS;
    const isHeadComplete = T.endsValue(head.at(-1)) || is(head.at(-1), mesh, adapt, solver);
    if (!isHeadComplete || !is(token, T.Name) || this.isAtStatement()) return false;
    if (this.closingBraceIsNext && (token.startsLine || is(next, T.CloseBlock, T.Semicolon)))
      return true;
    return is(next, T.Equals) && (token.startsLine || !this.blockOpensOnThisLine());
  }

  private unopenedBlock(head: Clause): Token {
    const last = head[head.length - 1];
    const block = this.settingsAfter(T.makeToken(T.OpenBlock, '', last.end), 0);
    const { isClosed } = blockOf(block);
    const edits = [insertion(last.end, ' {'), ...(isClosed ? [] : [closingBrace(block)])];
    const title = isClosed ? 'Add `{`' : 'Add `{ }`';
    const message = `Settings stand in braces. ${title} after ${code(last.image)}.`;
    this.reporter.error('syntax', message, last, [{ title, edits }]);
    return block;
  }
}

function closingBrace(block: Token): TextEdit {
  const hasLines = blockOf(block).clauses.some(([first]) => first.startsLine);
  return insertion(block.end, hasLines ? '\n}' : ' }');
}
