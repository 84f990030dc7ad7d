// The problems of Grosz, section 10. He gives only times, so the counts are those of an
// independent implementation.
import { expect, test } from 'vitest';
import { asSparseMatrix } from '../../solver/linalg/block-matrix';
import { buildRows, scalarShape } from '../../solver/linalg/row-builder';
import { MULTILEVEL_ILU } from '../../solver/preconditioners/grids/multilevel-ilu';
import { arena } from '../linalg/arena';
import { range } from '../linalg/gallery';
import { count, scalarGrid, withRandomSolution } from './algebraic-cases';
import { expectWithin, solved, spectrumOf } from './multilevel';
import { choices } from './on-mesh';

const TRUNCATED = 'method = gcr { directions = 5; restart = 20 }';

test('the spectrum on 17 by 17 nodes starts at 1', () => {
  const system = scalarGrid([17, 17]);
  [3.937, 3.957, 6.843, 7.01].forEach((largest, at) => {
    const inverse = MULTILEVEL_ILU.build(system, choices({ eliminations: at + 1 }), arena);
    expect(spectrumOf(system, inverse)).toEqual([expect.closeTo(1, 8), expect.closeTo(largest, 2)]);
  });
});

test.each([
  [65, 5, [13, 13, 18, 18, 25, 26, 32, 33]],
  [129, 6, [13, 13, 18, 18, 26, 26, 35, 36]],
  [257, 6, [13, 13, 18, 18, 26, 26, 36, 36]],
])('Poisson on %i² nodes takes %i eliminations', (size, chosen, reference) => {
  const system = scalarGrid([size, size]);
  const counts = range(8).map((at) =>
    count(system, `multilevel_ilu { eliminations = ${at + 1} }`, 1e-6),
  );
  expectWithin(counts, reference, 0.15, 'CG');
  expect(MULTILEVEL_ILU.build(system, {}, arena).levels).toHaveLength(chosen + 1);
  const others = [
    count(system, 'multilevel_ilu { coarse_tolerance = 1e-3 }', 1e-6),
    count(system, 'multilevel_ilu', 1e-6, 'method = gcr'),
  ];
  expectWithin(others, Array(2).fill(reference[chosen - 1]), 0.25, 'inner solve and GCR');
});

test('the work is above that of Jacobi for one elimination, and least near the chosen six', () => {
  const system = scalarGrid([129, 129]);
  const work = range(9).map((at) => {
    const options = `eliminations = ${at + 1}; coarse_tolerance = 1e-3`;
    const { iterations, preconditioner } = solved(
      system,
      `preconditioner = multilevel_ilu { ${options} }; tolerance = 1e-6`,
    );
    const entries = preconditioner.levels.map(({ nonzeros }) => nonzeros);
    const cycle = entries.slice(0, -1).reduce((a, b) => a + b, entries[0]);
    return iterations * cycle + preconditioner.innerIterations() * entries.at(-1);
  });
  const jacobi = count(system, 'jacobi', 1e-6) * system.matrix.values.length;
  expect(work[0]).toBeGreaterThan(jacobi);
  expect(work[5]).toBeLessThan(1.25 * Math.min(...work));
});

test.each([
  [112, 5],
  [160, 5],
  [224, 5],
  [316, 6],
])('a random conductivity on %i² nodes takes about %i eliminations', (size, published) => {
  const cells = size + 1;
  const isUpper = `mod((y + 1) * ${cells / 2}, 1) > mod((x + 1) * ${cells / 2}, 1)`;
  const share = `if ${isUpper} then random(1, ${cells}) else random(2, ${cells})`;
  const system = scalarGrid([size, size], `conductivity = 1 + 999 * (${share})`);
  const { iterations, choice } = solved(
    system,
    'preconditioner = multilevel_ilu; tolerance = 1e-6',
  );
  expect(iterations).toBeLessThanOrEqual(65);
  expect(count(system, 'jacobi', 1e-6)).toBeGreaterThanOrEqual(5 * iterations);
  expect(Math.abs(choice.levels.length - 1 - published)).toBeLessThanOrEqual(1);
});

function swirlAt(point, strength) {
  const radius = Math.hypot(...point);
  const walls = point.map((s) => s * s - 1);
  const [x, y, z] = point.map((s, axis) => {
    const others = walls[(axis + 1) % 3] * walls[(axis + 2) % 3];
    return radius < 1e-9 ? 0 : strength * others * s * (2 * radius + walls[axis] / radius);
  });
  return [y - z, z - x, x - y];
}

/** Seven-point differences with upwinding, in place of the elements' matrix. */
function upwinded(system, size, strength) {
  const points = system.nodeCoordinates();
  const held = new Set(system.held.nodes);
  const rows = buildRows(scalarShape(system.matrix.nodes), arena, (node, builder) => {
    builder.add(node, 6);
    if (held.has(node)) return;
    swirlAt([...points.subarray(3 * node, 3 * node + 3)], strength).forEach((speed, axis) => {
      for (const side of [-1, 1]) {
        const carried = (Math.max(0, -side * speed) * 2) / (size + 1);
        const other = node + side * (size + 2) ** axis;
        builder.add(node, carried);
        if (!held.has(other)) builder.add(other, -1 - carried);
      }
    });
  });
  return withRandomSolution({ ...system, matrix: asSparseMatrix(rows), flow: {} });
}

test.each([1, 10, 100])('a swirl of strength %i takes a third of Jacobi’s steps', (strength) => {
  const system = upwinded(scalarGrid([33, 33, 33]), 33, strength);
  const [own, jacobi] = ['multilevel_ilu', 'jacobi'].map((name) =>
    count(system, name, 1e-6, TRUNCATED),
  );
  expect(3 * own).toBeLessThanOrEqual(jacobi);
});
