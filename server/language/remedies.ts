// Turns what the solver proposes into edits of the text.
import type { Remedy } from '../../solver/problem/findings';
import { single } from './checker/statements/outline';
import { replacement, type Fix, type TextRange } from './diagnostics';
import { newSettings, newStatement } from './syntax/insertions';
import type { SyntaxTree } from './syntax/parse';
import { code } from './wording';

export function fixOf(tree: SyntaxTree, remedy: Remedy, source: TextRange): Fix {
  if (remedy.kind === 'replace') return replacement(source, remedy.text);
  if (remedy.kind === 'add')
    return { title: remedy.title, edits: [newStatement(tree, remedy.statement)] };

  const setting = `${remedy.setting} = ${remedy.value}`;
  const title = `Set ${code(setting)}`;
  const block = single(tree, remedy.block)?.block;
  if (!block) return { title, edits: [newStatement(tree, `${remedy.block} { ${setting} }`)] };
  const old = block.settings.find(({ name }) => name.text === remedy.setting);
  return old
    ? replacement(old, setting, title)
    : { title, edits: [newSettings(tree.text, block, [setting])] };
}
