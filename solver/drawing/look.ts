// How a run is to be shown, in the preview and in exported pictures alike.
import type { Box, Legend, Model, Plane, Viewer } from '../problem/views';
import { axesOf, homeDirection, type Direction } from './camera';
import { ColourScale, DEFAULT_COLOURS, type ColourOptions } from './colours';
import { composePicture, type Picture, type Scenery } from './picture';
import { AXES, diagonalOf, times } from './space';
import { roundDown } from './ticks';

export interface Clip {
  axis: number;
  /** Of the way through the body's bounds. */
  share: number;
  keepsAbove: boolean;
}

export interface Look {
  /** The materials, supports and loads, even though there is a solution. */
  showsModel: boolean;
  /** Absent: the physics' main field. */
  field?: string;
  /** Absent: the last. */
  step?: number;
  showsMesh: boolean;
  /** Absent: except over the field on a solid, much of which they would hide. */
  showsGlyphs?: boolean;
  showsMarkers: boolean;
  isDeformed: boolean;
  /** Absent: a factor that makes the deformation easy to see. */
  deformation?: number;
  colours: ColourOptions;
  clip?: Clip;
  /** Where a solid is seen from. Absent: from home. */
  direction?: Direction;
}

export const DEFAULT_LOOK: Look = {
  showsModel: false,
  showsMesh: false,
  showsMarkers: true,
  isDeformed: false,
  colours: DEFAULT_COLOURS,
};

/** Takes away the half that faces the viewer. */
export function clipAlong(axis: number, direction = homeDirection(3)): Clip {
  const [, , towards] = axesOf(direction);
  return { axis, share: 0.5, keepsAbove: towards[axis] < 0 };
}

/** Never on a deformed body, which has moved away from them. */
export function hasGlyphs({ model, scale, deformation }: Picture, look: Look): boolean {
  const isSolid = model.dimension === 3 && !model.isShell;
  return deformation === 0 && (look.showsGlyphs ?? (!scale || !isSolid));
}

export function clipPosition({ low, high }: Box, { axis, share }: Clip): number {
  return low[axis] + share * (high[axis] - low[axis]);
}

function planeOf({ bounds }: Model, clip: Clip): Plane {
  const sign = clip.keepsAbove ? -1 : 1;
  // A round position often lies in faces of the mesh, where rounding would pick cells at random.
  const offset = sign * clipPosition(bounds, clip) - 1e-6 * diagonalOf(bounds);
  return { normal: times(AXES[clip.axis], sign), offset };
}

/** Without a step, the model. */
export async function fetchScenery(
  ask: Viewer,
  step: number | undefined,
  { field, clip }: Look,
): Promise<Scenery> {
  const model = await ask({ kind: 'model' });
  const { name } = model.fields.find(({ name }) => name === field) ?? model.fields[0];
  const subject = step === undefined ? undefined : { step, field: name };
  const plane = clip && model.dimension === 3 ? planeOf(model, clip) : undefined;
  const [surface, section, legend] = await Promise.all([
    ask({ kind: 'surface', subject }),
    plane && ask({ kind: 'section', subject, plane }),
    subject && ask({ kind: 'legend', subject }),
  ]);
  return { model, surface, cut: plane && section && { plane, section }, subject, legend };
}

export function pictureOf(scenery: Scenery, look: Look): Picture {
  const { model, legend } = scenery;
  if (!legend) return composePicture(scenery);
  const deforms = look.isDeformed && legend.largestDisplacement !== undefined;
  const factor = deforms ? (look.deformation ?? visibleDeformation(model, legend)) : 0;
  return composePicture(scenery, new ColourScale(legend, look.colours), factor);
}

/** The round factor that makes the largest displacement easy to see. */
function visibleDeformation({ bounds }: Model, { largestDisplacement }: Legend): number {
  return largestDisplacement ? roundDown((0.12 * diagonalOf(bounds)) / largestDisplacement) : 1;
}
