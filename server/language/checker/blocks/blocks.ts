// Checks the settings of a block against their table.
import { blockSettingsOf, PHYSICS } from '../../../../solver/catalog';
import type { Setting, Settings, SettingValue } from '../../../../solver/problem/settings';
import { insertion, KnownMistake, Mistake, replacement, type TextRange } from '../../diagnostics';
import { newSettings } from '../../syntax/insertions';
import type { BlockNode, SettingNode, Word } from '../../syntax/tree';
import { code, codeList, nearest, unknownWord } from '../../wording';
import type { Context } from '../context';
import { evaluate } from '../expressions/evaluate';
import { componentsOf } from './setting-values';
import { BLOCK_KINDS, choiceOf, excludeEachOther, existsIn, tableOf } from './tables';
import type { BlockKind } from './tables';
import type { Quantity, Value } from '../values/values';

export interface BlockPlace {
  /** The keyword of the block, or the choice whose options it holds. */
  name: string;
  kind?: BlockKind;
  table: Setting[] | undefined;
  /** Where to tell of a setting that is missing. */
  head: TextRange;
  /** Gets every value, to learn the units that the user thinks in. */
  seen?: Quantity[];
}

type Given = Map<Setting, SettingNode>;

/** The settings, or nothing if the block has a mistake. All its mistakes are told. */
export function checkBlock(
  context: Context,
  block: BlockNode | undefined,
  place: BlockPlace,
): Settings | undefined {
  const { reporter } = context;
  if (!block || !place.table) return undefined;
  const table = place.table.filter((setting) => existsIn(setting, context.dimension));
  const given: Given = new Map();
  const settings: Settings = {};
  let areNamesSound = !block.isBroken;

  for (const node of block.settings) {
    const setting = reporter.attempt(() => admit(context, node, table, given, place));
    if (setting)
      settings[setting.name] = reporter.attempt(() => checkSetting(context, node, setting, place));
    else areNamesSound = false;
  }
  const lack = areNamesSound && missingSettings(context, table, given, block, place);
  if (lack) reporter.report(lack);
  return areNamesSound && !lack && Object.values(settings).every(Boolean) ? settings : undefined;
}

/** The declaration of a setting that may stand beside those given before it. */
function admit(
  context: Context,
  node: SettingNode,
  table: Setting[],
  given: Given,
  place: BlockPlace,
): Setting {
  const { name } = node;
  const setting = table.find((each) => each.name === name.text);
  if (!setting) throw unknownSetting(context, name, table, place);
  if (given.has(setting)) {
    throw new Mistake(
      'duplicate',
      `${code(name.text)} is set twice in this block. Remove one of them.`,
      name,
    );
  }
  const rival = [...given.keys()].find((other) => excludeEachOther(setting, other));
  if (rival) {
    const message = `${code(name.text)} and ${code(rival.name)} cannot both hold in one block. Keep one of them.`;
    throw new Mistake('conflicting-settings', message, name).rootedIn(`block ${place.head.start}`);
  }
  given.set(setting, node);
  return setting;
}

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

