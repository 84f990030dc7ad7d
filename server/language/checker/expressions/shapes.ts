// The functions that make shapes.
import { COORDINATES } from '../../../../solver/problem/expression';
import type { Point, Shape } from '../../../../solver/problem/shapes';
import { formatQuantity } from '../../../../solver/problem/wording';
import { insertion, Mistake, span } from '../../diagnostics';
import { isDimensionless } from '../../units/dimension';
import { taking, type Builtin, type Call } from './calls';
import type { Context } from '../context';
import { requireConstant } from '../values/dependence';
import { dimensionOf, requireDimension } from '../values/dimensions';
import { asScalar, limitParts, wrongKind } from '../values/values';
import type { Quantity, ShapeValue, Value } from '../values/values';
import { asPoint, sharedTraits } from '../values/vectors';

type WithoutSource<Each> = Each extends Shape ? Omit<Each, 'source'> : never;
type Outline = WithoutSource<Shape>;

export function invalidShape(
  message: string,
  { node, origin }: Pick<Value, 'node' | 'origin'>,
): Mistake {
  return new Mistake('invalid-shape', message, node).rootedIn(origin);
}

function quantitiesIn(values: Value[]): Quantity[] {
  return values.flatMap((value): Quantity[] => {
    if (value.kind === 'list') return value.items.filter((item) => item.kind === 'quantity');
    if (value.kind === 'range') return [value.from, value.to];
    return value.kind === 'quantity' ? [value] : [];
  });
}

/** A shape whose numbers all lack their unit has one mistake, and one fix for it. */
function requireLengths({ context, node, operands }: Call): void {
  const lengths = quantitiesIn(operands).filter(({ dimension }) => dimension);
  if (lengths.length < 2 || !lengths.every((each) => isDimensionless(dimensionOf(each)))) return;
  const whole = { ...lengths[0], ...sharedTraits(lengths), node };
  requireDimension(context, whole, context.units.length, 'Each size of a shape');
}

function primitive(count: number, dimension: number, outline: (call: Call) => Outline): Builtin {
  return taking(count, (call): ShapeValue => {
    const { context, node, operands } = call;
    if (!context.isShell || dimension === 3) requireLengths(call);
    const shape: Shape = { ...outline(call), source: context.sourceOf(node) };
    const base = operands.find((operand) => operand.kind === 'shape');
    const unit = base?.unit ?? quantitiesIn(operands).find((each) => each.unit)?.unit;
    const parts = limitParts((base?.parts ?? 0) + 1, node);
    return { kind: 'shape', node, shape, dimension, isCut: shape.kind === 'slit', parts, unit };
  });
}

function lengthOf(context: Context, value: Value, subject: string): number {
  const length = asScalar(value, subject);
  requireDimension(context, length, context.units.length, subject);
  return requireConstant(length, subject)[0];
}

function positive(radius: number, value: Value): number {
  if (radius > 0) return radius;
  const shown = formatQuantity(radius, value.kind === 'quantity' ? value.unit : undefined);
  throw invalidShape(`A radius must be above 0, but is ${shown}.`, value);
}

function radiusOf({ context, operands }: Call, index: number): number {
  return positive(lengthOf(context, operands[index], 'The radius'), operands[index]);
}

function centreOf({ context, operands }: Call, dimension: number): Point {
  return asPoint(context, operands[0], dimension, 'The centre');
}

function isSamePoint(a: Point, b: Point): boolean {
  return a.every((coordinate, axis) => coordinate === b[axis]);
}

function endsOf(call: Call, dimension: number): { from: Point; to: Point } {
  const [from, to] = call.operands
    .slice(0, 2)
    .map((end) => asPoint(call.context, end, dimension, 'An end'));
  if (isSamePoint(from, to))
    throw invalidShape(`The two ends of this ${call.node.callee.text} are the same point.`, call);
  return { from, to };
}

