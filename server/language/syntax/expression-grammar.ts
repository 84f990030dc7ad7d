import { EmbeddedActionsParser, type ParserMethod, type TokenType } from 'chevrotain';
import { Mistake, span } from '../diagnostics';
import { MAX_NESTING } from '../limits';
import * as T from './tokens';
import type { Token } from './tokens';
import type { Node, Option, Region, Word } from './tree';

type Rule<Arguments extends unknown[] = []> = ParserMethod<Arguments, Node>;

const COMPARISON = 4;
const SIGN = 8;

/** How tightly each operator binds. `^`, `at` and `.x` bind tighter than all of these. */
const PRECEDENCE: Record<string, number> = {
  or: 1,
  and: 2,
  ...Object.fromEntries(['==', '!=', '<', '<=', '>', '>='].map((sign) => [sign, COMPARISON])),
  '..': 5,
  '+': 6,
  '-': 6,
  '*': 7,
  '/': 7,
  '&': 7,
};

export function wordOf({ image, start, end }: Token): Word {
  return { text: image.normalize(), start, end };
}

/** The rules for values. A syntax error's message is only what was expected, or empty at the end. */
export class ExpressionGrammar extends EmbeddedActionsParser {
  protected nesting = 0;

  constructor() {
    super(T.ALL_TOKENS, {
      maxLookahead: 1,
      skipValidations: true,
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected }) => expected.LABEL ?? expected.name,
        buildNotAllInputParsedMessage: () => '',
        buildNoViableAltMessage: () => 'a value',
        buildEarlyExitMessage: () => 'a value',
      },
    });
  }

  protected take(index: number, type: TokenType): Token {
    return this.consume(index, type) as Token;
  }

  /** Takes operators that bind at least as tightly as `level`. */
  readonly expression: Rule<[number?, boolean?]> = this.RULE(
    'expression',
    (level: number = 0, takesAt: boolean = true) => {
      this.ACTION(() => this.descend());
      let left: Node = this.OR([
        { ALT: () => this.SUBRULE(this.prefixed, { ARGS: [takesAt] }) },
        { ALT: () => this.SUBRULE(this.conditional) },
        { ALT: () => this.SUBRULE(this.suffixed, { ARGS: [takesAt] }) },
      ]);
      this.MANY({
        GATE: () => PRECEDENCE[this.LA(1).image] >= level,
        DEF: () => {
          const operator = wordOf(this.take(0, T.Infix));
          const right = this.SUBRULE(this.expression, { ARGS: [PRECEDENCE[operator.text] + 1] });
          left = { kind: 'infix', operator, left, right, start: left.start, end: right.end };
        },
      });
      this.ACTION(() => this.nesting--);
      return left;
    },
  );

  private readonly prefixed: Rule<[boolean]> = this.RULE('prefixed', (takesAt: boolean): Node => {
    const operator = wordOf(this.take(0, T.Prefix));
    const level = operator.text === 'not' ? COMPARISON : SIGN;
    const operand = this.SUBRULE(this.expression, { ARGS: [level, takesAt] });
    return { kind: 'prefix', operator, operand, ...span(operator, operand) };
  });

  private readonly conditional: Rule = this.RULE('conditional', (): Node => {
    const keyword = this.take(0, T.RESERVED.if);
    const condition = this.SUBRULE(this.expression);
    this.CONSUME(T.RESERVED.then);
    const then = this.SUBRULE1(this.expression);
    this.CONSUME(T.RESERVED.else);
    const otherwise = this.SUBRULE2(this.expression);
    return { kind: 'if', condition, then, otherwise, ...span(keyword, otherwise) };
  });

  /** An exponent takes no `at`, so that both `u^2 at p` and `u at p ^ 2` mean the obvious. */
  private readonly suffixed: Rule<[boolean]> = this.RULE('suffixed', (takesAt: boolean): Node => {
    let node = this.SUBRULE(this.primary);
    this.MANY({
      GATE: () => takesAt || this.LA(1).tokenType !== T.CONNECTIVES.at,
      DEF: () => {
        node = this.OR([
          { ALT: () => this.component(node) },
          { ALT: () => this.power(node) },
          { ALT: () => this.valueAtPoint(node) },
        ]);
      },
    });
    return node;
  });

  private component(target: Node): Node {
    this.CONSUME(T.Dot);
    const name = wordOf(this.take(0, T.Name));
    return { kind: 'component', target, name, ...span(target, name) };
  }

  private power(left: Node): Node {
    const operator = wordOf(this.take(0, T.Caret));
    const right = this.SUBRULE(this.expression, { ARGS: [SIGN, false] });
    return { kind: 'infix', operator, left, right, ...span(left, right) };
  }

  private valueAtPoint(field: Node): Node {
    this.CONSUME(T.CONNECTIVES.at);
    const sign = this.OPTION(() => wordOf(this.take(0, T.Sign)));
    const operand = this.SUBRULE1(this.primary);
    const point: Node = sign
      ? { kind: 'prefix', operator: sign, operand, ...span(sign, operand) }
      : operand;
    return { kind: 'at', field, point, ...span(field, point) };
  }

  private readonly primary: Rule = this.RULE('primary', (): Node => this.OR(this.primaries));

  private readonly primaries = [
    { ALT: (): Node => this.number() },
    { ALT: (): Node => this.nameOrCall() },
    { ALT: (): Node => this.SUBRULE(this.brackets) },
    { ALT: (): Node => this.SUBRULE(this.list) },
    { ALT: (): Node => this.text() },
  ];

  private number(): Node {
    const { image, start, end } = this.take(0, T.Numeral);
    const unit = this.OPTION(() => wordOf(this.take(0, T.UnitText)));
    return { kind: 'number', value: Number(image), unit, start, end: unit?.end ?? end };
  }

  private text(): Node {
    const { image, start, end } = this.take(0, T.Text);
    return { kind: 'text', value: image.slice(1, -1), start, end };
  }

  private nameOrCall(): Node {
    const name = wordOf(this.take(0, T.Name));
    const call = this.OPTION1(() => this.SUBRULE(this.call, { ARGS: [name] }));
    return call ?? { kind: 'name', ...name };
  }

  private readonly call: Rule<[Word]> = this.RULE('call', (callee: Word): Node => {
    const operands: Node[] = [];
    const options: Option[] = [];
    this.CONSUME(T.Open);
    this.separated(() => {
      const name = this.OPTION({
        GATE: () => this.LA(2).tokenType === T.Equals,
        DEF: () => this.optionName(),
      });
      const value = this.SUBRULE(this.expression);
      if (name) options.push({ name, value });
      else operands.push(value);
    });
    const region = this.OPTION1(() => this.region());
    const { end } = this.take(0, T.Close);
    return { kind: 'call', callee, operands, options, region, start: callee?.start, end };
  });

  private optionName(): Word {
    const name = wordOf(this.take(0, T.Name));
    this.CONSUME(T.Equals);
    return name;
  }

  private region(): Region {
    const word = this.take(0, T.RegionWord);
    const selector = this.SUBRULE1(this.expression);
    return { use: word.image === 'on' ? 'on' : 'in', selector, ...span(word, selector) };
  }

  private readonly brackets: Rule = this.RULE('brackets', (): Node => {
    const open = this.take(0, T.Open);
    const items = [this.SUBRULE(this.expression)];
    this.OPTION(() => {
      this.CONSUME(T.Comma);
      this.separated(() => items.push(this.SUBRULE1(this.expression)));
    });
    const range = span(open, this.take(0, T.Close));
    if (items.length === 1) return { kind: 'brackets', inner: items[0], ...range };
    return { kind: 'tuple', items, ...range };
  });

  private readonly list: Rule = this.RULE('list', (): Node => {
    const items: Node[] = [];
    const open = this.take(0, T.OpenList);
    this.separated(() => items.push(this.SUBRULE(this.expression)));
    return { kind: 'list', items, ...span(open, this.take(0, T.CloseList)) };
  });

  /** Items with commas between them, and maybe one after the last. */
  protected separated(item: () => void): void {
    let mayGoOn = true;
    this.MANY9({
      GATE: () => mayGoOn,
      DEF: () => {
        item();
        mayGoOn = this.OPTION9(() => this.CONSUME9(T.Comma)) !== undefined;
      },
    });
  }

  private descend(): void {
    if (++this.nesting <= MAX_NESTING) return;
    const message = `This is nested more than ${MAX_NESTING} deep. Name its parts with \`let\`.`;
    throw new Mistake('too-complex', message, this.LA(0) as Token);
  }
}
