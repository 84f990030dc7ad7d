// What can be wrong with a name, and what was probably meant.
import { PHYSICS } from '../../../../solver/catalog';
import { Mistake, replacement, span, touches, type Reporter } from '../../diagnostics';
import { lineOf } from '../../lines';
import type { SyntaxTree } from '../../syntax/parse';
import { is, Numeral, Text, tokenIndexAt } from '../../syntax/tokens';
import {
  statementsOf,
  type NodeOf,
  type Statement,
  type StatementOf,
  type Word,
} from '../../syntax/tree';
import { brokenUnit } from '../../syntax/errors/unit-mending';
import { isUnitWord, measureOf } from '../../units/table';
import { code, codeList, nearest, unknownWord } from '../../wording';
import type { Names, Scope } from './names';
import { ambiguousTail, unknownUnit } from './unit-mistakes';
import { FUNCTION_NAMES } from './vocabulary';

/** Looking for the near name takes a pass over all names, so it stops in a hopeless text. */
const MAX_SUGGESTIONS = 50;

export class NameMistakes {
  private readonly told = new Map<string, Mistake>();
  private lastBlamed?: Statement;

  constructor(
    private readonly names: Names,
    private tree: SyntaxTree,
    private readonly reporter: Reporter,
  ) {}

  /** Runs checks on a piece of text that has tokens of its own. */
  within(tree: SyntaxTree, checks: () => void): void {
    const outer = this.tree;
    this.tree = tree;
    checks();
    this.tree = outer;
  }

  duplicate(name: Word, first: Word): void {
    const line = lineOf(this.tree.text, first.start);
    const message = `${code(name.text)} is also defined on line ${line}. Rename or remove one of them.`;
    this.reporter.error('duplicate', message, name);
  }

  /** `report radius = radius` is fine: both names mean the same. */
  checkReportName({ name, value }: StatementOf<'report'>): void {
    const named = name && this.names.lets.get(name.text);
    if (!named || value.kind === 'broken') return;
    if (value.kind !== 'name' || value.text !== name.text) this.duplicate(name, named.name);
  }

  unknownName(word: Word, scope: Scope): void {
    const { text, tokens } = this.tree;
    const inUnit = brokenUnit(text, tokens, tokenIndexAt(tokens, word.end));
    if (inUnit && (isUnitWord(word.text) || !nearest(word.text, this.valueNames(scope)))) {
      this.names.faulty.add(word);
      this.reporter.report(inUnit);
    } else if (isUnitWord(word.text) && this.lastBlamed === scope.statement) {
      // After a garbled word, the rest of a unit reads as names.
      this.names.faulty.add(word);
    } else {
      this.lastBlamed = scope.statement;
      this.once(word, 'name', () => this.explainName(word, scope));
    }
  }

  /** In `52 W/m.K` the dot is meant as a product, not as a component. */
  checkDottedUnit(word: Word, number: NodeOf<'number'>): void {
    const { text, tokens } = this.tree;
    const mistake = brokenUnit(text, tokens, tokenIndexAt(tokens, word.end));
    if (!mistake || !number.unit) return;
    this.names.faulty.add(number.unit);
    this.reporter.report(mistake);
  }

  unknownFunction(word: Word, scope: Scope): void {
    this.once(word, 'function', () => this.explainFunction(word, scope));
  }

  /** `literal` is given for the unit of a number, which could also be read as a product. */
  checkUnit(unit: Word, literal?: { number: NodeOf<'number'>; scope: Scope }): void {
    const { names, tree } = this;
    if (!measureOf(unit.text)) {
      return this.once(unit, 'unit', () => unknownUnit(tree.text, unit, names, literal?.scope));
    }
    const ambiguity =
      literal && ambiguousTail(tree.text, literal.number, unit, names, literal.scope);
    if (!ambiguity) return;
    names.faulty.add(unit);
    this.reporter.report(ambiguity);
  }

  /** The same wrong word is told once, and its fix mends every place. */
  private once(word: Word, role: string, explain: () => Mistake): void {
    this.names.faulty.add(word);
    const key = `${role} ${word.text}`;
    const earlier = this.told.get(key);
    for (const { edits } of earlier?.fixes ?? []) {
      const [{ range, text }] = edits;
      const isOfWord = range.start === earlier?.range.start && range.end === earlier.range.end;
      if (isOfWord) edits.push({ range: span(word), text });
    }
    if (earlier) return;
    const mistake = explain();
    this.told.set(key, mistake);
    if (role === 'unit' || !this.isDefinedInBrokenText(word)) this.reporter.report(mistake);
  }

