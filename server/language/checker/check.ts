// Checks a whole text and lowers it to a problem.
import { blockSettingsOf } from '../../../solver/catalog';
import type { Block, Problem } from '../../../solver/problem/problem';
import type { Anchors } from '../compilation';
import { Reporter, span, type TextRange } from '../diagnostics';
import { statementsOf, type SettingsKind, type Statement, type StatementOf } from '../syntax/tree';
import { LENGTH } from '../units/dimension';
import { siUnit } from '../units/naming';
import { nearest } from '../wording';
import { checkBlock, checkSetting } from './blocks/blocks';
import { Context, type Subject } from './context';
import { Definitions } from './names/definitions';
import { checkExact } from './statements/exact';
import { checkCondition, checkMaterials, type Materials } from './statements/model';
import type { LetDefinition } from './names/names';
import { domainOf, headOf, mayBeUnreadable, single } from './statements/outline';
import { expectationOf, plainUnit, reportOf } from './statements/results';
import { checkShell, headOfShell, parameterDomainOf } from './statements/shell';
import { candidateSetting, DEPTH_SETTING } from './blocks/tables';
import { fieldUnitsOf } from './values/units-used';
import type { Quantity, ShapeValue, Value } from './values/values';

export interface Checked {
  context: Context;
  problem?: Problem;
  anchors: Pick<Anchors, 'reports' | 'expectations'>;
}

/** `replaced` holds the values of one case of a sweep. */
export function check(
  subject: Subject,
  reporter: Reporter,
  replaced = new Map<LetDefinition, Value>(),
): Checked {
  let context = new Context(subject, reporter, statementsOf(subject.tree.statements, 'material'));
  for (;;) {
    const pass = new Pass(context);
    const checked = pass.run(replaced);
    if (pass.sound.size === context.materials.length || !context.selectsByMaterial) return checked;
    // Selectors refer to materials by index, and leaving out a wrong material shifts the others.
    context = new Context(subject, new Reporter(), [...pass.sound.keys()]);
  }
}

class Pass {
  sound: Materials = new Map();
  private readonly omitted = new Set<Problem['omitted'][number]>();
  private readonly statements: Statement[];
  private readonly loads: Quantity[] = [];

  constructor(private readonly context: Context) {
    this.statements = context.subject.tree.statements;
  }

  run(replaced: Map<LetDefinition, Value>): Checked {
    const { context } = this;
    const { tree, names } = context.subject;
    const definitions = new Definitions(context, replaced);
    const domain = single(tree, 'domain');
    const surface = context.isShell ? single(tree, 'shell') : undefined;
    if (domain) definitions.defineNeedsOf(domain);
    const body = context.reporter.attempt(() =>
      context.isShell
        ? parameterDomainOf(context, surface, definitions)
        : domainOf(context, domain),
    );
    this.settleBody(body);

    definitions.defineAll(names.lets.values());
    const shell = surface && context.reporter.attempt(() => checkShell(context, surface, body));
    const model = {
      materials: this.materials(),
      conditions: this.conditions(),
      exact: this.exact(),
    };
    const settings = {
      mesh: this.block('mesh'),
      adapt: this.block('adapt'),
      solver: this.block('solver'),
      compare: this.compare(),
    };
    definitions.defineAll(names.reports.values());
    context.units.settle();
    const reports = this.results('report', (statement) => reportOf(context, statement));
    const expectations = this.results('expect', (statement) => expectationOf(context, statement));
    const anchors = { reports: [...reports.keys()], expectations: [...expectations.keys()] };

    const { physics } = context;
    const place = surface ? shell && headOfShell(surface) : domain?.shape;
    if (!physics || !place || !body) return { context, anchors };
    const lengthUnit = context.units.isChecked ? (body.unit ?? siUnit(LENGTH)) : undefined;
    const problem: Problem = {
      physics: { name: physics.name, source: context.sourceOf(headOf(tree)) },
      dimension: body.dimension,
      domain: { shape: body.shape, source: context.sourceOf(place) },
      ...(shell && { shell }),
      selections: context.queries.selections,
      ...model,
      ...settings,
      queries: context.queries.queries,
      reports: [...reports.values()],
      expectations: [...expectations.values()],
      lengthUnit: lengthUnit && plainUnit(lengthUnit),
      fieldUnits: fieldUnitsOf(context, physics, this.loads, lengthUnit),
      omitted: [...this.omitted],
    };
    return { context, problem, anchors };
  }