function block(kind: 'rectangle' | 'box', dimension: number): Builtin {
  return primitive(2, dimension, (call) => {
    const [p, q] = call.operands.map((corner) =>
      asPoint(call.context, corner, dimension, `A corner of a ${kind}`),
    );
    const flat = p.findIndex((coordinate, axis) => coordinate === q[axis]);
    if (flat >= 0) {
      throw invalidShape(
        `Both corners have the same ${COORDINATES[flat]}, so this ${kind} is empty. Give two opposite corners.`,
        call,
      );
    }
    const corner = (pick: (a: number, b: number) => number): Point =>
      p.map((each, axis) => pick(each, q[axis]));
    return { kind, low: corner(Math.min), high: corner(Math.max) };
  });
}

function interval(call: Call): Outline {
  const { from, to } = endsOf(call, 1);
  return { kind: 'interval', low: [Math.min(from[0], to[0])], high: [Math.max(from[0], to[0])] };
}

function ellipse(call: Call): Outline {
  const radii = call.operands[1];
  const [a, b] = asPoint(call.context, radii, 2, 'The pair of radii').map((radius) =>
    positive(radius, radii),
  );
  return { kind: 'ellipse', centre: centreOf(call, 2), radii: [a, b] };
}

function polygon(call: Call): Outline {
  const [list] = call.operands;
  if (list.kind !== 'list')
    throw wrongKind(list, 'The argument of `polygon`', 'a list of corners, `[p, q, r, …]`');
  const points = list.items.map((item) => asPoint(call.context, item, 2, 'A corner of a polygon'));
  // A corner that is given twice in a row, or once more at the end, counts once.
  const corners = points.filter(
    (point, index) => !isSamePoint(point, points[(index + 1) % points.length]),
  );
  if (corners.length < 3)
    throw invalidShape('A polygon needs at least three different corners.', call);
  return { kind: 'polygon', corners };
}

function extrusion(call: Call): Outline {
  const [section, heights] = call.operands;
  if (section.kind !== 'shape') throw wrongKind(section, 'What is extruded', 'a plane shape');
  if (section.dimension !== 2 || section.isCut || section.shape.kind === 'file') {
    throw invalidShape('Only a plane shape that is drawn in this file can be extruded.', section);
  }
  if (heights.kind !== 'range')
    throw wrongKind(heights, 'The extent along z', 'a range', 'Write it as `bottom .. top`.');
  const ends = [heights.from, heights.to].map((end) => lengthOf(call.context, end, 'A height'));
  if (ends[0] === ends[1])
    throw invalidShape('Bottom and top are the same, so this solid is empty.', heights);
  return {
    kind: 'extrusion',
    section: section.shape,
    bottom: Math.min(...ends),
    top: Math.max(...ends),
  };
}

const listedPolygon = primitive(1, 2, polygon);

export const SHAPES: Record<string, Builtin> = {
  interval: primitive(2, 1, interval),
  rectangle: block('rectangle', 2),
  box: block('box', 3),
  disc: primitive(2, 2, (call) => {
    const [centre, radius] = [centreOf(call, 2), radiusOf(call, 1)];
    return { kind: 'ellipse', centre, radii: [radius, radius] };
  }),
  ellipse: primitive(2, 2, ellipse),
  polygon: (call) => {
    const { operands } = call.node;
    if (operands.length < 2) return listedPolygon(call);
    const range = span(operands[0], operands.at(-1));
    const fix = {
      title: 'Add `[ ]`',
      edits: [insertion(range.start, '['), insertion(range.end, ']')],
    };
    throw new Mistake(
      'wrong-arguments',
      'The corners stand in one list: `polygon([p, q, r])`.',
      range,
      [fix],
    );
  },
  slit: primitive(2, 2, (call) => ({ kind: 'slit', ...endsOf(call, 2) })),
  cylinder: primitive(3, 3, (call) => ({
    kind: 'cylinder',
    ...endsOf(call, 3),
    radius: radiusOf(call, 2),
  })),
  sphere: primitive(2, 3, (call) => ({
    kind: 'sphere',
    centre: centreOf(call, 3),
    radius: radiusOf(call, 1),
  })),
  extrude: primitive(2, 3, extrusion),
};
