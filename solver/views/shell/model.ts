// What each piece of a shell's text stands for in the picture.
import { times, toVector, ZERO } from '../../drawing/space';
import type { Condition } from '../../problem/problem';
import type { Box, Part, Vector } from '../../problem/views';
import { AXES } from '../../shells/surface/chart';
import { FACES, onFace, type Site as GridSite } from '../../shells/surface/grid';
import type { ShellSpace } from '../../shells/assembly/space';
import { vectorFunction } from '../../shells/surface/surface';
import { glyphsOf } from '../glyphs';
import { materialParts, part } from '../model';
import { keptApart, type Site } from '../sites';

/** Glyphs along an edge and over an area, across the whole shell. */
const GLYPHS_ACROSS = { on: 16, in: 8 };
/** So many places are tried for each glyph along a line. */
const TRIALS = 4;

export function shellParts(space: ShellSpace, bounds: Box): Part[] {
  const { problem, layout } = space.model;
  const regionMaterials = Array.from(layout.regionMaterials);
  const conditions = problem.conditions.map((condition) => {
    const taken =
      condition.kind === 'at'
        ? { points: [placeOf(space, condition.point)] }
        : takenBy(space, condition.selection);
    const glyphs = glyphsOf(condition, sitesOf(space, condition), bounds, () => [1, 1, 1]);
    return part('condition', condition.source, { ...taken, glyphs });
  });
  const probes = problem.queries.flatMap((query) =>
    query.kind === 'at'
      ? part('probe', query.source, { points: [placeOf(space, query.point)] })
      : [],
  );
  return [
    part('shape', problem.domain.source, { regions: [...regionMaterials.keys()] }),
    ...materialParts(problem, regionMaterials),
    ...conditions,
    ...problem.selections.map(({ source }, at) => part('selection', source, takenBy(space, at))),
    ...probes,
  ];
}

function placeOf({ model }: ShellSpace, point: readonly number[]): Vector {
  return toVector(model.surface.positionAt(point));
}

function takenBy(space: ShellSpace, selection: number): Partial<Part> {
  const { grid, model } = space;
  const { regions, patches, vertices } = model.layout.selected[selection];
  const points = vertices.map((vertex) => placeOf(space, grid.pointAt(grid.siteOfVertex(vertex))));
  return { regions, patches, points };
}

function sitesOf(space: ShellSpace, condition: Condition): Site[] {
  if (condition.kind === 'at') {
    return [{ at: placeOf(space, condition.point), normal: ZERO, parameters: condition.point }];
  }
  const spacing = space.model.surface.size / GLYPHS_ACROSS[condition.kind];
  const candidates =
    condition.kind === 'on'
      ? edgeSites(space, condition, spacing)
      : areaSites(space, space.model.layout.selected[condition.selection].regions, spacing);
  return keptApart(candidates, spacing);
}

/** On the edges that no later condition takes. A diaphragm stands against the normal. */
function edgeSites(space: ShellSpace, condition: Condition, spacing: number): Site[] {
  const { model, grid } = space;
  const { chart } = model.surface;
  const outwards = FACES.map(({ axis, end }) => vectorFunction(chart.conormal(axis, 2 * end - 1)));
  const normalAt = vectorFunction(chart.normal);
  const sides = space.sidesWhere((patch) => model.edgeConditions.get(patch) === condition);
  return sides.flatMap((side) => {
    const [cell, face] = [side >> 2, side & 3];
    return sharesAlong(space, cell, 1 - FACES[face].axis, spacing).map((share) => {
      const parameters = grid.pointAt({ cell, local: onFace(face, share) });
      const [normal, shellNormal] = [outwards[face], normalAt].map((at) =>
        toVector(at(parameters)),
      );
      return { at: placeOf(space, parameters), normal, shellNormal, parameters };
    });
  });
}

/** A pressure acts along the shell's normal, as if on the face that looks the other way. */
function areaSites(space: ShellSpace, regions: number[], spacing: number): Site[] {
  const normalAt = vectorFunction(space.model.surface.chart.normal);
  const sites = space.cellsIn(regions).flatMap((cell): GridSite[] => {
    const [first, second] = AXES.map((axis) => sharesAlong(space, cell, axis, spacing));
    return second.flatMap((t) => first.map((s) => ({ cell, local: [s, t] })));
  });
  return sites.map((site) => {
    const parameters = space.grid.pointAt(site);
    const normal = times(toVector(normalAt(parameters)), -1);
    return { at: placeOf(space, parameters), normal, parameters };
  });
}

function sharesAlong(space: ShellSpace, cell: number, axis: number, spacing: number): number[] {
  const length = space.grid.widthsOf(cell)[axis] * space.model.surface.speeds[axis];
  const count = Math.ceil((TRIALS * length) / spacing);
  return Array.from({ length: count }, (_, step) => (step + 0.5) / count);
}
