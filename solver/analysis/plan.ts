// The problem's settings, with the defaults filled in.
import { COMPANION_ORDER, DEFAULT_ORDER, isLowOrder } from '../elements/settings';
import type { Estimator } from '../estimators/estimator';
import { ESTIMATORS } from '../estimators/registry';
import type { IterationMethod } from '../krylov/iteration';
import { ITERATIONS } from '../krylov/registry';
import type { Demands, PreconditionerMethod } from '../preconditioners/preconditioner';
import { PRECONDITIONERS } from '../preconditioners/registry';
import type { RunOptions } from '../problem/events';
import { ProblemError, setTo, type SourceId } from '../problem/findings';
import type { Problem } from '../problem/problem';
import { numberOf, type Settings, type SettingValue } from '../problem/settings';
import { refinementOf, type RefinementName } from './adaptive/refinement-choice';
import { Ranks } from './petsc/ranks';
import {
  DEFAULT_ACCURACY,
  DEFAULT_FULL_CYCLES,
  DEFAULT_MAX_ITERATIONS,
  DEFAULT_MAX_UNKNOWNS,
} from './settings';

export interface Plan {
  /** For an element of low order, that of the solution that measures its error. */
  order: number;
  /** Absent on a fixed mesh. */
  adapt?: AdaptPlan;
  estimator: Estimator;
  solver: SolverPlan;
  /** The line that speaks for the mesh. */
  meshSource: SourceId;
  /** Error bars, a comparison or an export need the linear system after the estimate. */
  keepsSystem: boolean;
}

export interface AdaptPlan {
  /** Absent when only the reports' `within` steers refinement. */
  accuracy?: number;
  maxUnknowns: number;
  marking?: number;
  refinement: RefinementName;
  /** Of `max_unknowns`, if it is given. */
  limitSource?: SourceId;
  source: SourceId;
}

export interface SolverPlan {
  /** `auto`, `direct` or the name of an iteration. */
  method: string;
  /** Absent for `auto` and `direct`. */
  iteration?: ChosenIteration;
  /** Absent for `auto`. */
  preconditioner?: ChosenPreconditioner;
  /** Absent unless the user gave one. */
  tolerance?: number;
  norm: 'residual' | 'preconditioned';
  maxIterations: number;
  startsFromZero: boolean;
  fullMultigrid?: { cycles: number; source: SourceId };
  randomStart?: { seed: number; source: SourceId };
  subdomains?: { count: number; source: SourceId };
  /** Present for `engine = petsc`. Whoever solves with them must close them. */
  ranks?: Ranks;
  source: SourceId;
}

export interface ChosenIteration {
  method: IterationMethod;
  options: Settings;
  source: SourceId;
}

export interface ChosenPreconditioner {
  name: string;
  /** Absent if only shells have it. They build their own by name. */
  method?: PreconditionerMethod;
  options: Settings;
  source: SourceId;
}

export function planOf(problem: Problem, { exports, cluster }: RunOptions = {}): Plan {
  const { mesh, adapt, physics } = problem;
  const settings = adapt?.settings ?? {};
  const adaptsByItself = adapt !== undefined || !mesh;
  const steering = problem.reports.find(({ within }) => within !== undefined);
  const hasDuals = problem.queries.some(({ kind }) => kind !== 'statistic');
  const adaptPlan = {
    accuracy: adaptsByItself ? (numberOf(settings.accuracy) ?? DEFAULT_ACCURACY) : undefined,
    maxUnknowns: numberOf(settings.max_unknowns) ?? DEFAULT_MAX_UNKNOWNS,
    marking: numberOf(settings.marking),
    refinement: refinementOf(problem),
    limitSource: settings.max_unknowns?.source,
    source: (adapt ?? physics).source,
  };
  const { refine, size, cells, generator } = mesh?.settings ?? {};
  return {
    order: orderOf(problem),
    adapt: adaptsByItself || steering ? adaptPlan : undefined,
    estimator: estimatorOf(problem, settings.estimator),
    solver: solverPlanOf(problem, cluster),
    meshSource: (refine ?? size ?? cells ?? generator ?? mesh ?? problem.domain).source,
    keepsSystem: hasDuals || problem.compare !== undefined || exports?.matrix !== undefined,
  };
}

