// Whether the iteration, the preconditioner and the other settings of the solver suit each other
// and the system.
import type { SystemTraits } from '../../linalg/system-traits';
import { MULTIGRID } from '../../preconditioners/multigrid/multigrid';
import { NOT_LINEAR, type Offer } from '../../preconditioners/preconditioner';
import { PRECONDITIONERS } from '../../preconditioners/registry';
import { errorAt, setTo, type Finding, type Remedy, type SourceId } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { alternatives, formatCount } from '../../problem/wording';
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
    .map((query) => unmet(message, query));
}

export function unmet(message: string, { source }: { source: SourceId }, remedy?: Remedy): Finding {
  return errorAt('unmet-need', message, source, remedy && [remedy]);
}

/** Only the first, since its mend may change the others. */
function unmetNeed(plan: SolverPlan, traits: SystemTraits): Finding | undefined {
  return (
    unfitIteration(plan, traits) ??
    tooManySubdomains(plan, traits) ??
    unfitStart(plan, traits) ??
    lackingOffer(plan) ??
    unfitPreconditioner(plan, traits)
  );
}

function unfitIteration({ iteration }: SolverPlan, traits: SystemTraits): Finding | undefined {
  if (!iteration) return undefined;
  const refusal = iteration.method.refusal?.(traits, iteration.options);
  if (refusal) return unmet(refusal, iteration);
  if (!traits.hasPressure || iteration.method.servesPressure) return undefined;
  const message =
    `This problem has a pressure among its unknowns, and ${iteration.method.name} cannot solve ` +
    'the indefinite system that comes of it. Use minres, schur_cg or direct.';
  return unmet(message, iteration, setTo('solver', 'method', 'auto'));
}

function tooManySubdomains({ subdomains }: SolverPlan, traits: SystemTraits): Finding | undefined {
  if (!subdomains || subdomains.count <= traits.cells) return undefined;
  const message = `The first mesh has only ${formatCount(traits.cells)} cells. Ask for fewer subdomains, or more cells.`;
  return unmet(message, subdomains);
}

function unfitStart(
  { fullMultigrid, randomStart }: SolverPlan,
  { hasPressure }: SystemTraits,
): Finding | undefined {
  const start = fullMultigrid ?? randomStart;
  if (!start || !hasPressure) return undefined;
  const lack = fullMultigrid ? 'Full multigrid gives no start' : 'A random start has no values';
  return unmet(`${lack} for a pressure, which this problem has. Remove it.`, start);
}

function unfitPreconditioner(plan: SolverPlan, traits: SystemTraits): Finding | undefined {
  if (plan.method === 'direct') return undefined;
  const { iteration, preconditioner, subdomains, fullMultigrid } = plan;
  const { method = MULTIGRID, options = {} } = preconditioner ?? {};
  const blamed = preconditioner ?? subdomains ?? fullMultigrid ?? plan;
  const refusal = method.refusal?.(traits, options, demandsOf(plan));
  if (refusal) return unmet(refusal, blamed);

  const asymmetry = method.asymmetry?.(options);
  if (!asymmetry) return undefined;
  if (traits.hasPressure) {
    const message = `${asymmetry}, so the iteration for this problem's pressure cannot use it. Change that option.`;
    return unmet(message, blamed);
  }
  if (!iteration || iteration.method.isFlexible) return undefined;
  const message = `${asymmetry}, so ${iteration.method.name} cannot use it. Set method = flexible_cg.`;
  return unmet(message, blamed, setTo('solver', 'method', 'flexible_cg'));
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
    const names = alternatives(able.map((other) => other.name));
    return unmet(`${name} ${cause} use ${names}.`, preconditioner ?? wish);
  }
  return undefined;
}
