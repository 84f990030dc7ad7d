// Why a block has no such setting, or a setting no such value, and what was probably meant.
import { blockSettingsOf, PHYSICS } from '../../../../solver/catalog';
import type { Setting } from '../../../../solver/problem/settings';
import { Mistake, replacement } from '../../diagnostics';
import type { SettingNode, Word } from '../../syntax/tree';
import { code, codeList, lackedByBody, nearest, unknownWord } from '../../wording';
import type { Context } from '../context';
import { BLOCK_KINDS, choiceOf, tableOf, type BlockKind } from './tables';

const PLACES: Record<BlockKind, string> = {
  shell: 'shell NAME(…) { … }',
  material: 'material NAME { … }',
  on: 'on FACES { … }',
  in: 'in REGION { … }',
  at: 'at POINT { … }',
  mesh: 'mesh { … }',
  adapt: 'adapt { … }',
  solver: 'solver { … }',
};

export function unknownSetting(
  { physics, dimension }: Context,
  word: Word,
  table: Setting[],
  place: { name: string; kind?: BlockKind; table?: Setting[] },
): Mistake {
  const has = (settings: Setting[] | undefined): boolean =>
    settings?.some(({ name }) => name === word.text) ?? false;
  const mistake = (message: string): Mistake => new Mistake('unknown-setting', message, word);
  const cause = `${code(place.name)} has no setting ${code(word.text)}.`;
  const names = table.map(({ name }) => name);
  const listing = names.length > 0 ? codeList(names, 'and') : 'none';
  if (dimension && has(place.table)) return mistake(lackedByBody(dimension, word.text));

  if (place.kind === 'on' && /^(insulated|adiabatic|free)$/.test(word.text)) {
    return mistake(
      `${cause} Faces that no \`on\` names are ${word.text} already: remove this statement.`,
    );
  }

  const chooser = table.find(
    ({ type }) => type.kind === 'choice' && type.choices.some(({ name }) => name === word.text),
  );
  if (chooser) {
    const meant = `${chooser.name} = ${word.text}`;
    return new Mistake('unknown-setting', `${cause} Write ${code(meant)}.`, word, [
      replacement(word, meant),
    ]);
  }

  const near = nearest(word.text, names);
  const homes = BLOCK_KINDS.filter((kind) => has(tableOf(kind, physics)));
  if (homes.length > 0) {
    const alternative = near === undefined ? '' : ` Or did you mean ${code(near)}?`;
    const places = homes.map((kind) => PLACES[kind]);
    return mistake(`${cause} That belongs in ${codeList(places, 'or')}.${alternative}`);
  }
  const others = PHYSICS.filter((other) => place.kind && has(tableOf(place.kind, other)));
  if (physics && others.length > 0 && near === undefined) {
    const owners = codeList(
      others.map(({ name }) => name),
      'and',
    );
    const message = `${code(word.text)} is a setting of ${owners}, not of ${code(physics.name)}. Here ${code(place.name)} takes ${listing}.`;
    // A wrong `physics` line makes every setting strange.
    return mistake(message).rootedIn('other physics');
  }
  return unknownWord('unknown-setting', word, names, cause, `It takes ${listing}.`);
}

export function unknownChoice(context: Context, node: SettingNode, setting: Setting): Mistake {
  const { value = node } = node;
  const word = { ...value, text: context.textOf(value) };
  const names = setting.type.kind === 'choice' ? setting.type.choices.map(({ name }) => name) : [];
  const mend = `Choose ${codeList(names, 'or')}.`;

  const elsewhere = otherBodyFor(context, node, setting);
  if (elsewhere) {
    const message = `The ${setting.name} ${code(word.text)} is ${elsewhere}. ${mend}`;
    const fixes = names.slice(0, 1).map((name) => replacement(word, name));
    return new Mistake('not-supported', message, word, fixes);
  }
  if (node.value?.kind === 'call') {
    const form = code(`${node.value.callee.text} { … }`);
    return new Mistake('unknown-choice', `The options of a choice stand in braces: ${form}.`, word);
  }
  const settings = BLOCK_KINDS.flatMap((kind) => tableOf(kind, context.physics) ?? []);
  const owner = settings.find((other) => choiceOf(node, other));
  if (owner) {
    const message = `${code(word.text)} is a value of ${code(owner.name)}, not of ${code(setting.name)}. ${mend}`;
    return new Mistake('unknown-choice', message, word);
  }
  const cause = `${code(word.text)} is not a value of ${code(setting.name)}.`;
  return unknownWord('unknown-choice', word, names, cause, mend);
}

/** Words for a choice that only shells have, or all bodies but shells. */
function otherBodyFor(
  { isShell }: Context,
  node: SettingNode,
  { name }: Setting,
): string | undefined {
  const other = blockSettingsOf(isShell ? undefined : PHYSICS.find((physics) => physics.isShell));
  const twin = Object.values(other)
    .flat()
    .find((setting) => setting.name === name);
  if (!choiceOf(node, twin)) return undefined;
  return isShell ? 'not supported for shells' : 'supported only for shells';
}
