// Where the shape, the conditions and the materials allow a gradient to be infinite. A ridge is
// where facets meet: a vertex in the plane, and an edge of the mesh in a solid.
import { motionsOf } from '../../discretisation/mixed/mixed-laws';
import type { Model } from '../../discretisation/model';
import { isSameSurface, normalAtNode } from '../../discretisation/supports/normals';
import { cellNumber } from '../../elements/sides';
import {
  between,
  crossProduct,
  distance,
  dotProduct,
  meanOf,
  normalised,
} from '../../elements/small-matrices';
import type { Space } from '../../elements/space';
import { stepBetween } from '../../mesh/inheritance';
import { forEachCorner, NO_PATCH, vertexCount } from '../../mesh/mesh';
import { ON_AXIS } from '../../physics/depth';
import type { NodalField } from '../../results/point-values';
import { facetsOf, type Facet } from './facets';

export interface Ridge {
  vertices: number[];
  ends: number[][];
  /** One of the ends: if possible, one at which the edge of the solid goes on. */
  position: number[];
  /** The same for the pieces of one edge of a solid. */
  family: string;
  /** The numbers of the cells at its facets. */
  cells: number[];
}

type MeshedModel = Omit<NodalField, 'values'>;

/** Against 1: the cosine of what still counts as a right angle, and of one that folds back. */
const SQUARE = 0.1;
const FOLDED = -0.99;

const ridgesBySpace = new WeakMap<Space, Ridge[]>();

export function roughRidges(body: MeshedModel): Ridge[] {
  const ridges = ridgesBySpace.get(body.space) ?? findRoughRidges(body);
  ridgesBySpace.set(body.space, ridges);
  return ridges;
}

export function liesOnRoughRidge(body: MeshedModel, point: number[]): boolean {
  return roughRidges(body).some(({ ends: [from, to = from] }) => {
    const detour = distance(from, point) + distance(point, to) - distance(from, to);
    return detour <= 1e-12 * body.model.size;
  });
}

/** The numbers of all cells that touch one, some of them twice. */
export function cellsAtRoughRidges(body: MeshedModel): number[] {
  const { mesh } = body.space;
  const isRough = new Uint8Array(vertexCount(mesh));
  for (const { vertices } of roughRidges(body)) for (const vertex of vertices) isRough[vertex] = 1;
  const cells: number[] = [];
  forEachCorner(mesh, (vertex, cell) => isRough[vertex] && cells.push(cell));
  return cells;
}

function findRoughRidges(body: MeshedModel): Ridge[] {
  const { model, space } = body;
  if (model.dimension === 1) return [];
  const rough = meetings(body).filter(({ vertices, facets }) => isRough(body, vertices[0], facets));
  const ridgesAt = new Map<number, number>();
  for (const vertex of rough.flatMap(({ vertices }) => vertices)) {
    ridgesAt.set(vertex, (ridgesAt.get(vertex) ?? 0) + 1);
  }
  return rough.map(({ vertices, facets }) => {
    const cells = facets.flatMap((facet) => (facet.neighbour ? [facet, facet.neighbour] : [facet]));
    const patches = facets.map(({ patch }) => patch).sort();
    return {
      vertices,
      ends: vertices.map((vertex) => positionOf(space, vertex)),
      position: positionOf(space, vertices.find((one) => ridgesAt.get(one) === 2) ?? vertices[0]),
      family: (model.dimension === 2 ? vertices : patches).join(),
      cells: cells.map((cell) => cellNumber(space.mesh, cell)),
    };
  });
}

function meetings({ model, space }: MeshedModel): { vertices: number[]; facets: Facet[] }[] {
  const count = space.mesh.coordinates.length;
  const found = new Map<number, { vertices: number[]; facets: Facet[] }>();
  for (const facet of facetsOf(model, space.mesh)) {
    facet.vertices.forEach((vertex, at) => {
      const other =
        model.dimension === 2 ? vertex : facet.vertices[(at + 1) % facet.vertices.length];
      const key = Math.min(vertex, other) * count + Math.max(vertex, other);
      const known = found.get(key);
      if (known) known.facets.push(facet);
      else
        found.set(key, {
          vertices: other === vertex ? [vertex] : [vertex, other],
          facets: [facet],
        });
    });
  }
  return [...found.values()];
}

