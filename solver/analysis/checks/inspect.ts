// All that can be known of a problem without solving it.
import { Discretisation } from '../../discretisation/discretisation';
import { Integrator } from '../../discretisation/integrator';
import { elementOf } from '../../discretisation/mixed/formulation';
import { buildModel, type Model } from '../../discretisation/model';
import { buildSpace } from '../../elements/build-space';
import { isLowOrder } from '../../elements/settings';
import type { Arena } from '../../kernels/arena';
import type { SystemTraits } from '../../linalg/system-traits';
import { CELL_SHAPES, SEGMENT, TETRAHEDRON, TRIANGLE } from '../../mesh/cell-shapes';
import { cellCount } from '../../mesh/mesh';
import type { Body, MeshingOptions } from '../../meshing/body';
import { namedShape } from '../../meshing/generators';
import { meshBody } from '../../meshing/mesh-body';
import { physicsNamed } from '../../physics/registry';
import { ProblemError, type Finding } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { formatCount, formatQuantity } from '../../problem/wording';
import { hasSpring, splitSupports } from '../../results/reactions';
import { faultsInData } from './data';
import { freeParts } from './freedom';
import { pointsOutside } from './points';
import { admit, cellCountsOf } from './size';
import { unmetSolverNeeds } from './solver-needs';
import { refusalsOfTangent } from './tangent';
import { faultsForExact, isExact } from '../exact/refusals';
import {
  lowOrderUnknowns,
  requireLowOrderFits,
  requireLowOrderSettings,
} from '../low-order/checks';
import { commonPoisson } from '../low-order/reduced-p1';
import {
  fitForPressure,
  lockingFindings,
  needsPressure,
  refusedWithPressure,
  requireSuitableElement,
} from '../mixed/checks';
import { unbalancedInflows } from '../mixed/inflow';
import { requirePetscFits } from '../petsc/refusals';
import type { Plan } from '../plan';
import { isRefinedUniformly, requireRefinable } from '../adaptive/refinement-choice';

/** The angle by which a curve may turn along one edge of the first mesh, by dimension. */
const MAX_TURN = {
  straight: { 2: Math.PI / 16, 3: Math.PI / 8 },
  curved: { 2: Math.PI / 8, 3: Math.PI / 6 },
};

export interface FirstMeshOptions extends Pick<MeshingOptions, 'gmsh' | 'arena'> {
  /** Hears the predicted need of memory, before the cells are made. */
  onSize?: (bytes: number) => void;
}

export function firstMesh(
  problem: Problem,
  plan: Plan,
  { gmsh, arena, onSize }: FirstMeshOptions,
): Body {
  requireSuitableElement(problem, plan);
  requireLowOrderSettings(problem, plan);
  const { dimension } = problem;
  const components = physicsNamed(problem.physics.name).declaration.unknowns(dimension).length;
  const named = namedShape(problem);
  const shape = named ? CELL_SHAPES[named] : [SEGMENT, TRIANGLE, TETRAHEDRON][dimension - 1];
  const body = meshBody(problem, {
    maxTurn: MAX_TURN[plan.order === 1 ? 'straight' : 'curved'][dimension === 3 ? 3 : 2],
    admit(count) {
      const bytes = admit([{ shape, count }], plan, components);
      onSize?.(bytes);
    },
    gmsh,
    arena,
  });
  admit(cellCountsOf(body.mesh), plan, components);
  return fitForPressure(problem, body);
}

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
    findings.push(...unbalancedInflows(model));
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
    { kind: 'set', block: 'adapt', setting: 'max_unknowns', value: String(10 * size) },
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

export function traitsOf(problem: Problem, { order, adapt }: Plan, body: Body): SystemTraits {
  const { dimension, physics, conditions } = problem;
  const { mesh } = body;
  const isReduced = elementOf(problem) === 'reduced_p1';
  return {
    dimension,
    blockSize: physicsNamed(physics.name).declaration.unknowns(dimension).length,
    order: isLowOrder(problem) ? 1 : order,
    hasCoarserMeshes: isReduced || adapt !== undefined || mesh.parents.vertices.length > 0,
    mesh,
    cells: cellCount(mesh),
    shapes: mesh.blocks.map(({ shape }) => shape.name),
    isPeriodic: conditions.some(({ settings }) => settings.periodic),
    refinesLocally: adapt !== undefined && !isRefinedUniformly(problem, adapt.refinement),
    hasHangingNodes: adapt?.refinement === 'hanging_nodes',
    hasPressure: !isReduced && needsPressure(problem, body),
    reducedIntegration: isReduced
      ? { hasOnePoisson: commonPoisson(problem) !== undefined }
      : undefined,
  };
}
