// A plane body is first drawn as finely as the whole of it needs. On zooming in, the part in view
// is fetched again, as finely as that part needs.
import { placeAt, type Camera, type Viewport } from '../../../../solver/drawing/camera';
import { composePicture, type Picture } from '../../../../solver/drawing/picture';
import { boxAround, diagonalOf, minus, plus, vectorAt } from '../../../../solver/drawing/space';
import type { Box, Surface, Vector } from '../../../../solver/problem/views';
import { askView } from '../host';
import type { Loaded } from '../loader';

const PAUSE_MS = 120;
/** The window is this much wider than the view, so that a short drag stays inside it. */
const SPARE = 1.5;

function viewBox(camera: Camera, { width, height }: Viewport, factor: number): Box {
  const [x, y] = [(factor * width) / 2, (factor * height) / 2];
  return boxAround([placeAt(camera, -x, -y), placeAt(camera, x, y)]);
}

function overlaps(a: Box, b: Box): boolean {
  return [0, 1].every((axis) => a.low[axis] <= b.high[axis] && b.low[axis] <= a.high[axis]);
}

function contains(outer: Box, { low, high }: Box): boolean {
  return [0, 1].every((axis) => outer.low[axis] <= low[axis] && high[axis] <= outer.high[axis]);
}

/** Where the material lies at rest that the deformation brings into a box. */
function atRest(box: Box, { layers: [{ surface, placed }], deformation }: Picture): Box {
  const { triangles, displacements, origin } = surface;
  if (deformation === 0 || !displacements) return box;
  const shifted = { low: minus(box.low, origin), high: minus(box.high, origin) };
  const moves: Vector[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = [triangles[at], triangles[at + 1], triangles[at + 2]];
    if (!overlaps(shifted, boxAround(corners.map((corner) => vectorAt(placed, corner))))) continue;
    moves.push(...corners.map((corner) => vectorAt(displacements, corner)));
  }
  if (moves.length === 0) return box;
  const { low, high } = boxAround(moves);
  const back = (move: Vector): Vector[] =>
    [box.low, box.high].map((corner) => plus(corner, move, -deformation));
  return boxAround([...back(low), ...back(high)]);
}

export class Detail {
  private fetched?: { whole: Picture; box: Box; picture: Picture };
  private timer?: number;

  constructor(private readonly onArrival: () => void) {}

  /** The best picture at hand for this view. Sends for a better one when the camera rests. */
  pictureFor(loaded: Loaded, whole: Picture, camera: Camera, viewport: Viewport): Picture {
    window.clearTimeout(this.timer);
    const view = viewBox(camera, viewport, 1);
    const wanted = viewBox(camera, viewport, SPARE);
    const { dimension, bounds } = whole.model;
    if (dimension === 3 || diagonalOf(wanted) > diagonalOf(bounds)) return whole;

    const { fetched } = this;
    const isUsable = fetched?.whole === whole && contains(fetched.box, view);
    if (!isUsable || diagonalOf(fetched.box) > 1.3 * diagonalOf(wanted)) {
      this.timer = window.setTimeout(() => void this.fetch(loaded, whole, wanted), PAUSE_MS);
    }
    return isUsable ? fetched.picture : whole;
  }

  private async fetch({ run, subject, model }: Loaded, whole: Picture, box: Box): Promise<void> {
    let surface: Surface;
    try {
      surface = await askView(run, { kind: 'surface', subject, window: atRest(box, whole) });
    } catch {
      // The run has been replaced. Until its successor is drawn, the coarse picture will do.
      return;
    }
    const picture = composePicture({ model, surface }, whole.scale, whole.deformation);
    this.fetched = { whole, box, picture };
    this.onArrival();
  }
}
