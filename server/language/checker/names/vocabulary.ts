// The names and functions that the language brings along.
import { PHYSICS } from '../../../../solver/catalog';
import { COORDINATES } from '../../../../solver/problem/expression';
import { STATISTICS, type Statistic } from '../../../../solver/problem/problem';
import type { FieldDeclaration, PhysicsDeclaration } from '../../../../solver/problem/settings';

export interface BuiltinName {
  name: string;
  role: 'coordinate' | 'constant' | 'selector' | 'field' | 'statistic';
  help: string;
  field?: FieldDeclaration;
  /** Its place among the parameters of a shell. */
  parameter?: number;
}

const STATISTIC_HELP: Record<Statistic, string> = {
  energy: 'The a(u, u) of the last solve, without a half.',
  estimate: 'The estimated relative error of the last solve, in the energy norm.',
  true_error: 'The relative error against the `exact` solution, in the energy norm.',
  unknowns: 'The number of unknowns of the last solve, constrained ones included.',
  iterations: 'The number of iterations of the last solve.',
  levels: 'The number of levels of the last preconditioner.',
  condition: 'The estimated condition number of the last preconditioned system.',
  exchanges: 'How often subdomains exchange values in one application of the last preconditioner.',
};

export const GENERAL_NAMES: BuiltinName[] = [
  { name: 'x', role: 'coordinate', help: 'The first coordinate.' },
  { name: 'y', role: 'coordinate', help: 'The second coordinate.' },
  { name: 'z', role: 'coordinate', help: 'The third coordinate of a solid.' },
  { name: 'normal', role: 'coordinate', help: 'The outward unit normal of a face.' },
  { name: 'pi', role: 'constant', help: 'The number 3.14159…' },
  { name: 'boundary', role: 'selector', help: 'The whole boundary of the body.' },
  { name: 'domain', role: 'selector', help: 'The whole body.' },
  ...STATISTICS.map((name) => ({ name, role: 'statistic' as const, help: STATISTIC_HELP[name] })),
];

/** Without a physics, the fields of every physics count as known. */
export function builtinNames(physics: PhysicsDeclaration | undefined): Map<string, BuiltinName> {
  const fields = (physics ? [physics] : PHYSICS)
    .flatMap((each) => each.fields)
    .map((field): BuiltinName => ({ name: field.name, role: 'field', help: field.help, field }));
  return new Map([...GENERAL_NAMES, ...fields].map((builtin) => [builtin.name, builtin]));
}

/** A shell's parameters may take the names of coordinates, but of nothing else. */
export function addParameters(builtins: Map<string, BuiltinName>, names: string[]): void {
  names.slice(0, 2).forEach((name, parameter) => {
    if (builtins.has(name) && !COORDINATES.includes(name)) return;
    const help = `The ${['first', 'second'][parameter]} parameter of the shell.`;
    builtins.set(name, { name, role: 'coordinate', help, parameter });
  });
}

export interface FunctionForm {
  name: string;
  group: 'mathematics' | 'shape' | 'selector' | 'result';
  parameters: string[];
  help: string;
}

function forms(group: FunctionForm['group'], helpByCall: Record<string, string>): FunctionForm[] {
  return Object.entries(helpByCall).map(([call, help]) => {
    const [name, parameters] = call.slice(0, -1).split('(');
    return { name, group, parameters: parameters.split(', '), help };
  });
}

/** A function may have several forms. */
export const FUNCTION_FORMS: FunctionForm[] = [
  ...forms('shape', {
    'interval(from, to)': 'A stretch of the x axis: a body of one dimension.',
    'rectangle(corner, opposite)': 'A rectangle with sides along the axes.',
    'disc(centre, radius)': 'A disc.',
    'ellipse(centre, radii)': 'An ellipse with the radii `(a, b)` along x and y.',
    'polygon(corners)': 'The polygon through a list of corners, `[p, q, r, …]`.',
    'slit(from, to)': 'A cut of no width, to take away from a plane shape.',
    'box(corner, opposite)': 'A box with edges along the axes.',
    'cylinder(from, to, radius)': 'A cylinder between the centres of its ends.',
    'sphere(centre, radius)': 'A ball.',
    'extrude(shape, bottom .. top)': 'A plane shape drawn out along z.',
    'file(path)': 'A mesh or STEP file, relative to the problem file.',
    'file(path, unit = mm)': 'The same, with the unit that its coordinates are in.',
  }),
  ...forms('selector', { 'group(number)': 'A group of an imported mesh, by number or by name.' }),
  ...forms('result', {
    'max(field)': 'The largest value over the body, or with `on S` or `in S` over a part.',
    'min(field)': 'The smallest value over the body, or with `on S` or `in S` over a part.',
    'mean(field)': 'The mean over the body, or with `on S` or `in S` over a part.',
    'integral(field)': 'The integral over the body, or with `on S` or `in S` over a part.',
    'reaction(on selector)': 'The total force, or inflow, that the supports there apply.',
  }),
  ...forms('mathematics', {
    'max(a, b, …)': 'The largest of several values.',
    'min(a, b, …)': 'The smallest of several values.',
    'abs(a)': 'The absolute value.',
    'sign(a)': '-1, 0 or 1.',
    'sqrt(a)': 'The square root.',
    'exp(a)': 'The exponential.',
    'log(a)': 'The natural logarithm.',
    'log10(a)': 'The logarithm to base 10.',
    'floor(a)': 'The next integer below.',
    'ceil(a)': 'The next integer above.',
    'round(a)': 'The nearest integer. Halves go up.',
    'mod(a, b)': 'The remainder of a / b, with the sign of b.',
    'sin(angle)': 'The sine. A bare angle is in radians.',
    'cos(angle)': 'The cosine. A bare angle is in radians.',
    'tan(angle)': 'The tangent. A bare angle is in radians.',
    'asin(a)': 'The inverse sine.',
    'acos(a)': 'The inverse cosine.',
    'atan(a)': 'The inverse tangent.',
    'atan2(y, x)': 'The angle of the point (x, y), from -pi to pi.',
    'sinh(a)': 'The hyperbolic sine.',
    'cosh(a)': 'The hyperbolic cosine.',
    'tanh(a)': 'The hyperbolic tangent.',
    'norm(vector)': 'The Euclidean length.',
    'dot(a, b)': 'The scalar product of two vectors.',
    'cross(a, b)': 'The vector product. In the plane it is a number.',
    'grad(field)': 'The gradient. That of a vector has one row for each component.',
    'div(vector)': 'The divergence. In a body of revolution it has the hoop term.',
    'random(seed, cells)': 'Uniform in [0, 1), and constant on each cell of a grid over the body.',
  }),
];

export const FUNCTION_NAMES = new Set(FUNCTION_FORMS.map(({ name }) => name));

export function callOf({ name, parameters }: Pick<FunctionForm, 'name' | 'parameters'>): string {
  return `${name}(${parameters.join(', ')})`;
}

export const REDUCTIONS = ['max', 'min', 'mean', 'integral'] as const;
