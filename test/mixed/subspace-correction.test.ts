import { describe, expect, test } from 'vitest';
import { multiply } from '../../solver/linalg/block-matrix';
import { dot } from '../../solver/linalg/vectors';
import { SUBSPACE_CORRECTION } from '../../solver/preconditioners/subspace/subspace-correction';
import { volumeKeepingBasis } from '../../solver/preconditioners/subspace/volume-keeping';
import { arena } from '../linalg/arena';
import { expectNear, run, solve } from '../solve-text';
import { clampedSquare, randomLoad } from './reduced';

function perturbed(mesh) {
  const coordinates = mesh.coordinates.map((x, at) =>
    x > 0 && x < 1 ? x + 0.02 * Math.sin(at * at) : x,
  );
  return { ...mesh, coordinates };
}

test.each([
  [6, 242, 171, 192],
  [12, 1058, 771, 816],
])(
  'on %d cells a side the basis spans all fields that keep the volume',
  (cells, free, columns, middles) => {
    const system = clampedSquare(cells, 0.49, perturbed);
    const { divergence, coarseVertices } = system.reduced;
    const basis = volumeKeepingBasis(system, coarseVertices, arena);
    expect(2 * (system.matrix.nodes - system.held.nodes.length)).toBe(free);
    expect(basis.columnCount).toBe(columns);
    expect(free - columns).toBe(divergence.rowCount - 1);

    const [unit, field, volumes] = [columns, basis.rowCount, divergence.rowCount].map((size) =>
      arena.reals(size),
    );
    for (let column = 0; column < columns; column++) {
      unit.fill(0)[column] = 1;
      multiply(basis, unit, 'set', field);
      multiply(divergence, field, 'set', volumes);
      expect(Math.max(...volumes.map(Math.abs))).toBeLessThan(1e-12);
    }
    // The factor of the first space exists, so its columns are independent.
    expect(SUBSPACE_CORRECTION.build(system, {}, arena).levels.slice(1)).toMatchObject([
      { description: 'volume-keeping fields, solved directly', unknowns: columns },
      { unknowns: middles },
    ]);
  },
);

test('the preconditioner is symmetric', () => {
  const system = clampedSquare(6, 0.49);
  const preconditioner = SUBSPACE_CORRECTION.build(system, {}, arena);
  const [x, y] = [1, 2].map((seed) => randomLoad(system, seed));
  const [ofX, ofY] = [x, y].map((load) => {
    const image = arena.reals(load.length);
    preconditioner.apply(load, image);
    return image;
  });
  expectNear(dot(x, ofY), dot(y, ofX), 1e-8);
});

describe('from the language', () => {
  test("Cook's membrane adapts with a bar that holds, on the basis", () => {
    const { reports, solver, steps, values } = solve(`physics plane_strain
      domain polygon([(0, 0), (48, 44), (48, 60), (0, 44)])
      material rubber { young = 250; poisson = 0.4999 }
      on x == 0 { fixed }
      on x == 48 { traction = (0, 6.25) }
      mesh { element = reduced_p1 }
      adapt { accuracy = 20 % }
      report tip = uy at (48, 60)
      report support = reaction(on x == 0).y`);
    const error = Math.abs(values.tip - 7.771);
    expect(error).toBeLessThan(reports.tip.error);
    expect(reports.tip.error).toBeLessThan(2 * error);
    expectNear(values.support, -100, 1e-6);
    expect(solver.preconditioner).toBe('subspace_correction');
    expect(solver.levels[1].description).not.toContain('penalty');
    expect(Math.max(...steps.map(({ iterations }) => iterations))).toBeLessThan(20);
  });

  test('a curved tube on rollers takes the penalty', () => {
    const { reports, solver, last } = solve(`physics plane_strain
      let bore = disc((0, 0), 1 m)
      domain (disc((0, 0), 2 m) - bore) & rectangle((0, 0), (3 m, 3 m))
      material rubber { young = 1 Pa; poisson = 0.49999 }
      on x == 0 or y == 0 { symmetry }
      on bore { pressure = 1 Pa }
      mesh { element = reduced_p1 }
      report widening = ux at (1 m, 0)
      report stress = szz at (1.2 m, 0.3 m)`);
    expect(Math.abs(reports.widening.components[0] - 2)).toBeLessThan(reports.widening.error);
    expect(Math.abs(reports.stress.components[0] - 1 / 3)).toBeLessThan(reports.stress.error);
    expect(reports.widening.error).toBeLessThan(0.02);
    expect(solver.levels[1].description).toContain('penalty');
    expect(last.iterations).toBeLessThan(20);
  });

  test.each([
    [
      'mesh { element = reduced_p1 }; material b in x > 0.5 { young = 1; poisson = 0.5 }',
      'unsuitable-element',
    ],
    ['mesh { element = reduced_p1; order = 2 }', 'unsuitable-element'],
    ['mesh { element = reduced_p1; cells = 2; shape = quadrilateral }', 'unsuitable-element'],
    ['solver { preconditioner = subspace_correction }', 'unmet-need'],
    [
      'mesh { element = reduced_p1 }; solver { preconditioner = subspace_correction }; material b in x > 0.5 { young = 1; poisson = 0.2 }',
      'unmet-need',
    ],
  ])('%s is refused', (settings, code) => {
    const text = `physics plane_strain
      domain rectangle((0, 0), (1, 1))
      material a { young = 1; poisson = 0.4 }
      on x == 0 { fixed }
      ${settings}`;
    expect(run(text, { kind: 'inspect' }).findings).toMatchObject([{ code, line: 5 }]);
  });
});