function isRough(body: MeshedModel, vertex: number, facets: Facet[]): boolean {
  const { model, space } = body;
  const [outer, inner] = [
    facets.filter((one) => !one.neighbour),
    facets.filter((one) => one.neighbour),
  ];
  const normalOf = (facet: Facet): number[] => normalAt(space, facet, vertex);
  if (outer.length === 0) {
    if (inner.length !== 2) return true;
    const [first, second] = inner.map(normalOf);
    return (
      !isSameSurface(first, second) &&
      !isSameSurface(
        first,
        second.map((one) => -one),
      )
    );
  }
  // One alone ends at a hanging vertex.
  if (outer.length !== 2) return outer.length > 2;
  if (isRoughWedge(body, vertex, outer)) return true;
  // The mirror image of an interface that meets the boundary squarely goes straight on.
  return inner.some((sheet) =>
    outer.some(
      (wall) =>
        Math.abs(dotProduct(normalOf(sheet), normalOf(wall))) > SQUARE ||
        !(model.unknowns.length === 1 || isMirror(body, wall)),
    ),
  );
}

/** Of the material between two faces of the boundary. */
function isRoughWedge(body: MeshedModel, vertex: number, [first, second]: Facet[]): boolean {
  const { model, space } = body;
  const isAlike = first.patch === second.patch;
  if (isAlike && space.mesh.geometry.isCurved(first.patch)) {
    if (dotProduct(flatNormal(space, first), flatNormal(space, second)) > 0) return false;
  }
  const normals = [first, second].map((facet) => normalAt(space, facet, vertex));
  const isFlat = isSameSurface(normals[0], normals[1]);
  if (isFlat && isAlike) return false;
  const cosine = dotProduct(normals[0], normals[1]);
  const middle = meanOf(second.vertices.map((one) => positionOf(space, one)));
  const turnsInwards = dotProduct(normals[0], between(positionOf(space, vertex), middle)) > 0;
  if (!isFlat && (turnsInwards || cosine < FOLDED)) return true;

  const [a, b] = [first, second].map(({ patch }) => conditionsOn(model, patch));
  const hasOneMirror = isMirror(body, first) !== isMirror(body, second);
  if (a.key === b.key && !hasOneMirror) return false;
  if (cosine > SQUARE) return true;
  // Up to a right angle only a clamp is singular, and a scalar only if the other face has a load.
  const grips = (held: Conditions, other: Conditions, facet: Facet): boolean =>
    held.isClamped &&
    !other.isClamped &&
    (model.unknowns.length > 1 ? !isMirror(body, facet) : other.isLoaded);
  return grips(a, b, second) || grips(b, a, first);
}

interface Conditions {
  /** Equal for patches with the same supports and loads. */
  key: string;
  isClamped: boolean;
  isLoaded: boolean;
}

function conditionsOn(model: Model, patch: number): Conditions {
  const supports = supportsOn(model, patch);
  const loads = model.faces.filter(({ patches }) => patches.includes(patch));
  return {
    key: [
      ...supports.map(({ source }) => source),
      ...loads.map(({ condition }) => condition.source),
    ].join(),
    isClamped: motionsOf(model).every((_, axis) =>
      supports.some(({ prescribed }) => prescribed[axis]),
    ),
    isLoaded: loads.length > 0,
  };
}

function supportsOn({ supports }: Model, patch: number): Model['supports'] {
  return supports.filter(({ place }) => 'patches' in place && place.patches.includes(patch));
}

/** Whether the body goes on beyond a face: at a plane of symmetry, the axis, or a periodic face. */
function isMirror({ model, space }: MeshedModel, facet: Facet): boolean {
  const isOnAxis = (vertex: number): boolean =>
    positionOf(space, vertex)[0] <= ON_AXIS * model.size;
  if (model.physics.declaration.axisymmetric && facet.vertices.every(isOnAxis)) return true;
  if (model.ties.some(({ patches }) => patches.includes(facet.patch))) return true;
  const supports = supportsOn(model, facet.patch);
  const holdsOnlyNormal = flatNormal(space, facet).every(
    (component, axis) =>
      supports.some(({ prescribed }) => prescribed[axis]) === Math.abs(component) > 1 - SQUARE,
  );
  return supports.some(({ slides }) => slides) || (supports.length > 0 && holdsOnlyNormal);
}

function normalAt(space: Space, facet: Facet, vertex: number): number[] {
  if (facet.patch === NO_PATCH || !space.mesh.geometry.isCurved(facet.patch))
    return flatNormal(space, facet);
  const corners = space.blocks[facet.block].element.shape.faces[facet.face];
  return normalAtNode(space, facet, corners[facet.vertices.indexOf(vertex)]);
}

function flatNormal({ mesh }: Space, { vertices }: Facet): number[] {
  const edgeTo = (vertex: number): number[] =>
    Array.from({ length: mesh.dimension }, (_, axis) =>
      stepBetween(mesh, vertices[0], vertex, axis),
    );
  const first = edgeTo(vertices[1]);
  return normalised(
    mesh.dimension === 2 ? [first[1], -first[0]] : crossProduct(first, edgeTo(vertices[2])),
  );
}

function positionOf({ mesh: { coordinates, dimension } }: Space, vertex: number): number[] {
  return [...coordinates.subarray(vertex * dimension, (vertex + 1) * dimension)];
}