/** For a solve that the solver block does not speak of. */
export function automaticPlan(source: SourceId): SolverPlan {
  return {
    method: 'auto',
    norm: 'residual',
    maxIterations: DEFAULT_MAX_ITERATIONS,
    startsFromZero: false,
    source,
  };
}

function orderOf(problem: Problem): number {
  const { element, order } = problem.mesh?.settings ?? {};
  if (isLowOrder(problem)) return COMPANION_ORDER;
  return element?.choice === 'exact' ? 1 : (numberOf(order) ?? DEFAULT_ORDER);
}

function iterationOf(value?: SettingValue): ChosenIteration | undefined {
  const method = ITERATIONS.find(({ name }) => name === value?.choice);
  return method && value && { method, options: value.options ?? {}, source: value.source };
}

export function preconditionerOf(value?: SettingValue): ChosenPreconditioner | undefined {
  if (!value?.choice || value.choice === 'auto') return undefined;
  const { choice: name, options = {}, source } = value;
  return { name, method: PRECONDITIONERS.find((method) => method.name === name), options, source };
}

export function demandsOf({ subdomains, fullMultigrid, iteration }: SolverPlan): Demands {
  const weighsParts = iteration?.method.weighsParts;
  return { subdomains: subdomains?.count, fullCycles: fullMultigrid?.cycles, weighsParts };
}

/** The plan with a candidate of `compare` in place of its preconditioner or of its method. */
export function candidatePlan(given: SolverPlan, { method, preconditioner }: Settings): SolverPlan {
  const plan = { ...given, fullMultigrid: undefined };
  if (method?.choice === 'direct') {
    return {
      ...plan,
      method: 'direct',
      iteration: undefined,
      preconditioner: undefined,
      subdomains: undefined,
    };
  }
  if (method?.choice) return { ...plan, method: method.choice, iteration: iterationOf(method) };
  const name = given.iteration?.method.name ?? 'cg';
  return { ...plan, method: name, preconditioner: preconditionerOf(preconditioner) };
}

function estimatorOf(problem: Problem, value?: SettingValue): Estimator {
  const estimator = ESTIMATORS.find(({ name }) => name === value?.choice) ?? ESTIMATORS[0];
  const refusal = estimator.refusal?.(problem);
  if (!value || !refusal) return estimator;
  throw new ProblemError('unmet-need', refusal, value.source, [
    setTo('adapt', 'estimator', 'auto'),
  ]);
}

function solverPlanOf({ solver, physics }: Problem, cluster: RunOptions['cluster']): SolverPlan {
  const settings = solver?.settings ?? {};
  const { start, subdomains, engine } = settings;
  const method = settings.method?.choice ?? 'auto';
  const preconditioner = preconditionerOf(settings.preconditioner);
  if (method === 'direct' && preconditioner) {
    const message = 'The direct method takes no preconditioner. Remove it, or set method = cg.';
    throw new ProblemError('conflicting-settings', message, preconditioner.source, [
      setTo('solver', 'method', 'cg'),
    ]);
  }
  const ranks = engine?.choice === 'petsc' ? new Ranks(cluster, engine.source) : undefined;
  return {
    method: ranks ? 'cg' : method,
    ranks,
    iteration: iterationOf(settings.method),
    preconditioner,
    tolerance: numberOf(settings.tolerance),
    norm: settings.norm?.choice === 'preconditioned' ? 'preconditioned' : 'residual',
    maxIterations: numberOf(settings.max_iterations) ?? DEFAULT_MAX_ITERATIONS,
    startsFromZero: start?.choice === 'zero' || start?.choice === 'full_multigrid',
    fullMultigrid:
      start?.choice === 'full_multigrid'
        ? { cycles: numberOf(start.options?.cycles) ?? DEFAULT_FULL_CYCLES, source: start.source }
        : undefined,
    randomStart:
      start?.choice === 'random'
        ? { seed: numberOf(start.options?.seed) ?? 1, source: start.source }
        : undefined,
    subdomains: subdomains && { count: numberOf(subdomains) ?? 1, source: subdomains.source },
    source: (solver ?? physics).source,
  };
}