  private isDefinedInBrokenText({ text }: Word): boolean {
    const { tokens, statements, diagnostics } = this.tree;
    if (diagnostics.length === 0 || this.told.size > MAX_SUGGESTIONS) return false;
    return tokens.some(({ image, start }, index) => {
      if (image !== text) return false;
      if (tokens[index - 1]?.image === 'let') return !this.names.lets.has(text);
      const isDefinition = tokens[index + 1]?.image === '=';
      return isDefinition && statements.some((each) => each.isBroken && touches(each, start));
    });
  }

  private valueNames(scope: Scope): string[] {
    if (this.told.size > MAX_SUGGESTIONS) return [];
    const { lets, reports, materials, builtins } = this.names;
    const all = [...lets.keys(), ...reports.keys(), ...materials.keys(), ...builtins.keys()];
    const own = this.names.definitionOf(scope.statement)?.name.text;
    const parameters = scope.parameters.map(({ name }) => name.text);
    return [...parameters, ...all.filter((name) => name !== own || builtins.has(name))];
  }

  private explainFunction(word: Word, scope: Scope): Mistake {
    const quoted = code(word.text);
    if (this.names.lookUp(word.text, scope)) {
      const mend = `To multiply, write \`*\`. For its value at a point, write ${code(`${word.text} at (…)`)}.`;
      return new Mistake('type-mismatch', `${quoted} is not a function. ${mend}`, word);
    }
    const own = [...this.names.lets.values()].filter(({ parameters }) => parameters);
    const known = [...FUNCTION_NAMES, ...own.map(({ name }) => name.text)];
    const mend =
      word.text === 'pow' ? 'Write `a^b`.' : `Define it with ${code(`let ${word.text}(a) = …`)}.`;
    return unknownWord('unknown-name', word, known, `There is no function ${quoted}.`, mend);
  }

  private explainName(word: Word, scope: Scope): Mistake {
    const quoted = code(word.text);
    const mistake = (message: string): Mistake => new Mistake('unknown-name', message, word);
    if (FUNCTION_NAMES.has(word.text))
      return mistake(`${quoted} is a function. Give it its arguments in brackets.`);

    const { physics } = this.names;
    const isOtherField = PHYSICS.some(({ fields }) =>
      fields.some(({ name }) => name === word.text),
    );
    if (physics && isOtherField && scope.isInResult) {
      const fields = codeList(
        physics.fields.map(({ name }) => name),
        'and',
      );
      return mistake(`${code(physics.name)} has no field ${quoted}. Its fields are ${fields}.`);
    }
    const cause = `${quoted} is not defined.`;
    const { tokens } = this.tree;
    const index = tokenIndexAt(tokens, word.end);
    const [number, slash] = [tokens[index - 2], tokens[index - 1]];
    if (word.text === 'K' && slash?.image === '/' && is(number, Numeral)) {
      const range = { start: number.end, end: word.end };
      const message = `${cause} For the unit, write ${code(`${number.image} 1/K`)}.`;
      return new Mistake('unknown-name', message, word, [
        replacement(range, ' 1/K', 'Write `1/K`'),
      ]);
    }
    return unknownWord(
      'unknown-name',
      word,
      this.valueNames(scope),
      cause,
      this.mendForName(word, scope),
    );
  }

  private mendForName({ text, end }: Word, { statement }: Scope): string {
    const { tokens, statements } = this.tree;
    const index = tokenIndexAt(tokens, end);
    const previous = tokens[index - 1];
    const definition = `Define it with ${code(`let ${text} = …`)}`;
    if (previous?.image === '(' && tokens[index - 2]?.image === 'file')
      return 'The name of a file stands in double quotes.';
    if (isUnitWord(text) && previous?.image === ',' && is(tokens[index - 2], Text))
      return `Write ${code(`unit = ${text}`)}.`;
    if (text === 'e') return "For Euler's number, write `exp(1)`.";

    if (isUnitWord(text) && text.length > 1)
      return `A unit follows a number, as in ${code(`1 ${text}`)}.`;

    if (isUnitWord(text) && previous?.image === '/')
      return `${definition}, or for the unit write ${code(`1 ${text}`)}.`;

    const isSetting = statementsOf(statements, 'material').some(({ block }) =>
      block?.settings.some(({ name }) => name.text === text),
    );
    if (isSetting)
      return `The settings of a material are not names. ${definition}, and use that in both places.`;
    const isSelector =
      ['on', 'in', 'not', 'and', 'or'].includes(previous?.image) &&
      !/^[<>=!]/.test(tokens[index + 1]?.image);
    if (!isSelector || statement.kind === 'let') return `${definition}.`;
    if (tokens.some(({ image }) => image === 'file'))
      return `A group of the mesh stands in quotes: ${code(`"${text}"`)}.`;
    return 'Select by a condition such as `x == 0`, or by a shape that a `let` names.';
  }
}
