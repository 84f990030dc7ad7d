// What a pressure needs of the first mesh.
import { shapesOfSelector } from '../../drawing/shape-curves';
import { cellAddress, regionOf, sidesOf, type Side } from '../../elements/sides';
import { cellNeighbours, NO_NEIGHBOUR } from '../../mesh/faces';
import { withInnerEdges } from '../../mesh/refinement/inner-edges';
import type { Body } from '../../meshing/body';
import type { Problem } from '../../problem/problem';
import type { Selection } from '../../problem/selectors';
import { needsPressure } from './checks';

export function meshForPressure(problem: Problem, meshOf: (problem: Problem) => Body): Body {
  let body = meshOf(problem);
  if (!needsPressure(problem, body)) return body;
  const insides = insidesOfInnerFaces(problem, body);
  if (insides.length > 0) {
    const { selections } = problem;
    const divided = meshOf({ ...problem, selections: [...selections, ...insides] });
    const selected = divided.selected.slice(0, selections.length);
    body = { ...divided, selected, findings: body.findings };
  }
  return problem.dimension === 3 ? { ...body, mesh: withInnerEdges(body.mesh) } : body;
}

/**
 * A pressure can jump only between regions. These selections divide the regions that have a wall
 * or a load on the outline of a shape within them.
 */
function insidesOfInnerFaces({ conditions, selections }: Problem, body: Body): Selection[] {
  const { mesh, selected } = body;
  let neighbours: Int32Array[] | undefined;
  const isWithinRegion = (side: Side): boolean => {
    neighbours ??= cellNeighbours(mesh);
    const { block, cell, face } = side;
    const next = neighbours[block][cell * mesh.blocks[block].shape.faces.length + face];
    return (
      next !== NO_NEIGHBOUR && regionOf(mesh, cellAddress(mesh, next)) === regionOf(mesh, side)
    );
  };
  return conditions.flatMap((condition): Selection[] => {
    if (condition.kind !== 'on') return [];
    const { selector, source } = selections[condition.selection];
    const shapes = shapesOfSelector(selector).filter(({ kind }) => kind !== 'slit');
    if (shapes.length === 0) return [];
    if (!sidesOf(mesh, selected[condition.selection].patches).some(isWithinRegion)) return [];
    return shapes.map((shape) => ({
      use: 'in',
      selector: { kind: 'shape', shape },
      fallsBack: false,
      source,
    }));
  });
}
