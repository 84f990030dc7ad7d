// How fine a mesh is made: its section, and in a solid its layers.
import { sizeOf } from '../../geometry/box';
import { evenly } from '../../geometry/curves';
import { between, cross, distance, minus, type Vector } from '../../geometry/vector';
import type { CellShape } from '../../mesh/cell-shapes';
import { NO_KIND } from '../selection/classifier';
import type { Scene } from '../selection/places';
import type { Sizing } from '../triangles/division';
import {
  cornersOf,
  intoQuadrilaterals,
  qualitySection,
  roughSection,
  type Section,
} from '../triangles/section';
import { Unmeshable } from '../triangles/unmeshable';
import type { Layout } from './layout';
import { gapNear, needsMoreThan } from './narrow-gaps';
import type { SizeField } from './size-field';

export interface Wishes {
  shape: CellShape;
  size?: SizeField;
  maxTurn: number;
  /** How many triangles narrow places may add to those that the size asks for. */
  allowance: number;
  admit(cells: number): void;
  /** Changes the number of layers that the size gives a slab. */
  layers?(count: number): number;
}

/** How many layers the size asks of a slab. */
interface Demand {
  /** Equally spaced heights, from its bottom to its top. */
  stations: number[];
  /** The layers between each two of them, and in all. */
  shares: number[];
  total: number;
  /** The whole number that it gets. */
  count: number;
}

/** The area of an equilateral triangle with sides of 1. */
const UNIT_AREA = Math.sqrt(3) / 4;
/** Without a size, a body is cut as if into this many squares or cubes. */
const COARSE_SQUARES = 40;
const COARSE_CUBES = 60;
/** A slender plane body is cut into no more steps than this, unless the angles need it. */
const COARSE_STEPS = 100;
/** Layers are stretched, up to a limit, to keep a solid below this many prisms. */
const MODEST_PRISMS = 10_000;
const MOST_STRETCH = 10;

export class Spacing {
  private readonly size: SizeField;
  private readonly rough: Section;
  private readonly hasQuadrilaterals: boolean;
  private readonly cellsPerPrism: number;
  private readonly height: number;

  constructor(
    private readonly layout: Layout,
    private readonly scene: Scene,
    private readonly wishes: Wishes,
  ) {
    const { heights, nodes, lines } = layout;
    this.hasQuadrilaterals = wishes.shape.factors.every((factor) => factor === 1);
    this.cellsPerPrism = wishes.shape.name === 'tetrahedron' ? 3 : 1;
    this.height = heights[heights.length - 1] - heights[0];
    this.rough = roughSection(
      nodes,
      lines,
      this.sizing(() => Infinity, 0),
    );
    const coarse = this.coarseSize();
    this.size = wishes.size ?? { isConstant: true, at: () => coarse };
  }

  /** Refuses a mesh that would be too large before making it. */
  section(): Section {
    const { nodes, lines, heights } = this.layout;
    const trials =
      this.size.isConstant || this.height === 0
        ? [heights[0]]
        : [...heights, ...evenly(16, heights[0], heights[0] + this.height)];
    // Three quadrilaterals of the wanted size make a triangle with edges this much longer.
    const scale = this.hasQuadrilaterals ? 2.5 : 1;
    const largest = 2 * sizeOf(this.scene.bounds);
    const sizeAt = (point: Vector): number => {
      let least = largest;
      for (const height of trials)
        least = Math.min(least, this.size.at(this.layout.frame.lift(point, height)));
      return scale * least;
    };
    const expected = this.overRough((corners) =>
      trianglesIn(corners, sizeAt, this.size.isConstant ? 0 : 5),
    );
    const layers = this.height === 0 ? 1 : this.layerCount();
    this.wishes.admit(expected * (this.hasQuadrilaterals ? 3 : 1) * this.cellsPerPrism * layers);
    const triangles = qualitySection(nodes, lines, this.sizing(sizeAt, expected));
    return this.hasQuadrilaterals ? intoQuadrilaterals(triangles, lines) : triangles;
  }

  /** For each slab the heights of its levels, from its bottom to its top. */
  levels(section: Section): number[][] {
    const { heights, columns, lines } = this.layout;
    const typical = 1.2 * typicalEdge(section);
    const modest = (this.height * section.zones.length) / MODEST_PRISMS;
    const thickest = Math.max(typical, Math.min(modest, MOST_STRETCH * typical));
    const sizeAt = this.leastSizeOver(section);
    const hasSlit = heights.length > 2 && lines.some(({ leastPieces }) => leastPieces > 1);
    const demands = heights.slice(1).map((top, slab): Demand => {
      const stations = evenly(this.size.isConstant ? 1 : 128, heights[slab], top);
      const step = stations[1] - stations[0];
      const shares = stations
        .slice(1)
        .map((end) => step / Math.min(thickest, sizeAt(end - step / 2)));
      const total = shares.reduce((sum, share) => sum + share, 0);
      const count = Math.max(Math.ceil(total - 0.2), hasSlit ? 2 : 1);
      return { stations, shares, total, count: this.wishes.layers?.(count) ?? count };
    });
    const layersOver = columns.map(({ cells }) =>
      cells.reduce((sum, kind, slab) => sum + (kind === NO_KIND ? 0 : demands[slab].count), 0),
    );
    this.wishes.admit(
      this.cellsPerPrism * section.zones.reduce((sum, zone) => sum + layersOver[zone], 0),
    );

    return demands.map(levelsFor);
  }

