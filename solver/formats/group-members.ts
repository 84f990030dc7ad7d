// What the groups of a file take of its mesh.
import { IntList } from '../mesh/growth';
import { cellCount } from '../mesh/mesh';
import type { ListedCells } from './cells';
import type { ElementType } from './element-types';
import type { ListedGroup } from './listing';
import { cellOfSide, type Sides } from './sides';

/** All that a file lists under one name or number, in one dimension. */
export interface GroupMembers {
  name?: string;
  number?: number;
  dimension: number;
  isNodeSet: boolean;
  /** Cells, sides, pairs of vertices or vertices, by dimension. They may be repeated. */
  members: IntList;
}

export function groupMembers(cells: ListedCells, sides: Sides): GroupMembers[] {
  const { listing } = cells;
  const groups = new Map<string, GroupMembers>();
  for (const listed of listing.groups) {
    const { name, number, kind } = listed;
    const known: IntList[] = [];
    const membersOf = (dimension: number): IntList => {
      if (known[dimension]) return known[dimension];
      const isNodeSet = kind === 'nodes';
      const key = `${dimension} ${isNodeSet} ${number ?? name?.toUpperCase()}`;
      const group = groups.get(key) ?? {
        name,
        number,
        dimension,
        isNodeSet,
        members: new IntList(),
      };
      groups.set(key, group);
      return (known[dimension] = group.members);
    };
    if (kind === 'nodes') addNodes(cells, listed, membersOf);
    else if (kind === 'sides') addSides(cells, sides, listed, membersOf);
    else addElements(cells, sides, listed, membersOf);
  }
  return [...groups.values()];
}

type MembersOf = (dimension: number) => IntList;

function addNodes(cells: ListedCells, { members }: ListedGroup, membersOf: MembersOf): void {
  for (const node of members.toArray()) {
    const vertices = membersOf(0);
    if (cells.vertexOfNode[node] >= 0) vertices.push(cells.vertexOfNode[node]);
  }
}

function addSides(
  cells: ListedCells,
  sides: Sides,
  { members }: ListedGroup,
  membersOf: MembersOf,
): void {
  const { listing, mesh, vertexOfNode, cellOfElement } = cells;
  for (let slot = 0; slot < members.length; slot += 2) {
    const element = members.values[slot];
    const corners = listing.types[element].shape?.faces[members.values[slot + 1]];
    if (!corners || cellOfElement[element] < 0) continue;
    const face = sides.face(corners.map((corner) => vertexOfNode[listing.node(element, corner)]));
    if (face < 0) continue;
    const [first, second] = sides.pairs.subarray(2 * face, 2 * face + 2);
    const isFirst = second < 0 || cellOfSide(first) === cellOfElement[element];
    membersOf(mesh.dimension - 1).push(isFirst ? first : second);
  }
}

function addElements(
  cells: ListedCells,
  sides: Sides,
  { kind, members }: ListedGroup,
  membersOf: MembersOf,
): void {
  const { listing, mesh, cellOfElement } = cells;
  const skinned = new Uint8Array(kind === 'skin' && members.length > 0 ? cellCount(mesh) : 0);
  for (let at = 0; at < members.length; at++) {
    const element = members.values[at];
    const { dimension } = listing.types[element];
    if (dimension === mesh.dimension) {
      if (kind === 'skin') skinned[cellOfElement[element]] = 1;
      else membersOf(dimension).push(cellOfElement[element]);
      continue;
    }
    const taken = membersOf(dimension);
    const vertices = cornerVertices(cells, element);
    if (dimension === mesh.dimension - 1) {
      const face = sides.face(vertices);
      if (face >= 0) taken.push(sides.along(face, vertices));
    } else if (!vertices.includes(-1)) {
      for (const vertex of vertices) taken.push(vertex);
    }
  }
  if (skinned.length === 0) return;
  for (const side of sides.outer) {
    if (skinned[cellOfSide(side)]) membersOf(mesh.dimension - 1).push(side);
  }
}

/** A corner that belongs to no cell is -1. */
function cornerVertices({ listing, vertexOfNode }: ListedCells, element: number): number[] {
  return listing.types[element].nodes.flatMap((corners, place) =>
    corners.length === 1 ? [vertexOfNode[listing.node(element, place)]] : [],
  );
}

/** A warning if lines or sheets, such as beams and shells, stand apart from the cells. */
export function strayElements(cells: ListedCells, sides: Sides): string[] {
  const { types, usedTypes, labels } = cells.listing;
  const mayStray = ({ dimension }: ElementType): boolean =>
    dimension > 0 && dimension < cells.mesh.dimension;
  if (![...usedTypes].some(mayStray)) return [];
  const stray = types.findIndex((type, element) => {
    if (!mayStray(type)) return false;
    const vertices = cornerVertices(cells, element);
    return type.dimension === cells.mesh.dimension - 1
      ? sides.face(vertices) < 0
      : vertices.includes(-1);
  });
  if (stray < 0) return [];
  return [
    `element ${labels[stray]} is no face or edge of a cell, so it is left out, as are all like ` +
      'it. If a part of the body is missing, mesh it and add it to a physical group.',
  ];
}
