// What is read from the solution: fields, values at points, reductions, reactions and statistics.
import { constant, substituteVariables, variable } from '../../../../solver/problem/algebra';
import { COORDINATES } from '../../../../solver/problem/expression';
import type { Statistic } from '../../../../solver/problem/problem';
import type { FieldDeclaration } from '../../../../solver/problem/settings';
import { insertion, Mistake, replacement } from '../../diagnostics';
import { childrenOf, type Node, type NodeOf } from '../../syntax/tree';
import { DIMENSIONLESS, isDimensionless, times } from '../../units/dimension';
import { code, lackedByBody } from '../../wording';
import { taking, wrongCount, type Builtin } from './calls';
import type { Context } from '../context';
import { dependsOn, IN_SPACE, requireOnly, type Dependence } from '../values/dependence';
import { homogeneous } from './mathematics';
import { selectionOf } from './predicates';
import { existsIn } from '../blocks/tables';
import { derivedKind } from '../values/temperatures';
import { asQuantity, asScalar, constantsOf, quantity, scalar } from '../values/values';
import type { Quantity, Value } from '../values/values';
import { asPoint, sizesOfVector } from '../values/vectors';
import type { REDUCTIONS } from '../names/vocabulary';

export function variablesOfField(
  { name, components }: FieldDeclaration,
  dimension: number,
): string[] {
  return components?.slice(0, dimension) ?? [name];
}

export function field(context: Context, node: Node, declaration: FieldDeclaration): Quantity {
  const { dimension } = context.body(node);
  if (!existsIn(declaration, dimension)) {
    throw new Mistake('unknown-name', lackedByBody(dimension, declaration.name), node);
  }
  if (declaration.name === context.sizeOnly) {
    return scalar(node, variable(declaration.name), context.units.ofPattern(declaration.unit));
  }
  // An unknown whose unit is left to the user may turn out to be a temperature.
  const mayBeTemperature = declaration.unit === '[u]' && context.units.isChecked;
  const temperature = declaration.isTemperature || mayBeTemperature ? 'absolute' : undefined;
  const components = variablesOfField(declaration, dimension).map(variable);
  const sizes = declaration.components ? sizesOfVector(dimension) : [];
  return quantity(node, sizes, components, context.units.ofPattern(declaration.unit), {
    temperature,
  });
}

export function statistic(context: Context, node: Node, name: Statistic): Quantity {
  const { physics, dimension } = context.body(node);
  if (name === 'true_error' && physics.isShell) {
    const message = 'A shell has no `true_error`, since it takes no `exact`. Use `estimate`.';
    throw new Mistake('not-supported', message, node, [replacement(node, 'estimate')]);
  }
  if (
    name === 'true_error' &&
    !context.subject.tree.statements.some(({ kind }) => kind === 'exact')
  ) {
    const example = code(`exact ${physics.unknowns(dimension)[0]} = …`);
    const message = `\`true_error\` needs the exact solution. Add ${example}, or use \`estimate\`.`;
    throw new Mistake('missing-statement', message, node, [replacement(node, 'estimate')]).rootedIn(
      'exact',
    );
  }
  const value = context.queries.add({ kind: 'statistic', name, source: context.sourceOf(node) });
  return scalar(node, value, context.units.ofPattern(name === 'energy' ? physics.energyUnit : '1'));
}

/** With `let T = 20 degC`, `max(T)` would quietly give 20 degC where the field is meant. */
function refuseHiddenField(context: Context, { node, origin }: Value): void {
  const { names } = context.subject;
  const hidden = [origin, ...letsIn(context, node)].find((name) => {
    if (name === undefined || !names.physics || names.builtins.get(name)?.role !== 'field')
      return false;
    const definition = names.lets.get(name);
    const value = definition && context.values.get(definition);
    return value?.kind === 'quantity' && !dependsOn(value, 'field');
  });
  if (hidden === undefined) return;
  const message = `${code(hidden)} is both a \`let\` and a field of the solution, and either could be meant here. Rename the \`let\`.`;
  throw new Mistake('shadowed-name', message, node).rootedIn(hidden);
}

function letsIn(context: Context, node: Node): string[] {
  if (node.kind !== 'name') return childrenOf(node).flatMap((child) => letsIn(context, child));
  return context.subject.names.meanings.get(node)?.kind === 'let' ? [node.text] : [];
}

function readable(context: Context, value: Value, isOnFaces: boolean, subject: string): Quantity {
  refuseHiddenField(context, value);
  const read = asQuantity(value, subject, 'a field');
  const allowed: Dependence[] = [...IN_SPACE, 'field', 'result'];
  requireOnly(read, isOnFaces ? [...allowed, 'normal'] : allowed, subject);
  return read;
}

