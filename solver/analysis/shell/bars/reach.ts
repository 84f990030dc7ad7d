// The size that a field reaches on a shell, which its errors are judged against.
import { DISPLACEMENTS } from '../../../physics/elasticity/declaration';
import { MEMBRANE_FORCES, MOMENTS } from '../../../physics/shell/declaration';
import { norm, operation, product, substituteVariables, variable } from '../../../problem/algebra';
import type { Expression } from '../../../problem/expression';
import { peakOf } from '../../../shells/reading/extrema';
import type { LoadedField } from '../../../shells/assembly/system';
import { zonesOf } from '../queries';

/** Against the size of its family, a field that is smaller than this is noise. */
const VANISHING = 1e-6;

/** The largest size of an expression. One that vanishes, as by symmetry, gets a floor above noise. */
export function reachOf(field: LoadedField, expression: Expression): number {
  const largest = (value: Expression): number =>
    peakOf(field, operation('abs', value), zonesOf(field.space, undefined), 1).value;
  const [typical] = substituteVariables([expression], typicalSizes(field.space.model.thickness));
  return Math.max(largest(expression), VANISHING * largest(typical) || 0);
}

/** For each component of a field, the size of all of them together. */
function typicalSizes(thickness: Expression): Map<string, Expression> {
  const force = product(thickness, variable('von_mises'));
  const families: [string[], Expression][] = [
    [[...DISPLACEMENTS, 'un'], norm(DISPLACEMENTS.map(variable))],
    [MEMBRANE_FORCES, force],
    [MOMENTS, product(thickness, force)],
  ];
  return new Map(families.flatMap(([names, size]) => names.map((name) => [name, size] as const)));
}
