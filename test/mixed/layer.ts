// The boundary layer of Creusé, Kunert and Nicaise 2004, section 7, and its errors cell by cell.
import { CrouzeixRaviartProblem } from '../../solver/analysis/low-order/crouzeix-raviart';
import { cellNeighbours } from '../../solver/mesh/faces';
import { difference, square, sum, variable } from '../../solver/problem/algebra';
import { derivative } from '../../solver/problem/derivative';
import { COORDINATES, gradientName, pressureName } from '../../solver/problem/expression';
import { arena } from '../linalg/arena';
import { modelOf } from '../methods/on-mesh';
import { iterate } from './systems';

export const layerProblem = (epsilon, cells, variant = 'II') => `physics stokes
  domain rectangle((0, 0), (1, 1))
  material fluid { viscosity = 1 }
  let s = sqrt(${epsilon})
  let k0(t) = t^2 * (1 - t)^2
  let k1(t) = 2 * t - 6 * t^2 + 4 * t^3
  let k2(t) = 2 - 12 * t + 12 * t^2
  let k3(t) = 24 * t - 12
  let decay = exp(-x / s)
  let g0 = k0(x) * decay
  let g1 = (k1(x) - k0(x) / s) * decay
  let g2 = (k2(x) - 2 * k1(x) / s + k0(x) / s^2) * decay
  let g3 = (k3(x) - 3 * k2(x) / s + 3 * k1(x) / s^2 - k0(x) / s^3) * decay
  in domain { force = (g2 * k1(y) + g0 * k3(y) - decay / s, -g3 * k0(y) - g1 * k2(y)) }
  on boundary { no_slip }
  exact velocity = (-g0 * k1(y), g1 * k0(y))
  exact p = decay - s * (1 - exp(-1 / s))
  mesh {
    cells = ${cells}; shape = quadrilateral; grading = shishkin { layer = (s, 0) }
    element = crouzeix_raviart { variant = ${variant} }
  }
  solver { tolerance = 1e-10 }`;

export const rootOfSum = (squares) => Math.sqrt(squares.reduce((total, one) => total + one));

export function nonconforming(text, changeMesh = (mesh) => mesh) {
  const model = modelOf(text);
  const problem = new CrouzeixRaviartProblem(model, changeMesh(model.body.mesh), arena);
  const { solution, iterations } = iterate(model, problem.solvable);
  problem.show(solution);
  return { problem, iterations, unknowns: solution.length };
}

export function measure(text) {
  const { problem, ...counts } = nonconforming(text);
  const { model, integrator, values, space } = problem.field;
  const squaredErrors = (terms) => {
    const squares = [];
    const zone = { regions: model.regions[0].regions };
    const visit = (_, perCell) => squares.push(...perCell);
    integrator.integratePerCell(
      zone,
      sum(...terms.map(square)),
      values,
      visit,
      model.dimension === 2 ? 11 : 5,
    );
    return squares;
  };
  const exact = model.problem.exact;
  const ofVelocity = squaredErrors(
    exact
      .slice(0, -1)
      .flatMap(({ unknown, value }) =>
        COORDINATES.slice(0, model.dimension).map((name, axis) =>
          difference(derivative(value, name), variable(gradientName(unknown, axis))),
        ),
      ),
  );
  const ofPressure = squaredErrors([difference(exact.at(-1).value, variable(pressureName(0)))]);

  const parts = problem.residuals(true);
  const [velocity, pressure, eta, zeta] = [ofVelocity, ofPressure, parts.total, parts.data].map(
    rootOfSum,
  );
  const [neighbours] = cellNeighbours(space.mesh);
  const sides = neighbours.length / ofVelocity.length;
  const lowerRatios = ofVelocity.map((_, cell) => {
    const patch = [cell, ...neighbours.subarray(cell * sides, (cell + 1) * sides)].filter(
      (one) => one >= 0,
    );
    const errors = [ofVelocity, ofPressure].map((squares) =>
      rootOfSum(patch.map((one) => squares[one])),
    );
    return Math.sqrt(parts.total[cell]) / (errors[0] + errors[1] + Math.sqrt(parts.data[cell]));
  });
  const ratios = { upper: (velocity + pressure) / (eta + zeta), lower: Math.max(...lowerRatios) };
  return { problem, parts, velocity, pressure, eta, zeta, ...ratios, ...counts };
}
