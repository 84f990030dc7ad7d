// Shapes in the language of Gmsh's OpenCASCADE kernel. The text holds only fixed words, names made
// here and finite numbers, so nothing in a problem file can become a command.
import { ProblemError } from '../../problem/findings';
import type { Point, Shape } from '../../problem/shapes';

/** The points p with `normal` · p = `offset`. The normal has unit length. */
export interface Plane {
  normal: Point;
  offset: number;
}

/** The name under which a script finds the STEP file of a body. */
export const STEP_NAME = 'part.step';
/** The script's variable for the number of solids that the kernel made of that file. */
export const IMPORTED = 'imported';

/** In units of the model, by how much the kernel's boxes around equal sides may differ. */
const SAME_BOX = 1e-4;
const ENTITIES = ['Point', 'Curve', 'Surface', 'Volume'];
const OPERATIONS = {
  union: 'BooleanFragments',
  difference: 'BooleanDifference',
  intersection: 'BooleanIntersection',
};

export function literal(value: number): string {
  if (!Number.isFinite(value)) throw new RangeError(`Gmsh cannot be given ${value}.`);
  return String(value);
}

/** A loop over the places of a list. Gmsh runs a loop that is written on one line only once. */
export function forEach(index: string, list: string, body: string[]): string[] {
  return [`For ${index} In {0 : #${list} - 1}`, ...body, 'EndFor'];
}

/** Builds a model. A list of entities is known by the name of its variable. */
export class Solids {
  readonly lines = ['SetFactory("OpenCASCADE");', `${IMPORTED} = 0;`];
  private lists = 0;

  /** `unit` is the length in the problem of one unit of the model. */
  constructor(
    private readonly dimension: number,
    private readonly unit: number,
  ) {}

  /** What Gmsh calls a part of the body. */
  get entity(): string {
    return ENTITIES[this.dimension];
  }

  /** What Gmsh calls a side of a part. */
  get side(): string {
    return ENTITIES[this.dimension - 1];
  }

  text(): string {
    return `${this.lines.join('\n')}\n`;
  }

  /** A plane shape is drawn at the height `z`. */
  add(shape: Shape, dimension = this.dimension, z = 0): string {
    switch (shape.kind) {
      case 'rectangle':
        return this.primitive(2, 'Rectangle', [...shape.low, z, ...between(shape.low, shape.high)]);
      case 'box':
        return this.primitive(3, 'Box', [...shape.low, ...between(shape.low, shape.high)]);
      case 'sphere':
        return this.primitive(3, 'Sphere', [...shape.centre, shape.radius]);
      case 'cylinder': {
        const axis = between(shape.from, shape.to);
        return this.primitive(3, 'Cylinder', [...shape.from, ...axis, shape.radius]);
      }
      case 'ellipse':
        return this.ellipse([...shape.centre, z], shape.radii);
      case 'polygon':
        return this.polygon(shape.corners.map((corner) => [...corner, z]));
      case 'extrusion':
        return this.extrusion(this.add(shape.section, 2, shape.bottom), shape.top - shape.bottom);
      case 'file':
        return this.stepFile();
      case 'interval':
        throw new Error('Gmsh is not asked to mesh a line.');
      case 'slit':
        throw new ProblemError(
          'not-supported',
          'Gmsh cannot mesh a slit. Take away a thin shape instead, or keep the body plane or ' +
            'layered and leave the generator at auto.',
          shape.source,
        );
      default: {
        const operands = [shape.left, shape.right].map((part) => this.add(part, dimension, z));
        return this.combine(shape.kind, dimension, operands);
      }
    }
  }

  /** Makes parts that touch share their faces. */
  join(): void {
    const { entity } = this;
    const parts = this.list(`${entity}{:}`);
    this.lines.push(`If (#${parts} > 1) BooleanFragments{ ${entity}{${parts}}; Delete; }{} EndIf`);
  }

  /** The outline of a shape, without its inside. */
  outline(shape: Shape): string {
    const { entity } = this;
    const parts = this.add(shape);
    const sides = this.list(`Unique(Abs(Boundary{ ${entity}{${parts}}; }))`);
    this.lines.push(`Delete{ ${entity}{${parts}}; }`);
    return sides;
  }

  /** The part of a plane or line within `reach` of the point of it nearest to `centre`. */
  sheet({ normal, offset }: Plane, centre: Point, reach: number): string {
    const height = normal.reduce((sum, x, axis) => sum + x * centre[axis], -offset);
    const foot = centre.map((x, axis) => x - height * normal[axis]);
    const [x, y, z = 0] = normal;
    const level = Math.hypot(x, y);
    const u = level > 0 ? [-y / level, x / level, 0] : [1, 0, 0];
    const v = [-z * u[1], z * u[0], x * u[1] - y * u[0]];
    const at = (a: number, b: number): Point =>
      [0, 1, 2].map((axis) => (foot[axis] ?? 0) + reach * (a * u[axis] + b * v[axis]));
    if (this.dimension === 3) return this.polygon([at(-1, -1), at(1, -1), at(1, 1), at(-1, 1)]);
    return this.line(this.point(at(-1, 0)), this.point(at(1, 0)));
  }

