import type { Expression } from './expression';
import type { SourceId } from './findings';
import type { Shape } from './shapes';

export type Relation = '==' | '!=' | '<' | '<=' | '>' | '>=';

/** Of a gap between the two sides of a comparison that is 0 within the tolerance. */
export const HOLDS: Record<Relation, (sign: number) => boolean> = {
  '==': (sign) => sign === 0,
  '!=': (sign) => sign !== 0,
  '<': (sign) => sign < 0,
  '<=': (sign) => sign <= 0,
  '>': (sign) => sign > 0,
  '>=': (sign) => sign >= 0,
};

export type Selector =
  | { kind: 'boundary' }
  | { kind: 'domain' }
  | { kind: 'shape'; shape: Shape }
  /** Where `Problem.materials[index]` holds, after later materials have overridden it. */
  | { kind: 'material'; index: number }
  /** A group of an imported mesh, by name or number. */
  | { kind: 'group'; group: string | number; source: SourceId }
  /** Both sides depend on the coordinates and the normal alone. */
  | { kind: 'comparison'; relation: Relation; left: Expression; right: Expression }
  | { kind: 'and' | 'or'; left: Selector; right: Selector }
  | { kind: 'not'; operand: Selector };

/** One use of a selector: `on` takes faces and `in` takes cells. */
export interface Selection {
  use: 'on' | 'in';
  selector: Selector;
  /** For prescribed values and reactions: take edges, then points, when no face matches. */
  fallsBack: boolean;
  source: SourceId;
}
