// What enters an incompressible part with no open face must leave it again.
import { Integrator } from '../../discretisation/integration/integrator';
import {
  enclosureOfCells,
  enclosuresOf,
  type Enclosure,
} from '../../discretisation/mixed/enclosures';
import { outwardArea } from '../../discretisation/mixed/tight-lifting';
import type { Wall } from '../../discretisation/mixed/walls';
import { placeIn, regionModelOf, type Model, type Support } from '../../discretisation/model';
import { buildSpace } from '../../elements/build-space';
import { CellMap } from '../../elements/cell-map';
import { tabulate } from '../../elements/lagrange';
import { quadratureRule } from '../../elements/quadrature';
import { cellNumber, regionOf } from '../../elements/sides';
import { dotProduct, lengthOf, normalised } from '../../elements/small-matrices';
import type { Space } from '../../elements/space';
import { withArena, type Arena } from '../../kernels/arena';
import { isZero, product } from '../../problem/algebra';
import { faceEvaluator, type FaceEvaluator } from '../../problem/evaluate';
import type { Expression } from '../../problem/expression';
import { errorAt, type Finding, type SourceId } from '../../problem/findings';
import { formatNumber, formatPercent } from '../../problem/wording';

/** A smaller share of the flow is rounded input. The solve spreads it evenly over the part. */
const TOLERANCE = 1e-3;
/** The difference of two rules shows what quadrature makes of a kink in the data. */
const DEGREES = [9, 15];

interface Budget {
  gained: number;
  lost: number;
  /** The same integrals of the speed, along the walls too. */
  gross: number;
  /** Of the last condition that brings or takes volume. */
  source?: SourceId;
}

export function unbalancedInflows(model: Model): Finding[] {
  const enclosures = enclosuresOf(model);
  if (enclosures.length === 0) return [];
  return withArena((arena) => {
    const space = buildSpace(model.body.mesh, 2, model.ties, arena);
    return enclosures.flatMap((enclosure) => {
      const [rough, budget] = DEGREES.map((degree) =>
        budgetOf(model, space, enclosure, degree, arena),
      );
      const net = budget.gained - budget.lost;
      const uncertainty = 3 * Math.abs(rough.gained - rough.lost - net);
      const allowed = TOLERANCE * Math.max(budget.gained, budget.lost, 0.1 * budget.gross);
      const isUnbalanced = Math.abs(net) > allowed + uncertainty;
      return isUnbalanced
        ? [unbalanced(model, budget, enclosures.length > 1 ? enclosure : undefined)]
        : [];
    });
  });
}

function budgetOf(
  model: Model,
  space: Space,
  enclosure: Enclosure,
  degree: number,
  arena: Arena,
): Budget {
  const budget: Budget = { gained: 0, lost: 0, gross: 0 };
  const book = (gain: number): void => {
    budget[gain > 0 ? 'gained' : 'lost'] += Math.abs(gain);
  };
  const evaluators = new Map<Expression, FaceEvaluator>();
  const evaluatorOf = (expression: Expression): FaceEvaluator => {
    const known = evaluators.get(expression) ?? faceEvaluator(expression, model.dimension);
    evaluators.set(expression, known);
    return known;
  };

  for (const wall of enclosure.walls) {
    for (const { gain, gross } of flowsThrough(model, space, wall, degree, evaluatorOf)) {
      book(gain);
      budget.gross += gross;
      if (gain !== 0) budget.source = laterSource(model, budget.source, wall.supports);
    }
  }
  swellingsOf(model, space, enclosure, arena).forEach(book);
  return budget;
}

/** What the prescribed motion brings in at each quadrature point of a wall. */
function flowsThrough(
  model: Model,
  space: Space,
  wall: Wall,
  degree: number,
  evaluatorOf: (expression: Expression) => FaceEvaluator,
): { gain: number; gross: number }[] {
  const given = Array.from(
    { length: model.dimension },
    (_, axis) => wall.supports.findLast(({ prescribed }) => prescribed[axis])?.prescribed[axis],
  );
  if (given.every((value) => !value || isZero(value))) return [];
  const depthAt = evaluatorOf(regionModelOf(model, regionOf(space.mesh, wall)).law.depth);
  const map = new CellMap(space, wall);
  const { points, weights } = quadratureRule(map.element.shape, degree, wall.face);
  return tabulate(map.element, points).flatMap((basis, point) => {
    const { position, tangents } = map.withBasis(basis);
    const area = outwardArea(wall, map, tangents);
    const normal = normalised(area);
    // Only a sliding face is tight with a free direction across it, and that takes up the rest.
    if (given.some((value, axis) => !value && Math.abs(normal[axis]) > 1e-6)) return [];
    const motion = given.map((value) => (value ? evaluatorOf(value)(position, normal) : 0));
    const weight = weights[point] * depthAt(position, normal);
    return {
      gain: -weight * dotProduct(motion, area),
      gross: weight * lengthOf(motion) * lengthOf(area),
    };
  });
}

function laterSource(
  { supports }: Model,
  earlier: SourceId | undefined,
  acting: Support[],
): SourceId | undefined {
  return supports.findLast((support) => support.source === earlier || acting.includes(support))
    ?.source;
}

/** The volume that a thermal strain adds to each cell of the enclosure. */
function swellingsOf(model: Model, space: Space, enclosure: Enclosure, arena: Arena): number[] {
  const swelling = model.regions.filter(
    ({ law }) => law.pressure && !isZero(law.pressure.swelling),
  );
  if (swelling.length === 0) return [];
  const ofCells = enclosureOfCells(model, space);
  const index = enclosuresOf(model).indexOf(enclosure);
  const integrator = new Integrator(space, [], arena);
  const volumes: number[] = [];
  for (const { regions, law } of swelling) {
    const integrand = product(law.depth, law.pressure?.swelling ?? 0);
    integrator.integratePerCell({ regions }, integrand, 0, ({ block, cells }, perCell) =>
      cells.forEach((cell, at) => {
        if (ofCells[cellNumber(space.mesh, { block, cell })] === index) volumes.push(perCell[at]);
      }),
    );
  }
  return volumes;
}

function unbalanced(
  model: Model,
  { gained, lost, source }: Budget,
  oneOfMany?: Enclosure,
): Finding {
  const { problem, dimension, body, physics } = model;
  const isFluid = physics.declaration.pressure !== undefined;
  const isWhole =
    dimension === 3 || physics.declaration.axisymmetric || problem.materials[0].settings.thickness;
  const unit = problem.lengthUnit ? ` m^${isWhole ? 3 : 2}${isFluid ? '/s' : ''}` : '';
  const [more, less] = [gained, lost].map((amount) => formatNumber(amount, 4) + unit);
  const first = (oneOfMany?.seeds[0].vertex ?? 0) * dimension;
  const where = oneOfMany
    ? ` around ${placeIn(model, body.mesh.coordinates.subarray(first, first + dimension))}`
    : '';
  const gap = formatPercent(Math.abs(gained - lost) / Math.max(gained, lost));
  const message = isFluid
    ? `The fluid${where} has no open face, so as much must leave it as enters. But ${more} flows ` +
      `in and ${less} out, ${gap} apart. Match them, or leave the outlet without a condition.`
    : `The material${where} is incompressible and held all round, so it must keep its volume. But ` +
      `${more} is pressed in or swells, and room is made for ${less}. Free a face, or give poisson below 0.5.`;
  return errorAt('unbalanced-inflow', message, source ?? problem.domain.source);
}
