// The tables that declare settings and fields, and the values that a problem gives them.
import { constantValue } from './algebra';
import type { Expression } from './expression';
import type { SourceId } from './findings';

/**
 * An SI unit as the language writes it, such as `W/(m*K)`, or `1`. Three factors may stand in it:
 * `[u]` and `[k]` are the units of the unknown and the conductivity where the physics leaves them
 * to the user; `[depth]` is `m` for a body of known extent in all three directions (a solid, a
 * body of revolution, a plate with a `thickness`) `1` for any other plane body
 * and `1/m` for a line.
 */
export type UnitPattern = string;

export interface Range {
  above?: number;
  atLeast?: number;
  below?: number;
  atMost?: number;
}

export type SettingType =
  /** Stands alone, like `fixed`. */
  | { kind: 'flag' }
  | {
      /** A `tensor` is a symmetric positive definite matrix, or a scalar that stands for one. */
      kind: 'scalar' | 'vector' | 'tensor';
      unit: UnitPattern;
      range?: Range;
      /** May depend on x, y and z, and in an `on` block on the normal. */
      varies: boolean;
      /** A temperature, as opposed to a difference of two. */
      isTemperature?: boolean;
      /** A vector field whose size it may depend on. That is then the variable of this name. */
      argument?: string;
    }
  /** Points that rise in both numbers. The components list them in turn, from (0, 0) on. */
  | { kind: 'curve'; units: [UnitPattern, UnitPattern] }
  | { kind: 'integer'; range: Range }
  /** A positive integer for each axis. One number stands for all axes. */
  | { kind: 'counts'; axes?: number }
  | { kind: 'choice'; choices: Choice[] };

export interface Choice {
  name: string;
  help: string;
  options?: Setting[];
}

export interface Setting {
  name: string;
  type: SettingType;
  help: string;
  /** What holds when the setting is left out, for the reader. */
  default?: string;
  /** Must be given, unless one of the settings it `excludes` is. */
  required?: boolean;
  /** Settings that must stand in the same block, as far as they exist in the problem's dimension. */
  needs?: string[];
  /** Settings that must not stand in the same block. */
  excludes?: string[];
  /** If one material gives it, all must. */
  allOrNone?: boolean;
  /** Fixes the value of an unknown. */
  prescribes?: boolean;
  /** The only dimensions of the body in which it exists. */
  dimensions?: number[];
}

export interface FieldDeclaration {
  name: string;
  help: string;
  unit: UnitPattern;
  /** For a vector, its variables along x, y and z. A scalar is the variable `name`. */
  components?: string[];
  isTemperature?: boolean;
  /** Its level lines are the field lines, and are drawn over every field. */
  hasFieldLines?: boolean;
  dimensions?: number[];
}

/** What the language needs to know of a physics. */
export interface PhysicsDeclaration {
  name: string;
  help: string;
  dimensions: number[];
  /** The plane domain is a section, x >= 0, of a body of revolution about the y axis. */
  axisymmetric?: boolean;
  /** The body is a surface in space, given by `shell` in place of `domain`. */
  isShell?: boolean;
  /** The scalar fields that are solved for. Only these have a gradient or an `exact` value. */
  unknowns(dimension: number): string[];
  /** A field that is solved for too, but has no condition and no reaction. */
  pressure?: string;
  material: Setting[];
  on: Setting[];
  in: Setting[];
  at: Setting[];
  fields: FieldDeclaration[];
  /** A reaction has one component for each unknown. */
  reactionUnit: UnitPattern;
  energyUnit: UnitPattern;
}

export interface SettingValue {
  /** One for a number, one an axis for a vector or counts, row by row for a tensor; else none. */
  components: Expression[];
  choice?: string;
  options?: Settings;
  source: SourceId;
}

/** The settings that a block gives, by name. Defaults are not filled in. */
export type Settings = Partial<Record<string, SettingValue>>;

/** The value of a setting that cannot vary in space. */
export function numbersOf(value: SettingValue): number[] {
  return value.components.map((component) => constantValue(component) ?? NaN);
}

export function numberOf(value: SettingValue | undefined): number | undefined {
  return value && numbersOf(value)[0];
}
