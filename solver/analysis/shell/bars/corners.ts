// Watches a stress on its way into a corner of a shell. The shell is solved once more on a grid that
// is graded towards the corner, and the stress is read on three rings, each a quarter of the last.
import { lengthOf } from '../../../elements/small-matrices';
import { withArena } from '../../../kernels/arena';
import { cholesky, NotPositiveDefinite } from '../../../linalg/cholesky/cholesky';
import { quotient, variable } from '../../../problem/algebra';
import { evaluator } from '../../../problem/evaluate';
import { PARAMETERS, type Expression } from '../../../problem/expression';
import { AXES } from '../../../shells/surface/chart';
import { BFS } from '../../../shells/assembly/elements';
import { Grid, type Line, type Site } from '../../../shells/surface/grid';
import type { ShellModel } from '../../../shells/model/model';
import { liesIn, readerOf } from '../../../shells/assembly/sampling';
import { ShellSpace, type ShellField } from '../../../shells/assembly/space';
import { assembleShellSystem, fieldOf } from '../../../shells/assembly/system';
import { zonesOf } from '../queries';
import { curvatureOf } from '../checks/surface';
import { suspectCorners } from './suspects';

/** The rings lie this many halvings inside the outermost, and the finest cells that many. */
const RINGS = [0, 2, 4];
const DEPTH = 6;
/** The outermost ring against the bending length √(R t), and against the size of the shell. */
const RADIUS = { ofLayer: 0.25, ofSize: 0.02 };
/** Intervals along each parameter that suffice away from the corner. */
const BACKGROUND = 6;

/** The gains from ring to ring are equal for a logarithm. If they shrink by more, they add up. */
const LEAST_RATIO = 0.9;
/** A power steeper than r^-0.19 is taken to pass any bound. A bounded oscillation never looks so. */
const STEEP_RATIO = 1.3;
/** Those of a smooth field shrink to a quarter. */
const SMOOTH_RATIO = 0.45;
/** A smaller gain, as a share of the value, may be noise. */
const LEAST_GAIN = 0.004;
const MOST_LEFT = 0.9;

/** The values on the rings along one ray, from the outside in. */
class Approach {
  constructor(private readonly values: number[]) {}

  growsBeyond(least: number, sign: number): boolean {
    const [outer, middle, inner] = this.values.map((value) => sign * value);
    const [first, second] = [middle - outer, inner - middle];
    const keepsGaining = first > 0 && second >= LEAST_RATIO * first;
    const willPass =
      inner > least || (outer > 0 && second >= STEEP_RATIO * first && middle > STEEP_RATIO * outer);
    return keepsGaining && second > 3 * LEAST_GAIN * inner && middle > 0 && willPass;
  }

  /** For each halving of the distance. The innermost ring is too near the finest cells to tell. */
  get growth(): number {
    const [outer, middle] = this.values;
    return (middle / outer) ** (1 / (RINGS[1] - RINGS[0]));
  }

  /** Also if nothing could be read. */
  isRough(size: number): boolean {
    const [outer, middle, inner] = this.values;
    const bearable = Math.max(LEAST_GAIN * size, SMOOTH_RATIO * Math.abs(middle - outer));
    return !(Math.abs(inner - middle) <= bearable);
  }
}

interface Zoom {
  /** Absent if rounding has spoilt the solve. */
  field?: Required<ShellField>;
  /** For each cell of the first grid at the corner, the way into it as far as the outermost ring. */
  quadrants: { corner: number[]; steps: number[] }[];
}

/** Remembers its solves, since refinement does not change what they show. */
export class Corners {
  private knownPoints?: number[][];
  private readonly zooms = new Map<number[], Zoom>();

  constructor(private readonly model: ShellModel) {}

  get points(): number[][] {
    return (this.knownPoints ??= suspectCorners(this.model));
  }

  /**
   * The share of a result's error that halving the cells at one of the `points` leaves. Where the
   * stress goes like r^(λ - 1), that is 4^-λ.
   */
  shareLeftAt(point: number[]): number {
    const approaches = this.approachesTo(point, { value: variable('von_mises') });
    const growth = Math.max(1, ...approaches.map((approach) => approach.growth || 1));
    return Math.min(growth ** 2 / 4, MOST_LEFT);
  }

