import type { SourceId } from '../../../solver/problem/findings';
import type { PhysicsDeclaration } from '../../../solver/problem/settings';
import type { CompileOptions } from '../compilation';
import { KnownMistake, Mistake, type Reporter, type TextRange } from '../diagnostics';
import type { Sources } from '../sources';
import type { SyntaxTree } from '../syntax/parse';
import { excerpt } from '../syntax/spacing';
import type { Token } from '../syntax/tokens';
import type { StatementOf } from '../syntax/tree';
import { UnitSystem } from '../units/system';
import type { Measure } from '../units/table';
import { code } from '../wording';
import type { Definition, Names } from './names/names';
import { QueryList } from './query-list';
import type { Quantity, Value } from './values/values';

/** What all checks of one text share, however many cases its sweeps have. */
export interface Subject {
  tree: SyntaxTree;
  /** Those of the tree, then those of the overrides. */
  tokens: Token[];
  names: Names;
  sources: Sources;
  options: CompileOptions;
  /** The units that the text uses, but for angles and per cent. Without any, none are checked. */
  unitsUsed: Measure[];
  /** The files that the text names, with their dimension once it is known. */
  files: Map<string, number | undefined>;
}

/** The state of one check of a text. */
export class Context {
  physics?: PhysicsDeclaration;
  /** Of the body. Absent until the domain is drawn, and maybe for good if that fails. */
  dimension?: number;
  isDrawingDomain = true;
  /** The text has a `shell`, or its physics needs one. */
  readonly isShell: boolean;
  /** What is known so far of how a shell's parameters are measured. */
  readonly parameters: (Pick<Quantity, 'dimension' | 'unit'> | undefined)[] = [];
  areParametersKnown = false;
  readonly units: UnitSystem;
  readonly queries = new QueryList();
  /** Of the lets and reports that are sound. */
  readonly values = new Map<Definition, Value>();
  /** The user's functions that are sound. */
  readonly functions = new Set<Definition>();
  selectsByMaterial = false;
  /** In a material's law, the vector field whose name stands for its size. */
  sizeOnly?: string;
  /** The arguments of the calls of the user's functions that are under way. */
  readonly calls: Map<Definition, Value>[] = [];
  depth = 0;
  expansion = 0;

  constructor(
    readonly subject: Subject,
    public reporter: Reporter,
    /** By their index in the problem. */
    readonly materials: StatementOf<'material'>[],
  ) {
    this.physics = subject.names.physics;
    this.isShell = this.physics ? this.physics.isShell === true : subject.names.hasParameters;
    this.units = new UnitSystem(subject.unitsUsed.length > 0);
  }

  /** The length of a point, which on a shell is a pair of parameters. */
  get pointLength(): number | undefined {
    return this.isShell ? 2 : this.dimension;
  }

  sourceOf(range: TextRange): SourceId {
    return this.subject.sources.idOf(range);
  }

  textOf(range: TextRange): string {
    return excerpt(this.subject.tokens, range);
  }

  quote(range: TextRange): string {
    return code(this.textOf(range));
  }

  /** The physics and the dimension, for something that has no meaning without them. */
  body(user: TextRange): { physics: PhysicsDeclaration; dimension: number } {
    const { physics, dimension } = this;
    if (this.isDrawingDomain) {
      const message = `The domain cannot depend on ${this.quote(user)}, which needs the domain first.`;
      throw new Mistake('not-constant', message, user);
    }
    if (!physics || dimension === undefined) throw new KnownMistake();
    return { physics, dimension };
  }
}
