// What each piece of a problem's text stands for in the picture.
import { shapesOf, wireFrameOf } from '../drawing/shape-curves';
import { between, diagonalOf, toVector, ZERO } from '../drawing/space';
import type { Body } from '../meshing/body';
import type { SourceId } from '../problem/findings';
import type { Condition, Problem } from '../problem/problem';
import type { Box, Model, Part, Surface, Vector } from '../problem/views';
import { fieldsOf } from '../drawing/fields';
import { componentsLeftBy, glyphsOf } from './glyphs';
import { positionOf } from './pieces';
import { keptApart, sitesInRegions, sitesOnPatches, type Site } from './sites';

export function boundsOf({ bounds }: Pick<Body, 'bounds'>): Box {
  const [low, high] = [bounds.low, bounds.high].map(toVector);
  // A line is drawn as a bar.
  if (bounds.low.length === 1)
    [low[1], high[1]] = [-1, 1].map((side) => (side * (high[0] - low[0])) / 40);
  return { low, high };
}

/** `surface` is that of the body's first mesh. */
export function modelOf(problem: Problem, body: Body, surface: Surface): Model {
  const regionMaterials = Array.from(body.regionMaterials);
  const regions = [...regionMaterials.keys()];
  const materials = materialParts(problem, regionMaterials);
  const selections = problem.selections.map(({ source }, index) =>
    part('selection', source, takenBy(body, index)),
  );
  const conditions = problem.conditions.map((_, index) =>
    conditionPart(problem, index, body, surface),
  );
  const probes = problem.queries.flatMap((query) =>
    query.kind === 'at' ? [part('probe', query.source, { points: [toVector(query.point)] })] : [],
  );
  const parts = [
    ...shapeParts(problem, regions),
    ...materials,
    ...conditions,
    ...selections,
    ...probes,
  ];
  return modelWith(problem, boundsOf(body), body.regionMaterials, parts);
}

export function modelWith(
  problem: Problem,
  bounds: Box,
  regionMaterials: Int32Array,
  parts: Part[],
): Model {
  return {
    dimension: problem.dimension,
    isShell: problem.shell !== undefined,
    bounds,
    lengthUnit: problem.lengthUnit,
    fields: fieldsOf(problem).map(({ name, help }) => ({ name, help })),
    regionMaterials: Array.from(regionMaterials),
    parts,
  };
}

export function materialParts({ materials }: Problem, regionMaterials: number[]): Part[] {
  const regions = [...regionMaterials.keys()];
  return materials.map(({ source }, material) =>
    part('material', source, { regions: regions.filter((at) => regionMaterials[at] === material) }),
  );
}

export function part(kind: Part['kind'], source: SourceId, content: Partial<Part>): Part {
  return { kind, source, regions: [], patches: [], curves: [], points: [], glyphs: [], ...content };
}

function takenBy({ mesh, selected }: Body, selection: number): Partial<Part> {
  const { regions, patches, edges, vertices } = selected[selection];
  const place = (vertex: number): Vector => positionOf(mesh, vertex);
  return {
    regions,
    patches,
    curves: edges.map((edge) => edge.map(place)),
    points: vertices.map(place),
  };
}

/** The domain comes first, and stands for the whole body. */
function shapeParts(problem: Problem, regions: number[]): Part[] {
  const { domain } = problem;
  // A shape in a function has one source, however often the function is called.
  const bySource = new Map<SourceId, Part>();
  for (const shape of shapesOf(problem)) {
    const known = bySource.get(shape.source) ?? part('shape', shape.source, {});
    bySource.set(shape.source, known);
    if (shape === domain.shape) known.regions = regions;
    else known.curves.push(...wireFrameOf(shape));
  }
  return [part('shape', domain.source, { regions }), ...bySource.values()];
}

function conditionPart(problem: Problem, index: number, body: Body, surface: Surface): Part {
  const { conditions, dimension } = problem;
  const condition = conditions[index];
  const taken = part(
    'condition',
    condition.source,
    condition.kind === 'at'
      ? { points: [toVector(condition.point)] }
      : takenBy(body, condition.selection),
  );

  const covers = (later: Condition, { patch }: Site): boolean =>
    later.kind === 'on' && body.selected[later.selection].patches.includes(patch ?? -1);
  const inForceAt = (site: Site): Vector =>
    conditions
      .slice(index + 1)
      .filter((later) => covers(later, site))
      .map((later) => componentsLeftBy(later, dimension))
      .reduce((a, b) => toVector(a.map((left, axis) => left * b[axis])), [1, 1, 1]);

  const bounds = boundsOf(body);
  const sites = sitesOf(taken, surface, diagonalOf(bounds) / (dimension === 3 ? 13 : 17));
  return { ...taken, glyphs: glyphsOf(condition, sites, bounds, inForceAt) };
}

function sitesOf(taken: Part, surface: Surface, spacing: number): Site[] {
  const middles = taken.curves.map(([from, to]) => between(from, to, 0.5));
  const loose = [...taken.points, ...middles].map((at) => ({ at, normal: ZERO }));
  return [
    ...sitesOnPatches(surface, taken.patches, spacing),
    ...sitesInRegions(surface, taken.regions, 1.6 * spacing),
    ...keptApart(loose, spacing / 2),
  ];
}
