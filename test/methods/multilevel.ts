// Systems for the multilevel methods, and solves on them as `solver { }` would ask for.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { CholeskyDecomposition, EigenvalueDecomposition } from 'ml-matrix';
import { expect, onTestFinished } from 'vitest';
import { compile } from '../../server/language';
import { Clock } from '../../solver/analysis/clock';
import { LinearSolve } from '../../solver/analysis/linear/linear-solve';
import { nodalSolvable } from '../../solver/analysis/linear/solver-choice';
import { planOf } from '../../solver/analysis/plan';
import { assembleSystem } from '../../solver/analysis/step/system';
import { Discretisation } from '../../solver/discretisation/discretisation';
import { projectOnFree } from '../../solver/linalg/held-nodes';
import { Hierarchy } from '../../solver/preconditioners/multilevel/levels/hierarchy';
import { arena } from '../linalg/arena';
import { denseOperator, toDense } from '../linalg/dense';
import { range } from '../linalg/gallery';
import { modelOf } from './on-mesh';

/** The `domain` line of a mesh of triangles or tetrahedra. */
export function domainOf(points, cells) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lamella-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const file = path.join(folder, 'cells.msh').replaceAll(path.sep, '/');
  const type = cells[0].length === 3 ? 2 : 4;
  const lines = [
    ...['$MeshFormat', '2.2 0 8', '$EndMeshFormat', '$Nodes', points.length],
    ...points.map(([x, y, z = 0], index) => `${index + 1} ${x} ${y} ${z}`),
    ...['$EndNodes', '$Elements', cells.length],
    ...cells.map((cell, index) => `${index + 1} ${type} 0 ${cell.map((at) => at + 1).join(' ')}`),
    '$EndElements\n',
  ];
  fs.writeFileSync(file, lines.join('\n'));
  return `domain file("${file}")`;
}

/** The unit square, mapped, in n by m cells that are each cut into four by their centre. */
function crossedCells(n, m = n, map = (s, t) => [s, t]) {
  const points = range((n + 1) * (m + 1)).map((at) =>
    map((at % (n + 1)) / n, Math.floor(at / (n + 1)) / m),
  );
  const cells = range(n * m).flatMap((cell) => {
    const [i, j] = [cell % n, Math.floor(cell / n)];
    const first = j * (n + 1) + i;
    const corners = [first, first + 1, first + n + 2, first + n + 1];
    const centre = points.push(map((i + 0.5) / n, (j + 0.5) / m)) - 1;
    return corners.map((corner, side) => [corner, corners[(side + 1) % 4], centre]);
  });
  return [points, cells];
}

export const crossed = (...values) => domainOf(...crossedCells(...values));

/** `change` may put another mesh in place of the first. */
export function systemOf(text, order = 1, change = (mesh) => mesh) {
  const model = modelOf(text);
  const discretisation = new Discretisation(model, change(model.body.mesh), order, arena);
  return { ...assembleSystem(discretisation, arena), discretisation };
}

export function poisson(domain, refine) {
  return systemOf(`physics diffusion\n${domain}\nmesh { order = 1; refine = ${refine} }
    material unit { conductivity = 1 }
    in domain { source = 1 }
    on boundary { u = 0 }`);
}

export function cook(refine, order = 1) {
  const domain = crossed(16, 8, (s, t) => [48 * s, 44 * s + t * (44 - 28 * s)]);
  const text = `physics plane_stress\n${domain}\nmesh { order = ${order}; refine = ${refine} }
    material m { young = 1000; poisson = 0.3 }
    on x == 0 { fixed }
    on x == 48 { traction = (0, 0.0625) }`;
  return systemOf(text, order);
}

const MOTOR = 'aaaaaaaa addbbdda adcddcda addccdda addccdda adcddcda addbbdda aaaaaaaa'.split(' ');