export function valueAt(
  context: Context,
  node: NodeOf<'at'>,
  value: Value,
  place: Value,
): Quantity {
  const read = readable(context, value, false, 'A value at a point');
  const isPoint =
    place.kind === 'quantity'
      ? place.sizes.length > 0 || !dependsOn(place, 'position')
      : place.kind === 'list' && context.isShell;
  if (!isPoint) {
    throw new Mistake(
      'type-mismatch',
      '`at` takes a point such as `(1, 0)`. Over faces, write `mean(… on …)` or `max(… on …)`.',
      place.node,
    );
  }
  const point = asPoint(context, place, context.pointLength, 'The point');
  const traits = { unit: read.unit, temperature: read.temperature };
  if (dependsOn(read, 'field', 'random') || (context.isShell && dependsOn(read, 'position'))) {
    const source = context.sourceOf(node);
    const components = read.components.map((each) =>
      context.queries.add({ kind: 'at', value: each, point, source }),
    );
    return quantity(node, read.sizes, components, read.dimension, traits);
  }

  const coordinates = new Map(COORDINATES.map((name, axis) => [name, constant(point[axis] ?? 0)]));
  const result = quantity(
    node,
    read.sizes,
    substituteVariables(read.components, coordinates),
    read.dimension,
    traits,
  );
  if (constantsOf(result)?.some((each) => !Number.isFinite(each))) {
    throw new Mistake(
      'not-finite',
      `${context.quote(value.node)} has no finite value at this point.`,
      node,
    );
  }
  return result;
}

function reduction(kind: (typeof REDUCTIONS)[number]): Builtin {
  return taking(1, ({ context, node, operands, region }) => {
    const { physics, dimension } = context.body(node);
    const isOnFaces = node.region?.use === 'on';
    const subject = `The argument of ${code(kind)}`;
    const read = readable(context, operands[0], isOnFaces, subject);
    if (kind === 'max' || kind === 'min')
      asScalar(read, subject, 'Take a component such as `.x`, or its `norm`.');

    const selection =
      region &&
      node.region &&
      context.queries.share(selectionOf(context, node.region.use, region, node.region.selector));
    const source = context.sourceOf(node);
    const components = read.components.map((value) =>
      context.queries.add({ kind, value, selection, source }),
    );
    if (kind !== 'integral') {
      return quantity(node, read.sizes, components, read.dimension, {
        unit: read.unit,
        temperature: derivedKind(read),
      });
    }

    const ofBody = physics.isShell ? 2 : dimension + Number(physics.axisymmetric ?? false);
    const extent = ofBody - Number(isOnFaces);
    const total = read.dimension && times(read.dimension, context.units.length, extent);
    const temperature = isDimensionless(total ?? DIMENSIONLESS) ? undefined : derivedKind(read);
    return quantity(node, read.sizes, components, total, { temperature });
  });
}

/** With one argument it reads the solution, and with several it picks among them. */
function extremum(kind: 'max' | 'min'): Builtin {
  return (call) => {
    if (call.operands.length < 2) return reduction(kind)(call);
    if (call.node.region)
      throw wrongCount(call.node, 1, `${kind}(field ${call.node.region.use} selector)`);
    return homogeneous(kind)(call);
  };
}

const reaction: Builtin = ({ context, node, operands, region }) => {
  if (operands.length > 0 || !region || !node.region) {
    const [first] = node.operands;
    const fixes =
      first && !region ? [{ title: 'Add `on`', edits: [insertion(first.start, 'on ')] }] : [];
    throw new Mistake(
      'wrong-arguments',
      '`reaction` takes `on` and the supported faces, as in `reaction(on x == 0)`.',
      node,
      fixes,
    );
  }
  const { physics, dimension } = context.body(node);
  const { use, selector } = node.region;
  const selection = context.queries.share(
    selectionOf(context, use, region, selector, use === 'on'),
  );
  const source = context.sourceOf(node);
  const components = physics
    .unknowns(dimension)
    .map((_, component) => context.queries.add({ kind: 'reaction', selection, component, source }));
  const sizes = components.length > 1 ? [components.length] : [];
  return quantity(node, sizes, components, context.units.ofPattern(physics.reactionUnit));
};

export const RESULTS: Record<string, Builtin> = {
  max: extremum('max'),
  min: extremum('min'),
  mean: reduction('mean'),
  integral: reduction('integral'),
  reaction,
};
