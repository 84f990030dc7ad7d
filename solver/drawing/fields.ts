// The fields that can be drawn.
import { PHYSICS } from '../catalog';
import { constant, norm, variable } from '../problem/algebra';
import type { Expression } from '../problem/expression';
import type { Problem, Unit } from '../problem/problem';
import type { FieldDeclaration } from '../problem/settings';
import { ERROR_FIELD } from '../problem/views';

export interface Field {
  name: string;
  help: string;
  /** In SI units. Absent for the error indicators. */
  value?: Expression;
  unit?: Unit;
}

/** Shown first where the physics has it. */
const MAIN_FIELDS = ['von_mises', 'B'];

function declarationsOf({ physics, dimension }: Problem): FieldDeclaration[] {
  const { fields = [] } = PHYSICS.find(({ name }) => name === physics.name) ?? {};
  return fields.filter(({ dimensions }) => dimensions?.includes(dimension) ?? true);
}

/** A vector is drawn by its length and by each component. */
export function fieldsOf(problem: Problem): Field[] {
  const declarations = declarationsOf(problem);
  const fields = declarations.flatMap(({ name, help, components }): Field[] => {
    const unit = problem.fieldUnits[name];
    if (!components) return [{ name, help, unit, value: variable(name) }];
    if (problem.dimension === 1) return [{ name, help, unit, value: variable(components[0]) }];
    const names = components.slice(0, problem.dimension);
    const undeclared = names.filter((name) => !declarations.some((field) => field.name === name));
    return [
      { name, help: `${help} Its length is shown.`, unit, value: norm(names.map(variable)) },
      ...undeclared.map((name) => ({ name, help, unit, value: variable(name) })),
    ];
  });
  return [
    ...fields.filter(({ name }) => MAIN_FIELDS.includes(name)),
    ...fields.filter(({ name }) => !MAIN_FIELDS.includes(name)),
    {
      name: ERROR_FIELD,
      help: "Each cell's estimated error in the energy norm. The squares add up to the estimate's.",
      unit: { name: '%', scale: 0.01, offset: 0 },
    },
  ];
}

/** The field whose level lines are the field lines, if there is one. */
export function potentialOf(problem: Problem): string | undefined {
  return declarationsOf(problem).find(({ hasFieldLines }) => hasFieldLines)?.name;
}

/** Three components, or none if the physics does not move the body. */
export function displacementOf(problem: Problem): Expression[] {
  const { components = [] } =
    declarationsOf(problem).find(({ name }) => name === 'displacement') ?? {};
  return components.map((name, axis) => (axis < problem.dimension ? variable(name) : constant(0)));
}
