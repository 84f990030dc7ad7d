// Finds the parameters of a point in space.
import { between, distance, dotProduct } from '../../elements/small-matrices';
import { AXES } from '../surface/chart';
import { wrapped } from '../surface/first-grid';
import type { Site } from '../surface/grid';
import type { ShellSpace } from '../assembly/space';
import { vectorFunction } from '../surface/surface';

/** A point this far from the surface, against its size, is still on it, as those of a picture are. */
const NEAR = 2e-3;
/** Where the shell passes close by itself, the nearest station may lie on the wrong sheet. */
const STARTS = 4;
const STEPS = 8;

/** Gives the site of the nearest point of the shell, or nothing if that is far. */
export function locator({ model, grid }: ShellSpace): (place: number[]) => Site | undefined {
  const { surface } = model;
  const { low, high, isClosed } = surface.domain;
  const duals = surface.chart.duals.map(vectorFunction);
  const stations = surface.stations.map((point) => ({ point, at: surface.positionAt(point) }));

  // Gauss and Newton: each parameter moves by the dual vector's share of what is missing.
  const footOf = (place: number[], start: number[]): number[] => {
    let point = start;
    for (let step = 0; step < STEPS; step++) {
      const missing = between(surface.positionAt(point), place);
      const next = AXES.map((axis) => point[axis] + dotProduct(duals[axis](point), missing));
      point = wrapped(surface, next).map((value, axis) =>
        isClosed[axis] ? value : Math.min(high[axis], Math.max(low[axis], value)),
      );
    }
    return point;
  };

  return (place) => {
    const starts = stations
      .map(({ point, at }) => ({ point, gap: distance(at, place) }))
      .sort((a, b) => a.gap - b.gap)
      .slice(0, STARTS);
    for (const start of starts) {
      const foot = footOf(place, start.point);
      if (distance(surface.positionAt(foot), place) > NEAR * surface.size) continue;
      const site = grid.sitesAt(foot).at(0) ?? grid.sitesAt(model.snapped(foot)).at(0);
      if (site) return site;
    }
    return undefined;
  };
}
