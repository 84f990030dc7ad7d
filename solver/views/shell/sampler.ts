// Reads what a picture needs from a shell.
import { displacementOf, type Field } from '../../drawing/fields';
import { toVector } from '../../drawing/space';
import { constant, negative, variable } from '../../problem/algebra';
import { COORDINATES } from '../../problem/expression';
import { inUnit } from '../../problem/wording';
import { peakOf } from '../../shells/reading/extrema';
import type { Site } from '../../shells/surface/grid';
import { locator } from '../../shells/reading/locate';
import { readerOf, sample } from '../../shells/assembly/sampling';
import type { ShellSolution } from '../../shells/reading/solution';
import type { ShellSpace } from '../../shells/assembly/space';
import { columnsOf, VALUE, type FieldSampler, type Sampler } from '../sampler';
import { meshOf } from './mesh';

const PLACE = COORDINATES.map(variable);

export function gridSampler(space: ShellSpace): Sampler {
  return {
    mesh: meshOf(space),
    width: PLACE.length,
    inCells: (_block, cells, points) =>
      columnsOf(sample({ space }, PLACE, { cells }, points), PLACE.length),
  };
}

export function shellFieldSampler(solution: ShellSolution, field: Field): FieldSampler {
  const { space, indicators } = solution;
  const { grid, model } = space;
  const columns = [...PLACE, field.value ?? constant(0), ...displacementOf(model.problem)];
  const shown = (value: number, cell: number): number =>
    inUnit(field.value ? value : Math.sqrt(indicators[cell]), field.unit);

  return {
    mesh: meshOf(space),
    width: columns.length,
    field,
    inCells(_block, cells, points) {
      const samples = columnsOf(sample(solution, columns, { cells }, points), columns.length);
      const cellOf = (row: number): number => cells[Math.floor(row / points.length)];
      samples[VALUE] = samples[VALUE].map((value, row) => shown(value, cellOf(row)));
      return samples;
    },
    atPoints(places) {
      const sites = places.map(locator(space));
      return columns.map((expression, column) => {
        const read = readerOf(solution, expression);
        return Float64Array.from(sites, (site) => {
          if (!site) return NaN;
          return column === VALUE ? shown(read(site), site.cell) : read(site);
        });
      });
    },
    extremum(kind) {
      const site = extremeSite(solution, field, kind);
      const value = readerOf(solution, columns[VALUE])(site);
      const at = toVector(model.surface.positionAt(grid.pointAt(site)));
      return { value: shown(value, site.cell), at };
    },
  };
}

function extremeSite(solution: ShellSolution, { value }: Field, kind: 'min' | 'max'): Site {
  const { space, indicators } = solution;
  if (value) {
    const everywhere = [{ cells: space.grid.allCells }];
    return peakOf(solution, kind === 'max' ? value : negative(value), everywhere);
  }
  const extreme = indicators.reduce((a, b) => Math[kind](a, b));
  return { cell: indicators.indexOf(extreme), local: [0.5, 0.5] };
}
