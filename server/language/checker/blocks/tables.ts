// Finds the table of settings that a block is checked and completed by.
import { blockSettingsOf, SURFACE_SETTINGS } from '../../../../solver/catalog';
import type { Choice, PhysicsDeclaration, Setting } from '../../../../solver/problem/settings';
import type { SettingNode, Statement } from '../../syntax/tree';

export const BLOCK_KINDS = [
  'shell',
  'material',
  'on',
  'in',
  'at',
  'mesh',
  'adapt',
  'solver',
] as const;

export type BlockKind = (typeof BLOCK_KINDS)[number];

/** The setting of a material that makes the `[depth]` of a plane body a length. */
export const DEPTH_SETTING = 'thickness';

/** Absent if it depends on a physics that is not known. */
export function tableOf(kind: BlockKind, physics?: PhysicsDeclaration): Setting[] | undefined {
  if (kind === 'shell') return !physics || physics.isShell ? SURFACE_SETTINGS : undefined;
  const isGeneral = kind === 'mesh' || kind === 'adapt' || kind === 'solver';
  return isGeneral ? blockSettingsOf(physics)[kind] : physics?.[kind];
}

export function existsIn(declared: { dimensions?: number[] }, dimension?: number): boolean {
  return dimension === undefined || (declared.dimensions?.includes(dimension) ?? true);
}

export function excludeEachOther(a: Setting, b: Setting): boolean {
  return Boolean(a.excludes?.includes(b.name) || b.excludes?.includes(a.name));
}

export function choiceOf(node: SettingNode, setting: Setting | undefined): Choice | undefined {
  const { value } = node;
  if (setting?.type.kind !== 'choice' || value?.kind !== 'name') return undefined;
  return setting.type.choices.find(({ name }) => name === value.text);
}

export interface DeclaredSetting {
  node: SettingNode;
  /** Absent if no table has it. */
  setting?: Setting;
}

/** Every setting written in a statement, those in the options of a choice too. */
export function settingsIn(statement: Statement, physics?: PhysicsDeclaration): DeclaredSetting[] {
  if (statement.kind === 'compare') {
    return statement.candidates.flatMap((node) =>
      withOptions(node, candidateSetting(node, physics)),
    );
  }
  if (!('block' in statement) || !statement.block) return [];
  return declared(statement.block.settings, tableOf(statement.kind, physics));
}

/** The settings of `solver { }` whose values `compare` can list. */
export function comparable(physics?: PhysicsDeclaration): Setting[] {
  const { solver } = blockSettingsOf(physics);
  return ['preconditioner', 'method'].flatMap((wanted) =>
    solver.filter(({ name }) => name === wanted),
  );
}

export function candidateSetting(
  node: SettingNode,
  physics?: PhysicsDeclaration,
): Setting | undefined {
  const settings = comparable(physics);
  return settings.find((setting) => choiceOf(node, setting)) ?? settings.at(0);
}

function declared(nodes: SettingNode[], table: Setting[] | undefined): DeclaredSetting[] {
  return nodes.flatMap((node) =>
    withOptions(
      node,
      table?.find(({ name }) => name === node.name.text),
    ),
  );
}

function withOptions(node: SettingNode, setting: Setting | undefined): DeclaredSetting[] {
  const options = declared(node.options?.settings ?? [], choiceOf(node, setting)?.options);
  return [{ node, setting }, ...options];
}