  private settleBody(body: ShapeValue | undefined): void {
    const { context } = this;
    const { physics } = context;
    context.isDrawingDomain = false;
    context.dimension =
      body?.dimension ?? (physics?.dimensions.length === 1 ? physics.dimensions[0] : undefined);

    // A misspelt or unreadable thickness counts too, or every force would be blamed for it.
    const known = physics?.material.map(({ name }) => name) ?? [];
    const meant = (name: string): string | undefined =>
      known.includes(name) ? name : nearest(name, known);
    const hasThickness = statementsOf(this.statements, 'material').some(
      ({ block }) =>
        block?.settings.some(({ name }) => meant(name.text) === DEPTH_SETTING) ||
        (block?.isBroken && context.textOf(block).includes(DEPTH_SETTING)),
    );
    context.units.isLine = context.dimension === 1;
    context.units.hasDepth =
      context.dimension === 3 || hasThickness || physics?.axisymmetric === true;
  }

  private materials(): Problem['materials'] {
    const { physics, reporter, subject } = this.context;
    const written = statementsOf(this.statements, 'material').length;
    const mayBeMore = mayBeUnreadable(subject.tree, 'material');
    this.sound = checkMaterials(this.context);
    if (this.sound.size < Math.max(1, written) || mayBeMore) this.omitted.add('material');

    if (
      written === 0 &&
      physics &&
      single(subject.tree, physics.isShell ? 'shell' : 'domain') &&
      !mayBeMore
    ) {
      const required = physics.material
        .filter((setting) => setting.required)
        .map(({ name }) => `${name} = …`);
      const message = `The body has no material. Add \`material NAME { ${required.join('; ')} }\`.`;
      reporter.error('missing-material', message, headOf(subject.tree));
    }
    return [...this.sound.values()];
  }

  private conditions(): Problem['conditions'] {
    if (this.statements.some(({ isBroken }) => isBroken)) this.omitted.add('condition');
    return statementsOf(this.statements, 'on', 'in', 'at').flatMap((statement) => {
      const condition = checkCondition(this.context, statement, this.loads);
      if (!condition) this.omitted.add('condition');
      return condition ?? [];
    });
  }

  private block(kind: SettingsKind): Block | undefined {
    const blocks = statementsOf(this.statements, kind).map((statement) => {
      const place = {
        name: kind,
        kind,
        table: blockSettingsOf(this.context.physics)[kind],
        head: statement.keyword,
      };
      const settings = checkBlock(this.context, statement.block, place);
      if (!settings) this.omitted.add('settings');
      return settings && { settings, source: this.context.sourceOf(statement) };
    });
    return blocks.at(0);
  }

  private compare(): Problem['compare'] {
    const { context } = this;
    const statement = single(context.subject.tree, 'compare');
    if (!statement) return undefined;
    if (statement.candidates.length === 0 && !statement.isBroken) {
      context.reporter.error(
        'wrong-arguments',
        'List the preconditioners to compare, as in `compare [jacobi, multigrid]`.',
        statement,
      );
    }
    const candidates = statement.candidates.flatMap((node) => {
      const setting = candidateSetting(node, context.physics);
      const value =
        setting && context.reporter.attempt(() => checkSetting(context, node, setting, {}));
      return value ? [{ [setting.name]: value }] : [];
    });
    const isSound = candidates.length > 0 && candidates.length === statement.candidates.length;
    if (!isSound) this.omitted.add('settings');
    return isSound ? { candidates, source: context.sourceOf(statement) } : undefined;
  }

  private exact(): Problem['exact'] {
    const fields = checkExact(this.context, statementsOf(this.statements, 'exact'));
    if (!fields) this.omitted.add('result');
    return fields ?? [];
  }

  /** What each sound statement of a kind lowers to, by its range. */
  private results<Kind extends 'report' | 'expect', Item>(
    kind: Kind,
    lower: (statement: StatementOf<Kind>) => Item,
  ): Map<TextRange, Item> {
    const results = new Map<TextRange, Item>();
    for (const statement of statementsOf(this.statements, kind)) {
      const item = this.context.reporter.attempt(() => lower(statement));
      if (item) results.set(span(statement), item);
      else this.omitted.add('result');
    }
    return results;
  }
}
