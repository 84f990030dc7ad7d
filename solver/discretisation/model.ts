// A problem laid on its body: which law holds in which region and on which patch. It is the same
// for every refinement of the first mesh.
import type { Tie } from '../elements/periodic';
import { patchSides, regionOf } from '../elements/sides';
import { distance } from '../elements/small-matrices';
import type { Body } from '../meshing/body';
import { withExactAxis } from '../physics/depth';
import type { ConditionLaw, Physics, RegionLaw } from '../physics/physics';
import { physicsNamed } from '../physics/registry';
import type { Expression } from '../problem/expression';
import { ProblemError, type SourceId } from '../problem/findings';
import type { Block, Condition, Material, Problem } from '../problem/problem';
import { resolveRandom } from '../problem/random';
import { numbersOf, type Settings } from '../problem/settings';
import type { Point } from '../problem/shapes';
import { formatPoint } from '../problem/wording';
import { resolveFaces, type FaceModel } from './face-conditions';
import { formulationsOf, type Formulations } from './mixed/formulation';
import { resized, withPressureRows } from './mixed/mixed-laws';

export interface Model {
  /** With `random` spelt out. */
  problem: Problem;
  body: Body;
  physics: Physics;
  dimension: number;
  /** The physics' own, and then the pressures of a mixed model. */
  unknowns: string[];
  /** The unknown is a temperature, whose zero means nothing. */
  isThermal: boolean;
  /** Some region has a velocity, so the matrix is not symmetric. */
  hasFlow: boolean;
  isNonlinear: boolean;
  /** The diagonal of the body's box. */
  size: number;
  regions: RegionModel[];
  /** The region that each patch borders. */
  patchRegions: Map<number, number>;
  faces: FaceModel[];
  /** In the order of the file. */
  supports: Support[];
  pointLoads: PointLoad[];
  ties: Tie[];
  /** A piece of a solved body, whose surroundings set the level of its pressure. */
  isCutOut?: boolean;
}

/** The regions that have the same material, loads and pressure. */
export interface RegionModel {
  regions: number[];
  material: Material;
  loads: Block[];
  law: RegionLaw;
}

export interface Support extends Pick<ConditionLaw, 'prescribed' | 'slides'> {
  place:
    | { patches: number[] }
    | { regions: number[] }
    | { edges: [number, number][] }
    | { vertices: number[] }
    | { point: Point };
  /** Its condition's position in the file. */
  rank: number;
  source: SourceId;
}

export interface PointLoad {
  point: Point;
  load: Expression[];
  source: SourceId;
}

export function buildModel(given: Problem, body: Body): Model {
  const problem = withoutRandom(given, body);
  const { dimension, conditions } = problem;
  const physics = physicsNamed(problem.physics.name);
  const formulations = formulationsOf(problem, body, physics);
  const unknowns = [...physics.declaration.unknowns(dimension), ...formulations.pressures];
  const laws = conditions.map(({ kind, settings }) =>
    resized(physics.condition(dimension, kind, settings), unknowns.length),
  );
  const regions = modelRegions(problem, body, physics, formulations);
  const patchRegions = new Map(
    [...patchSides(body.mesh)].map(([patch, [side]]) => [patch, regionOf(body.mesh, side)]),
  );
  const onFaces = resolveFaces(problem, body, laws, (patch) =>
    regions.find((model) => model.regions.includes(patchRegions.get(patch) ?? -1)),
  );
  const elsewhere = conditions.flatMap((condition, rank) =>
    supportOffFaces(body, condition, laws[rank], rank),
  );
  return {
    problem,
    body,
    physics,
    dimension,
    unknowns,
    isThermal: physics.declaration.fields.some((field) => field.isTemperature),
    hasFlow: regions.some(({ law }) => law.convection),
    isNonlinear: regions.some(({ law }) => law.isNonlinear),
    size: distance(body.bounds.low, body.bounds.high),
    regions,
    patchRegions,
    faces: onFaces.faces,
    supports: [...onFaces.supports, ...elsewhere].sort((a, b) => a.rank - b.rank),
    pointLoads: conditions.flatMap((condition, rank) => {
      const { load } = laws[rank];
      return condition.kind === 'at' && load ? { ...condition, load } : [];
    }),
    ties: onFaces.periodic.map(({ patches, shift }) => ({
      patches,
      shift: numbersOf(shift),
      mismatch: (position) => unmatchedFace(problem, position, shift.source),
    })),
  };
}

