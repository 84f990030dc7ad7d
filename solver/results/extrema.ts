// The largest value of an expression: a scan of all cells, then a climb within the best few.
import type { CellGroup } from '../discretisation/integration/cell-groups';
import { regionModelOf, type RegionModel } from '../discretisation/model';
import { CellMap } from '../elements/cell-map';
import { barycentric, lagrangeElement, type Element } from '../elements/lagrange';
import { cellNumber, regionOf, type CellAddress } from '../elements/sides';
import { between, moved } from '../elements/small-matrices';
import { cellCount, hasCurves } from '../mesh/mesh';
import type { Expression } from '../problem/expression';
import { decidedWithin, pulledInside, readsInner } from './jumping-laws';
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
  /** The value still rose markedly in the shortest steps of the search, as it does at a pole. */
  isSteep: boolean;
}

type Height = Pick<Peak, 'value' | 'reference'>;

interface Candidate extends CellAddress {
  value: number;
  group: CellGroup;
  part: RegionZone;
}

const CANDIDATES = 4;
/** A climb ends where a step in any direction changes the value by less than this share. */
const LEVEL = 1e-7;
/** Against the cell. Only a peak with a kink or on the cell's border needs such steps. */
const SHORT_STEP = 2 ** -22;
const SHORTEST_STEP = 2 ** -34;
/** Along a sharp ridge the search would crawl. */
const MOST_ROUNDS = 100;
const STEEP = 0.05;

/** Its value is NaN if the expression is NaN anywhere. */
export function maximum(field: KernelField, expression: Expression, zones: RegionZone[]): Peak {
  const ranking = new Ranking(CANDIDATES);
  scan(field, expression, zones, (part, group, values) => ranking.add(part, group, values));
  return ranking.best.map((candidate) => peakIn(field, expression, candidate)).reduce(higher);
}

export interface Gains {
  /** For each cell, by how much its peak rises. 0 outside the zones. */
  ofCells: Float64Array;
  /** The new peak of the cell where that is most. */
  peakOfLargest(): Peak;
}

/** Compares two fields on the same mesh. */
export function gainsOfPeaks(
  before: KernelField,
  after: KernelField,
  expression: Expression,
  zones: RegionZone[],
): Gains {
  const { mesh } = before.space;
  const earlier = new Float64Array(cellCount(mesh)).fill(-Infinity);
  scan(before, expression, zones, (_, { block, cells }, values) => {
    const peaks = earlier.subarray(cellNumber(mesh, { block, cell: 0 }));
    cells.forEach((cell, at) => (peaks[cell] = Math.max(peaks[cell], values[at])));
  });
  const ofCells = new Float64Array(earlier.length);
  const ranking = new Ranking(1);
  scan(after, expression, zones, (part, group, values) => {
    const first = cellNumber(mesh, { block: group.block, cell: 0 });
    const gains = values.map((value, at) => value - earlier[first + group.cells[at]]);
    group.cells.forEach((cell, at) => (ofCells[first + cell] = gains[at]));
    ranking.add(part, group, gains);
  });
  return {
    ofCells,
    peakOfLargest: () => peakIn(after, expression, ranking.best[0]),
  };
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

function higher<One extends { value: number }>(best: One, other: One): One {
  return isHigher(other.value, best.value) ? other : best;
}

function isHigher(value: number, than: number): boolean {
  return !Number.isNaN(than) && !(value <= than);
}

function scan(
  field: KernelField,
  expression: Expression,
  zones: RegionZone[],
  visit: (part: RegionZone, group: CellGroup, perCell: Float64Array) => void,
): void {
  for (const part of zones) {
    const local = inRegion(part.region, expression);
    const pointsFor = pointsToRead(field, part.region, expression);
    field.integrator.maximisePerCell(part.zone, local, field.values, pointsFor, (group, perCell) =>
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

/** Where the kernels can read an expression: off the cell's border, if a law jumps there. */
export function pointsToRead(
  { model, space }: NodalField,
  region: RegionModel,
  expression: Expression,
): typeof scanPoints {
  if (!readsInner(decidedWithin(model, region, expression))) return scanPoints;
  const isCurved = hasCurves(space.mesh);
  return (group) => scanPoints(group).map((point) => pulledInside(group.element, point, isCurved));
}

/** A compass search along the cell's edges, or the face's, from the best scanned point. */
function climb(
  read: CellReader,
  map: CellMap,
  group: CellGroup,
): Pick<Peak, 'value' | 'reference' | 'isSteep'> {
  const { shape, order } = group.element;
  const { face } = group;
  const directions = shape.edges
    .filter((edge) => face === undefined || edge.every((end) => shape.faces[face].includes(end)))
    .flatMap(([a, b]) => [
      between(shape.corners[a], shape.corners[b]),
      between(shape.corners[b], shape.corners[a]),
    ]);
  const heightsAt = (points: number[][]): Height[] =>
    points
      .filter((point) => barycentric(shape, point).every((weight) => weight > -1e-14))
      .map((reference) => ({ reference, value: read(map, reference, face) }));

  let top = heightsAt(scanPoints(group)).reduce(higher);
  let early = top.value;
  for (
    let round = 0, step = 0.5 / (order + 1);
    round < MOST_ROUNDS && step > SHORTEST_STEP;
    round++
  ) {
    const from = top;
    const around = heightsAt(directions.map((direction) => moved(from.reference, step, direction)));
    top = around.reduce(higher, from);
    if (step > SHORT_STEP) early = top.value;
    const isLevel = ({ value }: Height): boolean =>
      Math.abs(from.value - value) <= LEVEL * Math.abs(from.value);
    if (around.every(isLevel)) break;
    if (top === from) step /= 4;
  }
  return { ...top, isSteep: early > 0 && top.value > (1 + STEEP) * early };
}
