// Finds the incompressible parts of a body that nothing can enter or leave. Their pressure is
// known only up to a constant, and what is prescribed on their walls must keep their volume.
import { buildSpace } from '../../elements/build-space';
import { CellMap, referenceCentre } from '../../elements/cell-map';
import { cellAddress, regionOf, type Side } from '../../elements/sides';
import { nodeOf, nodePosition, type Space } from '../../elements/space';
import { withArena } from '../../kernels/arena';
import { DisjointSets } from '../../mesh/disjoint-sets';
import { cellNeighbours, NO_NEIGHBOUR } from '../../mesh/faces';
import { ON_AXIS } from '../../physics/depth';
import { isZero } from '../../problem/algebra';
import { regionModelOf, type Model, type Support } from '../model';

/** On the first mesh. Every refinement keeps its vertices. */
export interface Enclosure {
  vertex: number;
  walls: Wall[];
}

/** An outer face, with the supports on it and in the regions beside it. */
export interface Wall extends Side {
  supports: Support[];
}

const known = new WeakMap<Model['regions'], Enclosure[]>();

export function enclosuresOf(model: Model): Enclosure[] {
  if (model.isCutOut) return [];
  const isRigid = model.regions.some(({ law }) => law.pressure && isZero(law.pressure.compliance));
  if (!isRigid) return [];
  const enclosures =
    known.get(model.regions) ??
    withArena((arena) => findEnclosures(model, buildSpace(model.body.mesh, 1, model.ties, arena)));
  known.set(model.regions, enclosures);
  return enclosures;
}

/** Joins the nodes of each cell that has a pressure. */
export function pressureParts(model: Model, space: Space): DisjointSets {
  const parts = new DisjointSets(space.nodeCount);
  const taken = new Set(model.regions.flatMap(({ law, regions }) => (law.pressure ? regions : [])));
  space.blocks.forEach(({ element, cellNodes }, block) => {
    const size = element.nodes.length;
    space.mesh.blocks[block].regions.forEach((region, cell) => {
      if (!taken.has(region)) return;
      for (let local = 1; local < size; local++)
        parts.join(cellNodes[cell * size], cellNodes[cell * size + local]);
    });
  });
  return parts;
}

function findEnclosures(model: Model, space: Space): Enclosure[] {
  const { mesh } = space;
  const parts = pressureParts(model, space);
  const neighbours = cellNeighbours(mesh);
  const enclosures = new Map<number, Enclosure>();
  const open = new Set<number>();

  mesh.blocks.forEach(({ shape, vertices, regions, patches }, block) => {
    regions.forEach((region, cell) => {
      const { pressure } = regionModelOf(model, region).law;
      if (!pressure) return;
      const part = parts.find(nodeOf(space, { block, cell }, 0));
      const enclosure = enclosures.get(part) ?? {
        vertex: vertices[cell * shape.corners.length],
        walls: [],
      };
      enclosures.set(part, enclosure);
      if (!isZero(pressure.compliance)) open.add(part);

      for (let face = 0; face < shape.faces.length && !open.has(part); face++) {
        const slot = cell * shape.faces.length + face;
        const neighbour = neighbours[block][slot];
        const beyond =
          neighbour === NO_NEIGHBOUR ? -1 : regionOf(mesh, cellAddress(mesh, neighbour));
        if (beyond >= 0 && regionModelOf(model, beyond).law.pressure) continue;
        const patch = patches.get(slot);
        const wall = {
          block,
          cell,
          face,
          patch,
          supports: supportsOn(model, patch, [region, beyond]),
        };
        enclosure.walls.push(wall);
        if (!isTight(model, space, wall)) open.add(part);
      }
    });
  });
  return [...enclosures].flatMap(([part, enclosure]) => (open.has(part) ? [] : [enclosure]));
}

function supportsOn({ supports }: Model, patch: number, regions: number[]): Support[] {
  return supports.filter(({ place }) =>
    'patches' in place
      ? place.patches.includes(patch)
      : 'regions' in place && place.regions.some((region) => regions.includes(region)),
  );
}

/** Whether the motion along a face's normal is given, or the face has no area to let volume through. */
function isTight(model: Model, space: Space, { supports, ...side }: Wall): boolean {
  if (model.ties.some(({ patches }) => patches.includes(side.patch))) return true;
  if (supports.some(({ slides }) => slides)) return true;
  if (isOnAxis(model, space, side)) return true;
  const map = new CellMap(space, side);
  return map
    .normalAt(side.face, map.at(referenceCentre(map.element)))
    .every(
      (part, axis) => Math.abs(part) < 1e-9 || supports.some(({ prescribed }) => prescribed[axis]),
    );
}

function isOnAxis({ physics, size }: Model, space: Space, side: Side): boolean {
  if (!physics.declaration.axisymmetric) return false;
  const corners = space.mesh.blocks[side.block].shape.faces[side.face];
  return corners.every((corner) => nodePosition(space, side, corner)[0] < ON_AXIS * size);
}
