// The largest value of an expression: a scan of all cells, then a climb within the best few.
import type { CellGroup } from '../discretisation/cell-groups';
import { regionModelOf } from '../discretisation/model';
import { CellMap } from '../elements/cell-map';
import { barycentric, lagrangeElement, type Element } from '../elements/lagrange';
import { regionOf, type CellAddress } from '../elements/sides';
import { between, moved } from '../elements/small-matrices';
import type { Expression } from '../problem/expression';
import {
  cellReader,
  inRegion,
  type CellReader,
  type KernelField,
  type NodalField,
} from './point-values';
import type { RegionZone } from './zones';

export interface Peak extends CellAddress {
  value: number;
  position: number[];
  reference: number[];
  face?: number;
}

interface Candidate extends CellAddress {
  value: number;
  group: CellGroup;
  part: RegionZone;
}

const CANDIDATES = 4;
/** The value at a smooth peak is then right to about the square of this. */
const SHORTEST_STEP = 2 ** -12;

/** Its value is NaN if the expression is NaN anywhere. */
export function maximum(field: KernelField, expression: Expression, zones: RegionZone[]): Peak {
  const ranking = new Ranking(CANDIDATES);
  scan(field, expression, zones, (part, group, values) => ranking.add(part, group, values));
  return ranking.best
    .map((candidate) => peakIn(field, expression, candidate))
    .reduce((best, peak) => (isHigher(peak.value, best.value) ? peak : best));
}

/** The peak of `after` in the cell where it tops that of `before`, on the same mesh, by most. */
export function peakOfLargestGain(
  before: KernelField,
  after: KernelField,
  expression: Expression,
  zones: RegionZone[],
): Peak {
  const earlier = before.space.mesh.blocks.map(({ regions }) =>
    new Float64Array(regions.length).fill(-Infinity),
  );
  scan(before, expression, zones, (_, { block, cells }, values) => {
    const peaks = earlier[block];
    cells.forEach((cell, at) => (peaks[cell] = Math.max(peaks[cell], values[at])));
  });
  const ranking = new Ranking(1);
  scan(after, expression, zones, (part, group, values) => {
    const gains = values.map((value, at) => value - earlier[group.block][group.cells[at]]);
    ranking.add(part, group, gains);
  });
  return peakIn(after, expression, ranking.best[0]);
}

/** By how much two fields on the same mesh differ in one cell, or on its face. */
export function largestChange(
  before: NodalField,
  after: NodalField,
  expression: Expression,
  site: CellAddress & { face?: number },
): number {
  const region = regionModelOf(after.model, regionOf(after.space.mesh, site));
  const points = scanPoints({ element: after.space.blocks[site.block].element, face: site.face });
  const [first, second] = [before, after].map((field) => {
    const [read, map] = [cellReader(field, region, expression), new CellMap(field.space, site)];
    return points.map((point) => read(map, point, site.face));
  });
  return Math.max(...first.map((value, at) => Math.abs(second[at] - value) || 0));
}

function isHigher(value: number, than: number): boolean {
  return !Number.isNaN(than) && !(value <= than);
}

function scan(
  { integrator, values }: KernelField,
  expression: Expression,
  zones: RegionZone[],
  visit: (part: RegionZone, group: CellGroup, perCell: Float64Array) => void,
): void {
  for (const part of zones) {
    const local = inRegion(part.region, expression);
    integrator.maximisePerCell(part.zone, local, values, scanPoints, (group, perCell) =>
      visit(part, group, perCell),
    );
  }
}

/** Keeps the cells with the highest values. */
class Ranking {
  readonly best: Candidate[] = [];

  constructor(private readonly length: number) {}

  add(part: RegionZone, group: CellGroup, values: Float64Array): void {
    const { best, length } = this;
    for (let position = 0; position < values.length; position++) {
      const value = values[position];
      if (best.length === length && !isHigher(value, best[length - 1].value)) continue;
      const rank = best.findIndex((other) => isHigher(value, other.value));
      const candidate = { block: group.block, cell: group.cells[position], value, group, part };
      best.splice(rank < 0 ? best.length : rank, 0, candidate);
      best.length = Math.min(best.length, length);
    }
  }
}

function peakIn(field: KernelField, expression: Expression, candidate: Candidate): Peak {
  const { block, cell, group, part } = candidate;
  const map = new CellMap(field.space, { block, cell });
  const top = climb(cellReader(field, part.region, expression), map, group);
  return { block, cell, face: group.face, ...top, position: map.at(top.reference).position };
}

const pointsOnFaces = new Map<Element, number[][][]>();

/** The nodes of the next order, in the cell or on the face. */
export function scanPoints({
  element: { shape, order },
  face,
}: Pick<CellGroup, 'element' | 'face'>): number[][] {
  const lattice = lagrangeElement(shape, order + 1);
  if (face === undefined) return lattice.nodes;
  const onFaces =
    pointsOnFaces.get(lattice) ??
    lattice.faceNodes.map((nodes) => nodes.map((node) => lattice.nodes[node]));
  pointsOnFaces.set(lattice, onFaces);
  return onFaces[face];
}

/** A compass search along the cell's edges, or the face's, from the best scanned point. */
function climb(
  read: CellReader,
  map: CellMap,
  group: CellGroup,
): Pick<Peak, 'value' | 'reference'> {
  const { shape, order } = group.element;
  const { face } = group;
  const directions = shape.edges
    .filter((edge) => face === undefined || edge.every((end) => shape.faces[face].includes(end)))
    .flatMap(([a, b]) => [
      between(shape.corners[a], shape.corners[b]),
      between(shape.corners[b], shape.corners[a]),
    ]);
  const highest = (points: number[][]): Pick<Peak, 'value' | 'reference'> =>
    points
      .filter((point) => barycentric(shape, point).every((weight) => weight > -1e-14))
      .map((reference) => ({ reference, value: read(map, reference, face) }))
      .reduce((best, other) => (isHigher(other.value, best.value) ? other : best));

  let top = highest(scanPoints(group));
  for (let step = 0.5 / (order + 1); step > SHORTEST_STEP;) {
    const from = top.reference;
    top = highest([from, ...directions.map((direction) => moved(from, step, direction))]);
    if (top.reference === from) step /= 4;
  }
  return top;
}
