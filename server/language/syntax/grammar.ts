import type { IRecognitionException } from 'chevrotain';
import { span } from '../diagnostics';
import type { Clause } from './clauses';
import { ExpressionGrammar, wordOf } from './expression-grammar';
import * as T from './tokens';
import { CONNECTIVES, STARTERS, type Token } from './tokens';
import type {
  BlockNode,
  SettingNode,
  ShellParameter,
  StatementBody,
  Tolerance,
  Word,
} from './tree';

/** The rules for one clause. The blocks in it have been parsed before. */
class Grammar extends ExpressionGrammar {
  private blocks = new Map<Token, BlockNode>();

  constructor() {
    super();
    this.performSelfAnalysis();
  }

  read<Result>(
    clause: Clause,
    blocks: Map<Token, BlockNode>,
    rule: () => Result,
  ): { result: Result } | { error: IRecognitionException } {
    this.input = clause;
    this.blocks = blocks;
    this.nesting = 0;
    const result = rule.call(this);
    return this.errors.length > 0 ? { error: this.errors[0] } : { result };
  }

  readonly statement = this.RULE('statement', (): StatementBody => this.OR(this.statements));

  readonly setting = this.RULE('setting', (): SettingNode => {
    const name = this.name();
    const setting: SettingNode = { name, ...span(name) };
    this.OPTION(() => {
      this.CONSUME(T.Equals);
      setting.value = this.SUBRULE(this.expression);
      setting.options = this.OPTION1(() => this.block());
      setting.end = (setting.options ?? setting.value).end;
    });
    return setting;
  });

  private readonly physics = this.RULE('physics', (): StatementBody => {
    this.CONSUME(STARTERS.physics);
    return { kind: 'physics', name: this.name() };
  });

  private readonly let = this.RULE('let', (): StatementBody => {
    this.CONSUME(STARTERS.let);
    const name = this.name();
    const parameters = this.OPTION(() => {
      const names: Word[] = [];
      this.CONSUME(T.Open);
      this.separated(() => names.push(this.name(1)));
      this.CONSUME(T.Close);
      return names;
    });
    this.CONSUME(T.Equals);
    return { kind: 'let', name, parameters, value: this.SUBRULE(this.expression) };
  });

  private readonly domain = this.RULE('domain', (): StatementBody => {
    this.CONSUME(STARTERS.domain);
    return { kind: 'domain', shape: this.SUBRULE(this.expression) };
  });

  private readonly shell = this.RULE('shell', (): StatementBody => {
    this.CONSUME(STARTERS.shell);
    const name = this.name();
    const parameters: ShellParameter[] = [];
    this.CONSUME(T.Open);
    this.separated(() => {
      const word = this.name(1);
      const range = this.OPTION(() => {
        this.CONSUME(CONNECTIVES.in);
        return this.SUBRULE(this.expression);
      });
      parameters.push({ name: word, range });
    });
    this.CONSUME(T.Close);
    const shape = this.OPTION1(() => {
      this.CONSUME1(CONNECTIVES.in);
      return this.SUBRULE1(this.expression);
    });
    return { kind: 'shell', name, parameters, shape, block: this.block() };
  });

  private readonly material = this.RULE('material', (): StatementBody => {
    this.CONSUME(STARTERS.material);
    const name = this.name();
    const selector = this.OPTION(() => {
      this.CONSUME(CONNECTIVES.in);
      return this.SUBRULE(this.expression);
    });
    return { kind: 'material', name, selector, block: this.block() };
  });

  private readonly condition = this.RULE('condition', (): StatementBody => {
    const kind = this.oneOf(['on', 'in', 'at']);
    return { kind, place: this.SUBRULE(this.expression), block: this.block() };
  });

  private readonly settings = this.RULE('settings', (): StatementBody => {
    return { kind: this.oneOf(['mesh', 'adapt', 'solver']), block: this.block() };
  });

  private readonly exact = this.RULE('exact', (): StatementBody => {
    this.CONSUME(STARTERS.exact);
    const name = this.name();
    this.CONSUME(T.Equals);
    return { kind: 'exact', name, value: this.SUBRULE(this.expression) };
  });

  private readonly report = this.RULE('report', (): StatementBody => {
    this.CONSUME(STARTERS.report);
    const name = this.name();
    this.CONSUME(T.Equals);
    const value = this.SUBRULE(this.expression);
    const unit = this.OPTION(() => {
      this.CONSUME(CONNECTIVES.as);
      return wordOf(this.take(0, T.UnitText));
    });
    const within = this.OPTION1(() => this.SUBRULE(this.tolerance));
    return { kind: 'report', name, value, unit, within };
  });

  private readonly expect = this.RULE('expect', (): StatementBody => {
    this.CONSUME(STARTERS.expect);
    const value = this.SUBRULE(this.expression);
    const nearness = this.OPTION(() => {
      this.CONSUME(T.Equals);
      return { expected: this.SUBRULE1(this.expression), within: this.SUBRULE(this.tolerance) };
    });
    return { kind: 'expect', value, ...nearness };
  });

  private readonly tolerance = this.RULE('tolerance', (): Tolerance => {
    const keyword = this.take(0, CONNECTIVES.within);
    const value = this.SUBRULE(this.expression);
    const percent = this.OPTION(() => this.take(0, T.Percent));
    return { value, isPercent: percent !== undefined, ...span(keyword, percent ?? value) };
  });

  private readonly sweep = this.RULE('sweep', (): StatementBody => {
    this.CONSUME(STARTERS.sweep);
    const name = this.name();
    this.CONSUME(CONNECTIVES.in);
    return { kind: 'sweep', name, values: this.SUBRULE(this.expression) };
  });

  /** A candidate is read as the value of `preconditioner = …` would be. */
  private readonly compare = this.RULE('compare', (): StatementBody => {
    const candidates: SettingNode[] = [];
    this.CONSUME(STARTERS.compare);
    this.CONSUME(T.OpenList);
    this.separated(() => {
      const word = this.name();
      const options = this.OPTION(() => this.block());
      const name = { ...word, text: 'preconditioner' };
      const value = { kind: 'name' as const, ...word };
      candidates.push({ name, value, options, ...span(word, options ?? word) });
    });
    this.CONSUME(T.CloseList);
    return { kind: 'compare', candidates };
  });

  private readonly statements = [
    ...[this.let, this.physics, this.domain, this.shell, this.material, this.condition],
    ...[this.settings, this.exact, this.report, this.expect, this.sweep, this.compare],
  ].map((rule) => ({ ALT: (): StatementBody => this.SUBRULE(rule) }));

  private oneOf<Keyword extends T.Starter>(keywords: Keyword[]): Keyword {
    return this.OR(
      keywords.map((keyword) => ({
        ALT: (): Keyword => {
          this.CONSUME(STARTERS[keyword]);
          return keyword;
        },
      })),
    );
  }

  private name(index = 0): Word {
    return wordOf(this.take(index, T.Name));
  }

  private block(): BlockNode | undefined {
    return this.blocks.get(this.take(0, T.Braces));
  }
}

export const grammar = new Grammar();
