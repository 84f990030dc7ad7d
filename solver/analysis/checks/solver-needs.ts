// Whether the iteration, the preconditioner and the other settings of the solver suit each other
// and the system.
import type { SystemTraits } from '../../linalg/system-traits';
import { MULTIGRID } from '../../preconditioners/multigrid/multigrid';
import { NOT_LINEAR } from '../../preconditioners/patches/cycle-option';
import type { Offer } from '../../preconditioners/preconditioner';
import { PRECONDITIONERS } from '../../preconditioners/registry';
import type { Finding, Remedy, SourceId } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { formatCount } from '../../problem/wording';
import { candidatePlan, demandsOf, type SolverPlan } from '../plan';

export function unmetSolverNeeds(
  { compare, queries }: Problem,
  plan: SolverPlan,
  traits: SystemTraits,
): Finding[] {
  const compared = compare?.candidates.map((settings) => candidatePlan(plan, settings)) ?? [];
  const findings = [plan, ...compared].flatMap((each) => unmetNeed(each, traits) ?? []);
  findings.push(...unmetConditionQueries(queries, plan));
  const isSame = (a: Finding, b: Finding): boolean =>
    a.source === b.source && a.message === b.message;
  return findings.filter(
    (finding, at) => findings.findIndex((other) => isSame(finding, other)) === at,
  );
}

/** Only a linear preconditioner has a spectrum. */
function unmetConditionQueries(
  queries: Problem['queries'],
  { preconditioner }: SolverPlan,
): Finding[] {
  if (preconditioner?.method?.asymmetry?.(preconditioner.options) !== NOT_LINEAR) return [];
  const message = `${NOT_LINEAR}, so ${preconditioner.name} has no condition number. Use iterations instead.`;
  return queries
    .filter((query) => query.kind === 'statistic' && query.name === 'condition')
    .map(({ source }) => unmet(message, source));
}

function unmet(message: string, source: SourceId, remedy?: Remedy): Finding {
  return { severity: 'error', code: 'unmet-need', message, source, remedies: remedy && [remedy] };
}

function unmetNeed(plan: SolverPlan, traits: SystemTraits): Finding | undefined {
  const { iteration, preconditioner, subdomains, fullMultigrid } = plan;
  const ownRefusal = iteration?.method.refusal?.(traits, iteration.options);
  if (iteration && ownRefusal) return unmet(ownRefusal, iteration.source);
  if (iteration && traits.hasPressure && !iteration.method.servesPressure) {
    const message =
      `This problem has a pressure among its unknowns, and ${iteration.method.name} cannot solve ` +
      'the indefinite system that comes of it. Use minres, schur_cg or direct.';
    return unmet(message, iteration.source, {
      kind: 'set',
      block: 'solver',
      setting: 'method',
      value: 'auto',
    });
  }
  if (subdomains && subdomains.count > traits.cells) {
    const message = `The first mesh has only ${formatCount(traits.cells)} cells. Ask for fewer subdomains, or more cells.`;
    return unmet(message, subdomains.source);
  }
  if (fullMultigrid && traits.hasPressure) {
    const message =
      'Full multigrid gives no start for a pressure, which this problem has. Remove it.';
    return unmet(message, fullMultigrid.source);
  }
  if (plan.randomStart && traits.hasPressure) {
    const message =
      'A random start has no values for a pressure, which this problem has. Remove it.';
    return unmet(message, plan.randomStart.source);
  }
  const lack = lackingOffer(plan);
  if (lack || plan.method === 'direct') return lack;

  const { method = MULTIGRID, options = {} } = preconditioner ?? {};
  const { source } = preconditioner ?? subdomains ?? fullMultigrid ?? plan;
  const refusal = method.refusal?.(traits, options, demandsOf(plan));
  if (refusal) return unmet(refusal, source);
  const asymmetry = method.asymmetry?.(options);
  if (asymmetry && traits.hasPressure) {
    return unmet(
      `${asymmetry}, so the iteration for this problem's pressure cannot use it. Change that option.`,
      source,
    );
  }
  if (!asymmetry || !iteration || iteration.method.isFlexible) return undefined;
  const message = `${asymmetry}, so ${iteration.method.name} cannot use it. Set method = flexible_cg.`;
  return unmet(message, source, {
    kind: 'set',
    block: 'solver',
    setting: 'method',
    value: 'flexible_cg',
  });
}

/** A setting that the preconditioner cannot honour. */
function lackingOffer(plan: SolverPlan): Finding | undefined {
  const { iteration, preconditioner, subdomains, fullMultigrid } = plan;
  const { name, offers = [] } =
    plan.method === 'direct'
      ? { name: 'The direct solver' }
      : (preconditioner?.method ?? MULTIGRID);
  const wishes: [Offer, { source: SourceId } | undefined, string][] = [
    ['subdomains', subdomains, 'does not run on subdomains. Remove them, or'],
    ['full_multigrid', fullMultigrid, 'has no cycle for full multigrid. Remove that start, or'],
    [
      'parts',
      iteration?.method.weighsParts ? iteration : undefined,
      'is no sum of parts to weigh. Choose another method, or',
    ],
  ];
  for (const [offer, wish, cause] of wishes) {
    if (!wish || offers.includes(offer)) continue;
    const able = PRECONDITIONERS.filter((other) => other.offers?.includes(offer));
    const message = `${name} ${cause} use ${able.map((other) => other.name).join(', ')}.`;
    return unmet(message.replace(/, (\w+)\.$/, ' or $1.'), (preconditioner ?? wish).source);
  }
  return undefined;
}
