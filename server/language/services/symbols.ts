// What each word of a text stands for. Hover, navigation and colouring all start from this.
import { PHYSICS } from '../../../solver/catalog';
import type { Choice, PhysicsDeclaration, Setting } from '../../../solver/problem/settings';
import type { Meaning } from '../checker/names/names';
import { choiceOf, settingsIn } from '../checker/blocks/tables';
import { FUNCTION_NAMES } from '../checker/names/vocabulary';
import type { Model } from '../compilation';
import { touches, type TextRange } from '../diagnostics';
import * as T from '../syntax/tokens';
import { is, type Token } from '../syntax/tokens';
import { measureOf, type Measure } from '../units/table';

export type Sense =
  | Meaning
  | { kind: 'statement' | 'connective' | 'function'; word: string }
  | { kind: 'setting'; setting: Setting }
  | { kind: 'choice'; choice: Choice }
  | { kind: 'physics'; physics: PhysicsDeclaration }
  | { kind: 'unit'; measure: Measure };

export interface Mention extends TextRange {
  sense: Sense;
}

const KEYWORDS = [T.RESERVED, T.CONNECTIVES].flatMap((table) => Object.values(table));

/** The words that stand for something, in the order of the text. */
export function mentionsOf(model: Model): Mention[] {
  const declared = declaredSenses(model);
  const { tokens } = model.tree;
  return tokens.flatMap((token, index) => {
    const sense = declared.get(token.start) ?? senseOfToken(token, tokens[index + 1]);
    return sense ? [{ start: token.start, end: token.end, sense }] : [];
  });
}

/** Between two words, the one that starts at the cursor. */
export function mentionAt(model: Model, offset: number): Mention | undefined {
  return mentionsOf(model).findLast((mention) => touches(mention, offset));
}

function senseOfToken(token: Token, next: Token | undefined): Sense | undefined {
  const word = token.image;
  if (KEYWORDS.includes(token.tokenType)) return { kind: 'connective', word };
  if (is(token, T.Name) && is(next, T.Open) && FUNCTION_NAMES.has(word))
    return { kind: 'function', word };
  const measure = is(token, T.UnitText) && measureOf(word);
  return measure ? { kind: 'unit', measure } : undefined;
}

/** By the offset of the word. */
function declaredSenses({ tree, context }: Model): Map<number, Sense> {
  const senses = new Map<number, Sense>();
  const names = context?.subject.names;
  for (const statement of tree.statements) {
    if (statement.kind !== 'unreadable' && statement.keyword.end > statement.keyword.start) {
      senses.set(statement.keyword.start, { kind: 'statement', word: statement.kind });
    }
    if (statement.kind === 'physics' && statement.name) {
      const physics = PHYSICS.find(({ name }) => name === statement.name?.text);
      if (physics) senses.set(statement.name.start, { kind: 'physics', physics });
    }
    if (statement.kind === 'exact' && statement.name) {
      const builtin = names?.builtins.get(statement.name.text);
      if (builtin) senses.set(statement.name.start, { kind: 'builtin', builtin });
    }
    for (const { node, setting } of settingsIn(statement, names?.physics)) {
      const choice = choiceOf(node, setting);
      if (setting) senses.set(node.name.start, { kind: 'setting', setting });
      if (choice && node.value) senses.set(node.value.start, { kind: 'choice', choice });
    }
  }
  for (const [word, meaning] of names?.meanings ?? []) senses.set(word.start, meaning);
  return senses;
}
