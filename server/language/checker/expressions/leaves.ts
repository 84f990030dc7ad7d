// The values of numbers and names.
import { constant, variable } from '../../../../solver/problem/algebra';
import { COORDINATES, NORMAL, PARAMETERS } from '../../../../solver/problem/expression';
import type { Statistic } from '../../../../solver/problem/problem';
import { KnownMistake, Mistake } from '../../diagnostics';
import type { Node, NodeOf } from '../../syntax/tree';
import { DIMENSIONLESS } from '../../units/dimension';
import { measureOf, tidied } from '../../units/table';
import { code } from '../../wording';
import type { Context } from '../context';
import { requireUnitsInUse } from '../values/dimensions';
import type { LetDefinition } from '../names/names';
import { materialSelector, selecting } from './predicates';
import { field, statistic } from './queries';
import { kindOfLiteral } from '../values/temperatures';
import { quantity, scalar, type Quantity, type Value } from '../values/values';
import { sizesOfVector } from '../values/vectors';
import { callOf, type BuiltinName } from '../names/vocabulary';

/** `written` includes the sign, which belongs to the number: -10 degC is 263.15 K. */
export function literal(
  context: Context,
  node: NodeOf<'number'>,
  written: Node = node,
  sign = 1,
): Quantity {
  const { unit } = node;
  const measure = unit && measureOf(unit.text);
  if (unit && (!measure || context.subject.names.faulty.has(unit))) throw new KnownMistake();
  const number = node.value === 0 ? 0 : sign * node.value;
  const value = measure ? tidied(number * measure.scale + measure.offset) : number;
  if (!Number.isFinite(value))
    throw new Mistake('not-finite', 'This number is too large to compute with.', written);

  if (!unit || !measure) {
    if (value === 0) return scalar(written, constant(0), undefined, { bare: [] });
    return scalar(written, constant(value), DIMENSIONLESS, { bare: [node] });
  }
  requireUnitsInUse(context, unit, measure);
  if (measure.offset !== 0 && value < -1e-9) {
    throw new Mistake('out-of-range', `${context.quote(written)} is below absolute zero.`, written);
  }
  return scalar(written, constant(value), measure.dimension, {
    unit: measure,
    temperature: kindOfLiteral(measure),
  });
}

export function formOf({ name, parameters = [] }: LetDefinition): string {
  return callOf({ name: name.text, parameters: parameters.map((each) => each.name.text) });
}

export function named(context: Context, node: NodeOf<'name'>): Value {
  const meaning = context.subject.names.meanings.get(node);
  if (!meaning) throw new KnownMistake();
  if (meaning.kind === 'builtin') return builtin(context, node, meaning.builtin);
  if (meaning.kind === 'material') return materialSelector(context, node, node.text);
  if (meaning.kind === 'let' && meaning.parameters) {
    throw new Mistake(
      'wrong-arguments',
      `${code(node.text)} is a function. Give it its arguments: ${code(formOf(meaning))}.`,
      node,
    );
  }
  const value = (meaning.kind === 'parameter' ? context.calls.at(-1) : context.values)?.get(
    meaning,
  );
  if (!value) throw new KnownMistake();
  return {
    ...value,
    node,
    origin: value.origin ?? (meaning.kind === 'let' ? node.text : undefined),
  };
}

function builtin(
  context: Context,
  node: Node,
  { name, role, field: declaration, parameter }: BuiltinName,
): Value {
  if (declaration) return field(context, node, declaration);
  if (parameter !== undefined) return shellParameter(context, node, parameter);
  if (role === 'statistic') return statistic(context, node, name as Statistic);
  if (name === 'boundary' || name === 'domain') return selecting(node, { kind: name });
  if (name === 'pi') return scalar(node, constant(Math.PI), DIMENSIONLESS);
  if (name === 'normal') {
    const { dimension } = context.body(node);
    const components = NORMAL.slice(0, dimension).map(variable);
    return quantity(node, sizesOfVector(dimension), components, DIMENSIONLESS);
  }
  if (COORDINATES.indexOf(name) >= (context.dimension ?? 3)) {
    throw new Mistake(
      'unknown-name',
      context.dimension === 1
        ? `A line has no ${code(name)}. Its coordinate is \`x\`.`
        : `A plane body has no ${code(name)}. Its coordinates are \`x\` and \`y\`.`,
      node,
    );
  }
  return scalar(node, variable(name), context.units.length);
}

function shellParameter(context: Context, node: Node, axis: number): Quantity {
  if (context.isDrawingDomain) {
    const message = `Where the parameters run cannot depend on ${context.quote(node)}. Let the surface follow the outline instead.`;
    throw new Mistake('not-constant', message, node);
  }
  if (!context.areParametersKnown) throw new KnownMistake();
  return scalar(
    node,
    variable(PARAMETERS[axis]),
    context.parameters[axis]?.dimension ?? DIMENSIONLESS,
  );
}