function unknownSetting(
  { physics, dimension }: Context,
  word: Word,
  table: Setting[],
  place: BlockPlace,
): Mistake {
  const has = (settings: Setting[] | undefined): boolean =>
    settings?.some(({ name }) => name === word.text) ?? false;
  const mistake = (message: string): Mistake => new Mistake('unknown-setting', message, word);
  const cause = `${code(place.name)} has no setting ${code(word.text)}.`;
  const names = table.map(({ name }) => name);
  const listing = names.length > 0 ? codeList(names, 'and') : 'none';
  if (has(place.table))
    return mistake(`A body of ${dimension} dimensions has no ${code(word.text)}.`);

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
    return mistake(
      `${cause} That belongs in ${codeList(
        homes.map((kind) => PLACES[kind]),
        'or',
      )}.${alternative}`,
    );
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

function missingSettings(
  { subject }: Context,
  table: Setting[],
  given: Given,
  block: BlockNode,
  place: BlockPlace,
): Mistake | undefined {
  const absent = table.filter((setting) => !given.has(setting));
  const missing = (cause: string, range: TextRange, settings: Setting[]): Mistake => {
    const names = codeList(
      settings.map(({ name }) => name),
      'and',
    );
    const edit = newSettings(
      subject.tree.text,
      block,
      settings.map(({ name }) => `${name} = `),
    );
    return new Mistake('missing-setting', `${cause} ${names}.`, range, [
      { title: `Add ${names}`, edits: [edit] },
    ]);
  };

  for (const [setting, node] of given) {
    const needed = absent.filter(({ name }) => setting.needs?.includes(name));
    if (needed.length > 0)
      return missing(`In the same block, ${code(setting.name)} needs`, node.name, needed);
  }
  const required = absent.filter(
    (setting) =>
      setting.required && ![...given.keys()].some((other) => excludeEachOther(setting, other)),
  );
  return required.length > 0
    ? missing(`This ${code(place.name)} needs`, place.head, required)
    : undefined;
}

export function checkSetting(
  context: Context,
  node: SettingNode,
  setting: Setting,
  place: Pick<BlockPlace, 'kind' | 'seen'>,
): SettingValue {
  const { name, type } = setting;
  const source = context.sourceOf(node);
  if (node.value?.kind === 'broken') throw new KnownMistake();
  if (type.kind === 'flag') {
    if (!node.value) return { components: [], source };
    throw new Mistake(
      'type-mismatch',
      `${code(name)} takes no value. Write it alone, or leave it out.`,
      node,
      [replacement(node, name)],
    );
  }
  if (!node.value) {
    const fix = { title: 'Add `=`', edits: [insertion(node.end, ' = ')] };
    throw new Mistake(
      'type-mismatch',
      `${code(name)} needs a value: ${code(`${name} = …`)}.`,
      node,
      [fix],
    );
  }
  if (type.kind === 'choice')
    return { components: [], ...checkChoice(context, node, setting), source };
  if (node.options)
    throw new Mistake('syntax', `${code(name)} takes no options in \`{ }\`.`, node.options);

  context.sizeOnly = 'argument' in type ? type.argument : undefined;
  let value: Value;
  try {
    value = evaluate(context, node.value);
  } finally {
    context.sizeOnly = undefined;
  }
  const components = componentsOf(context, name, type, value, place.kind === 'on');
  if (value.kind === 'quantity') place.seen?.push(value);
  return { components, source };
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

function checkChoice(
  context: Context,
  node: SettingNode,
  setting: Setting,
): Pick<SettingValue, 'choice' | 'options'> {
  const { value = node } = node;
  const choice = choiceOf(node, setting);
  if (!choice) {
    const word = { ...value, text: context.textOf(value) };
    const names =
      setting.type.kind === 'choice' ? setting.type.choices.map(({ name }) => name) : [];
    const mend = `Choose ${codeList(names, 'or')}.`;
    const fixes = names.slice(0, 1).map((name) => replacement(word, name));
    const elsewhere = otherBodyFor(context, node, setting);
    if (elsewhere) {
      const message = `The ${setting.name} ${code(word.text)} is ${elsewhere}. ${mend}`;
      throw new Mistake('not-supported', message, word, fixes);
    }
    if (node.value?.kind === 'call') {
      const form = code(`${node.value.callee.text} { … }`);
      throw new Mistake(
        'unknown-choice',
        `The options of a choice stand in braces: ${form}.`,
        word,
      );
    }
    const owner = BLOCK_KINDS.flatMap((kind) => tableOf(kind, context.physics) ?? []).find(
      (other) => choiceOf(node, other),
    );
    if (owner) {
      const message = `${code(word.text)} is a value of ${code(owner.name)}, not of ${code(setting.name)}. ${mend}`;
      throw new Mistake('unknown-choice', message, word);
    }
    throw unknownWord(
      'unknown-choice',
      word,
      names,
      `${code(word.text)} is not a value of ${code(setting.name)}.`,
      mend,
    );
  }
  if (!node.options) return { choice: choice.name };
  const options = checkBlock(context, node.options, {
    name: choice.name,
    table: choice.options ?? [],
    head: value,
  });
  if (!options) throw new KnownMistake();
  return { choice: choice.name, options };
}
