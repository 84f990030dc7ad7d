// The faces that bound a pressure, and whether volume can pass them.
import { CellMap, referenceCentre } from '../../elements/cell-map';
import { regionOf, type CellAddress, type Side } from '../../elements/sides';
import { nodePosition, type Space } from '../../elements/space';
import { ON_AXIS } from '../../physics/depth';
import type { Model, Support } from '../model';

/** With the supports on either side of it, and in the regions beside it. */
export interface Wall extends Side {
  supports: Support[];
}

type Face = Omit<Side, 'patch'>;

/** `beyond` is the same face as the next cell has it. */
export function wallAt({ supports }: Model, { mesh }: Space, face: Face, beyond?: Face): Wall {
  const sides = beyond ? [face, beyond] : [face];
  const patches = sides.map(({ block, cell, face }) => {
    const { shape, patches } = mesh.blocks[block];
    return patches.get(cell * shape.faces.length + face);
  });
  const regions = sides.map((side: CellAddress) => regionOf(mesh, side));
  const acts = ({ place }: Support): boolean =>
    'patches' in place
      ? patches.some((patch) => place.patches.includes(patch))
      : 'regions' in place && regions.some((region) => place.regions.includes(region));
  return { ...face, patch: patches[0], supports: supports.filter(acts) };
}

/** Whether the motion along its normal is given, or it has no area to let volume through. */
export function isTight(model: Model, space: Space, wall: Wall): boolean {
  const { supports, patch, face } = wall;
  if (model.ties.some(({ patches }) => patches.includes(patch))) return true;
  if (supports.some(({ slides }) => slides) || isOnAxis(model, space, wall)) return true;
  if (supports.length === 0) return false;
  const map = new CellMap(space, wall);
  return map
    .normalAt(face, map.at(referenceCentre(map.element)))
    .every(
      (part, axis) => Math.abs(part) < 1e-9 || supports.some(({ prescribed }) => prescribed[axis]),
    );
}

function isOnAxis({ physics, size }: Model, space: Space, side: Side): boolean {
  if (!physics.declaration.axisymmetric) return false;
  const corners = space.mesh.blocks[side.block].shape.faces[side.face];
  return corners.every((corner) => nodePosition(space, side, corner)[0] < ON_AXIS * size);
}
