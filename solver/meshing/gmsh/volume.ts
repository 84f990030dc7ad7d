import { cross, dot, minus, toVector } from '../../drawing/space';
import { combine } from '../../formats/curved/quadratic';
import { primitivesOf, shapeBox, signedDistance } from '../../geometry/shapes';
import { meshEdges } from '../../mesh/edges';
import { type Mesh } from '../../mesh/mesh';
import { edgePatches } from '../../mesh/refinement/patch-sets';
import { ProblemError } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import type { Vector } from '../../problem/views';
import { formatPercent } from '../../problem/wording';
import type { Measures } from './model';

/** The share of the volume, and of the bulges, by which a sound mesh may miss. */
const TOLERANCE = { volume: 1e-3, bulges: 0.2 };
const SAMPLES = 20_000;
/** Steps of a sequence that fills a cube evenly. */
const STEPS = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];

/** Meshers and boolean operations can lose a part without a word, so each is held to another. */
export function requireVolume(problem: Problem, mesh: Mesh, { volume }: Measures): void {
  const { shape, source } = problem.domain;
  const refuse = (what: string, found: number, wanted: number): never => {
    const message =
      `Gmsh's ${what} has ${formatPercent(found / wanted, 4)} of the shape's ` +
      `${problem.dimension === 2 ? 'area' : 'volume'}, so it is not used. Try a smaller mesh size, ` +
      'and let shapes overlap where they now only touch.';
    throw new ProblemError('gmsh-failed', message, source);
  };

  const meshed = enclosedVolume(mesh);
  const allowed = TOLERANCE.volume * volume + TOLERANCE.bulges * meshed.bulges;
  if (!(Math.abs(meshed.volume - volume) <= allowed)) refuse('mesh', meshed.volume, volume);

  if (primitivesOf(shape).some(({ kind }) => kind === 'file')) return;
  const { low, high } = shapeBox(shape);
  let hits = 0;
  for (let i = 0; i < SAMPLES; i++) {
    const point = low.map(
      (start, axis) => start + ((0.5 + i * STEPS[axis]) % 1) * (high[axis] - start),
    );
    if (signedDistance(shape, point) < 0) hits++;
  }
  const share = low.reduce((size, start, axis) => size * (high[axis] - start), 1 / SAMPLES);
  const expected = volume / share;
  // Five standard deviations of as many random points, which fill a box less evenly.
  if (Math.abs(hits - expected) > 5 * Math.sqrt(expected) + 5)
    refuse('model', volume, hits * share);
}

interface MeasuredVolume {
  volume: number;
  /** How much the curved faces add and take away, all counted as positive. */
  bulges: number;
}

/**
 * The volume or area within the faces of a mesh, each bent to a parabola. The faces must be
 * segments or triangles, and inner ones must have a patch on both sides, so that they cancel.
 */
function enclosedVolume(mesh: Mesh): MeasuredVolume {
  const { dimension, coordinates, geometry } = mesh;
  const edges = meshEdges(mesh);
  const patchesOfEdges = edgePatches(mesh, edges.ofCells);
  const pointOf = (vertex: number): Vector =>
    toVector(coordinates.subarray(vertex * dimension, (vertex + 1) * dimension));
  const bendOf = (a: number, b: number): Vector => {
    const patches = patchesOfEdges.curved(edges.table.find(a, b));
    if (!patches) return [0, 0, 0];
    const middle = combine([0.5, 0.5], [pointOf(a), pointOf(b)]);
    const point = Float64Array.from(middle.slice(0, dimension));
    geometry.project(patches, point);
    return minus(toVector(point), middle);
  };

  const measured = { volume: 0, bulges: 0 };
  for (const { shape, vertices, patches } of mesh.blocks) {
    patches.forEach((_, slot) => {
      const first = Math.floor(slot / shape.faces.length) * shape.corners.length;
      const [a, b, c] = shape.faces[slot % shape.faces.length].map((i) => vertices[first + i]);
      const across: Vector = dimension === 2 ? [0, 0, 2] : minus(pointOf(c), pointOf(a));
      const area = combine([0.5], [cross(minus(pointOf(b), pointOf(a)), across)]);
      const meanBend =
        dimension === 2
          ? combine([2 / 3], [bendOf(a, b)])
          : combine([1 / 3, 1 / 3, 1 / 3], [bendOf(a, b), bendOf(b, c), bendOf(c, a)]);
      const bulge = dot(meanBend, area);
      measured.volume += dot(minus(pointOf(a), pointOf(0)), area) / dimension + bulge;
      measured.bulges += Math.abs(bulge);
    });
  }
  return measured;
}
