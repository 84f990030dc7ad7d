// Material laws that depend on a field: as a formula of its size, or as a table.
import {
  constant,
  product,
  substituteVariables,
  variable,
} from '../../../../solver/problem/algebra';
import { evaluator } from '../../../../solver/problem/evaluate';
import { COORDINATES, variablesOf, type Expression } from '../../../../solver/problem/expression';
import { resolveRandom } from '../../../../solver/problem/random';
import type { SettingType } from '../../../../solver/problem/settings';
import { Mistake } from '../../diagnostics';
import type { Node } from '../../syntax/tree';
import { isSame } from '../../units/dimension';
import { code } from '../../wording';
import type { Context } from '../context';
import { requireConstant } from '../values/dependence';
import { requireDimension } from '../values/dimensions';
import { scalar, wrongKind, type Quantity, type Value } from '../values/values';

type Curve = Extract<SettingType, { kind: 'curve' }>;

const MOST_POINTS = 200;

/** Two numbers in the units of a table's columns, which no vector could hold. In either order. */
export function tableRow(context: Context, node: Node, values: Value[]): Value | undefined {
  const curve = context.physics?.material
    .map(({ type }) => type)
    .find((type) => type.kind === 'curve');
  if (!curve || values.length !== 2 || !context.units.isChecked) return undefined;
  const items = curve.units.flatMap((unit) => {
    const wanted = context.units.ofPattern(unit);
    const fits = (value: Value): boolean =>
      value.kind === 'quantity' && value.dimension !== undefined && isSame(value.dimension, wanted);
    return values.find(fits) ?? [];
  });
  return items.length === 2 ? { kind: 'list', node, items } : undefined;
}

/** The points one after the other, from the origin on. */
export function curveOf(
  context: Context,
  type: Curve,
  value: Value,
  subject: string,
): Expression[] {
  const form = `Write it as ${code(`[(1 ${type.units[0]}, 200 ${type.units[1]}), …]`)}.`;
  if (value.kind !== 'list') throw wrongKind(value, subject, 'a list of points', form);
  if (value.items.length > MOST_POINTS) {
    const message = `${subject} has more than ${MOST_POINTS} points. The curve between them is smooth, so fewer will do.`;
    throw new Mistake('too-complex', message, value.node);
  }
  const points = [[0, 0]];
  for (const [index, item] of value.items.entries()) {
    const entries = entriesOf(item);
    if (entries?.length !== 2) throw wrongKind(item, `A point of ${subject}`, 'a pair', form);
    const point = entries.map((entry, column) => {
      const name = `The ${column === 0 ? 'first' : 'second'} number of a point of ${subject}`;
      requireDimension(context, entry, context.units.ofPattern(type.units[column]), name);
      return requireConstant(entry, name)[0];
    });
    if (index === 0 && point.every((number) => number === 0)) continue;
    if (point.some((number, column) => number <= points[points.length - 1][column])) {
      const message = `Both numbers of ${subject} must rise from point to point, starting from (0, 0).`;
      throw new Mistake('out-of-range', message, item.node);
    }
    points.push(point);
  }
  if (points.length > 1) return points.flat().map(constant);
  throw new Mistake('out-of-range', `${subject} needs a point besides (0, 0). ${form}`, value.node);
}

function entriesOf(item: Value): Quantity[] | undefined {
  if (item.kind === 'list') {
    return item.items.flatMap((each) =>
      each.kind === 'quantity' && !each.sizes.length ? each : [],
    );
  }
  if (item.kind !== 'quantity' || item.sizes.length !== 1) return undefined;
  return item.components.map((each) => {
    const isZero = each.kind === 'constant' && each.value === 0;
    return scalar(item.node, each, isZero ? undefined : item.dimension);
  });
}

/**
 * In the setting itself the field's name stands for its size. A `let` knows only the vector, so
 * what comes from there must be the same in every direction, and is then read along x.
 */
export function bySize(context: Context, law: Quantity, field: string, subject: string): Quantity {
  const names = context.physics?.fields.find(({ name }) => name === field)?.components ?? [];
  if (!names.some((name) => variablesOf(law.components).has(name))) return law;
  const along = (direction: number[]): Expression[] =>
    substituteVariables(
      law.components,
      new Map(names.map((name, axis) => [name, product(direction[axis], variable(field))])),
    );
  const readable = (roots: Expression[]): boolean =>
    [...variablesOf(roots)].every((name) => [field, ...COORDINATES].includes(name));
  if (!readable(along([0.6, 0.8]))) return law;

  const [first, ...others] = [
    [1, 0],
    [0, 1],
    [-0.6, 0.8],
    [0.8, -0.6],
  ].map((direction) => {
    const [plain] = resolveRandom(along(direction), { low: [0, 0], high: [1, 1] });
    return evaluator(plain, [field, ...COORDINATES])([1.3, 0.031, 0.047]);
  });
  if (others.some((value) => Math.abs(value - first) > 1e-9 * Math.abs(first))) {
    const message = `${subject} may depend on the size of ${code(field)}, but not on its direction.`;
    throw new Mistake('not-constant', message, law.node);
  }
  return { ...law, components: along([1, 0]) };
}

/** The law with a coordinate in place of the field's size, to see what else it depends on. */
export function withoutSize(law: Quantity, field: string): Quantity {
  const size = new Map([[field, variable(COORDINATES[0])]]);
  return { ...law, components: substituteVariables(law.components, size) };
}
