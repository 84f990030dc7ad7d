// Convection, stabilised by streamline-upwind Petrov-Galerkin (Brooks and Hughes 1982): each cell
// also tests its residual with τ b · grad v. The true solution has none, so no order is lost.
import { gradientOf, type Convection, type Terms } from '../physics/physics';
import {
  constant,
  difference,
  dot,
  operation,
  product,
  square,
  sum,
  variable,
} from '../problem/algebra';
import { chainRule } from '../problem/derivative';
import { COORDINATES, gradientName, type Expression } from '../problem/expression';
import { squareMatrix, times, type Tensor } from '../problem/matrices';
import { curvatureName, metricName } from './tapes/cell-variables';

/** `terms` are those of a scalar unknown without convection, already weighted by the depth. */
export function withConvection(
  { stiffness, load }: Terms,
  convection: Convection,
  depth: Expression,
  unknown: string,
): Terms {
  const { velocity } = convection;
  const [flux] = stiffness.gradient;
  const carried = product(depth, dot(velocity, gradientOf(unknown, velocity.length)));
  const value = sum(stiffness.value[0], carried);
  const residual = difference(value, divergenceOf(flux, unknown));
  const time = stabilisingTime(convection);
  const upwind = (base: Expression[], term: Expression): Expression[][] => [
    base.map((entry, axis) => sum(entry, product(time, velocity[axis], term))),
  ];
  return {
    stiffness: { value: [value], gradient: upwind(flux, residual) },
    load: { value: load.value, gradient: upwind(load.gradient[0], load.value[0]) },
  };
}

/**
 * τ (Shakib, Hughes and Johan 1991), for the spacing h of the nodes: h / 2|b| where convection
 * rules, and never more than h² / 12k or 1 / c.
 */
function stabilisingTime({ velocity, conductivity, absorption }: Convection): Expression {
  const metric: Tensor = squareMatrix(velocity.length, (i, j) => variable(metricName(i, j)));
  const squaredRates = sum(
    product(4, dot(velocity, times(metric, velocity))),
    square(product(12, dot(conductivity.flat(), metric.flat()))),
    square(absorption),
  );
  return operation('divide', 1, operation('sqrt', squaredRates));
}

function divergenceOf(flux: Expression[], unknown: string): Expression {
  const slopes = flux.map((_, axis) => gradientName(unknown, axis));
  const terms = flux.map((component, axis) =>
    chainRule(component, (leaf) => {
      if (leaf.kind !== 'variable') return constant(0);
      const along = slopes.indexOf(leaf.name);
      if (along >= 0) return variable(curvatureName(along, axis));
      return constant(Number(leaf.name === COORDINATES[axis]));
    }),
  );
  return sum(...terms);
}
