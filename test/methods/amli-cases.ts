import { systemOf } from './multilevel';

/** A macroelement by the cotangents of its angles. The first lies opposite the midpoint 0. */
export function triangleOf([a, b, c], midpoints = [0, 1, 2], corners = [10, 11, 12], factor = 1) {
  const sum = a + b + c;
  const matrix = [
    [sum, -c, -b],
    [-c, sum, -a],
    [-b, -a, sum],
  ];
  return { corners, midpoints, matrix: matrix.map((row) => row.map((entry) => factor * entry)) };
}

/** Two around the midpoint 0. With equal cotangents they make a parallelogram. */
export function pairOf(first, second, jump) {
  return [triangleOf(first), triangleOf(second, [0, 3, 4], [13, 12, 11], jump)];
}

/** The strong direction is x in two quadrants and y in the others, both turned by an angle. */
export function quadrants(cells, beta, angle = 0) {
  const tensor = (turn) => {
    const [c, s] = [Math.cos(turn), Math.sin(turn)].map((x) => (Math.abs(x) < 1e-12 ? 0 : x));
    const across = (1 - beta) * c * s;
    return `((${c * c + beta * s * s}, ${across}), (${across}, ${s * s + beta * c * c}))`;
  };
  return systemOf(`physics diffusion\ndomain rectangle((0, 0), (1, 1))\nmesh { cells = ${cells} }
    material along { conductivity = ${tensor(angle)} }
    material across in (x < 0.5 and y > 0.5) or (x > 0.5 and y < 0.5) { conductivity = ${tensor(angle + Math.PI / 2)} }
    in domain { source = 1 }\non boundary { u = 0 }`);
}
