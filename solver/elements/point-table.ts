import { distance, type Small } from './small-matrices';

/** Finds the entries within a fixed distance of a point, through a grid of that spacing. */
export class PointTable<Entry> {
  private readonly buckets = new Map<string, { point: Small; entry: Entry }[]>();

  constructor(private readonly radius: number) {}

  add(point: Small, entry: Entry): void {
    const key = Array.from(point, (value) => this.indexOf(value)).join();
    const bucket = this.buckets.get(key) ?? [];
    this.buckets.set(key, bucket);
    bucket.push({ point, entry });
  }

  near(point: Small): Entry[] {
    let keys = [''];
    for (let axis = 0; axis < point.length; axis++) {
      const ends = [point[axis] - this.radius, point[axis] + this.radius];
      const indices = [...new Set(ends.map((value) => this.indexOf(value)))];
      keys = keys.flatMap((key) => indices.map((index) => (axis ? `${key},${index}` : `${index}`)));
    }
    return keys
      .flatMap((key) => this.buckets.get(key) ?? [])
      .filter((candidate) => distance(candidate.point, point) <= this.radius)
      .map((candidate) => candidate.entry);
  }

  private indexOf(value: number): number {
    return Math.floor(value / (2.01 * this.radius));
  }
}
