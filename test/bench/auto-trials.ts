// The process in which auto.ts times solvers: it assembles one problem, and solves it as asked.
import fs from 'node:fs';
import { compile } from '../../server/language';
import { unmetSolverNeeds } from '../../solver/analysis/checks/solver-needs';
import { Clock } from '../../solver/analysis/clock';
import { firstMesh } from '../../solver/analysis/checks/first-mesh';
import { inspect } from '../../solver/analysis/checks/inspect';
import { traitsOf } from '../../solver/analysis/checks/traits';
import { LinearSolve } from '../../solver/analysis/linear/linear-solve';
import { nodalSolvable } from '../../solver/analysis/linear/solver-choice';
import { assembleMixedSystem } from '../../solver/analysis/mixed/system';
import { planOf } from '../../solver/analysis/plan';
import { assembleSystem } from '../../solver/analysis/step/system';
import { Arena, withArena } from '../../solver/kernels/arena';
import { useThreads } from '../../solver/kernels/pool';
import { dot } from '../../solver/linalg/vectors';

function processorSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function assemble(text) {
  const { problem, diagnostics } = compile(text, {});
  if (diagnostics.some(({ severity }) => severity === 'error'))
    throw new Error(JSON.stringify(diagnostics));
  const arena = new Arena();
  const plan = planOf(problem);
  const body = firstMesh(problem, plan, { arena });
  const { discretisation, unknowns } = inspect(problem, plan, body, arena);
  const { pressure } = discretisation;
  const system = pressure
    ? assembleMixedSystem(discretisation, pressure, arena)
    : assembleSystem(discretisation, arena);
  return { system, unknowns, traits: traitsOf(problem, plan, body) };
}

/** Nothing if the problem refuses these settings. */
function planWith(text, settings, traits) {
  const { problem, diagnostics } = compile(`${text}\nsolver { ${settings} }`, {});
  if (diagnostics.some(({ severity }) => severity === 'error')) return undefined;
  const { solver } = planOf(problem);
  return unmetSolverNeeds(problem, solver, traits).length > 0 ? undefined : solver;
}

/** From zero to the default tolerance, unless that takes more than `limit` seconds. */
function trial(system, plan, limit, now) {
  return withArena((arena) => {
    const solution = arena.reals(system.rightHandSide.length);
    const history = { smallestEigenvalue: 1, hasWarned: true };
    const context = { step: 0, plan, history, clock: new Clock(), arena, placeOf: () => '' };
    const start = now();
    const linear = new LinearSolve(nodalSolvable(system), solution, context);
    const setup = now() - start;
    const nameOf = ({ method, preconditioner }) => (method === 'direct' ? method : preconditioner);
    const path = [nameOf(linear.choice)];
    for (const event of linear.toTolerance()) {
      if (event.kind === 'solver') path.push(nameOf(event.solver));
      if (now() - start > limit)
        return { outcome: 'cut off', setup, iterations: linear.iterations };
    }
    const seconds = now() - start;
    const energy = dot(system.rightHandSide, solution);
    const { iterations, choice } = linear;
    return { outcome: 'solved', seconds, setup, iterations, energy, path, reason: choice.reason };
  });
}

export function serveTrials(file, isProcessorTime) {
  const now = isProcessorTime ? processorSeconds : () => performance.now() / 1000;
  useThreads(isProcessorTime ? 1 : 2);
  const text = fs.readFileSync(file, 'utf8');
  const { system, unknowns, traits } = assemble(text);
  process.on('message', ({ settings, limit }) => {
    const plan = planWith(text, settings, traits);
    try {
      process.send(plan ? trial(system, plan, limit, now) : { outcome: 'refused' });
    } catch (error) {
      process.send({ outcome: 'failed', reason: error.message });
    }
  });
  process.send({ unknowns });
}
