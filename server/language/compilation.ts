// What the language hands to the editor and the command line.
import type { Finding, SourceId } from '../../solver/problem/findings';
import type { Problem, Unit } from '../../solver/problem/problem';
import type { Context } from './checker/context';
import type { Diagnostic, TextRange } from './diagnostics';
import type { SyntaxTree } from './syntax/parse';

export interface CompileOptions {
  /** The folder that `file("…")` is relative to. */
  folder: string;
  /** Texts that stand in for the values of `let`s, by name. */
  overrides?: Record<string, string>;
  /**
   * The dimension of the body in a mesh or STEP file, or nothing if the file does not tell. Throws
   * if the file cannot be read.
   */
  fileDimension?: (path: string) => number | undefined;
}

export interface Compilation {
  /** In the order of the text. */
  diagnostics: Diagnostic[];
  /** There whenever physics and domain are sound. With a sweep, that of its first case. */
  problem?: Problem;
  sweep?: Sweep;
  /** There is a problem and no error. Otherwise `problem` can at most be inspected. */
  isSolvable: boolean;
  /** Texts that differ only in comments and spacing share it, and then share their source ids. */
  readonly fingerprint: string;
  anchors: Anchors;
  /** The absolute paths of the files that the text names, whether they exist or not. */
  files: string[];
  /** What the editor's language features work on. */
  model: Model;
  rangeOf(source: SourceId): TextRange;
  /** Puts a finding of the solver on its line, with its remedies as fixes. */
  diagnosticOf(finding: Finding): Diagnostic;
}

export interface Model {
  tree: SyntaxTree;
  /** Absent for a problem of a kind that is not supported. */
  context?: Context;
}

/** The statements that results are shown at, each from its keyword to its last token. */
export interface Anchors {
  physics?: TextRange;
  mesh?: TextRange;
  adapt?: TextRange;
  solver?: TextRange;
  compare?: TextRange;
  /** The first `sweep`. */
  sweep?: TextRange;
  /** In the order of `Problem.reports`. */
  reports: TextRange[];
  /** In the order of `Problem.expectations`. */
  expectations: TextRange[];
}

export interface Sweep {
  /** One for each `sweep` statement. */
  parameters: SweepParameter[];
  /** Every combination of values. The last parameter changes fastest. */
  cases: SweepCase[];
}

export interface SweepParameter {
  name: string;
  unit: Unit;
  source: SourceId;
}

export interface SweepCase {
  /** One for each parameter, in its unit. */
  values: number[];
  /** Such as `radius = 10 mm`. */
  label: string;
  /** Has the same reports and expectations as every other case, and shares `rangeOf`. */
  problem: Problem;
}
