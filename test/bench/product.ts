// The time of one product with a problem's last matrix, which memory bandwidth limits.
import fs from 'node:fs';
import path from 'node:path';
import { compile } from '../../server/language';
import { analyse } from '../../solver/analysis/analyse';
import { assembleSystem } from '../../solver/analysis/step/system';
import { Discretisation } from '../../solver/discretisation/discretisation';
import { withArena } from '../../solver/kernels/arena';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';

const TRIES = 15;

function lastMesh(file) {
  const { problem } = compile(fs.readFileSync(file, 'utf8'), { folder: path.dirname(file) });
  let last;
  const observer = { solved: (solution) => (last = solution) };
  Array.from(analyse({ kind: 'solve', id: 1, problem, options: { threads: 2 } }, observer));
  return last;
}

/** The best of several tries, on two threads. */
export function productSeconds(file) {
  const { model, mesh, order } = lastMesh(file);
  return withArena((arena) => {
    const system = assembleSystem(new Discretisation(model, mesh, order, arena), arena);
    const operator = matrixOperator(system.matrix);
    const result = arena.reals(operator.size);
    const times = Array.from({ length: TRIES }, () => {
      const start = performance.now();
      operator.apply(system.rightHandSide, result);
      return performance.now() - start;
    });
    return Math.min(...times) / 1000;
  });
}
