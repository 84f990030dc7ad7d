// Materials and conditions.
import type { Condition, Material } from '../../../../solver/problem/problem';
import type { Selection, Selector } from '../../../../solver/problem/selectors';
import type { Settings } from '../../../../solver/problem/settings';
import { KnownMistake, Mistake, span } from '../../diagnostics';
import { lineOf } from '../../lines';
import type { Node, StatementOf } from '../../syntax/tree';
import { code } from '../../wording';
import { checkBlock } from '../blocks/blocks';
import type { Context } from '../context';
import { evaluate, evaluateSelector } from '../expressions/evaluate';
import { selectionOf } from '../expressions/predicates';
import { limitParts, wrongKind, type Quantity } from '../values/values';
import { asPoint } from '../values/vectors';

type MaterialStatement = StatementOf<'material'>;
export type Materials = Map<MaterialStatement, Material>;

/** The materials that are sound, by their statements. */
export function checkMaterials(context: Context): Materials {
  const { reporter, physics, queries } = context;
  const materials: Materials = new Map();
  /** Where each material was put. */
  const regions: (Selector | undefined)[] = [];

  for (const statement of context.materials) {
    const { name, selector, block } = statement;
    const head = span(statement.keyword, name);
    const region = selector && reporter.attempt(() => regionOf(context, selector, regions));
    const settings = checkBlock(context, block, {
      name: 'material',
      kind: 'material',
      table: physics?.material,
      head,
    });
    regions.push(selector ? region?.selector : { kind: 'domain' });
    if (!name || !settings || (selector && !region)) continue;
    const selection = region && queries.selections.push(region) - 1;
    materials.set(statement, {
      name: name.text,
      selection,
      settings,
      source: context.sourceOf(head),
    });
  }
  requireAllOrNone(context, materials);
  return materials;
}

/** In a material's own selector, another material means where that one holds so far. */
function regionOf(context: Context, node: Node, earlier: (Selector | undefined)[]): Selection {
  const selection = selectionOf(context, 'in', evaluateSelector(context, node), node);
  let parts = 0;
  const writtenOut = (selector: Selector | undefined): Selector => {
    if (!selector) throw new KnownMistake();
    if (selector.kind === 'not') return { kind: 'not', operand: writtenOut(selector.operand) };
    if ('left' in selector && selector.kind !== 'comparison') {
      return {
        kind: selector.kind,
        left: writtenOut(selector.left),
        right: writtenOut(selector.right),
      };
    }
    parts = limitParts(parts + 1, node);
    if (selector.kind !== 'material') return selector;
    if (selector.index >= earlier.length) {
      const message =
        'The region of a material can name only the materials before it. Use a shape or a condition.';
      throw new Mistake('circular-definition', message, node);
    }
    const [own, ...later] = earlier.slice(selector.index).map(writtenOut);
    return later.reduce(
      (left, operand) => ({ kind: 'and', left, right: { kind: 'not', operand } }),
      own,
    );
  };
  return { ...selection, selector: writtenOut(selection.selector) };
}

function requireAllOrNone(context: Context, materials: Materials): void {
  for (const { name } of context.physics?.material.filter(({ allOrNone }) => allOrNone) ?? []) {
    const giver = context.materials.find((statement) => materials.get(statement)?.settings[name]);
    if (!giver) continue;
    for (const [statement, { settings }] of materials) {
      if (settings[name]) continue;
      const line = lineOf(context.subject.tree.text, giver.start);
      const message = `This material needs ${code(name)} too, since the one on line ${line} has it.`;
      context.reporter.error('missing-setting', message, span(statement.keyword, statement.name));
      materials.delete(statement);
    }
  }
}

/** `loads` gets the values that the condition gives. */
export function checkCondition(
  context: Context,
  statement: StatementOf<'on' | 'in' | 'at'>,
  loads: Quantity[],
): Condition | undefined {
  const { reporter, physics } = context;
  const { kind, place, block } = statement;
  const head = span(statement.keyword, place);
  const table = physics?.[kind];
  const settings = checkBlock(context, block, { name: kind, kind, table, head, seen: loads });
  if (block?.settings.length === 0 && !block.isBroken && !statement.isBroken) {
    reporter.warning(
      'empty-block',
      'This block sets nothing, so it changes nothing. Add a setting or remove it.',
      head,
    );
  }

  const source = context.sourceOf(head);
  if (kind === 'at') {
    const point = reporter.attempt(() => pointOf(context, place));
    return point && settings && { kind, point, settings, source };
  }
  const onlyPrescribes = (given: Settings): boolean =>
    Object.keys(given).every((name) => table?.find((each) => each.name === name)?.prescribes);
  const fallsBack = kind === 'on' && settings !== undefined && onlyPrescribes(settings);
  const selection = reporter.attempt(() =>
    selectionOf(context, kind, evaluateSelector(context, place), place, fallsBack),
  );
  return (
    selection &&
    settings && {
      kind,
      selection: context.queries.selections.push(selection) - 1,
      settings,
      source,
    }
  );
}

function pointOf(context: Context, node: Node): number[] {
  const value = evaluate(context, node);
  if (value.kind === 'predicate' || value.kind === 'shape' || value.kind === 'text') {
    throw wrongKind(
      value,
      'The place of an `at`',
      'a point',
      'For faces write `on`, and for a region `in`.',
    );
  }
  return asPoint(context, value, context.pointLength, 'The point');
}