  /** Along the edges and the diagonal of each cell at one of the `points`, within what is read. */
  approachesTo(point: number[], query: { value: Expression; selection?: number }): Approach[] {
    const zoom = this.zooms.get(point) ?? zoomIn(this.model, point);
    this.zooms.set(point, zoom);
    const { field, quadrants } = zoom;
    if (!field) return [new Approach([NaN, NaN, NaN])];
    const { grid } = field.space;
    const zones = zonesOf(field.space, query.selection);

    return quadrants.flatMap(({ corner, steps }) =>
      [
        [1, 0],
        [1, 1],
        [0, 1],
      ].flatMap((ray) => {
        const sites = RINGS.map((halvings): Site => {
          const along = (shares: number[]): number[] =>
            AXES.map((axis) => corner[axis] + (shares[axis] * steps[axis]) / 2 ** halvings);
          const cell = grid.cellAround(along(ray.map((share) => share + 0.01)));
          return grid.siteIn(cell, along(ray));
        });
        return zones
          .filter((zone) => liesIn(zone, sites[0]))
          .map(({ face }) => new Approach(sites.map(readerOf(field, query.value, face))));
      }),
    );
  }
}

function zoomIn(model: ShellModel, point: number[]): Zoom {
  const first = model.layout.grid;
  const sites = first.sitesAt(point);
  const background = backgroundOf(first);
  const reaches = reachesAt(model, background, point);
  const quadrants = sites.map((site) => ({
    corner: first.pointAt(site),
    steps: AXES.map((axis) => (1 - 2 * site.local[axis]) * reaches[axis]),
  }));

  const lines = AXES.map((axis) => {
    const rays = quadrants.map(({ corner, steps }) => [corner[axis], steps[axis]]);
    return graded(background.lines[axis], rays);
  });
  const space = new ShellSpace(model, new Grid(first.domain, lines), BFS);
  try {
    return { field: solveDirectly(space), quadrants };
  } catch (error) {
    if (error instanceof NotPositiveDefinite) return { quadrants };
    throw error;
  }
}

/** How far each parameter runs to the outermost ring, which lies inside any layer of bending. */
function reachesAt(
  { surface, thickness }: ShellModel,
  background: Grid,
  point: number[],
): number[] {
  const layerSquared = evaluator(quotient(thickness, curvatureOf(surface)), PARAMETERS)(point);
  const speeds = surface.tangentsAt.map((tangent) => lengthOf(tangent(point)));
  const widths = background
    .sitesAt(point)
    .flatMap(({ cell }) => background.widthsOf(cell).map((width, axis) => width * speeds[axis]));
  const radius = Math.min(
    RADIUS.ofLayer * Math.sqrt(layerSquared),
    RADIUS.ofSize * surface.size,
    ...widths.map((width) => width / 4),
  );
  return speeds.map((speed) => radius / speed);
}

function backgroundOf(first: Grid): Grid {
  for (let level = 0; level < first.finestLevel; level++) {
    const grid = first.onLevel(level);
    if (Math.min(...grid.counts) >= BACKGROUND) return grid;
  }
  return first;
}

/** Adds lines at distances from each ray's start that double up to the next line. */
function graded(lines: Line[], rays: number[][]): Line[] {
  const values = new Set(lines.map(({ at }) => at));
  for (const [start, step] of rays) {
    const room = Math.min(...lines.map(({ at }) => (at - start) / step).filter((far) => far > 0));
    for (let far = 2 ** -DEPTH; far < 0.7 * room; far *= 2) values.add(start + far * step);
  }
  return [...values].sort((a, b) => a - b).map((at) => ({ at, level: 0 }));
}

function solveDirectly(space: ShellSpace): Required<ShellField> {
  return withArena((arena) => {
    const system = assembleShellSystem(space, arena);
    const free = arena.reals(space.size);
    cholesky(system.matrix, arena).apply(system.rightHandSide, free);
    return fieldOf(system, free);
  });
}
