// Reads what a picture needs from a mesh or a solution, as columns with a row for each point.
import { displacementOf, type Field } from '../drawing/fields';
import { toVector, ZERO } from '../drawing/space';
import { CellMap } from '../elements/cell-map';
import { locate } from '../elements/locate';
import { cellAddress, cellNumber } from '../elements/sides';
import type { Mesh } from '../mesh/mesh';
import { constant, variable } from '../problem/algebra';
import { COORDINATES, type Expression } from '../problem/expression';
import type { Vector } from '../problem/views';
import { inUnit } from '../problem/wording';
import {
  extremum,
  samplePoints,
  sampling,
  samplingGeometry,
  type Solution,
} from '../results/solution';

/** The columns are x, y and z, then perhaps the field, then perhaps the displacement. */
export const VALUE = 3;
export const DISPLACEMENT = 4;

export interface Sampler {
  mesh: Mesh;
  /** The number of columns. */
  width: number;
  /** The same reference points in each cell, cell after cell. */
  inCells(block: number, cells: number[], points: number[][]): Float64Array[];
}

export interface FieldSampler extends Sampler {
  field: Field;
  /** The field is NaN outside the body. */
  atPoints(points: Vector[]): Float64Array[];
  extremum(kind: 'min' | 'max'): { value: number; at: Vector };
}

export function placeAt([x, y, z]: Float64Array[], row: number): Vector {
  return [x[row], y[row], z[row]];
}

export function displacementAt(samples: Float64Array[], row: number): Vector {
  const isKnown = samples.length > DISPLACEMENT && !Number.isNaN(samples[DISPLACEMENT][row]);
  return isKnown ? placeAt(samples.slice(DISPLACEMENT), row) : ZERO;
}

function placeExpressions({ dimension }: Mesh): Expression[] {
  return COORDINATES.map((name, axis) => (axis < dimension ? variable(name) : constant(0)));
}

export function columnsOf(rows: Float64Array, width: number): Float64Array[] {
  return Array.from({ length: width }, (_, column) => {
    const values = new Float64Array(rows.length / width);
    for (let row = 0; row < values.length; row++) values[row] = rows[row * width + column];
    return values;
  });
}

export function withMeshSampler<Result>(mesh: Mesh, work: (sampler: Sampler) => Result): Result {
  const place = placeExpressions(mesh);
  return samplingGeometry(mesh, (sample) =>
    work({
      mesh,
      width: place.length,
      inCells: (block, cells, points) =>
        columnsOf(sample(place, block, Int32Array.from(cells), points), place.length),
    }),
  );
}

export function withFieldSampler<Result>(
  solution: Solution,
  field: Field,
  work: (sampler: FieldSampler) => Result,
): Result {
  const { mesh, problem } = solution;
  const columns = [
    ...placeExpressions(mesh),
    field.value ?? constant(0),
    ...displacementOf(problem),
  ];
  const width = columns.length;

  /** `cellOf` numbers the cell that a row lies in. */
  const finished = (rows: Float64Array, cellOf: (row: number) => number): Float64Array[] => {
    const samples = columnsOf(rows, width);
    samples[VALUE] = samples[VALUE].map((value, row) => {
      const isIndicator = !field.value && !Number.isNaN(value);
      return inUnit(isIndicator ? Math.sqrt(solution.indicators[cellOf(row)]) : value, field.unit);
    });
    return samples;
  };

  return sampling(solution, (sample) =>
    work({
      mesh,
      width,
      field,
      inCells(block, cells, points) {
        const first = cellNumber(mesh, { block, cell: 0 });
        const rows = sample(columns, block, Int32Array.from(cells), points);
        return finished(rows, (row) => first + cells[Math.floor(row / points.length)]);
      },
      atPoints(places) {
        const points = places.map((place) => place.slice(0, mesh.dimension));
        const rows = samplePoints(solution, columns, points);
        return finished(rows, (row) => cellNumber(mesh, locate(solution.space, points[row])[0]));
      },
      extremum(kind) {
        const { value, position } = field.value
          ? extremum(solution, field.value, kind)
          : extremeIndicator(solution, kind);
        return { value: inUnit(value, field.unit), at: toVector(position) };
      },
    }),
  );
}

function extremeIndicator(
  { indicators, mesh, space }: Solution,
  kind: 'min' | 'max',
): ReturnType<typeof extremum> {
  const square = indicators.reduce((a, b) => Math[kind](a, b));
  const cell = cellAddress(mesh, indicators.indexOf(square));
  return { value: Math.sqrt(square), position: new CellMap(space, cell).centre };
}
