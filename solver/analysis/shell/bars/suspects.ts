// The points of a shell at which a stress may have no limit.
import { addTo } from '../../../problem/lists';
import { FACES, NO_CELL } from '../../../shells/surface/grid';
import type { ShellModel } from '../../../shells/model/model';

/** A piece of the outline or of an interface, by the parameter that is constant on it. */
interface Edge {
  axis: number;
  /** Of its condition. */
  name: string;
  isOuter: boolean;
}

/**
 * Where the outline or an interface turns or ends, or a condition on it changes. Free corners are
 * left out, and those that a mirror image would smooth out.
 */
export function suspectCorners(model: ShellModel): number[][] {
  const { grid } = model.layout;
  const { patches } = model.layout.tagsOf(grid);
  const cellCounts = new Int32Array(grid.vertexCount);
  for (const vertex of grid.vertices) cellCounts[vertex]++;

  const edges = new Map<number, Edge[]>();
  patches.forEach((patch, side) => {
    const { axis, end } = FACES[side & 3];
    const isOuter = grid.neighbours[side] === NO_CELL;
    if (!isOuter && !(end === 1 && model.interfaces.sides.has(side))) return;
    const opposite = grid.oppositeOf(side);
    const acting = isOuter || model.edgeConditions.has(patch) ? patch : patches[opposite];
    const name = model.supportOn(acting) ?? (model.edgeConditions.has(acting) ? 'loaded' : 'free');
    for (const vertex of grid.verticesOfSide(side)) {
      addTo(edges, vertex, { axis, name, isOuter });
    }
  });

  const isSuspect = ([vertex, all]: [number, Edge[]]): boolean => {
    const names = all.map(({ name }) => name);
    if (cellCounts[vertex] === 1)
      return !names.includes('symmetry') && names.some((name) => name !== 'free');
    const isSlitTip = cellCounts[vertex] === 4 && all.some(({ isOuter }) => isOuter);
    const runsOn = all.length === 2 && all[0].axis === all[1].axis && names[0] === names[1];
    return isSlitTip || !runsOn;
  };
  return [...edges].filter(isSuspect).map(([vertex]) => grid.pointAt(grid.siteOfVertex(vertex)));
}
