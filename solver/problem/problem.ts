// A checked problem, as plain data in SI units: all that the solver learns of a problem file.
import type { Expression } from './expression';
import type { SourceId } from './findings';
import type { Selection } from './selectors';
import type { Settings, SettingValue } from './settings';
import type { Point, Shape } from './shapes';

export interface Problem {
  physics: { name: string; source: SourceId };
  dimension: number;
  domain: { shape: Shape; source: SourceId };
  /** With a shell, the domain's shape and all points lie in the plane of its parameters. */
  shell?: Shell;
  /** Every use of a selector. The other parts refer to them by index. */
  selections: Selection[];
  /** In the order of the file, as are the conditions. */
  materials: Material[];
  conditions: Condition[];
  mesh?: Block;
  adapt?: Block;
  solver?: Block;
  exact: ExactField[];
  /** A query refers only to those before it. */
  queries: Query[];
  reports: Report[];
  expectations: Expectation[];
  /** What to try on the last system, each a value of `solver { preconditioner }` or of `method`. */
  compare?: { candidates: Settings[]; source: SourceId };
  /** The unit that the domain is drawn in, for messages and pictures. Absent without units. */
  lengthUnit?: Unit;
  /** The unit to show each field in, by the name of its `FieldDeclaration`. */
  fieldUnits: Record<string, Unit>;
  /**
   * What was left out because its text has errors. Such a problem can only be inspected, and
   * without the checks that would blame what is missing.
   */
  omitted: ('material' | 'condition' | 'settings' | 'result')[];
}

export interface Shell {
  /** As the text names and measures `PARAMETERS`. */
  parameters: { name: string; unit?: Unit }[];
  surface: SettingValue;
  thickness: SettingValue;
}

/** A value in SI units is `shown * scale + offset`. */
export interface Unit {
  name: string;
  scale: number;
  offset: number;
}

export interface Block {
  settings: Settings;
  source: SourceId;
}

export interface Material extends Block {
  name: string;
  /** Absent: everywhere. */
  selection?: number;
}

export type Condition = SelectedCondition | PointCondition;

export interface SelectedCondition extends Block {
  kind: 'on' | 'in';
  selection: number;
}

export interface PointCondition extends Block {
  kind: 'at';
  point: Point;
}

export interface ExactField {
  /** One of the physics' unknowns. All of them are given, or none. */
  unknown: string;
  value: Expression;
  source: SourceId;
}

export const STATISTICS = [
  'energy',
  'estimate',
  'true_error',
  'unknowns',
  'iterations',
  'levels',
  'condition',
  'exchanges',
] as const;

export type Statistic = (typeof STATISTICS)[number];

/** One number to read from the solution. */
export type Query = { source: SourceId } & (
  | { kind: 'at'; value: Expression; point: Point }
  /** Over a selection, or else over the body. */
  | { kind: 'max' | 'min' | 'mean' | 'integral'; value: Expression; selection?: number }
  | { kind: 'reaction'; selection: number; component: number }
  | { kind: 'statistic'; name: Statistic }
);

export interface Report {
  name: string;
  /** Expressions of queries: one for a number, several for a vector. */
  components: Expression[];
  /** The unit after `as`, or else the SI unit. Its name is empty for a plain number. */
  unit: Unit;
  /** Its tolerance, and whether it has settled, then refer to the solution's range. */
  isTemperature?: boolean;
  /** Refinement goes on until the error bar is no more than this share of the value. */
  within?: number;
  source: SourceId;
}

export interface Expectation {
  test:
    | { kind: 'condition'; holds: Expression }
    /** Holds if |actual - expected| <= tolerance * |expected|, in the Euclidean norm. */
    | {
        kind: 'near';
        actual: Expression[];
        expected: Expression[];
        tolerance: number;
        /** The tolerance then refers to the solution's range, not to |expected|. */
        isTemperature: boolean;
      };
  /** The values that help to explain a miss: the left side, or the results in a condition. */
  shown: { label: string; components: Expression[]; unit: Unit }[];
  source: SourceId;
}

export function readsReaction({ queries }: Problem): boolean {
  return queries.some(({ kind }) => kind === 'reaction');
}
