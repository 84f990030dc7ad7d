// Building blocks of the physics' tables.
import type { Range, Setting, SettingType, UnitPattern } from '../problem/settings';

export const POSITIVE: Range = { above: 0 };
export const NOT_NEGATIVE: Range = { atLeast: 0 };

export function scalarField(unit: UnitPattern, range?: Range): SettingType {
  return { kind: 'scalar', unit, range, varies: true };
}

export function vectorField(unit: UnitPattern): SettingType {
  return { kind: 'vector', unit, varies: true };
}

export const PERIODIC: Setting = {
  name: 'periodic',
  type: { kind: 'vector', unit: 'm', varies: false },
  help: 'Ties together the selected faces that this shift maps on each other.',
};
