import type { Vector } from '../../geometry/vector';

/** Lines come so close at this place that no sound mesh was found. */
export class Unmeshable extends Error {
  constructor(
    readonly place: Vector,
    /** Set if the trouble is a long narrow gap of this width, which would take too many cells. */
    readonly width?: number,
  ) {
    super(`Cannot mesh near (${place.join(', ')}).`);
  }
}
