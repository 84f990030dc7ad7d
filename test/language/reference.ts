// Writes docs/reference.md from the tables that the checker works by.
import {
  FUNCTION_FORMS,
  GENERAL_NAMES,
  callOf,
} from '../../server/language/checker/names/vocabulary';
import { describeRules, describeType } from '../../server/language/services/descriptions';
import { siUnit } from '../../server/language/units/naming';
import { measureOf, PREFIXES, UNIT_DEFINITIONS } from '../../server/language/units/table';
import { codeList } from '../../server/language/wording';
import { BLOCK_SETTINGS, blockSettingsOf, SURFACE_SETTINGS, PHYSICS } from '../../solver/catalog';
import { formatNumber } from '../../solver/problem/wording';

const BLOCKS = ['material', 'on', 'in', 'at'];

const unitName = (pattern) => (pattern === '1' ? '' : `\`${pattern}\``);

function table(headings, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [headings, headings.map(() => '---'), ...rows].map(line).join('\n');
}

function settingRow(setting) {
  const { name, type, help, dimensions } = setting;
  const only = dimensions ? [`Only in ${dimensions.join(' and ')} dimensions.`] : [];
  return [
    `\`${name}\``,
    describeType(type, unitName),
    [help, ...describeRules(setting), ...only].join(' '),
  ];
}

/** The rows of several physics, each once, with the physics that have it if not all do. */
function merged(family, rowsOf) {
  const owners = new Map();
  for (const physics of family) {
    for (const key of rowsOf(physics).map((row) => JSON.stringify(row))) {
      owners.set(key, [...(owners.get(key) ?? []), physics.name]);
    }
  }
  return [...owners].map(([key, names]) => {
    const row = JSON.parse(key);
    return names.length === family.length
      ? row
      : row.with(-1, `${row.at(-1)} In ${codeList(names, 'and')}.`);
  });
}

/** Physics with the same first field share a section. */
function physicsSections() {
  const firstFields = new Set(PHYSICS.map(({ fields }) => fields[0].name));
  return [...firstFields].flatMap((first) => {
    const family = PHYSICS.filter(({ fields }) => fields[0].name === first);
    const settings = BLOCKS.flatMap((block) =>
      merged(family, (physics) =>
        physics[block].map((setting) => [`\`${block}\``, ...settingRow(setting)]),
      ),
    );
    const fields = merged(family, (physics) =>
      physics.fields.map(({ name, unit, help }) => [`\`${name}\``, unitName(unit), help]),
    );
    return [
      `### ${family.map(({ name }) => name).join(', ')}`,
      table(['Block', 'Setting', 'Takes', 'Meaning'], settings),
      table(['Field', 'Unit', 'Meaning'], fields),
    ];
  });
}

function choiceRows(settings) {
  return settings.flatMap(({ name, type }) =>
    (type.choices ?? []).map((choice) => [`\`${name}\``, `\`${choice.name}\``, choice.help]),
  );
}

function blockSection([block, settings]) {
  const options = settings
    .flatMap(({ type }) => type.choices ?? [])
    .flatMap(({ name, options = [] }) =>
      options.map((option) => [`\`${name}\``, ...settingRow(option)]),
    );
  return [
    `## ${block}`,
    table(['Setting', 'Takes', 'Meaning'], settings.map(settingRow)),
    ...(choiceRows(settings).length > 0
      ? [table(['Setting', 'Value', 'Meaning'], choiceRows(settings))]
      : []),
    ...(options.length > 0 ? [table(['Value', 'Option', 'Takes', 'Meaning'], options)] : []),
  ];
}

function unitRow({ names, meaning, takesPrefixes }) {
  const { scale, offset, dimension } = measureOf(names[0]);
  const value = `${formatNumber(scale, 10)} ${siUnit(dimension).name}`.trim();
  const zero = offset === 0 ? '' : `, from ${formatNumber(offset, 10)} K`;
  return [
    names.map((name) => `\`${name}\``).join(', '),
    meaning,
    `\`${value}\`${zero}`,
    takesPrefixes ? 'yes' : '',
  ];
}

export function referenceManual() {
  return `${[
    '# Reference',
    'Every setting, field, function and unit of the [problem language](language.md). This page is written from the tables that the checker uses. To renew it, run `npx vitest run test/language/docs --update`.',
    '## Physics',
    table(
      ['Physics', 'Dimensions', 'Meaning'],
      PHYSICS.map(({ name, dimensions, help }) => [`\`${name}\``, dimensions.join(', '), help]),
    ),
    'In the units below, `[u]` and `[k]` are the units that you give the unknown and the conductivity. `[depth]` is `m` for a solid, a body of revolution or a plate with a `thickness`, and 1 for any other plane body.',
    ...physicsSections(),
    ...Object.entries(BLOCK_SETTINGS).flatMap(blockSection),
    ...blockSection(['shell', SURFACE_SETTINGS]),
    ...Object.entries(blockSettingsOf(PHYSICS.find(({ isShell }) => isShell))).flatMap(
      ([block, settings]) => blockSection([`${block}, for a shell`, settings]),
    ),
    '## Names',
    table(
      ['Name', 'Meaning'],
      GENERAL_NAMES.map(({ name, help }) => [`\`${name}\``, help]),
    ),
    '## Functions',
    table(
      ['Function', 'Meaning'],
      FUNCTION_FORMS.map((form) => [`\`${callOf(form)}\``, form.help]),
    ),
    '## Units',
    `The prefixes are ${Object.entries(PREFIXES)
      .map(([prefix, size]) => `\`${prefix}\` (${size.toExponential().replace('+', '')})`)
      .join(', ')}.`,
    table(['Unit', 'Meaning', 'Value', 'Prefixes'], UNIT_DEFINITIONS.map(unitRow)),
  ].join('\n\n')}\n`;
}
