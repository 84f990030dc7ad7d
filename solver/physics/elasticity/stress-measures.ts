import {
  difference,
  isZero,
  operation,
  product,
  quotient,
  square,
  sum,
} from '../../problem/algebra';
import { COORDINATES, type Expression } from '../../problem/expression';
import { determinant, type Tensor } from '../../problem/matrices';

/** The fields that a 3 by 3 stress tensor gives. */
export function stressFields(stress: Tensor): Map<string, Expression> {
  const fields = new Map<string, Expression>();
  COORDINATES.forEach((first, row) => {
    COORDINATES.forEach((second, column) => {
      if (row <= column) fields.set(`s${first}${second}`, stress[row][column]);
    });
  });
  const mises = vonMises(stress);
  fields.set('von_mises', mises);
  const isPlane = isZero(stress[0][2]) && isZero(stress[1][2]);
  const principal = isPlane ? planePrincipals(stress) : spatialPrincipals(stress, mises);
  principal.forEach((value, index) => fields.set(`s${index + 1}`, value));
  return fields;
}

function vonMises(stress: Tensor): Expression {
  const terms = [0, 1, 2].map((axis) => {
    const next = (axis + 1) % 3;
    const normal = square(difference(stress[axis][axis], stress[next][next]));
    return sum(product(0.5, normal), product(3, square(stress[axis][next])));
  });
  return operation('sqrt', sum(...terms));
}

/** Mohr's circle in the plane, with szz sorted in. */
function planePrincipals([[sxx, sxy], [, syy], [, , szz]]: Tensor): Expression[] {
  const centre = product(0.5, sum(sxx, syy));
  const radius = operation('sqrt', sum(square(difference(sxx, centre)), square(sxy)));
  const [high, low] = [sum(centre, radius), difference(centre, radius)];
  const middle = operation('max', low, operation('min', high, szz));
  return [operation('max', high, szz), middle, operation('min', low, szz)];
}

/** mean + 2/3 q cos(θ - 2πk/3), with q the von Mises stress and cos 3θ = 27 det(dev σ) / 2q³. */
function spatialPrincipals(stress: Tensor, mises: Expression): Expression[] {
  const mean = quotient(sum(stress[0][0], stress[1][1], stress[2][2]), 3);
  const direction = stress.map((entries, row) =>
    entries.map((entry, column) => quotient(difference(entry, row === column ? mean : 0), mises)),
  );
  const cosine = operation('max', -1, operation('min', 1, product(13.5, determinant(direction))));
  const angle = operation('if', mises, quotient(operation('acos', cosine), 3), 0);
  return [0, 1, 2].map((turn) => {
    const phase = difference(angle, (2 * Math.PI * turn) / 3);
    return sum(mean, product(2 / 3, mises, operation('cos', phase)));
  });
}
