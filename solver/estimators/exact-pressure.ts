// What the pressures of a mixed model should be, given the problem's `exact` fields.
import type { Discretisation } from '../discretisation/discretisation';
import { enclosureOfCells, enclosuresOf, NOT_ENCLOSED } from '../discretisation/mixed/enclosures';
import type { PressureLaw } from '../physics/physics';
import {
  difference,
  operation,
  product,
  quotient,
  substituteVariables,
  variable,
} from '../problem/algebra';
import type { Expression } from '../problem/expression';

/**
 * For each region of the model, the exact value of its pressure unknown. Where the file does not
 * tell, the computed one stands in, and so has no error.
 */
export function exactPressures(
  { model, integrator }: Pick<Discretisation, 'model' | 'integrator'>,
  exact: ReadonlyMap<string, Expression>,
): Map<string, Expression>[] {
  const declared = model.physics.declaration.pressure;
  let given = declared === undefined ? undefined : exact.get(declared);
  const isClosed = (): boolean =>
    enclosuresOf(model).length === 1 &&
    !enclosureOfCells(model, integrator.space).includes(NOT_ENCLOSED);
  if (given && isClosed()) {
    const zone = { regions: model.regions.flatMap(({ regions }) => regions) };
    const degree = integrator.degreeToResolve(zone, [given]);
    const [total, volume] = [given, product()].map((integrand) =>
      integrator.integrate(zone, integrand, 0, degree),
    );
    given = difference(given, total / volume);
  }
  return model.regions.map(({ law: { pressure } }) =>
    pressure
      ? new Map([[pressure.unknown, given ?? fromVolumeChange(pressure, exact)]])
      : new Map<string, Expression>(),
  );
}

function fromVolumeChange(
  { unknown, scale, compliance, divergence, swelling }: PressureLaw,
  exact: ReadonlyMap<string, Expression>,
): Expression {
  const [squeeze] = substituteVariables([difference(swelling, divergence)], exact);
  return operation(
    'if',
    compliance,
    quotient(squeeze, product(compliance, scale)),
    variable(unknown),
  );
}
