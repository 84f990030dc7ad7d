// All that can be known of a problem without solving it.
import { Discretisation } from '../../discretisation/discretisation';
import { Integrator } from '../../discretisation/integration/integrator';
import { buildModel, type Model } from '../../discretisation/model';
import { buildSpace } from '../../elements/build-space';
import { isLowOrder } from '../../elements/settings';
import type { Arena } from '../../kernels/arena';
import type { Body } from '../../meshing/body';
import { ProblemError, setTo, type Finding } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { formatCount, formatQuantity } from '../../problem/wording';
import { hasSpring, splitSupports } from '../../results/reactions';
import { requireRefinable } from '../adaptive/refinement-choice';
import { faultsForExact, isExact } from '../exact/refusals';
import { lowOrderUnknowns, requireLowOrderFits, viscousTermFindings } from '../low-order/checks';
import { lockingFindings, needsPressure, refusedWithPressure } from '../mixed/checks';
import { unbalancedInflows } from '../mixed/inflow';
import { requirePetscFits } from '../petsc/refusals';
import type { Plan } from '../plan';
import { faultsInData } from './data';
import { freeParts } from './freedom';
import { pointsOutside } from './points';
import { unmetSolverNeeds } from './solver-needs';
import { refusalsOfTangent } from './tangent';
import { traitsOf } from './traits';

export interface Inspected {
  findings: Finding[];
  unknowns: number;
  /** Absent if an error stands in the way. */
  discretisation?: Discretisation;
}

export function inspect(problem: Problem, plan: Plan, body: Body, arena: Arena): Inspected {
  const findings = [
    ...body.findings,
    ...unmetSolverNeeds(problem, plan.solver, traitsOf(problem, plan, body)),
  ];
  findings.push(...lockingFindings(problem, plan, body));
  if (needsPressure(problem, body)) findings.push(...refusedWithPressure(problem, plan));
  let unknowns = 0;
  try {
    const model = buildModel(problem, body);
    requireHalfPlane(model);
    requirePetscFits(model);
    requireRefinable(model);
    requireLowOrderFits(model);
    const space = buildSpace(body.mesh, plan.order, [], arena);
    unknowns = space.nodeCount * model.unknowns.length;
    const outside = pointsOutside(model, space);
    const integrator = new Integrator(space, model.unknowns, arena);
    findings.push(...outside, ...faultsInData(model, integrator));

    const lacksConditions =
      problem.omitted.includes('condition') || hasFaultyCondition(model, findings);
    if (lacksConditions || body.regionMaterials.includes(-1)) return { findings, unknowns };
    const discretisation = new Discretisation(model, body.mesh, plan.order, arena, integrator);
    const ofMotion = discretisation.pressure ? discretisation.ofMotion() : discretisation;
    findings.push(...freeParts(ofMotion), ...reactionsWithoutSupport(discretisation));
    findings.push(...unbalancedInflows(model), ...viscousTermFindings(model));
    findings.push(
      ...(isExact(problem) ? faultsForExact(discretisation) : refusalsOfTangent(model)),
    );
    unknowns = isLowOrder(problem)
      ? lowOrderUnknowns(model, body.mesh)
      : discretisation.unknownCount;
    requireRoomToAdapt({ size: unknowns }, plan);
    return { findings, unknowns, discretisation };
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    return { findings: [...findings, error.finding], unknowns };
  }
}

/** A support that takes nothing would otherwise be reported twice: empty, and missing. */
function hasFaultyCondition({ problem }: Model, findings: Finding[]): boolean {
  const faulty = new Set(findings.filter((f) => f.severity === 'error').map((f) => f.source));
  const isFaulty = (selection: number): boolean => faulty.has(problem.selections[selection].source);
  return (
    findings.some(({ code }) => code === 'unknown-group') ||
    problem.conditions.some(
      (condition) =>
        faulty.has(condition.source) || (condition.kind !== 'at' && isFaulty(condition.selection)),
    )
  );
}

function requireHalfPlane({ physics, body, problem, size }: Model): void {
  const [leastRadius] = body.bounds.low;
  if (!physics.declaration.axisymmetric || leastRadius >= -1e-12 * size) return;
  const message =
    `x is the radius of a body of revolution, but the domain reaches ` +
    `x = ${formatQuantity(leastRadius, problem.lengthUnit)}. Keep only the half with x >= 0.`;
  throw new ProblemError('invalid-shape', message, problem.domain.source);
}

export function requireRoomToAdapt({ size }: { size: number }, { adapt }: Plan): void {
  if (!adapt?.limitSource || size <= adapt.maxUnknowns) return;
  const message =
    `The first mesh already has ${formatCount(size)} unknowns, more than max_unknowns. ` +
    'Raise the limit, or start from a coarser mesh.';
  throw new ProblemError('too-large', message, adapt.limitSource, [
    setTo('adapt', 'max_unknowns', String(10 * size)),
  ]);
}

function reactionsWithoutSupport(discretisation: Discretisation): Finding[] {
  const { model } = discretisation;
  const asked = model.problem.queries.flatMap((query) =>
    query.kind === 'reaction' ? [query.selection] : [],
  );
  return [...new Set(asked)].flatMap((selection): Finding[] => {
    const selected = model.body.selected[selection];
    const isEmpty = Object.values(selected).every((list: unknown[]) => list.length === 0);
    if (isEmpty || hasSpring(model, selected.patches)) return [];
    if (splitSupports(discretisation, selected).asked.length > 0) return [];
    const message =
      'There is no support here, so there is no reaction. Select where a value is prescribed, ' +
      'or integrate the flux or the stress over these faces.';
    const { source } = model.problem.selections[selection];
    return [{ severity: 'error', code: 'no-support', message, source }];
  });
}