  private sizing(sizeAt: Sizing['sizeAt'], expected: number): Sizing {
    const { maxTurn, allowance } = this.wishes;
    return {
      sizeAt,
      maxTurn,
      leastLength: 8 * this.scene.tolerance,
      watch: (triangles, crowded) => {
        if (crowded && triangles > 4 * expected) {
          const { lines } = this.layout;
          const gap = gapNear(crowded, lines);
          const isHopeless =
            triangles > 4 * expected + allowance || needsMoreThan(allowance, gap, lines);
          if (isHopeless) throw new Unmeshable(gap.place, gap.width);
        }
        this.wishes.admit(triangles * this.cellsPerPrism);
      },
    };
  }

  private overRough(measure: (corners: Vector[], zone: number) => number): number {
    const { rough } = this;
    return rough.zones.reduce((sum, zone, cell) => sum + measure(cornersOf(rough, cell), zone), 0);
  }

  private volume(): number {
    const { columns, heights } = this.layout;
    const thicknesses = columns.map(({ cells }) =>
      cells.reduce(
        (sum, kind, slab) => sum + (kind === NO_KIND ? 0 : heights[slab + 1] - heights[slab]),
        0,
      ),
    );
    return this.overRough((corners, zone) => areaOf(corners) * thicknesses[zone]);
  }

  private coarseSize(): number {
    const area = this.overRough(areaOf);
    const least = sizeOf(this.scene.bounds) / COARSE_STEPS;
    if (this.height === 0) return Math.max(Math.sqrt(area / COARSE_SQUARES), least);
    const notTooFlat = Math.max(
      3 * this.height,
      Math.sqrt(area / ((UNIT_AREA * MODEST_PRISMS) / 2)),
    );
    return Math.min(Math.cbrt(this.volume() / COARSE_CUBES), notTooFlat);
  }

  /** The mean over the section, as far as the size decides it. */
  private layerCount(): number {
    const sizeAt = this.leastSizeOver(this.rough);
    const bottom = this.layout.heights[0];
    const densities = evenly(32, bottom, bottom + this.height)
      .slice(1)
      .map((top) => 1 / sizeAt(top - this.height / 64));
    const density = densities.reduce((sum, value) => sum + value, 0) / densities.length;
    return Math.max(1, (density * this.volume()) / this.overRough(areaOf));
  }

  private leastSizeOver(section: Section): (height: number) => number {
    const stride = this.size.isConstant ? Infinity : Math.ceil(section.zones.length / 500);
    const points: Vector[] = [];
    for (let cell = 0; cell < section.zones.length; cell += stride) {
      points.push(centroidOf(cornersOf(section, cell)));
    }
    return (height) =>
      Math.min(...points.map((point) => this.size.at(this.layout.frame.lift(point, height))));
  }
}

/** Heights that give each layer an equal share of the demand. */
function levelsFor({ stations, shares, total, count }: Demand): number[] {
  const width = stations[1] - stations[0];
  let [step, passed] = [0, 0];
  const inner = evenly(count, 0, total)
    .slice(1, -1)
    .map((demand) => {
      while (passed + shares[step] < demand) passed += shares[step++];
      return stations[step] + ((demand - passed) / shares[step]) * width;
    });
  return [stations[0], ...inner, stations[stations.length - 1]];
}

function centroidOf([a, b, c]: Vector[]): Vector {
  return between(a, between(b, c, 0.5), 2 / 3);
}

function areaOf([a, b, c]: Vector[]): number {
  return cross(minus(b, a), minus(c, a)) / 2;
}

/** How many triangles of the wanted size fill this one. It is quartered where they are many. */
function trianglesIn(corners: Vector[], sizeAt: Sizing['sizeAt'], depth: number): number {
  const [a, b, c] = corners;
  const count = areaOf(corners) / (UNIT_AREA * sizeAt(centroidOf(corners)) ** 2);
  if (depth === 0 || (count < 16 && depth < 4)) return count;
  const [ab, bc, ca] = [between(a, b, 0.5), between(b, c, 0.5), between(c, a, 0.5)];
  const quarters = [
    [a, ab, ca],
    [ab, b, bc],
    [ca, bc, c],
    [ab, bc, ca],
  ];
  return quarters.reduce((sum, quarter) => sum + trianglesIn(quarter, sizeAt, depth - 1), 0);
}

/** The geometric mean, which is as far from the short edges as from the long ones. */
function typicalEdge(section: Section): number {
  const logarithms = section.zones.reduce((sum, _, cell) => {
    const [a, b, c] = cornersOf(section, cell);
    return sum + Math.log(distance(a, b) * distance(b, c)) / 2;
  }, 0);
  return Math.exp(logarithms / section.zones.length);
}
