// Definitions, references and renaming.
import type { Definition } from '../checker/names/names';
import type { Model } from '../compilation';
import { compile } from '../compile';
import { applyEdits, span, touches, type TextEdit, type TextRange } from '../diagnostics';
import { lineOf } from '../lines';
import { tokenise } from '../syntax/lexer';
import { is, Name } from '../syntax/tokens';
import { hasUnreadText } from '../syntax/tree';
import { code } from '../wording';
import { mentionAt, mentionsOf } from './symbols';

/** The user's own name under the cursor, and what it stands for. */
export function ownNameAt(
  model: Model,
  offset: number,
): { range: TextRange; definition: Definition } | undefined {
  const mention = mentionAt(model, offset);
  if (!mention || !('occurrences' in mention.sense)) return undefined;
  return { range: span(mention), definition: mention.sense };
}

/** The edits, or why the new name would change the meaning of the problem. */
export function rename(
  model: Model,
  definition: Definition,
  name: string,
): { edits: TextEdit[] } | { refusal: string } {
  const { tree, context } = model;
  const { tokens } = tokenise(name);
  if (!context || !is(tokens[0], Name) || tokens[0].image !== name) {
    return {
      refusal: `${code(name)} cannot be a name. Use letters, digits and \`_\`, and no word such as \`if\` or \`and\`.`,
    };
  }

  const known = new Set(mentionsOf(model).map(({ start }) => start));
  const broken = tree.statements.filter(hasUnreadText);
  const unread = tree.tokens.find(
    ({ image, start }) =>
      image === definition.name.text &&
      !known.has(start) &&
      broken.some((each) => touches(each, start)),
  );
  if (unread) {
    return {
      refusal: `Line ${lineOf(tree.text, unread.start)} uses this name but cannot be read. Mend it first.`,
    };
  }

  const edits = definition.occurrences.map((word) => ({ range: span(word), text: name }));
  const [before, after] = [tree.text, applyEdits(tree.text, edits)].map((text) =>
    compile(text, context.subject.options),
  );
  const isSame =
    bindingsOf(before.model) === bindingsOf(after.model) &&
    after.diagnostics.length <= before.diagnostics.length;
  return isSame
    ? { edits }
    : { refusal: `${code(name)} already means something in this problem. Choose another name.` };
}

/** Which words belong together, whatever they are called. */
function bindingsOf(model: Model): string {
  const ids = new Map<Definition, number>();
  return mentionsOf(model)
    .map(({ sense }) => {
      if (!('occurrences' in sense)) return sense.kind;
      if (!ids.has(sense)) ids.set(sense, ids.size);
      return ids.get(sense);
    })
    .join();
}
