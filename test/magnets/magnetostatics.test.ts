import { describe, expect, test } from 'vitest';
import { compile } from '../../server/language';
import { formatNewton } from '../../server/runs/wording';
import { firstMesh } from '../../solver/analysis/checks/first-mesh';
import { inspect } from '../../solver/analysis/checks/inspect';
import { planOf } from '../../solver/analysis/plan';
import { withArena } from '../../solver/kernels/arena';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { combine, norm } from '../../solver/linalg/vectors';
import { expectNear, run, solve } from '../solve-text';
import { placeOf, recorded } from '../views/recorded';

const MU0 = 4e-7 * Math.PI;
const TABLE =
  '[(0, 0), (0.5 T, 100 A/m), (1 T, 250 A/m), (1.4 T, 1 kA/m), (1.8 T, 12 kA/m), (2.1 T, 120 kA/m)]';
const BRAUER = '(0.3774 * exp(2.97 * (B / 1 T)^2) + 388.33) * 1 m/H';

/** Beside a sheet of current, H is the same in any material: `strength` along y. */
const slab = (law, strength, rest = 'mesh { cells = (4, 1) }') => `physics magnetostatics
  domain rectangle((0, 0), (1 m, 0.2 m))
  material air { permeability = 1 }
  material iron in x > 0.25 m { ${law} }
  in x < 0.25 m { current = ${4 * strength} A/m^2 }
  on x == 1 m { A = 0 }
  report b = B.y at (0.6 m, 0.1 m)
  ${rest}`;

describe('the laws', () => {
  test.each([
    ['permeability = 500', 100, 500 * MU0 * 100],
    ['reluctivity = 400 m/H', 100, 0.25],
    [`reluctivity = ${BRAUER}`, 1.8 * (0.3774 * Math.exp(2.97 * 1.8 ** 2) + 388.33), 1.8],
    ['reluctivity = 100 m/H * (1 + dot(B, B) / 1 T^2)', 1000, 2],
    [`bh = ${TABLE}`, 250, 1],
    [`bh = ${TABLE}`, 12e3, 1.8],
    [`bh = ${TABLE}`, 220e3, 2.1 + MU0 * 100e3],
    ['bh = [(200 A/m, 1 T), (1 kA/m, 1.4 T)]', 200, 1],
    ['permeability = 1.05; magnetization = (0, 9e5 A/m)', 0, 1.05 * MU0 * 9e5],
    ['permeability = 1.05; remanence = (0, 1.2 T)', -1e5, 1.2 - 1.05 * MU0 * 1e5],
  ])('%s at H = %d', (law, strength, flux) => {
    const { values, codes } = solve(slab(law, strength));
    expectNear(values.b, flux, 1e-6);
    expect(codes).toEqual([]);
  });

  test('a formula may come from a let, where B is the vector', () => {
    const rest = 'mesh { cells = (4, 1) }\nlet nu = 100 m/H * (1 + norm(B)^2 / 1 T^2)';
    expectNear(solve(slab('reluctivity = nu', 1000, rest)).values.b, 2, 1e-6);
  });

  test('a table that ends before saturation is not exceeded silently', () => {
    const { findings } = solve(slab('bh = [(1 T, 200 A/m), (1.4 T, 1 kA/m)]', 5000));
    expect(findings).toMatchObject([{ code: 'beyond-table', line: 4 }]);
  });

  test.each([
    ['bh = [(1 T, 200 A/m), (0.9 T, 300 A/m)]', 'out-of-range'],
    ['bh = [(1 T, 200 T)]', 'unit-mismatch'],
    ['bh = 3', 'type-mismatch'],
    ['reluctivity = 1 m/H * (1 + A / 1 Wb/m)', 'not-constant'],
    ['reluctivity = skew', 'not-constant'],
    ['permeability = 5; bh = [(1 T, 200 A/m)]', 'conflicting-settings'],
  ])('%s is a mistake', (law, code) => {
    const text = slab(law, 1, 'let skew = 1 m/H * (1 + (B.x / 1 T)^2)');
    expect(compile(text, { folder: '.' }).diagnostics.map((found) => found.code)).toEqual([code]);
  });

  test('a law in which H falls is refused before the solve', () => {
    const text = slab('reluctivity = 100 m/H / (1 + (B / 1 T)^2)', 1);
    expect(run(text, { kind: 'inspect' }).findings).toMatchObject([
      { code: 'out-of-range', line: 4 },
    ]);
  });

  test('a field that no B can carry ends in a clear failure', () => {
    const { outcome, findings } = run(slab('reluctivity = 100 m/H / (1 + (B / 3 T)^2)', 1000));
    expect(outcome).toBe('failed');
    expect(findings).toMatchObject([{ code: 'not-converged', line: 4 }]);
  });
});

