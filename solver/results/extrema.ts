// The largest value of an expression: a scan of all cells, then a climb within the best few.
import type { CellGroup } from '../discretisation/cell-groups';
import { CellMap } from '../elements/cell-map';
import { barycentric, lagrangeElement, type Element } from '../elements/lagrange';
import type { CellAddress } from '../elements/sides';
import { between, moved } from '../elements/small-matrices';
import type { Expression } from '../problem/expression';
import { cellReader, inRegion, type CellReader, type KernelField } from './point-values';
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
const SHORTEST_STEP = 2 ** -14;

/** Its value is NaN if the expression is NaN anywhere. */
export function maximum(field: KernelField, expression: Expression, zones: RegionZone[]): Peak {
  const peaks = bestCells(field, expression, zones).map(({ block, cell, group, part }) => {
    const map = new CellMap(field.space, { block, cell });
    const top = climb(cellReader(field, part.region, expression), map, group);
    return { block, cell, face: group.face, ...top, position: map.at(top.reference).position };
  });
  return peaks.reduce((best, peak) => (isHigher(peak.value, best.value) ? peak : best));
}

function isHigher(value: number, than: number): boolean {
  return !Number.isNaN(than) && !(value <= than);
}

function bestCells(field: KernelField, expression: Expression, zones: RegionZone[]): Candidate[] {
  const best: Candidate[] = [];
  for (const part of zones) {
    const local = inRegion(part.region, expression);
    field.integrator.maximisePerCell(
      part.zone,
      local,
      field.values,
      scanPoints,
      (group, values) => {
        for (let position = 0; position < values.length; position++) {
          const value = values[position];
          if (best.length === CANDIDATES && !isHigher(value, best[CANDIDATES - 1].value)) continue;
          const rank = best.findIndex((other) => isHigher(value, other.value));
          const candidate = { block: group.block, cell: group.cells[position], value, group, part };
          best.splice(rank < 0 ? best.length : rank, 0, candidate);
          best.length = Math.min(best.length, CANDIDATES);
        }
      },
    );
  }
  return best;
}

const pointsOnFaces = new Map<Element, number[][][]>();

/** The nodes of the next order, in the cell or on the face. */
function scanPoints({ element: { shape, order }, face }: CellGroup): number[][] {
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
