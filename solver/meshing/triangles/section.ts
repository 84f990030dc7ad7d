// The mesh of a plane body, or of the cross-section of a layered one.
import { parameterOn } from '../../geometry/arrangement';
import { between, type Vector } from '../../geometry/vector';
import { type CellShape, QUADRILATERAL, TRIANGLE } from '../../mesh/cell-shapes';
import { EdgeTable } from '../../mesh/edges';
import { IntList } from '../../mesh/growth';
import { divideLines, type Sizing } from './division';
import { firstTriangles } from './first-triangles';
import { type Line, Outline, OUTSIDE } from './outline';
import { refine } from './refinement';
import { smooth } from './smoothing';
import { next, NONE, type Triangulation } from './triangulation';

export interface Section {
  shape: CellShape;
  /** Some vertices belong to no cell. */
  coordinates: Float64Array;
  vertices: Int32Array;
  zones: Int32Array;
  /** For each face of each cell `2 * line` if the cell is to its left, one more if not, or -1. */
  sides: Int32Array;
}

/** Triangles that fill the zones, of any shape. */
export function roughSection(nodes: Vector[], lines: Line[], sizing: Sizing): Section {
  const outline = new Outline(nodes, lines);
  divideLines(outline, sizing);
  return sectionOf(firstTriangles(outline));
}

export function qualitySection(nodes: Vector[], lines: Line[], sizing: Sizing): Section {
  const outline = new Outline(nodes, lines);
  divideLines(outline, sizing);
  const triangles = firstTriangles(outline);
  refine(triangles, sizing);
  for (let pass = 0; pass < 2; pass++) smooth(triangles);
  return sectionOf(triangles);
}

function sectionOf({ outline, count, origins, pieces, zones }: Triangulation): Section {
  const lineNumbers = new Map(outline.lines.map((line, number) => [line, number]));
  const sideOf = (edge: number): number => {
    if (pieces[edge] === NONE) return -1;
    const { line, start } = outline.pieces[pieces[edge]];
    return 2 * (lineNumbers.get(line) ?? 0) + Number(origins[edge] !== start);
  };
  const [vertices, sides, ownZones] = [new IntList(), new IntList(), new IntList()];
  ownZones.reserve(count);
  for (const list of [vertices, sides]) list.reserve(3 * count);
  for (let triangle = 0; triangle < count; triangle++) {
    if (zones[triangle] === OUTSIDE) continue;
    ownZones.push(zones[triangle]);
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      vertices.push(origins[edge]);
      sides.push(sideOf(next(edge)));
    }
  }
  return {
    shape: TRIANGLE,
    coordinates: outline.coordinates.slice(0, 2 * outline.vertexCount),
    vertices: vertices.toArray(),
    zones: ownZones.toArray(),
    sides: sides.toArray(),
  };
}

export function cornersOf({ shape, coordinates, vertices }: Section, cell: number): Vector[] {
  return shape.corners.map((_, corner) => {
    const vertex = vertices[cell * shape.corners.length + corner];
    return [coordinates[2 * vertex], coordinates[2 * vertex + 1]];
  });
}

/** Splits each triangle into three, from its centre to the middles of its sides. */
export function intoQuadrilaterals(section: Section, lines: Line[]): Section {
  const coordinates = Array.from(section.coordinates);
  const addVertex = (point: Vector): number => coordinates.push(...point) / 2 - 1;
  const edges = new EdgeTable(coordinates.length / 2);
  const middles: number[] = [];
  const [vertices, sides, zones] = [new IntList(), new IntList(), new IntList()];

  section.zones.forEach((zone, cell) => {
    const points = cornersOf(section, cell);
    const own = section.vertices.subarray(3 * cell, 3 * cell + 3);
    const ownSides = section.sides.subarray(3 * cell, 3 * cell + 3);
    const halfway = TRIANGLE.faces.map(([a, b], face) => {
      const point = between(points[a], points[b], 0.5);
      const line: Line | undefined = lines[ownSides[face] >> 1];
      const isBent = line && !line.curve.isStraight;
      return isBent ? line.curve.at(parameterOn(line, point)) : point;
    });
    const middle = TRIANGLE.faces.map(
      ([a, b], face) => (middles[edges.add(own[a], own[b])] ??= addVertex(halfway[face])),
    );
    const centre = addVertex(between(halfway[0], between(halfway[1], halfway[2], 0.5), 2 / 3));
    TRIANGLE.faces.forEach(([before, after], corner) => {
      // The face opposite `before` ends at this corner, and that opposite `after` starts there.
      for (const vertex of [own[corner], middle[after], centre, middle[before]])
        vertices.push(vertex);
      for (const side of [ownSides[after], -1, -1, ownSides[before]]) sides.push(side);
      zones.push(zone);
    });
  });
  return {
    shape: QUADRILATERAL,
    coordinates: Float64Array.from(coordinates),
    vertices: vertices.toArray(),
    zones: zones.toArray(),
    sides: sides.toArray(),
  };
}