describe("Newton's method", () => {
  const ring = (law, rest = 'mesh { size = 20 mm }') => `physics magnetostatics
    domain disc((0, 0), 50 mm)
    material air { permeability = 1 }
    material iron in disc((0, 0), 30 mm) - disc((0, 0), 20 mm) { ${law} }
    in disc((0, 0), 10 mm) { current = 3 A/mm^2 }
    on boundary { A = 0 }
    ${rest}`;

  test.each([`bh = ${TABLE}`, `reluctivity = ${BRAUER}`])('has the true Jacobian for %s', (law) => {
    const { problem } = compile(ring(law), { folder: '.' });
    const plan = planOf(problem);
    withArena((arena) => {
      const { discretisation } = inspect(problem, plan, firstMesh(problem, plan, {}), arena);
      const filled = (value) =>
        arena.copyOfReals(Array.from({ length: discretisation.size }, (_, node) => value(node)));
      const [state, direction] = [
        filled((node) => 6e-4 * Math.sin(node)),
        filled((node) => 1e-4 * Math.cos(3 * node)),
      ];
      const [tangent, before, after] = [0, 1, 2].map(() => filled(() => 0));
      matrixOperator(discretisation.assembleMatrix(arena, state)).apply(direction, tangent);
      for (const [step, response] of [
        [-1e-4, before],
        [2e-4, after],
      ]) {
        combine(step, direction, 1, state);
        discretisation.applyStiffness(state, response);
      }
      combine(-1, before, 1, after);
      combine(-1, tangent, 1 / 2e-4, after);
      // Air is a thousand times stiffer than iron, and must not hide it.
      const misses = after.map(
        (miss, node) => Math.abs(miss) / (Math.abs(tangent[node]) + 1e-6 * norm(tangent)),
      );
      expect(Math.max(...misses)).toBeLessThan(1e-6);
    });
  });

  test('lowers the defect at every step, damps where it must, and tells of each step', () => {
    const { last, events } = solve(ring(`reluctivity = ${BRAUER}`));
    const { defects, dampings } = last.newton;
    expect(defects).toEqual(defects.toSorted((a, b) => b - a));
    expect(defects.at(-1)).toBeLessThan(1e-8);
    expect([dampings[0] < 1, dampings.at(-1)]).toEqual([true, 1]);
    expect(events.filter(({ kind }) => kind === 'newton')).toHaveLength(dampings.length);
    expect(formatNewton(last.newton)).toMatch(/^Newton: \d+ steps \(\d+ damped\), defect \S+ █/);
  });

  test('gives the linear solution for a reluctivity that stays the same', () => {
    // On curved cells the two would differ by their quadrature.
    const STRAIGHT = 'mesh { size = 10 mm; order = 1 }';
    const [linear, level] = ['800 m/H', 'max(800 m/H, 1 m/H * B / 1 T)'].map(
      (law) => solve(ring(`reluctivity = ${law}`, STRAIGHT)).last,
    );
    expect([linear.newton, level.newton.dampings.every((share) => share === 1)]).toEqual([
      undefined,
      true,
    ]);
    expectNear(level.energy, linear.energy, 1e-8);
  });

  test('runs through the coarser grids, and converges at the rate of the elements', () => {
    const [coarse, fine, unnested] = [[16], [32], [32, 'solver { start = zero }']].map(
      ([cells, solver = '']) =>
        solve(`physics magnetostatics
          domain rectangle((0, 0), (1, 1))
          let s = sin(2*x) * exp(y)
          material m { reluctivity = 1 + B^2 }
          in domain { current = -div((1 + dot(grad(s), grad(s))) * grad(s)) }
          on boundary { A = s }
          mesh { cells = ${cells}; order = 1 }
          ${solver}
          exact A = s`).last,
    );
    expect(fine.newton.coarser).toEqual([coarse.newton.coarser[0], 2]);
    expect(fine.newton.dampings).toEqual(fine.newton.dampings.map(() => 1));
    expect(fine.newton.dampings.length).toBeLessThan(unnested.newton.dampings.length);
    expect(Math.log2(coarse.trueError / fine.trueError)).toBeCloseTo(1, 1);
    expectNear(fine.estimate, fine.trueError, 0.2);
  });
});

test('field lines are circles around a wire, with equal flux between them', () => {
  const { view, last } = recorded(`physics magnetostatics
    domain disc((0, 0), 1 m)
    material copper { permeability = 1 }
    in domain { current = 1 A/m^2 }
    on boundary { A = 0 }`);
  expect(view({ kind: 'model' }).fields[0].name).toBe('B');
  const { origin, fieldLines } = view({ kind: 'surface', subject: last('B') });
  const tubes = Array.from({ length: fieldLines.length / 3 }, (_, point) => {
    const [x, y] = placeOf({ origin, positions: fieldLines }, point);
    return 16 * (x * x + y * y) - 0.5;
  });
  expect(Math.max(...tubes.map((tube) => Math.abs(tube - Math.round(tube))))).toBeLessThan(0.02);
  expect(new Set(tubes.map((tube) => Math.abs(Math.round(tube)))).size).toBe(16);
});
