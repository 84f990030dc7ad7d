import { IntList, withRoom } from '../mesh/growth';
import { NO_PATCH } from '../mesh/mesh';
import type { Surface, Vector } from '../problem/views';
import { DISPLACEMENT, VALUE } from './sampler';

/** Collects the points, triangles and lines of a `Surface`. */
export class SurfaceBuilder {
  /** What the points that are added next belong to. */
  owner = { region: 0, patch: NO_PATCH };
  private readonly triangles = new IntList();
  readonly meshLines = new IntList();
  readonly outline = new IntList();
  readonly patchLines = new IntList();
  private readonly regions = new IntList();
  private readonly patches = new IntList();
  /** A row of the sampler's for each point. */
  private rows = new Float64Array(0);

  constructor(
    private readonly width: number,
    private readonly origin: Vector,
  ) {}

  get pointCount(): number {
    return this.regions.length;
  }

  /** Adds the point that lies `share` of the way from one sample to another, and numbers it. */
  addPoint(samples: Float64Array[], from: number, to: number, share: number): number {
    const { pointCount, width } = this;
    this.rows = withRoom(this.rows, (pointCount + 1) * width);
    for (let column = 0; column < width; column++) {
      const start = samples[column][from];
      this.rows[pointCount * width + column] = start + share * (samples[column][to] - start);
    }
    this.regions.push(this.owner.region);
    this.patches.push(this.owner.patch);
    return pointCount;
  }

  /** Leaves out one that has collapsed. */
  addTriangle(a: number, b: number, c: number): void {
    if (a === b || b === c || c === a) return;
    this.triangles.push(a);
    this.triangles.push(b);
    this.triangles.push(c);
  }

  finish(isThinned: boolean): Surface {
    const { rows, width, origin, pointCount } = this;
    const triples = (first: number, less: Vector): Float32Array => {
      const triples = new Float32Array(3 * pointCount);
      for (let point = 0; point < pointCount; point++) {
        for (let axis = 0; axis < 3; axis++) {
          triples[3 * point + axis] = rows[point * width + first + axis] - less[axis];
        }
      }
      return triples;
    };
    const values = (): Float64Array =>
      new Float64Array(pointCount).map((_, point) => rows[point * width + VALUE]);
    const indices = (list: IntList): Uint32Array => new Uint32Array(list.toArray().buffer);
    return {
      origin,
      positions: triples(0, origin),
      values: width > VALUE ? values() : undefined,
      displacements: width > DISPLACEMENT ? triples(DISPLACEMENT, [0, 0, 0]) : undefined,
      regions: this.regions.toArray(),
      patches: this.patches.toArray(),
      triangles: indices(this.triangles),
      meshLines: indices(this.meshLines),
      outline: indices(this.outline),
      patchLines: this.patchLines.toArray(),
      isThinned,
    };
  }
}
