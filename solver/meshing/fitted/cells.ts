// Turns a section into the cells of a plane body, or stacks it into those of a solid.
import type { Curve } from '../../geometry/curves';
import type { Frame } from '../../geometry/frame';
import { HEXAHEDRON, PRISM, TRIANGLE } from '../../mesh/cell-shapes';
import { FacePatches } from '../../mesh/face-patches';
import { IntList } from '../../mesh/growth';
import { type CellBlock, type Mesh, type MeshGeometry, NO_PATCH, noParents } from '../../mesh/mesh';
import type { Catalogue } from '../selection/catalogue';
import { NO_KIND } from '../selection/classifier';
import type { Section } from '../triangles/section';
import type { Layout } from './layout';

/** The surface of a patch that lies across the axis. Other surfaces are numbers of curves. */
const CAP = -1;

export class CellMaker {
  private readonly curves: Curve[];
  private readonly surfaceOfLine: number[];

  constructor(
    private readonly layout: Layout,
    private readonly catalogue: Catalogue,
  ) {
    this.curves = [...new Set(layout.lines.map(({ curve }) => curve))];
    const numbers = new Map(this.curves.map((curve, number) => [curve, number]));
    this.surfaceOfLine = layout.lines.map(({ curve }) => numbers.get(curve) ?? CAP);
  }

  plane({ shape, coordinates, vertices, zones, sides }: Section): Mesh {
    const regions = zones.map((zone) => this.catalogue.region(this.layout.columns[zone].cells[0]));
    const patches = FacePatches.of(sides.map((side) => this.wallPatch(side, 0)));
    return this.meshOf(coordinates, { shape, vertices, regions, patches });
  }

  /** Prisms or hexahedra. `levels` has the heights of each slab, both ends included. */
  solid(section: Section, levels: number[][]): Mesh {
    const { columns, frame } = this.layout;
    const shape = section.shape === TRIANGLE ? PRISM : HEXAHEDRON;
    const corners = section.shape.corners.length;
    const perLevel = section.coordinates.length / 2;
    const facesOfWalls = shape.faces
      .slice(2)
      .map(([a, b]) => section.shape.faces.findIndex(([from, to]) => from === a && to === b));
    const [vertices, regions, patches] = [new IntList(), new IntList(), new IntList()];

    let level = 0;
    levels.forEach(({ length }, slab) => {
      for (let layer = 1; layer < length; layer++, level++) {
        section.zones.forEach((zone, cell) => {
          const { cells, bottoms, tops } = columns[zone];
          if (cells[slab] === NO_KIND) return;
          const base = section.vertices.subarray(cell * corners, (cell + 1) * corners);
          for (const end of [level, level + 1]) {
            for (const vertex of base) vertices.push(end * perLevel + vertex);
          }
          regions.push(this.catalogue.region(cells[slab]));
          patches.push(layer === 1 ? this.capPatch(bottoms[slab]) : NO_PATCH);
          patches.push(layer === length - 1 ? this.capPatch(tops[slab]) : NO_PATCH);
          for (const face of facesOfWalls) {
            patches.push(this.wallPatch(section.sides[cell * corners + face], slab));
          }
        });
      }
    });
    const heights = [levels[0][0], ...levels.flatMap((slab) => slab.slice(1))];
    return this.meshOf(stacked(section.coordinates, heights, frame), {
      shape,
      vertices: vertices.toArray(),
      regions: regions.toArray(),
      patches: FacePatches.of(patches.toArray()),
    });
  }

  private capPatch(kind: number): number {
    return this.catalogue.classifier.isMarked(kind) ? this.catalogue.patch(kind, CAP) : NO_PATCH;
  }

  private wallPatch(side: number, slab: number): number {
    if (side < 0) return NO_PATCH;
    const { curve, walls } = this.layout.lines[side >> 1];
    const kind = walls[side & 1][slab];
    if (curve.isStraight && !this.catalogue.classifier.isMarked(kind)) return NO_PATCH;
    return this.catalogue.patch(kind, this.surfaceOfLine[side >> 1]);
  }

  private meshOf(coordinates: Float64Array, block: CellBlock): Mesh {
    const { dimension } = block.shape;
    const curves = this.catalogue.patches.map(({ surface }) => this.curves[surface]);
    const geometry = wallGeometry(this.layout.frame, curves);
    const parents = noParents(coordinates.length / dimension);
    return { dimension, coordinates, blocks: [block], parents, geometry };
  }
}

function stacked(
  plane: Float64Array,
  heights: number[],
  { across, axis = 2 }: Frame,
): Float64Array {
  const coordinates = new Float64Array((3 * heights.length * plane.length) / 2);
  let first = 0;
  for (const height of heights) {
    for (let slot = 0; slot < plane.length; slot += 2, first += 3) {
      coordinates[first + across[0]] = plane[slot];
      coordinates[first + across[1]] = plane[slot + 1];
      coordinates[first + axis] = height;
    }
  }
  return coordinates;
}

/** A point moves within its level, so it stays on any cap. Two walls meet in a straight edge. */
function wallGeometry(frame: Frame, curveOfPatch: (Curve | undefined)[]): MeshGeometry {
  return {
    isCurved: (patch) => curveOfPatch[patch]?.isStraight === false,
    project: (patches, point) => {
      const [curve, ...others] = patches.flatMap((patch) => curveOfPatch[patch] ?? []);
      if (!curve || curve.isStraight || others.some((other) => other !== curve)) return;
      [point[frame.across[0]], point[frame.across[1]]] = curve.at(
        curve.nearest(frame.flatten(point)),
      );
    },
  };
}
