// Bodies from problem text, and their measures by formulas of their own.
import { compile } from '../../server/language';
import { NO_PATCH } from '../../solver/mesh/mesh';
import { meshBody } from '../../solver/meshing/mesh-body';
import { ProblemError } from '../../solver/problem/findings';
import { cellsOf, cellVolume, mean, minus, pointOf } from '../mesh/checks';

export const MAX_TURN = Math.PI / 8;

export function problemOf(text) {
  const physics = /^physics/m.test(text) ? '' : 'physics diffusion\n';
  const material = /^\s*material/m.test(text) ? '' : '\nmaterial plain { conductivity = 1 }';
  const { problem, diagnostics } = compile(physics + text + material, { folder: '.' });
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new Error(errors.map(({ message }) => message).join('\n'));
  return problem;
}

export function bodyOf(text, options = {}) {
  const problem = problemOf(text);
  const admit = (cells) => {
    if (cells > 2e7) throw new ProblemError('too-large', `${cells} cells`, 0);
  };
  const body = meshBody(problem, { maxTurn: MAX_TURN, admit, ...options });
  const taken = problem.conditions.map(({ selection }) => body.selected[selection]);
  return { ...body, problem, taken };
}

export function refusalOf(text) {
  try {
    bodyOf(text);
  } catch (error) {
    if (error instanceof ProblemError) return error.finding;
    throw error;
  }
  return undefined;
}

function projected(mesh, patch, point) {
  const moved = Float64Array.from(point);
  if (patch !== NO_PATCH && mesh.geometry.isCurved(patch)) mesh.geometry.project([patch], moved);
  return [...moved];
}

/** The true edge as a polyline of 2^halvings chords. */
function polyline(mesh, { vertices, patch }, halvings) {
  let points = vertices.map((vertex) => pointOf(mesh, vertex));
  if (patch === NO_PATCH || !mesh.geometry.isCurved(patch)) return points;
  for (let pass = 0; pass < halvings; pass++) {
    points = points.flatMap((point, i) =>
      i === 0 ? [point] : [projected(mesh, patch, mean([points[i - 1], point])), point],
    );
  }
  return points;
}

/** Richardson's extrapolation of a measure of polylines. */
function extrapolated(mesh, face, measure) {
  const [coarse, fine] = [3, 4].map((halvings) => {
    const points = polyline(mesh, face, halvings);
    return points.slice(1).reduce((sum, point, i) => sum + measure(points[i], point), 0);
  });
  return (4 * fine - coarse) / 3;
}

/** The area between true curves, or the volume of straight cells. */
export function sizeOfRegions({ mesh }, regions?) {
  const cells = cellsOf(mesh).filter(({ region }) => regions?.includes(region) ?? true);
  return cells.reduce((sum, cell) => {
    if (mesh.dimension === 3) return sum + cellVolume(mesh, cell);
    const origin = pointOf(mesh, cell.vertices[0]);
    const swept = (p, q) => {
      const [u, v] = [minus(p, origin), minus(q, origin)];
      return (u[0] * v[1] - u[1] * v[0]) / 2;
    };
    return cell.faces.reduce((area, face) => area + extrapolated(mesh, face, swept), sum);
  }, 0);
}

export function facesOf({ mesh }, patches) {
  return cellsOf(mesh).flatMap(({ faces }) => faces.filter(({ patch }) => patches.includes(patch)));
}

/** The length along true curves, or the area of flat faces. */
export function sizeOfPatches(body, patches) {
  const { mesh } = body;
  return facesOf(body, patches).reduce((sum, face) => {
    if (mesh.dimension === 2) {
      return sum + extrapolated(mesh, face, (p, q) => Math.hypot(...minus(p, q)));
    }
    const [a, b, c, d = a] = face.vertices.map((vertex) => pointOf(mesh, vertex));
    const [u, v] = [minus(c, a), minus(d, b)];
    const normal = [0, 1, 2].map(
      (i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3],
    );
    return sum + Math.hypot(...normal) / 2;
  }, 0);
}

/** For each triangle its least angle in degrees, and its corners. */
export function leastAngles({ mesh }) {
  return cellsOf(mesh).map(({ vertices }) => {
    const points = vertices.map((vertex) => pointOf(mesh, vertex));
    const angles = points.map((point, i) => {
      const [u, v] = [minus(points[(i + 1) % 3], point), minus(points[(i + 2) % 3], point)];
      return Math.atan2(u[0] * v[1] - u[1] * v[0], u[0] * v[0] + u[1] * v[1]);
    });
    return { angle: (Math.min(...angles) * 180) / Math.PI, points };
  });
}

export function leastAngle(body) {
  return leastAngles(body).reduce((least, { angle }) => Math.min(least, angle), 180);
}

/** The number of parts that share no vertex. */
export function partCount({ mesh }) {
  const roots = Array.from({ length: mesh.coordinates.length / mesh.dimension }, (_, i) => i);
  const rootOf = (vertex) =>
    roots[vertex] === vertex ? vertex : (roots[vertex] = rootOf(roots[vertex]));
  for (const { vertices } of cellsOf(mesh)) {
    for (const vertex of vertices) roots[rootOf(vertex)] = rootOf(vertices[0]);
  }
  return roots.filter((root, vertex) => root === vertex).length;
}

export function verticesAt({ mesh }, point) {
  const all = Array.from({ length: mesh.coordinates.length / mesh.dimension }, (_, i) => i);
  return all.filter((vertex) => Math.hypot(...minus(pointOf(mesh, vertex), point)) < 1e-12);
}
