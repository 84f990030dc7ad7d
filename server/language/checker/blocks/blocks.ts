// Checks the settings of a block against their table.
import type { Setting, Settings, SettingValue } from '../../../../solver/problem/settings';
import { insertion, KnownMistake, Mistake, replacement, type TextRange } from '../../diagnostics';
import { newSettings } from '../../syntax/insertions';
import type { BlockNode, SettingNode } from '../../syntax/tree';
import { code, codeList } from '../../wording';
import type { Context } from '../context';
import { evaluate } from '../expressions/evaluate';
import { componentsOf } from './setting-values';
import { choiceOf, excludeEachOther, existsIn, type BlockKind } from './tables';
import { unknownChoice, unknownSetting } from './unknown-words';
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

function checkChoice(
  context: Context,
  node: SettingNode,
  setting: Setting,
): Pick<SettingValue, 'choice' | 'options'> {
  const { value = node } = node;
  const choice = choiceOf(node, setting);
  if (!choice) throw unknownChoice(context, node, setting);
  if (!node.options) return { choice: choice.name };
  const options = checkBlock(context, node.options, {
    name: choice.name,
    table: choice.options ?? [],
    head: value,
  });
  if (!options) throw new KnownMistake();
  return { choice: choice.name, options };
}
