// Values given from outside the text, as by `--set NAME=VALUE`.
import type { Names } from './checker/names/names';
import { span, type Diagnostic, type Reporter, type TextRange } from './diagnostics';
import { parse, type SyntaxTree } from './syntax/parse';
import type { Token } from './syntax/tokens';
import { code, codeList, didYouMean, nearest } from './wording';

interface Override {
  label: string;
  /** In the longer text. */
  range: TextRange;
  /** The `let` that it replaces. */
  home: TextRange;
}

/** Each value is read as a line after the end of the text, and is blamed on its `let`. */
export class Overrides {
  tokens: Token[];
  private text: string;
  private readonly overrides: Override[] = [];

  constructor(tree: SyntaxTree) {
    this.text = tree.text;
    this.tokens = tree.tokens;
  }

  add(name: string, value: string, names: Names, reporter: Reporter): void {
    const label = `--set ${name}=${value}`;
    const definition = names.lets.get(name.normalize());
    if (!definition || definition.parameters) {
      const known = [...names.lets.values()].flatMap((each) =>
        each.parameters ? [] : [each.name.text],
      );
      const near = nearest(name, known);
      const listing =
        known.length > 0
          ? `There are ${codeList(known.slice(0, 12), 'and')}.`
          : 'This problem has none.';
      const message = `${label}: No \`let\` gives ${code(name)} a value. ${near ? didYouMean(name, near) : listing}`;
      reporter.diagnostics.push({
        severity: 'error',
        code: 'unknown-name',
        message,
        range: { start: 0, end: 0 },
        fixes: [],
      });
      return;
    }

    const start = this.text.length + 1;
    this.text += `\nlet _ = ${value}`;
    const range = { start, end: this.text.length };
    this.overrides.push({ label, range, home: span(definition.statement) });
    const tree = parse(this.text, start);
    this.tokens = [...this.tokens, ...tree.tokens];

    const [statement, second] = tree.statements;
    if (second || statement.kind !== 'let' || statement.isBroken) {
      const message = tree.diagnostics.at(0)?.message ?? 'Give one value.';
      reporter.error('syntax', message, range);
    } else {
      names.override(definition, statement.value, tree);
    }
  }

  /** The same range, or that of the `let` if it lies in an override. */
  homeOf(range: TextRange): TextRange {
    return this.at(range)?.home ?? range;
  }

  broughtHome(diagnostic: Diagnostic): Diagnostic {
    const override = this.at(diagnostic.range);
    const fixes = diagnostic.fixes.filter(
      ({ edits }) => !edits.some(({ range }) => this.at(range)),
    );
    if (!override) return { ...diagnostic, fixes };
    return {
      ...diagnostic,
      message: `${override.label}: ${diagnostic.message}`,
      range: override.home,
      fixes,
    };
  }

  private at({ start }: TextRange): Override | undefined {
    return this.overrides.find(({ range }) => range.start <= start && start <= range.end);
  }
}