/** Iron, magnets, sheet steel and air. A magnet's load is that of currents on two of its sides. */
export function motor(refine, order = 1) {
  const materials = Object.entries({ a: 1353, b: 1.15, c: 1687 }).map(([name, permeability]) => {
    const squares = range(64)
      .filter((at) => MOTOR[at >> 3][at % 8] === name)
      .map((at) => `(floor(8 * x) == ${at % 8} and floor(8 * y) == ${at >> 3})`);
    return `if ${squares.join(' or ')} then ${1 / permeability} else`;
  });
  const text = `physics diffusion\n${crossed(16)}\nmesh { order = ${order}; refine = ${refine} }
    material m { conductivity = ${materials.join(' ')} 1 }
    on boundary { u = 0 }`;
  const system = systemOf(text, order);
  const points = system.nodeCoordinates();
  const steps = 2 * order * 2 ** refine;
  system.rightHandSide.forEach((_, node) => {
    const [x, y] = [8 * points[2 * node], 8 * points[2 * node + 1]];
    const step = Math.round(steps * (y < 4 ? y - 1 : y - 6));
    if (step < 0 || step > steps || (x !== 3 && x !== 5)) return;
    const weight = step === 0 || step === steps ? 1 : order === 2 && step % 2 === 1 ? 4 : 2;
    system.rightHandSide[node] = (4 - x) * weight;
  });
  return system;
}

function solverPlan(settings) {
  const { problem, diagnostics } = compile(
    `physics diffusion\ndomain rectangle((0, 0), (1, 1))\nmaterial m { conductivity = 1 }\nsolver { ${settings} }`,
    {},
  );
  expect(diagnostics).toEqual([]);
  return planOf(problem).solver;
}

/** Not yet iterated. `start` gives the first value at a point. */
export function solverOn(system, settings, start) {
  const solution = arena.reals(system.rightHandSide.length);
  if (start) {
    const points = system.nodeCoordinates();
    solution.forEach((_, node) => (solution[node] = start(points[2 * node], points[2 * node + 1])));
    projectOnFree(system.held, solution);
  }
  const history = { smallestEigenvalue: 1, hasWarned: true };
  const context = { step: 0, plan: solverPlan(settings), history, clock: new Clock(), arena };
  return Object.assign(
    new LinearSolve(nodalSolvable(system), solution, { ...context, placeOf: () => '' }),
    {
      values: solution,
    },
  );
}

export function solved(system, settings) {
  const solver = solverOn(system, settings);
  Array.from(solver.toTolerance());
  return solver;
}

/** As in the papers: cycles stop by the Euclidean norm, and conjugate gradients by their own. */
export function iterations(system, preconditioner, settings = '', tolerance = 1e-6) {
  const norm = settings.includes('richardson') ? 'residual' : 'preconditioned';
  const stop = `tolerance = ${tolerance}; norm = ${norm}; max_iterations = 400`;
  return solved(system, `preconditioner = ${preconditioner}; ${stop}; ${settings}`).iterations;
}

export function hierarchyOn(system, subdomains, mostLevels) {
  return new Hierarchy(system, { subdomains, mostLevels }, arena);
}

export function expectWithin(counts, published, slack, label) {
  const message = `${label}: ${counts.join(' ')} against ${published.join(' ')}`;
  counts.forEach((count, at) => {
    const allowed = slack < 1 ? slack * published[at] : slack;
    expect.soft(Math.abs(count - published[at]), message).toBeLessThanOrEqual(allowed);
  });
}

/** The least and the largest eigenvalue of B A. */
export function spectrumOf({ matrix }, preconditioner) {
  const root = new CholeskyDecomposition(toDense(matrix)).lowerTriangularMatrix;
  const product = root.transpose().mmul(denseOperator(arena, preconditioner)).mmul(root);
  const { realEigenvalues } = new EigenvalueDecomposition(product, { assumeSymmetric: true });
  return [Math.min(...realEigenvalues), Math.max(...realEigenvalues)];
}
