// Where a solution goes like r^λ, the next order removes only the share 1 - (p / (p + 1))^(4λ) of
// the squared error, and no local estimate sees the rest. Down to λ = 1/2 the estimators allow for
// that. Smaller exponents, which need several materials or a half-held notch, are measured here.
import type { Discretisation } from '../../discretisation/discretisation';
import { motionsOf } from '../../discretisation/mixed/mixed-laws';
import { cellNumber, regionOf, type CellAddress } from '../../elements/sides';
import { dotProduct, normalised } from '../../elements/small-matrices';
import { nodePosition } from '../../elements/space';
import { stepBetween } from '../../mesh/inheritance';
import { gradientOf } from '../../physics/physics';
import { norm } from '../../problem/algebra';
import { sidesAtVertices, vertexOf } from './corners';
import { betweenLaws } from './facets';
import { HALVINGS_PER_RING, readRings, zoomIn } from './zoom';

/** The exponent at each vertex that has been looked at. Refinement does not change it. */
export type ExponentMemory = Map<number, number>;

const ALLOWED_FOR = 0.5;
const LEAST_EXPONENT = 0.02;
/** The cells at a corner are resolved if their squared error is below this share of their energy. */
const RESOLVED = 0.01;
/** They are not worth a look if they hold less than this share of the squared error. */
const NEGLIGIBLE = 0.002;
const MOST_LOOKS_A_STEP = 32;

interface CellAtVertex extends CellAddress {
  corner: number;
  number: number;
}

/** For the cells at strong corners of a plane body, the factor that their indicators lack. */
export function unseenFactors(
  discretisation: Discretisation,
  values: Float64Array,
  indicators: Float64Array,
  memory: ExponentMemory,
): Map<number, number> {
  const factors = new Map<number, number>();
  if (discretisation.model.dimension !== 2) return factors;
  const fans = [...fansOfSuspects(discretisation)];
  const unknown = fans.filter(([vertex]) => !memory.has(vertex));
  for (const [vertex, [cell]] of worthALook(discretisation, values, indicators, unknown)) {
    const position = nodePosition(discretisation.space, cell, cell.corner);
    memory.set(vertex, exponentAt(discretisation, values, position));
  }

  const { order } = discretisation.space;
  const seen = (exponent: number): number => 1 - (order / (order + 1)) ** (4 * exponent);
  for (const [vertex, fan] of fans) {
    const exponent = memory.get(vertex) ?? ALLOWED_FOR;
    if (exponent >= ALLOWED_FOR) continue;
    for (const { number } of fan) factors.set(number, 1 / seen(exponent));
  }
  return factors;
}

/**
 * The surplus at a strong corner is small before its factor is applied, so the test that ends the
 * search for the whole surplus overlooks it. It is found in this many steps.
 */
export function stepsForCorners(memory: ExponentMemory): number {
  return [...memory.values()].some((exponent) => exponent < ALLOWED_FOR) ? 6 : 0;
}

/** The cells around each vertex of the first mesh at which the exponent may be small. */
function fansOfSuspects(discretisation: Discretisation): Map<number, CellAtVertex[]> {
  const { model, space } = discretisation;
  const isFirst = betweenLaws(model.body.mesh, model.body.regionMaterials);
  const halfHeld = halfHeldVertices(discretisation);
  for (const vertex of halfHeld) isFirst[vertex] = 1;

  const fans = new Map<number, CellAtVertex[]>();
  if (!isFirst.includes(1)) return fans;
  space.blocks.forEach(({ element, cellVertices }, block) => {
    const corners = element.shape.corners.length;
    for (let index = 0; index < cellVertices.length; index++) {
      const vertex = cellVertices[index];
      if (vertex >= isFirst.length || !isFirst[vertex]) continue;
      const cell = { block, cell: Math.floor(index / corners) };
      const entry = { ...cell, corner: index % corners, number: cellNumber(space.mesh, cell) };
      fans.set(vertex, [...(fans.get(vertex) ?? []), entry]);
    }
  });
  for (const [vertex, fan] of fans) {
    if (
      !isJunction(discretisation, vertex, fan) &&
      !isNotch(discretisation, halfHeld, vertex, fan)
    ) {
      fans.delete(vertex);
    }
  }
  return fans;
}

