// What crouzeix_raviart and reduced_p1 need of a problem.
import { orientsRectangles } from '../../discretisation/low-order/crouzeix-raviart';
import { elementOf, holdsSomewhere } from '../../discretisation/mixed/formulation';
import { placeIn, type Model } from '../../discretisation/model';
import { AffineCell } from '../../elements/affine-cell';
import { buildSpace } from '../../elements/build-space';
import { crouzeixRaviartBasis } from '../../elements/crouzeix-raviart';
import { meanOf } from '../../elements/small-matrices';
import { withArena } from '../../kernels/arena';
import { isSimplex, QUADRILATERAL, TRIANGLE } from '../../mesh/cell-shapes';
import { meshFaces } from '../../mesh/faces';
import type { Mesh } from '../../mesh/mesh';
import { scalarOf } from '../../physics/physics';
import { constantValue, operation } from '../../problem/algebra';
import { ProblemError, setTo, type Finding, type SourceId } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { numberOf } from '../../problem/settings';
import { preconditionerOf, type Plan } from '../plan';

const PHYSICS: Partial<Record<string, string>> = {
  crouzeix_raviart: 'stokes',
  reduced_p1: 'plane_strain',
};
/** The others read the vertices of the mesh, where crouzeix_raviart has no nodes. */
const ALGEBRAIC = ['none', 'jacobi', 'amg'];

function refuse(problem: Problem, message: string, source?: SourceId): never {
  throw new ProblemError(
    'unsuitable-element',
    message,
    source ?? problem.mesh?.settings.element?.source ?? 0,
    [setTo('mesh', 'element', 'auto')],
  );
}

export function requireLowOrderSettings(problem: Problem, { solver }: Plan): void {
  const element = elementOf(problem);
  const physics = PHYSICS[element];
  if (!physics) return;
  if (problem.physics.name !== physics) refuse(problem, `${element} is an element for ${physics}.`);
  const { order } = problem.mesh?.settings ?? {};
  if ((numberOf(order) ?? 1) !== 1)
    refuse(problem, `${element} has order 1. Leave the order out.`, order?.source);

  if (element !== 'crouzeix_raviart') return;
  if (solver.subdomains) {
    throw new ProblemError(
      'unmet-need',
      `${element} has no multigrid to run on subdomains. Remove them.`,
      solver.subdomains.source,
    );
  }
  const compared =
    problem.compare?.candidates.map(({ preconditioner }) => preconditionerOf(preconditioner)) ?? [];
  const unfit = [solver.preconditioner, ...compared].find(
    (chosen) => chosen && !ALGEBRAIC.includes(chosen.name),
  );
  if (!unfit) return;
  const message = `${unfit.name} needs nodes at vertices, and those of ${element} lie on faces. Use auto, amg or jacobi.`;
  throw new ProblemError('unmet-need', message, unfit.source);
}

export function requireLowOrderFits(model: Model): void {
  const element = elementOf(model.problem);
  if (element === 'crouzeix_raviart') requireFaceUnknownsFit(model);
  if (element === 'reduced_p1') requireReducedFits(model);
}

/** Where μ grad u : grad v, the viscous term of crouzeix_raviart, gives another flow than the stress. */
export function viscousTermFindings({ problem, body, regions, supports }: Model): Finding[] {
  const element = problem.mesh?.settings.element;
  if (element?.choice !== 'crouzeix_raviart') return [];
  const viscosities = regions.map(({ material }) =>
    constantValue(scalarOf(material.settings.viscosity)),
  );
  const varies = viscosities.some((value) => value === undefined || value !== viscosities[0]);
  const slipsOnCurve = supports.some(
    ({ place, slides }) =>
      slides && 'patches' in place && place.patches.some((at) => body.mesh.geometry.isCurved(at)),
  );
  if (!varies && !slipsOnCurve) return [];
  const cause = varies ? 'the viscosity varies' : 'the fluid slips along a curved wall';
  const message =
    `crouzeix_raviart has the viscous term μ grad u : grad v. Where ${cause}, that gives another ` +
    'flow than the stress 2 μ ε does, and no error bar shows the difference. Use element = auto.';
  const remedies = [setTo('mesh', 'element', 'auto')];
  return [{ severity: 'warning', code: 'viscous-term', message, source: element.source, remedies }];
}

function requireReducedFits({ problem, body }: Model): void {
  if (body.mesh.blocks.some(({ shape }) => shape !== TRIANGLE))
    refuse(problem, 'reduced_p1 needs triangles.');
  problem.materials.forEach(({ name, settings: { poisson } }, index) => {
    if (!poisson) refuse(problem, `reduced_p1 needs isotropic materials, and ${name} is not.`);
    const isUsed = body.regionMaterials.includes(index);
    if (!isUsed || !holdsSomewhere(operation('lessOrEqual', 0.5, scalarOf(poisson)), body, index))
      return;
    refuse(
      problem,
      `reduced_p1 has no pressure among its unknowns, so the poisson of ${name} must stay below 0.5.`,
    );
  });
}

function requireFaceUnknownsFit(model: Model): void {
  const { problem, body, ties, pointLoads, supports } = model;
  const { mesh } = body;
  if (ties.length > 0) refuse(problem, 'crouzeix_raviart cannot tie periodic faces.');
  const onPoints = [...pointLoads, ...supports.filter(({ place }) => !('patches' in place))];
  if (onPoints.length > 0) {
    refuse(
      problem,
      'crouzeix_raviart has no values at points or along edges, so this must act on a face.',
      onPoints[0].source,
    );
  }
  const variant = problem.mesh?.settings.element?.options?.variant;
  if (variant && !mesh.blocks.some(({ shape }) => shape === QUADRILATERAL)) {
    refuse(
      problem,
      'variant chooses between the elements on rectangles. Set shape = quadrilateral, or leave it out.',
      variant.source,
    );
  }
  mesh.blocks.forEach(({ shape, regions }, block) => {
    for (let cell = 0; cell < regions.length && !isSimplex(shape); cell++) {
      const map = new AffineCell(mesh, { block, cell });
      if (map.isAffine) continue;
      const place = placeIn(model, map.positionOf(meanOf(shape.corners)));
      refuse(
        problem,
        `crouzeix_raviart needs the opposite sides of a ${shape.name} to be parallel, and they are not at ${place}. Use cells for a grid, or leave out shape.`,
      );
    }
  });
}

/** Without building the system. */
export function lowOrderUnknowns({ problem, ties }: Model, mesh: Mesh): number {
  if (elementOf(problem) === 'reduced_p1')
    return withArena((arena) => 2 * buildSpace(mesh, 2, ties, arena).nodeCount);
  let count = mesh.dimension * meshFaces(mesh).table.count;
  for (const { shape, regions } of mesh.blocks) {
    const isOriented = shape === QUADRILATERAL && orientsRectangles(problem);
    const basis = crouzeixRaviartBasis(isOriented ? 'long along y' : shape.name);
    const innerNodes = basis.length - shape.faces.length;
    // Each cell has a pressure.
    count += regions.length * (1 + mesh.dimension * innerNodes);
  }
  return count;
}
