// The error of quadrature in an integral. A second rule shows the cells where it is in doubt. If the
// formula may be infinite, as 1/r is, these are halved again and again towards the pole.
import type { CellGroup } from '../../discretisation/integration/cell-groups';
import { degreeForIntegrand } from '../../discretisation/tapes/degree';
import { CellMap } from '../../elements/cell-map';
import { cellNumber } from '../../elements/sides';
import { lengthOf } from '../../elements/small-matrices';
import { sumOfEntries } from '../../linalg/vectors';
import { cellCount } from '../../mesh/mesh';
import { constant } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import { integrandIn } from '../../results/integrals';
import { cellReader, type KernelField } from '../../results/point-values';
import type { RegionZone } from '../../results/zones';
import type { Bar } from '../bars/bar';
import { mayHavePole } from '../bars/expressions';
import { cubeOnto } from './cube-map';
import { descend } from './descent';

export interface QuadratureFindings extends Bar {
  divergesAt?: number[];
}

/** A cell, or a face of it, on whose integral two rules disagree. */
interface Doubt {
  part: RegionZone;
  group: CellGroup;
  cell: number;
  measure: number;
  degree: number;
  gap: number;
}

/** Against the cell's own integral. */
const DOUBTFUL = 1e-5;
/** Against the whole integral. */
const ROUNDING = 1e-12;
const MOST_DESCENTS = 3;
/** Against the distance from the origin. */
const FINEST = 2 ** -46;

export function examineQuadrature(
  field: KernelField,
  value: Expression,
  zones: RegionZone[],
): QuadratureFindings {
  const { mesh } = field.space;
  const hasPole = mayHavePole(value);
  // Without this least degree the next order has a finer rule, and shows the error of a tame formula.
  const sharesRule = zones.some(({ zone }) => field.integrator.degreeToResolve(zone, [value]) > 0);
  if (!hasPole && !sharesRule) return { error: 0 };
  const contributions = new Float64Array(cellCount(mesh));
  const doubts = zones.flatMap((part) => compareRules(field, value, part, contributions));
  if (!hasPole) return { error: sumOfEntries(contributions), contributions };
  const worst = doubts.sort((a, b) => b.gap - a.gap).slice(0, MOST_DESCENTS);

  let [seen, unseen] = [0, 0];
  for (const doubt of worst) {
    const { error, pole } = descendInto(field, value, doubt);
    if (error === Infinity) return { error, divergesAt: pole };
    seen += doubt.gap;
    unseen += error;
  }
  // The other doubtful cells are taken to be like the worst.
  for (const { group, cell, gap } of doubts) {
    contributions[cellNumber(mesh, { block: group.block, cell })] += (gap * unseen) / seen;
  }
  return { error: sumOfEntries(contributions), contributions };
}

/** Adds to `gaps` by how much a finer rule differs from that of the answer. */
function compareRules(
  { model, space, integrator, values }: KernelField,
  value: Expression,
  part: RegionZone,
  gaps: Float64Array,
): Doubt[] {
  const { region, zone } = part;
  const integrand = integrandIn(model, region, value);
  const groups = integrator.groupsIn(zone);
  const least = integrator.degreeToResolve(zone, [value]);
  const degree = Math.max(
    least,
    ...groups.map((one) => degreeForIntegrand(one, model.unknowns, integrand)),
  );
  const integrals = (expression: Expression, leastDegree: number): Float64Array[] => {
    const ofGroups: Float64Array[] = [];
    const keep = (_: CellGroup, perCell: Float64Array): number => ofGroups.push(perCell.slice());
    integrator.integratePerCell(zone, expression, values, keep, leastDegree);
    return ofGroups;
  };
  const given = integrals(integrand, least);
  const finer = integrals(integrand, degree + Math.max(3, degree >> 1));
  const measures = integrals(constant(1), 0);
  const total = given.reduce((all, some) => some.reduce((sum, one) => sum + Math.abs(one), all), 0);

  const doubts: Doubt[] = [];
  given.forEach((perCell, index) => {
    const group = groups[index];
    const first = cellNumber(space.mesh, { block: group.block, cell: 0 });
    group.cells.forEach((cell, at) => {
      const difference = Math.abs(finer[index][at] - perCell[at]);
      // A point of the finer rule may hit the pole.
      const gap = Number.isFinite(difference) ? difference : Math.abs(perCell[at]);
      gaps[first + cell] += gap;
      if (gap <= DOUBTFUL * Math.abs(perCell[at]) || gap <= ROUNDING * total) return;
      doubts.push({ part, group, cell, measure: measures[index][at], degree, gap });
    });
  });
  return doubts;
}

function descendInto(
  field: KernelField,
  value: Expression,
  { part: { region }, group, cell, measure, degree }: Doubt,
): { error: number; pole: number[] } {
  const map = new CellMap(field.space, { block: group.block, cell });
  const read = cellReader(field, region, integrandIn(field.model, region, value));
  const cube = cubeOnto(group.element.shape, group.face);
  const integrand = (point: number[]): number => {
    const { reference, density } = cube.at(point);
    return measure * density * read(map, reference, group.face);
  };
  // A rule of this degree has about degree / 2 points along each axis.
  const resolved = Math.floor(Math.log2(degree / 2 + 1));
  const roundedAt = Math.log2(map.size / (FINEST * lengthOf(map.centre)));
  const { error, place } = descend(integrand, cube.dimension, resolved, roundedAt);
  return { error, pole: map.at(cube.at(place).reference).position };
}
