// Settings that need a linear and symmetric form, which a flow or saturating iron does not give.
import type { Model } from '../../discretisation/model';
import { isRobust } from '../../preconditioners/multilevel/amli/pivots';
import { setTo, type Finding, type SourceId } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import type { Settings, SettingValue } from '../../problem/settings';
import { alternatives } from '../../problem/wording';
import { preconditionerOf } from '../plan';
import { unmet } from './solver-needs';

/** The choices that serve a nonsymmetric system, beside `auto`. */
const WITH_FLOW: Record<string, string[]> = {
  method: ['gcr', 'direct'],
  preconditioner: ['none', 'jacobi', 'multigrid', 'amg', 'multilevel_ilu'],
};
const CYCLES = ['auto', 'V', 'W'];
const NONSYMMETRIC = 'A velocity makes the system nonsymmetric';
const IRON = 'a reluctivity that depends on B';

export function refusalsOfTangent({ problem, hasFlow, isNonlinear }: Model): Finding[] {
  if (hasFlow) return [...refusedInAdapt(problem, 'a velocity'), ...refusedWithFlow(problem)];
  if (!isNonlinear) return [];
  return [...refusedInAdapt(problem, IRON), ...solversOf(problem).flatMap(refusedWithIron)];
}

/** The solver block, and then the candidates of `compare`. */
function solversOf({ solver, compare }: Problem): Settings[] {
  return [solver?.settings ?? {}, ...(compare?.candidates ?? [])];
}

function refusedInAdapt({ adapt }: Problem, cause: string): Finding[] {
  const { estimator, refinement } = adapt?.settings ?? {};
  const refusal = (setting: string, value: SettingValue): Finding => {
    const message = `${setting} = ${value.choice} cannot serve ${cause}. Use auto.`;
    return unmet(message, value, setTo('adapt', setting, 'auto'));
  };
  const findings: Finding[] = [];
  if (estimator && estimator.choice !== 'auto' && estimator.choice !== 'hierarchical') {
    findings.push(refusal('estimator', estimator));
  }
  if (refinement?.choice === 'hanging_nodes') findings.push(refusal('refinement', refinement));
  return findings;
}

/** These assemble matrices of their own, which would not be those of Newton's step. */
function refusedWithIron({ preconditioner }: Settings): Finding[] {
  const method = preconditionerOf(preconditioner)?.method;
  if (preconditioner && method?.needsElements) {
    return [unmet(`${method.name} cannot serve ${IRON}. Use multigrid or amg.`, preconditioner)];
  }
  const { pivot, extrapolation } = preconditioner?.options ?? {};
  const option = isRobust(pivot?.choice) ? pivot : extrapolation;
  if (!option || option.choice === 'none') return [];
  return [unmet(`This option cannot serve ${IRON}. Remove it.`, option)];
}

function refusedWithFlow(problem: Problem): Finding[] {
  const solvers = solversOf(problem);
  const ofChoices = solvers.flatMap((settings, index) => symmetricChoices(settings, index === 0));
  return [
    ...(ofChoices.length > 0 ? ofChoices : solvers.flatMap(symmetricOptions)),
    ...usesOfSymmetry(problem).map(([name, use]) =>
      unmet(`${NONSYMMETRIC}, so it has no ${name}. Remove this.`, use),
    ),
  ];
}

function symmetricChoices(settings: Settings, isSolverBlock: boolean): Finding[] {
  return Object.entries(WITH_FLOW).flatMap(([setting, fitting]) => {
    const value = settings[setting];
    if (!value?.choice || ['auto', ...fitting].includes(value.choice)) return [];
    const message = `${NONSYMMETRIC}, which ${value.choice} cannot solve. Choose ${alternatives(fitting)}.`;
    return unmet(message, value, isSolverBlock ? setTo('solver', setting, 'auto') : undefined);
  });
}

function symmetricOptions({ preconditioner }: Settings): Finding[] {
  if (preconditioner?.choice === 'multilevel_ilu') return [];
  const message = `${NONSYMMETRIC}, and then only sweeps and a V or W cycle can be chosen.`;
  return Object.entries(preconditioner?.options ?? {}).flatMap(([name, value]) => {
    if (!value || name === 'sweeps') return [];
    return name === 'cycle' && CYCLES.includes(value.choice ?? '') ? [] : unmet(message, value);
  });
}

function usesOfSymmetry({ solver, queries }: Problem): [string, { source: SourceId }][] {
  const { norm, start, subdomains } = solver?.settings ?? {};
  const uses: [string, { source: SourceId }][] = [];
  if (start?.choice === 'full_multigrid') uses.push(['full multigrid', start]);
  if (subdomains) uses.push(['solver on subdomains', subdomains]);
  if (norm?.choice === 'preconditioned') uses.push(['preconditioned norm', norm]);
  for (const query of queries) {
    const isCondition = query.kind === 'statistic' && query.name === 'condition';
    if (isCondition) uses.push(['estimate of the condition number', query]);
  }
  return uses;
}
