// Units that do not exist, and units that could be read as the user's names.
import { insertion, Mistake, replacement } from '../../diagnostics';
import type { NodeOf, Word } from '../../syntax/tree';
import { nearestUnit } from '../../units/naming';
import { factorsOf, scanUnit } from '../../units/notation';
import { isUnitWord } from '../../units/table';
import { code, codeList, didYouMean } from '../../wording';
import type { Names, Scope } from './names';

/** `scope` is given for the unit of a number. */
export function unknownUnit(text: string, unit: Word, names: Names, scope?: Scope): Mistake {
  const word = factorsOf(unit.text)?.find(({ name }) => !isUnitWord(name))?.name ?? unit.text;
  const cause = `${code(word)} is not a unit.`;
  if (scope && names.lookUp(word, scope)) {
    const isTight = /\S/.test(text[unit.start - 1]);
    const fix = { title: 'Add `*`', edits: [insertion(unit.start, isTight ? '*' : '* ')] };
    return new Mistake('unknown-unit', `${cause} To multiply by it, write \`*\`.`, unit, [fix]);
  }

  const near = nearestUnit(word);
  if (!near) {
    return new Mistake(
      'unknown-unit',
      `${cause} Units are written like \`mm\`, \`MPa\` or \`W/(m*K)\`.`,
      unit,
    );
  }
  const at = unit.text.lastIndexOf(word);
  const needsBrackets = near.includes('*') && unit.text[at - 1] === '/';
  const meant =
    unit.text.slice(0, at) +
    (needsBrackets ? `(${near})` : near) +
    unit.text.slice(at + word.length);
  return new Mistake('unknown-unit', `${cause} ${didYouMean(unit.text, meant)}`, unit, [
    replacement(unit, meant),
  ]);
}

/** `10 mm/h` is a speed, but with `let h` it could also be 10 mm over h. */
export function ambiguousTail(
  text: string,
  number: NodeOf<'number'>,
  unit: Word,
  names: Names,
  scope: Scope,
): Mistake | undefined {
  if (!/[*/]/.test(unit.text)) return undefined;
  const parts = scanUnit(unit.text, 0);
  const last = parts[parts.length - 1];
  if (parts.length <= (unit.text.startsWith('1/') ? 2 : 1)) return undefined;
  if (!last.factors.every(({ name }) => isValueName(name, names, scope))) return undefined;

  const [operator, tail] = [unit.text[last.start], unit.text.slice(last.start + 1)];
  const before = text.slice(number.start, unit.start + last.start).trimEnd();
  const asName = `${before} ${operator} ${tail}`;
  const asUnit = `(${before} ${operator} 1 ${tail.replace(/^\((.*)\)$/, '$1')})`;
  const own = codeList([...new Set(last.factors.map(({ name }) => name))], 'and');
  const message =
    `In ${code(unit.text)}, ${own} could be a unit or a name of this problem. ` +
    `Write ${code(asName)} for the name, or ${code(asUnit)} for the unit.`;
  const fixes = [asName, asUnit].map((reading) => replacement(number, reading));
  return new Mistake('ambiguous-unit', message, unit, fixes);
}

/** Whether the name has a value that could stand in this place. */
function isValueName(name: string, names: Names, scope: Scope): boolean {
  const meaning = names.lookUp(name, scope);
  if (!meaning || meaning.kind === 'material') return false;
  if (meaning.kind === 'parameter') return true;
  if (meaning.kind === 'let') return !meaning.parameters && meaning.statement !== scope.statement;
  // Nobody divides by the potential `A` or the vector `H`, but `A/m` and `H/m` are everywhere.
  if (meaning.kind === 'builtin' && ['A', 'H'].includes(name)) return false;
  const mayReadSolution = ['let', 'report', 'expect'].includes(scope.statement.kind);
  return mayReadSolution && (meaning.kind === 'builtin' || meaning.statement !== scope.statement);
}
