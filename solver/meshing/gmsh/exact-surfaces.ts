// Gmsh gives second-order faces. Where they stand for a known surface, that takes their place.
import { cross, dot, length, minus, normalised, times, toVector } from '../../drawing/space';
import { type Mesh, type MeshGeometry } from '../../mesh/mesh';
import type { Shape } from '../../problem/shapes';
import type { Vector } from '../../problem/views';

/** The signed distance of a point near a surface, to first order, and the normal there. */
type Surface = (point: Vector) => { distance: number; normal: Vector };

/** Relative to the body, how far the kernel may put a vertex from its surface. */
const ON_SURFACE = 1e-6;
const SAMPLED_FACES = 16;
const NEWTON_STEPS = 20;
/** Surfaces that meet at a smaller angle are tangent, and do not fix a line between them. */
const TANGENT = 1e-2;

/** The geometry of the mesh, made exact on planes and on the surfaces of these shapes. */
export function exactGeometry(mesh: Mesh, shapes: Shape[], size: number): MeshGeometry {
  const { geometry } = mesh;
  const known = shapes.flatMap(curvedSurfaces);
  const surfaces = new Map<number, Surface | undefined>();
  for (const [patch, faces] of sampleFaces(mesh)) {
    const corners = faces.flat();
    const centres = faces.map((face) => {
      const centre = new Float64Array(mesh.dimension).map(
        (_, axis) => face.reduce((sum, corner) => sum + corner[axis], 0) / face.length,
      );
      geometry.project([patch], centre);
      return toVector(centre);
    });
    // All corners of a small patch may lie on two surfaces. Its middle tells them apart.
    const plane = planeThrough(faces[0]);
    const [best] = [...(farthest(plane, centres) < ON_SURFACE * size ? [plane] : []), ...known]
      .filter((surface) => farthest(surface, corners) < ON_SURFACE * size)
      .sort((a, b) => farthest(a, centres) - farthest(b, centres));
    surfaces.set(patch, best);
  }

  return {
    isCurved: (patch) => geometry.isCurved(patch),
    project(patches, point) {
      const own = new Set(patches.map((patch) => surfaces.get(patch)));
      const exact = [...own].filter((surface) => surface !== undefined);
      // The faces find the right seam, even between tangent surfaces or parts of a single one.
      if (patches.length > 1 || exact.length < own.size) geometry.project(patches, point);
      if (exact.length === own.size) settle(exact, point, size);
    },
  };
}

function farthest(surface: Surface, points: Vector[]): number {
  return Math.max(...points.map((point) => Math.abs(surface(point).distance)));
}

/** For each patch the corners of some of its faces. */
function sampleFaces({ blocks, coordinates, dimension }: Mesh): Map<number, Vector[][]> {
  const samples = new Map<number, Vector[][]>();
  for (const { shape, vertices, patches } of blocks) {
    patches.forEach((patch, slot) => {
      const faces = samples.get(patch) ?? [];
      samples.set(patch, faces);
      if (faces.length === SAMPLED_FACES) return;
      const first = Math.floor(slot / shape.faces.length) * shape.corners.length;
      const starts = shape.faces[slot % shape.faces.length].map(
        (i) => dimension * vertices[first + i],
      );
      faces.push(starts.map((start) => toVector(coordinates.subarray(start, start + dimension))));
    });
  }
  return samples;
}

function planeThrough([a, b, c]: Vector[]): Surface {
  const normal = normalised(cross(minus(b, a), c ? minus(c, a) : [0, 0, 1]));
  return (point) => ({ distance: dot(minus(point, a), normal), normal });
}

function curvedSurfaces(shape: Shape): Surface[] {
  switch (shape.kind) {
    case 'sphere':
      return [around(toVector(shape.centre), [0, 0, 0], shape.radius)];
    case 'cylinder': {
      const from = toVector(shape.from);
      return [around(from, normalised(minus(toVector(shape.to), from)), shape.radius)];
    }
    case 'ellipse':
      return [ellipticWall(shape.centre, shape.radii)];
    case 'extrusion':
      return curvedSurfaces(shape.section);
    default:
      return 'left' in shape ? [shape.left, shape.right].flatMap(curvedSurfaces) : [];
  }
}

/** The points at a distance from a line, or from a point if `axis` is zero. */
function around(centre: Vector, axis: Vector, radius: number): Surface {
  return (point) => {
    const arm = minus(point, centre);
    const radial = minus(arm, times(axis, dot(arm, axis)));
    return { distance: length(radial) - radius, normal: normalised(radial) };
  };
}

function ellipticWall(centre: number[], [a, b]: number[]): Surface {
  return (point) => {
    const [x, y] = [(point[0] - centre[0]) / a, (point[1] - centre[1]) / b];
    const radius = Math.hypot(x, y);
    const slope = Math.hypot(x / a, y / b);
    return { distance: (radius * (radius - 1)) / slope, normal: normalised([x / a, y / b, 0]) };
  };
}

/** Newton's method, each step the shortest that reaches all the surfaces. */
function settle(surfaces: Surface[], point: Float64Array, size: number): void {
  for (let iteration = 0; iteration < NEWTON_STEPS; iteration++) {
    const directions: Vector[] = [];
    let step: Vector = [0, 0, 0];
    for (const surface of surfaces) {
      const { distance, normal } = surface(toVector(point));
      const free = directions.reduce((rest, d) => minus(rest, times(d, dot(rest, d))), normal);
      const squared = dot(free, free);
      if (!(squared > TANGENT * TANGENT)) continue;
      step = minus(step, times(free, (distance + dot(normal, step)) / squared));
      directions.push(normalised(free));
    }
    for (let axis = 0; axis < point.length; axis++) point[axis] += step[axis];
    if (length(step) <= 8 * Number.EPSILON * size) return;
  }
}
