// The field lines of a plane field are the level lines of its potential.
import type { Surface } from '../problem/views';

/** So many tubes of equal flux lie between the potential's extremes. */
const TUBES = 16;

/** Two points a line, laid out as the surface's positions. Its values are the potential's. */
export function levelLines(surface: Surface, low: number, high: number): Float32Array {
  const { triangles, positions, values } = surface;
  const lines: number[] = [];
  if (!values || high - low <= 1e-9 * Math.max(-low, high)) return new Float32Array(0);
  // Levels lie in the middle of the tubes, and so never along an edge held at an extreme.
  const heightOf = (point: number): number => (TUBES * (values[point] - low)) / (high - low) - 0.5;

  for (let first = 0; first < triangles.length; first += 3) {
    const corners = [triangles[first], triangles[first + 1], triangles[first + 2]];
    const heights = corners.map(heightOf);
    for (let level = Math.ceil(Math.min(...heights)); level <= Math.max(...heights); level++) {
      for (let from = 0; from < 3; from++) {
        const to = (from + 1) % 3;
        if (heights[from] < level === heights[to] < level) continue;
        const share = (level - heights[from]) / (heights[to] - heights[from]);
        for (let axis = 0; axis < 3; axis++) {
          const start = positions[3 * corners[from] + axis];
          lines.push(start + share * (positions[3 * corners[to] + axis] - start));
        }
      }
    }
  }
  return Float32Array.from(lines);
}
