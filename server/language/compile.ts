import { check, type Checked } from './checker/check';
import type { Subject } from './checker/context';
import { Names } from './checker/names/names';
import { checkSingles, physicsOf, refusal, single } from './checker/statements/outline';
import { blameProductsReadAsUnits, unitsUsedIn } from './checker/values/units-used';
import type { Anchors, Compilation, CompileOptions, Sweep } from './compilation';
import { Reporter, span, type TextRange } from './diagnostics';
import { fingerprintOf } from './fingerprint';
import { Overrides } from './overrides';
import { fixOf } from './remedies';
import { Sources } from './sources';
import { sweepOf } from './sweeps';
import { parse, type SyntaxTree } from './syntax/parse';

/** Parses, checks and lowers a text. Whatever the text, this does not throw. */
export function compile(text: string, options: CompileOptions): Compilation {
  const tree = parse(text);
  const reporter = new Reporter();
  reporter.diagnostics.push(...tree.diagnostics);
  const overrides = new Overrides(tree);
  const sources = new Sources();
  const { checked, sweep } = analyse(tree, options, overrides, sources, reporter);

  const problem = sweep?.cases[0].problem ?? checked?.problem;
  const diagnostics = reporter.diagnostics.map((each) => overrides.broughtHome(each));
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const rangeOf: Compilation['rangeOf'] = (source) => overrides.homeOf(sources.rangeOf(source));
  let fingerprint: string | undefined;
  return {
    diagnostics: diagnostics.sort((a, b) => a.range.start - b.range.start),
    problem,
    sweep,
    isSolvable: problem !== undefined && errors === 0,
    // Only the editor asks for it, and loading the hash function would delay every command.
    get fingerprint() {
      return (fingerprint ??= fingerprintOf(tree, options, errors));
    },
    anchors: anchorsOf(tree, checked),
    files: [...(checked?.context.subject.files.keys() ?? [])],
    model: { tree, context: checked?.context },
    rangeOf,
    diagnosticOf: ({ severity, code, message, source, remedies = [] }) => {
      const range = sources.rangeOf(source);
      const fixes = remedies.map((remedy) => fixOf(tree, remedy, range));
      return overrides.broughtHome({ severity, code, message, range, fixes });
    },
  };
}

function analyse(
  tree: SyntaxTree,
  options: CompileOptions,
  overrides: Overrides,
  sources: Sources,
  reporter: Reporter,
): { checked?: Checked; sweep?: Sweep } {
  const refused = refusal(tree);
  if (refused) {
    reporter.report(refused);
    return {};
  }
  checkSingles(tree, reporter);
  const names = new Names(
    tree,
    reporter.attempt(() => physicsOf(tree)),
    reporter,
  );
  for (const [name, value] of Object.entries(options.overrides ?? {}))
    overrides.add(name, value, names, reporter);

  const unitsUsed = unitsUsedIn(tree);
  const subject: Subject = {
    tree,
    tokens: overrides.tokens,
    names,
    sources,
    options,
    unitsUsed,
    files: new Map(),
  };
  const checked = check(subject, reporter);
  blameProductsReadAsUnits(tree, names, reporter);
  return { checked, sweep: sweepOf(checked.context, reporter) };
}

function anchorsOf(tree: SyntaxTree, checked: Checked | undefined): Anchors {
  const rangeOf = (
    kind: 'physics' | 'mesh' | 'adapt' | 'solver' | 'compare' | 'sweep',
  ): TextRange | undefined => {
    const statement = single(tree, kind);
    return statement && span(statement);
  };
  return {
    physics: rangeOf('physics'),
    mesh: rangeOf('mesh'),
    adapt: rangeOf('adapt'),
    solver: rangeOf('solver'),
    compare: rangeOf('compare'),
    sweep: rangeOf('sweep'),
    ...(checked?.anchors ?? { reports: [], expectations: [] }),
  };
}
