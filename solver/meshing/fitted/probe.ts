// Finds out what lies on either side of an arc, slab by slab. A plane body has one slab.
import type { Arc } from '../../geometry/arrangement';
import type { Frame } from '../../geometry/frame';
import { hasSlit, isOnSlit, signedDistance } from '../../geometry/shapes';
import { moved, rightOf, scaled, type Vector } from '../../geometry/vector';
import type { Point, Shape } from '../../problem/shapes';
import { type Classifier, NO_KIND } from '../selection/classifier';

/** For each slab the kind of its cells and of their end faces, or `NO_KIND` outside the body. */
export interface Column {
  cells: number[];
  bottoms: number[];
  tops: number[];
}

export interface Sides {
  /** To the left and to the right. */
  columns: Column[];
  /** For these two sides and each slab, the kind of the faces along the arc. */
  walls: number[][];
  isSlit: boolean;
}

/** Where to look, off the middle since that is where symmetry makes things coincide. */
const SHARES = [0.4571, 0.4127, 0.5319];

export class Probe {
  private readonly hasSlit: boolean;
  private readonly step: number;

  constructor(
    private readonly domain: Shape,
    private readonly frame: Frame,
    private readonly heights: number[],
    private readonly classifier: Classifier,
  ) {
    this.hasSlit = hasSlit(domain);
    this.step = 4 * classifier.scene.tolerance;
  }

  /** Points of the arc, the first of which stands for it. */
  pointsOn({ curve, from, to }: Arc): Vector[] {
    return SHARES.map((share) => curve.at(from + share * (to - from)));
  }

  sidesOf(arc: Arc): Sides {
    const { frame, step } = this;
    const points = this.pointsOn(arc);
    const right = rightOf(arc.curve.tangent(arc.from + SHARES[0] * (arc.to - arc.from)));
    const beside = [-step, step].map((offset) => moved(points[0], right, offset));
    const columns = beside.map((point) => this.columnAt(point));
    const normals = [right, scaled(right, -1)].map((normal) => frame.lift(normal, 0));

    let isSlit = false;
    const slabs = columns[0].cells.map((_, slab) => {
      const samples = points.map((point, i) => frame.lift(point, this.heightIn(slab, i)));
      const cells = columns.map((column) => column.cells[slab]);
      const left = frame.lift(beside[0], this.heightIn(slab, 0));
      const isCut =
        this.hasSlit &&
        !cells.includes(NO_KIND) &&
        isOnSlit(this.domain, samples, left, 0.75 * step);
      isSlit ||= isCut;
      return this.faceKinds(samples, normals, cells, isCut);
    });
    return { columns, walls: [0, 1].map((side) => slabs.map((kinds) => kinds[side])), isSlit };
  }

  private heightIn(slab: number, sample: number): number {
    const [bottom, top] = [this.heights[slab], this.heights[slab + 1]];
    return bottom + SHARES[sample] * (top - bottom);
  }

  /** For each slab the kind of the cells above a point. */
  cellsAt(point: Vector): number[] {
    const { frame, heights, classifier } = this;
    return heights.slice(1).map((_, slab) => {
      const inside = frame.lift(point, this.heightIn(slab, 0));
      return signedDistance(this.domain, inside) < 0 ? classifier.cellKindAt(inside) : NO_KIND;
    });
  }

  private columnAt(point: Vector): Column {
    const { frame, heights } = this;
    const cells = this.cellsAt(point);
    if (frame.axis === undefined) return { cells, bottoms: [], tops: [] };
    const normals = [1, -1].map((sign) => frame.lift([0, 0], sign));
    const caps = heights.map((height, level) => {
      const pair = [cells[level - 1] ?? NO_KIND, cells[level] ?? NO_KIND];
      return this.faceKinds([frame.lift(point, height)], normals, pair, false);
    });
    return {
      cells,
      bottoms: caps.slice(0, -1).map(([, upper]) => upper),
      tops: caps.slice(1).map(([lower]) => lower),
    };
  }

  /** The kinds of the two sides of a face between cells of these kinds. */
  private faceKinds(samples: Point[], normals: Point[], cells: number[], isCut: boolean): number[] {
    const { classifier } = this;
    const present = [0, 1].filter((side) => cells[side] !== NO_KIND);
    const kinds = classifier.faceKindsOf(
      present.map((side) => {
        const cell = classifier.cellKinds[cells[side]];
        const beyond =
          isCut || present.length < 2 ? undefined : classifier.cellKinds[cells[1 - side]];
        const face = { centre: samples[0], samples, normal: normals[side], cell, beyond, tag: -1 };
        return { face, cellKind: cells[side] };
      }),
    );
    return [0, 1].map((side) => kinds[present.indexOf(side)] ?? NO_KIND);
  }
}
