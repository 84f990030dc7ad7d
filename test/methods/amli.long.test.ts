// Table 1 of Axelsson, Laayouni and Margenov (2004), and solves on their four quadrants. They give no
// iterations, so those are compared with an independent implementation's.
import { expect, test } from 'vitest';
import { boundsOf, superelement } from '../../solver/preconditioners/multilevel/amli/local-pivots';
import { pairOf, quadrants } from './amli-cases';
import { expectWithin, solved } from './multilevel';

/** The squared cosine between the two groups of a pair, after its centre is eliminated. */
function squaredCosine(first, second, jump) {
  const [a, b, c, d] = [first[0], first[1], first[2], first[0] + first[1] + first[2]];
  const [e, f, g] = [jump * second[0], jump * second[1], jump * second[2]];
  const h = e + f + g;
  const w = 1 / (d + h);
  const [p11, p12, p22] = [d - w * b * b, -w * b * f, h - w * f * f];
  const [u11, u12, u22] = [h - w * g * g, -w * g * c, d - w * c * c];
  const [r11, r12, r21, r22] = [-w * b * g, -a - w * b * c, -e - w * f * g, -w * f * c];
  const form = (x1, x2, y1, y2) => x1 * y1 * u22 - (x1 * y2 + x2 * y1) * u12 + x2 * y2 * u11;
  const scale = 1 / ((p11 * p22 - p12 * p12) * (u11 * u22 - u12 * u12));
  const trace =
    scale *
    (p22 * form(r11, r12, r11, r12) -
      2 * p12 * form(r11, r12, r21, r22) +
      p11 * form(r21, r22, r21, r22));
  const determinant = scale * (r11 * r22 - r12 * r21) ** 2;
  return trace / 2 + Math.sqrt(Math.max(0, (trace * trace) / 4 - determinant));
}

test.each([
  [100, [4.49, 4.83, 4.37, 2.94]],
  [200, [4.78, 5.05, 4.98, 3.73]],
])(
  'the worst pairs with angles in steps of π/%i have the conditions of table 1',
  (steps, published) => {
    const triangles = [];
    for (let k = 1; 3 * k <= steps; k++) {
      for (let j = k; 2 * j + k <= steps; j++) {
        triangles.push(
          [steps - j - k, j, k].map((angle) => 1 / Math.tan((angle * Math.PI) / steps)),
        );
      }
    }
    [1, 10, 100, 1000].forEach((jump, at) => {
      let worst = { cosine: 0 };
      for (const first of triangles) {
        for (const second of triangles) {
          const cosine = squaredCosine(first, second, jump);
          if (cosine > worst.cosine) worst = { cosine, first, second };
        }
      }
      const { smallest, largest } = boundsOf(
        superelement(pairOf(worst.first, worst.second, jump), 0),
      );
      expect(Math.abs(largest / smallest - published[at])).toBeLessThan(0.01);
    });
  },
);

function countsOf(systems, options) {
  return systems.map((system) => {
    const levels = Math.log2(Math.sqrt(system.matrix.nodes) - 1);
    return solved(system, `preconditioner = amli { ${options}; max_levels = ${levels} }`)
      .iterations;
  });
}

const INNER = 'polynomial = flexible_cg';

test.each([
  [1, [17, 17, 17, 18], [12, 12, 12, 12]],
  [1e-2, [13, 14, 15, 15], [11, 13, 14, 14]],
  [1e-6, [13, 14, 15, 16], [12, 13, 14, 15]],
])('the robust pivots take few iterations for a ratio of %d', (beta, additive, multiplicative) => {
  const systems = [16, 32, 64, 128].map((cells) => quadrants(cells, beta));
  expectWithin(countsOf(systems, `pivot = additive; ${INNER}`), additive, 0.2, 'additive');
  // The reference scales this pivot by 3/2, and we by its largest local eigenvalue, which is sharper.
  for (const polynomial of [INNER, 'polynomial = chebyshev']) {
    countsOf(systems, `pivot = multiplicative; ${polynomial}`).forEach((count, at) =>
      expect(count).toBeLessThanOrEqual(multiplicative[at]),
    );
  }
});

test('the diagonal is no robust pivot, and turned tensors need a few more iterations', () => {
  expect(countsOf([quadrants(64, 1e-2)], `pivot = diagonal; ${INNER}`)[0]).toBeGreaterThan(100);
  const turned = [16, 32, 64].map((cells) => quadrants(cells, 1e-6, Math.PI / 6));
  expectWithin(countsOf(turned, `pivot = additive; ${INNER}`), [20, 22, 26], 0.2, 'turned');
});
