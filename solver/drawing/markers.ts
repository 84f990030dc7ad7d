import type { Vector } from '../problem/views';
import { projection, type Camera } from './camera';
import { hitFinder } from './hits';
import type { Picture } from './picture';
import { diagonalOf, heightAbove, plus } from './space';

export interface Marker {
  name: 'min' | 'max';
  /** Its label goes below it and the other's above, so that the two never meet. */
  isLower: boolean;
  text: string;
  /** In the camera's pixels. */
  at: Vector;
  /** It lies inside or behind the solid, and not on the face that it is drawn over. */
  isHidden: boolean;
}

/** Within this share of the body's size, an extreme counts as lying on a face or on the cut. */
const NEARNESS = 0.005;

/** The field's extremes, unless it is constant or they are cut away. */
export function markersOf(picture: Picture, camera: Camera): Marker[] {
  const { model, scale, deformation, plane } = picture;
  if (!scale || scale.isConstant) return [];
  const near = NEARNESS * diagonalOf(model.bounds);
  const hitAt = model.dimension === 3 ? hitFinder(picture, camera) : undefined;

  const extremes = [scale.legend.min, scale.legend.max];
  const places = extremes.map(({ at, displacement }) =>
    projection(camera)(plus(at, displacement, deformation)),
  );
  const lower = places[0][1] <= places[1][1] ? 0 : 1;
  return (['min', 'max'] as const).flatMap((name, index) => {
    const [extreme, at] = [extremes[index], places[index]];
    if (plane && heightAbove(plane, extreme.at) > near) return [];
    const cover = (hitAt?.([at[0], at[1]])?.depth ?? at[2]) - at[2];
    const isHidden = cover * camera.pixel > 3 * near;
    const text = `${name} ${scale.format(extreme.value)}${isHidden ? ' (hidden)' : ''}`;
    return { name, text, at, isHidden, isLower: index === lower };
  });
}