  point([x, y, z = 0]: Point): string {
    return this.primitive(0, 'Point', [x, y, z]);
  }

  /** Divides the body along sheets and at points. What lies outside it is dropped. */
  cut(body: string, sheets: string[], points: string[]): void {
    const { entity, side } = this;
    const tools = [
      ...sheets.map((sheet) => `${side}{${sheet}};`),
      ...points.map((point) => `Point{${point}};`),
    ];
    if (tools.length === 0) return;
    this.lines.push(
      `BooleanFragments{ ${entity}{${body}}; Delete; }{ ${tools.join(' ')} Delete; }`,
      // Gmsh keeps what the body is made of.
      `Recursive Delete{ ${side}{:}; }`,
    );
  }

  /** Has each side that a shift moves onto another meshed like that one. */
  repeat(sides: string, shift: Point): void {
    const { side } = this;
    const [from, to] = ['i', 'j'].map((index) => sides.replace('()', `(${index})`));
    const steps = [0, 1, 2].map((axis) => this.lengths([shift[axis] ?? 0]));
    const misses = [0, 1, 2, 3, 4, 5].map((k) => `Abs(to(${k}) - from(${k}) - (${steps[k % 3]}))`);
    const pairing = forEach('j', sides, [
      `to() = BoundingBox ${side}{${to}};`,
      `If (${misses.join(' + ')} < ${SAME_BOX})`,
      `Periodic ${side}{${to}} = {${from}} Translate{${steps.join(', ')}};`,
      'EndIf',
    ]);
    this.lines.push(...forEach('i', sides, [`from() = BoundingBox ${side}{${from}};`, ...pairing]));
  }

  list(value: string): string {
    const name = `list${this.lists++}()`;
    this.lines.push(`${name} = ${value};`);
    return name;
  }

  private lengths(values: number[]): string {
    return values.map((value) => literal(value / this.unit)).join(', ');
  }

  private define(dimension: number, kind: string, values: string): string {
    const name = this.list(`{${['newp', 'newl', 'news', 'newv'][dimension]}}`);
    this.lines.push(`${kind}(${name.replace('()', '(0)')}) = {${values}};`);
    return name;
  }

  private primitive(dimension: number, kind: string, lengths: number[]): string {
    return this.define(dimension, kind, this.lengths(lengths));
  }

  private stepFile(): string {
    const before = this.list('Volume{:}');
    const parts = this.list(`ShapeFromFile("${STEP_NAME}")`);
    const after = this.list('Volume{:}');
    this.lines.push(`${IMPORTED} = #${after} - #${before};`);
    return parts;
  }

  private line(from: string, to: string): string {
    return this.define(1, 'Line', `${from}, ${to}`);
  }

  /** The kernel wants the longer radius along x. */
  private ellipse(centre: Point, [a, b]: number[]): string {
    const disc = this.primitive(2, 'Disk', [...centre, Math.max(a, b), Math.min(a, b)]);
    if (a < b) {
      this.lines.push(
        `Rotate{ {0, 0, 1}, {${this.lengths(centre)}}, Pi / 2 }{ Surface{${disc}}; }`,
      );
    }
    return disc;
  }

  private polygon(corners: Point[]): string {
    const points = corners.map((corner) => this.point(corner));
    const sides = points.map((point, i) => this.line(point, points[(i + 1) % points.length]));
    this.lines.push(`loop = newll; Curve Loop(loop) = {${sides.join(', ')}};`);
    return this.define(2, 'Plane Surface', 'loop');
  }

  private extrusion(section: string, height: number): string {
    const solids = this.list('{}');
    const piece = section.replace('()', '(i)');
    this.lines.push(
      ...forEach('i', section, [
        `made() = Extrude{${this.lengths([0, 0, height])}}{ Surface{${piece}}; };`,
        `${solids} += made(1);`,
      ]),
    );
    return solids;
  }

  /** The kernel fails on an operand that has come out empty. */
  private combine(kind: keyof typeof OPERATIONS, dimension: number, operands: string[]): string {
    const [left, right] = operands.map((list) => `${ENTITIES[dimension]}{${list}};`);
    const kept = { union: operands.join(', '), difference: operands[0], intersection: '' }[kind];
    const dropped = { union: '', difference: right, intersection: `${left} ${right}` }[kind];
    const result = this.list(`{${kept}}`);
    this.lines.push(
      `If (#${operands[0]} > 0 && #${operands[1]} > 0)`,
      `${result} = ${OPERATIONS[kind]}{ ${left} Delete; }{ ${right} Delete; };`,
      ...(dropped ? ['Else', `Recursive Delete{ ${dropped} }`] : []),
      'EndIf',
    );
    return result;
  }
}

function between(from: Point, to: Point): Point {
  return to.map((x, axis) => x - from[axis]);
}
