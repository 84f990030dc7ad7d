// The problems of M. Thess, Parallel Multilevel Preconditioners for Problems of Thin Smooth Shells
// (Chemnitz 1997), the three classic benchmarks, and their systems without an error estimate.
import { expect } from 'vitest';
import { compile } from '../../server/language';
import { planOf } from '../../solver/analysis/plan';
import { firstSpace } from '../../solver/analysis/shell/checks/inspect';
import { withChosenSolver } from '../../solver/analysis/shell/solvers';
import { withArena } from '../../solver/kernels/arena';
import { ConjugateGradients } from '../../solver/krylov/conjugate-gradients';
import { projectOnFree } from '../../solver/linalg/held-nodes';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { OPERATORS } from '../../solver/problem/operators';
import { assembleShellSystem } from '../../solver/shells/assembly/system';

const METAL = 'physics shell\nmaterial metal { young = 1e7; poisson = 0.3 }';

const WIND = [
  -0.2273, 0.3762, 0.5148, 0.3509, 0.0452, -0.0719, -0.0077, 0.0287, -0.0024, -0.0129, 0.0044,
]
  .map((weight, wave) => `(${weight}) * cos(${wave} * a)`)
  .join(' + ');

export const SHAPES = {
  square: 'rectangle((0, 0), (1, 1))',
  'L-shape': 'rectangle((0, 0), (2, 2)) - rectangle((1, 1), (2, 2))',
  slit: 'rectangle((0, 0), (2, 2)) - slit((1, 1), (2, 1))',
};

export const plate = (shape = SHAPES.square, thickness = 0.01) => `${METAL}
  shell plate(a, b) in ${shape} { surface = (a, b, 0); thickness = ${thickness} }`;

export const clampedPlate = (shape) => `${plate(shape)}
  on boundary { clamped }
  in domain { pressure = 1 }`;

// With R = 0.5 the arch would close, so it is opened by a hair.
export const arch = ({ t = 0.01, R = 1 } = {}) => `${METAL}
  shell arch(a in 0 .. ${R === 0.5 ? 3.1415 : 'pi'}, b in 0 .. 1) {
    surface = (${R} * cos(a / ${R}), ${R} * sin(a / ${R}), b); thickness = ${t}
  }
  on boundary { clamped }
  in domain { pressure = 1 }`;

export const tube = (thickness = 0.01) => `${METAL}
  shell tube(a in 0 .. 2 * pi, b in 0 .. 1) { surface = (cos(a), sin(a), b); thickness = ${thickness} }`;

export const pipe = (pressure = WIND) => `${tube()}
  on b == 0 { clamped }
  on b == 1 { hinged }
  in domain { pressure = ${pressure} }`;

export const TOWER = `physics shell
  shell tower(a in 0 .. 2 * pi, b in -0.93941 .. 0.3829) {
    surface = (24.85 * cos(a) / cos(b), 24.85 * sin(a) / cos(b), 88.35 + 64.6 * tan(b))
    thickness = 0.14
  }
  material concrete { young = 3e9; poisson = 0.2 }
  on b == -0.93941 { clamped }
  in domain { pressure = -100 * (${WIND}) }`;

export const ROOF = `physics shell
  shell roof(a in 0 .. 40 deg, b in 0 .. 25) { surface = (25 * sin(a), b, 25 * cos(a)); thickness = 0.25 }
  material concrete { young = 4.32e8; poisson = 0 }
  on a == 0 or b == 0 { symmetry }
  on b == 25 { diaphragm }
  in domain { force = (0, 0, -90) }
  report value = -uz at (40 deg, 0)`;

export const PINCHED_CYLINDER = `physics shell
  shell tube(a in 0 .. 90 deg, b in 0 .. 300) { surface = (300 * cos(a), 300 * sin(a), b); thickness = 3 }
  material metal { young = 3e6; poisson = 0.3 }
  on a == 0 or a == 90 deg or b == 0 { symmetry }
  on b == 300 { diaphragm }
  at (0, 0) { force = (-0.25, 0, 0) }
  report value = -un at (0, 0)`;

export const hemisphere = (degrees) => `physics shell
  shell dome(a in 0 .. 90 deg, b in 0 .. ${degrees} deg) {
    surface = 10 * (cos(a) * cos(b), sin(a) * cos(b), sin(b)); thickness = 0.04
  }
  material metal { young = 6.825e7; poisson = 0.3 }
  on a == 0 or a == 90 deg { symmetry }
  at (0, 0) { force = (1, 0, 0); uz = 0 }
  at (90 deg, 0) { force = (0, -1, 0) }
  report value = un at (0, 0)`;

/** The grid of a level, over a level 0 with these counts. */
export function onLevel(level, counts = [4, 1], element = 'bfs') {
  return `mesh { cells = (${counts.map((count) => count * 2 ** level).join(', ')}); element = ${element} }`;
}

export function spaceOf(...lines) {
  const { problem, diagnostics } = compile(lines.join('\n'), { folder: '.' });
  expect(diagnostics).toEqual([]);
  return firstSpace(problem, planOf(problem));
}

export function withPreconditioner(lines, preconditioner, work) {
  const space = spaceOf(...lines, `solver { preconditioner = ${preconditioner} }`);
  return withArena((arena) => {
    const system = assembleShellSystem(space, arena);
    const { solver } = planOf(space.model.problem);
    return work(
      system,
      withChosenSolver(system).buildSolver(solver, {}, arena).preconditioner,
      arena,
    );
  });
}

export function randomLoad({ space, held }, seed, arena) {
  const load = arena.reals(space.size);
  load.forEach((_, at) => (load[at] = OPERATORS.noise(seed, at) - 0.5));
  projectOnFree(held, load);
  return load;
}

function iterate({ matrix }, preconditioner, load, tolerance, arena) {
  const solution = arena.reals(load.length);
  const cg = new ConjugateGradients(matrixOperator(matrix), preconditioner, load, solution, arena);
  const goal = tolerance * cg.preconditionedNorm;
  while (cg.preconditionedNorm > goal && cg.iterations < 5000) cg.step();
  return cg;
}

/** From zero, in the paper's norm. */
export function iterationsOf(lines, preconditioner = 'mds', tolerance = 1e-5) {
  return withPreconditioner(
    lines,
    preconditioner,
    (system, operator, arena) =>
      iterate(system, operator, system.rightHandSide, tolerance, arena).iterations,
  );
}

export function largestEigenvalue(lines, preconditioner) {
  return withPreconditioner(lines, preconditioner, (system, operator, arena) => {
    const load = randomLoad(system, 1, arena);
    return iterate(system, operator, load, 1e-8, arena).spectrum().largest;
  });
}

export const mdsFrom = (level) => `mds { coarse_level = ${level} }`;
