// Settings that need a linear and symmetric form, which a flow or saturating iron does not give.
import type { Model } from '../../discretisation/model';
import { isRobust } from '../../preconditioners/multilevel/amli/pivots';
import type { Finding, Remedy } from '../../problem/findings';
import type { SettingValue } from '../../problem/settings';
import { preconditionerOf } from '../plan';

/** The choices that serve a nonsymmetric system, beside `auto`. */
const WITH_FLOW: Record<string, string[]> = {
  method: ['gcr', 'direct'],
  preconditioner: ['none', 'jacobi', 'multigrid', 'amg', 'multilevel_ilu'],
};
const CYCLE_CHOICES: Partial<Record<string, (string | undefined)[]>> = {
  cycle: ['auto', 'V', 'W'],
  sweeps: [undefined],
};

export function refusalsOfTangent(model: Model): Finding[] {
  if (!model.hasFlow && !model.isNonlinear) return [];
  const { estimator, refinement } = model.problem.adapt?.settings ?? {};
  const cause = model.hasFlow ? 'a velocity' : 'a reluctivity that depends on B';
  const refused = {
    estimator: ['auto', 'hierarchical'].includes(estimator?.choice ?? 'auto')
      ? undefined
      : estimator,
    refinement: refinement?.choice === 'hanging_nodes' ? refinement : undefined,
  };
  const ofAdapt = Object.entries(refused).flatMap(([setting, value]) =>
    value
      ? refusal(`${setting} = ${value.choice} cannot serve ${cause}. Use auto.`, value, [
          { kind: 'set', block: 'adapt', setting, value: 'auto' },
        ])
      : [],
  );
  return [...ofAdapt, ...(model.hasFlow ? refusalsOfFlow(model) : refusalsOfIron(model))];
}

/** These options assemble matrices of their own, which would not be those of Newton's step. */
function refusalsOfIron({ problem }: Model): Finding[] {
  const given = [problem.solver?.settings ?? {}, ...(problem.compare?.candidates ?? [])];
  return given.flatMap(({ preconditioner }) => {
    const method = preconditionerOf(preconditioner)?.method;
    if (preconditioner && method?.needsElements) {
      return refusal(
        `${method.name} cannot serve a reluctivity that depends on B. Use multigrid or amg.`,
        preconditioner,
      );
    }
    const { pivot, extrapolation } = preconditioner?.options ?? {};
    const value = isRobust(pivot?.choice) ? pivot : extrapolation;
    if (!value || value.choice === 'none') return [];
    return refusal('This option cannot serve a reluctivity that depends on B. Remove it.', value);
  });
}

function refusalsOfFlow({ problem }: Model): Finding[] {
  const cause = 'A velocity makes the system nonsymmetric';
  const given = [problem.solver?.settings ?? {}, ...(problem.compare?.candidates ?? [])];
  const ofChoices = given.flatMap((settings, index) =>
    Object.entries(WITH_FLOW).flatMap(([setting, fitting]) => {
      const value = settings[setting];
      if (!value?.choice || ['auto', ...fitting].includes(value.choice)) return [];
      const list = new Intl.ListFormat('en', { type: 'disjunction' }).format(fitting);
      const remedy: Remedy = { kind: 'set', block: 'solver', setting, value: 'auto' };
      const message = `${cause}, which ${value.choice} cannot solve. Choose ${list}.`;
      return refusal(message, value, index === 0 ? [remedy] : []);
    }),
  );
  const ofOptions = given
    .filter(({ preconditioner }) => preconditioner?.choice !== 'multilevel_ilu')
    .flatMap(({ preconditioner }) => Object.entries(preconditioner?.options ?? {}))
    .flatMap(([name, value]) => {
      if (!value || ofChoices.length > 0 || CYCLE_CHOICES[name]?.includes(value.choice)) return [];
      return refusal(`${cause}, and then only sweeps and a V or W cycle can be chosen.`, value);
    });
  const { norm, start, subdomains } = given[0];
  const needingSymmetry = [
    ...(start?.choice === 'full_multigrid' ? [{ ...start, name: 'full multigrid' }] : []),
    ...(subdomains ? [{ ...subdomains, name: 'solver on subdomains' }] : []),
    ...(norm?.choice === 'preconditioned' ? [{ ...norm, name: 'preconditioned norm' }] : []),
    ...problem.queries
      .filter((query) => query.kind === 'statistic' && query.name === 'condition')
      .map(({ source }) => ({ source, name: 'estimate of the condition number' })),
  ];
  return [
    ...ofChoices,
    ...ofOptions,
    ...needingSymmetry.map((use) =>
      refusal(`${cause}, so it has no ${use.name}. Remove this.`, use),
    ),
  ];
}

function refusal(
  message: string,
  { source }: Pick<SettingValue, 'source'>,
  remedies?: Remedy[],
): Finding {
  return { severity: 'error', code: 'unmet-need', message, source, remedies };
}