/** Where a held face meets one that is not. */
function halfHeldVertices({ model, space }: Discretisation): Set<number> {
  const held = new Set(
    model.supports.flatMap(({ place }) => ('patches' in place ? place.patches : [])),
  );
  const mixed = [...sidesAtVertices(space)].filter(
    ([, sides]) => new Set(sides.map(({ patch }) => held.has(patch))).size > 1,
  );
  return new Set(mixed.map(([vertex]) => vertex));
}

/** Two materials that just border each other inside the body leave λ above 1/2. */
function isJunction(discretisation: Discretisation, vertex: number, fan: CellAtVertex[]): boolean {
  const { model, space } = discretisation;
  const materialOf = (cell: CellAddress): number =>
    model.body.regionMaterials[regionOf(space.mesh, cell)];
  const directionOf = (cell: CellAtVertex): number => {
    const [a, b] = edgesFrom(discretisation, cell);
    return Math.atan2(a[1] + b[1], a[0] + b[0]);
  };
  const materials = fan.toSorted((a, b) => directionOf(a) - directionOf(b)).map(materialOf);
  const changes = materials.filter((material, at) => material !== materials.at(at - 1)).length;
  const isInner =
    sidesAtVertices(space).get(vertex)?.length !== 2 &&
    angleOf(discretisation, fan) > 1.99 * Math.PI;
  return changes > (isInner ? 2 : 0) && (isInner || angleOf(discretisation, fan) > 0.6 * Math.PI);
}

function isNotch(
  discretisation: Discretisation,
  halfHeld: Set<number>,
  vertex: number,
  fan: CellAtVertex[],
): boolean {
  return halfHeld.has(vertex) && angleOf(discretisation, fan) > 1.1 * Math.PI;
}

function angleOf(discretisation: Discretisation, fan: CellAtVertex[]): number {
  return fan.reduce(
    (sum, cell) => sum + Math.acos(dotProduct(...edgesFrom(discretisation, cell))),
    0,
  );
}

function edgesFrom({ space }: Discretisation, cell: CellAtVertex): [number[], number[]] {
  const count = space.blocks[cell.block].element.shape.corners.length;
  const from = vertexOf(space, cell, cell.corner);
  const towards = (step: number): number[] => {
    const to = vertexOf(space, cell, (cell.corner + step) % count);
    return normalised([0, 1].map((axis) => stepBetween(space.mesh, from, to, axis)));
  };
  return [towards(1), towards(count - 1)];
}

function worthALook(
  discretisation: Discretisation,
  values: Float64Array,
  indicators: Float64Array,
  fans: [number, CellAtVertex[]][],
): [number, CellAtVertex[]][] {
  const sumOver = (fan: CellAtVertex[], perCell: Float64Array): number =>
    fan.reduce((sum, { number }) => sum + perCell[number], 0);
  if (fans.length === 0) return [];
  const total = indicators.reduce((sum, indicator) => sum + indicator, 0);
  const weighty = fans.filter(([, fan]) => sumOver(fan, indicators) > NEGLIGIBLE * total);
  if (weighty.length === 0) return [];
  const energies = discretisation.cellEnergies(values, 'variation');
  return weighty
    .filter(([, fan]) => sumOver(fan, indicators) > RESOLVED * sumOver(fan, energies))
    .sort(([, a], [, b]) => sumOver(b, indicators) - sumOver(a, indicators))
    .slice(0, MOST_LOOKS_A_STEP);
}

/** The gradient goes like r^(λ - 1). */
function exponentAt(
  discretisation: Discretisation,
  values: Float64Array,
  position: number[],
): number {
  const slope = norm(motionsOf(discretisation.model).flatMap((unknown) => gradientOf(unknown, 2)));
  const zoom = zoomIn(discretisation, values, position);
  if (!zoom) return ALLOWED_FOR;
  const [outer, middle, inner] = readRings(zoom, slope).map(({ high }) => high);
  const apparent = 1 - Math.log2(middle / outer) / HALVINGS_PER_RING;
  if (Number.isNaN(apparent)) return ALLOWED_FOR;
  // The finest cells send back a part r^-λ, which makes a small λ seem larger. With or without it,
  // r times the gradient on three rings has g0 + g2 = 2 cosh(λ log ratio) g1.
  const ratio = 2 ** HALVINGS_PER_RING;
  const cosh = (outer * ratio + inner / ratio) / (2 * middle);
  const cleared = cosh > 1 ? Math.acosh(cosh) / Math.log(ratio) : apparent;
  return Math.max(Math.min(cleared, apparent), apparent / 2, LEAST_EXPONENT);
}