/** A place in the body, as messages word it. */
export function placeIn({ problem, size }: Model, point: ArrayLike<number>): string {
  return formatPoint(point, problem.lengthUnit, size);
}

export function regionModelOf(model: Model, region: number): RegionModel {
  const found = model.regions.find(({ regions }) => regions.includes(region));
  if (!found) throw new Error(`Region ${region} has no material.`);
  return found;
}

function modelRegions(
  problem: Problem,
  body: Body,
  physics: Physics,
  { ofRegions, pressures }: Formulations,
): RegionModel[] {
  const models = new Map<string, RegionModel>();
  body.regionMaterials.forEach((index, region) => {
    if (index < 0) return;
    const loads = problem.conditions.filter(
      (load) => load.kind === 'in' && body.selected[load.selection].regions.includes(region),
    );
    const ranks = loads.map((load) => problem.conditions.indexOf(load));
    const key = [index, ofRegions[region].pressure, ...ranks].join();
    const material = problem.materials[index];
    const settings = loads.map((load) => load.settings);
    const law = (): RegionLaw =>
      withPressureRows(
        physics.region(problem.dimension, material, settings, ofRegions[region]),
        pressures,
      );
    const size = distance(body.bounds.low, body.bounds.high);
    const model = models.get(key) ?? {
      regions: [],
      material,
      loads,
      law: physics.declaration.axisymmetric ? withExactAxis(law(), size) : law(),
    };
    models.set(key, model);
    model.regions.push(region);
  });
  return [...models.values()];
}

function supportOffFaces(
  body: Body,
  condition: Condition,
  { prescribed }: ConditionLaw,
  rank: number,
): Support[] {
  if (prescribed.every((value) => value === undefined)) return [];
  const support = { prescribed, slides: false, rank, source: condition.source };
  if (condition.kind === 'at') return [{ ...support, place: { point: condition.point } }];
  const { regions, edges, vertices } = body.selected[condition.selection];
  if (regions.length > 0) return [{ ...support, place: { regions } }];
  if (edges.length > 0) return [{ ...support, place: { edges } }];
  return vertices.length > 0 ? [{ ...support, place: { vertices } }] : [];
}

function unmatchedFace(problem: Problem, position: number[], source: SourceId): ProblemError {
  const message =
    `The shift maps no node of the selected faces on the one at ` +
    `${formatPoint(position, problem.lengthUnit)}. Select both faces of the pair, give the ` +
    'vector from one to the other, and in a mesh file mesh them alike.';
  return new ProblemError('periodic-mismatch', message, source);
}

function withoutRandom(problem: Problem, { bounds }: Body): Problem {
  const inSettings = (settings: Settings): Settings =>
    Object.fromEntries(
      Object.entries(settings).map(([name, value]) => [
        name,
        value && { ...value, components: resolveRandom(value.components, bounds) },
      ]),
    );
  const inBlock = <Part extends Block>(part: Part): Part => ({
    ...part,
    settings: inSettings(part.settings),
  });
  const inValue = <Part extends object>(part: Part): Part =>
    'value' in part
      ? { ...part, value: resolveRandom([part.value as Expression], bounds)[0] }
      : part;
  return {
    ...problem,
    materials: problem.materials.map(inBlock),
    conditions: problem.conditions.map(inBlock),
    exact: problem.exact.map(inValue),
    queries: problem.queries.map(inValue),
  };
}
