// With a nonlinear law the distance of two fields is the integral of (H₁ - H₂) · (B₁ - B₂). For a
// linear one that is the energy of their difference.
import { addingTo } from '../discretisation/integration/cell-sums';
import type { Discretisation } from '../discretisation/discretisation';
import { Integrator } from '../discretisation/integration/integrator';
import { withArena } from '../kernels/arena';
import { cellCount } from '../mesh/mesh';
import { gradientOf, type Form } from '../physics/physics';
import { difference, dot, substituteVariables } from '../problem/algebra';
import { gradientName, type Expression } from '../problem/expression';

/** Between the unknown and a field with the gradient `other`. */
export function densityBetween(
  { gradient: [flux] }: Form,
  unknown: string,
  other: Expression[],
): Expression {
  const slopes = new Map(other.map((slope, axis) => [gradientName(unknown, axis), slope]));
  const own = gradientOf(unknown, other.length);
  return dot(
    substituteVariables(flux, slopes).map((entry, axis) => difference(entry, flux[axis])),
    other.map((slope, axis) => difference(slope, own[axis])),
  );
}

/** Each cell's share of the distance. */
export function energiesBetween(
  { model, space, terms }: Discretisation,
  first: Float64Array,
  second: Float64Array,
): Float64Array {
  const [unknown] = model.unknowns;
  const energies = new Float64Array(cellCount(space.mesh));
  withArena((arena) => {
    const both = arena.reals(2 * first.length);
    for (let node = 0; node < first.length; node++) {
      both[2 * node] = first[node];
      both[2 * node + 1] = second[node];
    }
    const integrator = new Integrator(space, [unknown, 'other'], arena);
    for (const { zone, stiffness } of terms) {
      const density = densityBetween(stiffness, unknown, gradientOf('other', model.dimension));
      integrator.integratePerCell(zone, density, both, addingTo(energies, space.mesh));
    }
  });
  return energies;
}
