// The experiments of Eibner, "A fast and efficient algorithm to compute BPX- and overlapping
// preconditioner for adaptive 3D-FEM" (2008). His first mesh is not given, so counts are compared
// at a similar number of unknowns.
import { describe, expect, test } from 'vitest';
import { RESIDUAL } from '../../solver/estimators/residual/residual';
import { trueError } from '../../solver/estimators/true-error';
import { bisect } from '../../solver/mesh/refinement/bisection';
import { JACOBI } from '../../solver/preconditioners/jacobi';
import { MDS } from '../../solver/preconditioners/mds/mds';
import { indicatorsOf, modelOf, solveOn, sweep, worstCells } from './on-mesh';

const CUBE = `physics diffusion
domain box((0, 0, 0), (1, 1, 1))
mesh { cells = 1 }
material m { conductivity = 1; absorption = 1 }`;

const LOADED = `${CUBE}
in domain { source = 1 + x^2 + y^2 + z^2 }
on z == 0 or z == 1 { u = 0 }`;

const COSINES = `${CUBE}
let known = cos(x) * cos(y) * cos(z)
in domain { source = 4 * known }
on boundary { u = known }
exact u = known`;

/** Iterations by unknowns. */
const TABLE_2 = { 554: 16, 1251: 17, 2768: 19, 6172: 19, 13617: 20, 30809: 20, 65614: 21 };
const TABLE_3 = { 97: 14, 152: 16, 1694: 22, 21227: 26 };
const TABLE_4 = { 64: 6, 443: 29, 2248: 51, 5077: 61, 11994: 67, 27796: 75 };

function nearest(table, unknowns) {
  const gap = (size) => Math.abs(Math.log(size / unknowns));
  return table[Object.keys(table).sort((a, b) => gap(a) - gap(b))[0]];
}

/** Uniform sweeps, each solve started from the solution before it. */
function nestedSolves(sweeps, settings) {
  const model = modelOf(COSINES);
  const solves = [solveOn(model, model.body.mesh, settings)];
  while (solves.length <= sweeps) {
    const field = solves.at(-1);
    const { mesh, parentCells } = sweep(field.space.mesh);
    solves.push(solveOn(model, mesh, { ...settings, start: { field, parentCells } }));
  }
  return solves;
}

/** From one halving of the cells to the next. */
function errorRatios(solves) {
  const errors = solves
    .filter((_, sweeps) => sweeps >= 6 && sweeps % 3 === 0)
    .map(({ discretisation, values }) => Math.sqrt(trueError(discretisation, values).squaredError));
  return errors.slice(1).map((error, index) => errors[index] / error);
}

describe.each(['refinements', 'generations'])('with levels = %s', (levels) => {
  const mds = { method: MDS, options: { levels } };
  // The paper's levels are the refinements. Generations are fewer, and may do better.
  const gapOf = (excess) => (levels === 'refinements' ? Math.abs(excess) : excess);

  test('uniform bisection takes the iterations of table 2, and Jacobi far more', () => {
    const model = modelOf(LOADED);
    let { mesh } = model.body;
    for (let sweeps = 1; sweeps <= 15; sweeps++) {
      mesh = sweep(mesh).mesh;
      if (sweeps < 9) continue;
      const { size, iterations } = solveOn(model, mesh, { ...mds, tolerance: 1e-3 });
      const excess = iterations - nearest(TABLE_2, size);
      expect(gapOf(excess)).toBeLessThanOrEqual(4);
      expect(iterations).toBeLessThanOrEqual(23);
    }
    const jacobi = solveOn(model, mesh, { method: JACOBI, tolerance: 1e-3 });
    expect(jacobi.size).toBe(35937);
    expect(jacobi.iterations).toBeGreaterThan(80);
  });

  test('adaptive refinement takes the iterations of table 3', () => {
    const model = modelOf(LOADED);
    const counts = {};
    for (let { mesh } = model.body, size = 0; size < 18000;) {
      const solved = solveOn(model, mesh, { ...mds, tolerance: 1e-4 });
      size = solved.size;
      counts[size] = solved.iterations;
      mesh = bisect(mesh, worstCells(indicatorsOf(RESIDUAL, solved), 0.25)).mesh;
    }
    expect(Math.max(...Object.values(counts))).toBeLessThanOrEqual(32);
    for (const [size, published] of Object.entries(TABLE_3)) {
      expect(gapOf(nearest(counts, size) / published - 1), size).toBeLessThanOrEqual(0.25);
    }
  });

  test('order 1 takes at most 13 iterations, and its error halves in three sweeps', () => {
    const solves = nestedSolves(15, { ...mds, tolerance: Math.sqrt(1e-5) });
    for (const { iterations } of solves) expect(iterations).toBeLessThanOrEqual(13);
    for (const ratio of errorRatios(solves)) expect(Math.abs(ratio - 2)).toBeLessThan(0.1);
  });

  test('order 3 stays below table 4, with stored and recomputed patches alike', () => {
    const [stored, recomputed] = ['stored', 'recomputed'].map((patches) =>
      nestedSolves(9, { method: MDS, options: { levels, patches }, order: 3, tolerance: 1e-5 }),
    );
    expect(stored.at(-1).size).toBe(15625);
    for (const { size, iterations } of stored.filter((_, sweeps) => sweeps % 3 === 0)) {
      expect(iterations, `${size}`).toBeLessThanOrEqual(nearest(TABLE_4, size));
    }
    for (const ratio of errorRatios(stored)) expect(Math.abs(ratio - 8)).toBeLessThan(1);
    expect(recomputed.at(-1).values).toEqual(stored.at(-1).values);
    expect(recomputed.at(-1).preconditioner.levels[0].nonzeros).toBe(0);
  });
});
