// The settings and the kinds of problem that `engine = petsc` does not serve.
import type { Model } from '../../discretisation/model';
import { isLowOrder } from '../../elements/settings';
import { ProblemError, setTo, type SourceId } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { needsPressure } from '../mixed/checks';

export function requirePetscSettings(problem: Problem): void {
  const { engine, method, preconditioner, start, subdomains } = problem.solver?.settings ?? {};
  if (engine?.choice !== 'petsc') return;
  if (isLowOrder(problem)) refuse('does not serve this element. Remove the element', engine);
  if (method && method.choice !== 'auto' && method.choice !== 'cg') {
    refuse(`solves by conjugate gradients, not by ${method.choice}. Remove the method`, method);
  }
  if (preconditioner && preconditioner.choice !== 'auto') {
    refuse('brings its own algebraic multigrid. Remove the preconditioner', preconditioner);
  }
  if (start?.choice === 'full_multigrid') {
    refuse('has no coarser meshes for full multigrid. Remove the start', start);
  }
  if (subdomains) refuse('has a part for each rank of the launcher. Remove subdomains', subdomains);
  if (problem.compare) refuse('has no other solvers to compare. Remove compare', problem.compare);
}

export function requirePetscFits({ problem, body, hasFlow, isNonlinear }: Model): void {
  const engine = problem.solver?.settings.engine;
  if (engine?.choice !== 'petsc') return;
  const only = 'solves only linear, symmetric and definite systems, but this problem';
  if (hasFlow) refuse(`${only} has a velocity. Remove that`, engine);
  if (isNonlinear) refuse(`${only} is nonlinear. Make its materials linear`, engine);
  if (needsPressure(problem, body)) {
    refuse(`${only} has a pressure among its unknowns. Use a compressible solid`, engine);
  }
}

function refuse(cause: string, { source }: { source: SourceId }): never {
  throw new ProblemError(
    'unmet-need',
    `The engine petsc ${cause}, or set engine = embedded.`,
    source,
    [setTo('solver', 'engine', 'embedded')],
  );
}
