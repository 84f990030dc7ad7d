// The overlay of all cross-sections, less the lines, nodes and levels that separate nothing.
import { type Arc, arrange } from '../../geometry/arrangement';
import { boxHolds } from '../../geometry/box';
import type { Frame } from '../../geometry/frame';
import type { Vector } from '../../geometry/vector';
import type { Point, Shape } from '../../problem/shapes';
import { type Classifier, NO_KIND } from '../selection/classifier';
import type { Test } from '../selection/tests';
import { type Line, OUTSIDE } from '../triangles/outline';
import { type Guides, windowAround } from './guides';
import { type Column, Probe } from './probe';

export interface WalledLine extends Line {
  /** For the left and right side and each slab, the kind of the faces along the line. */
  walls: number[][];
}

export interface Layout {
  frame: Frame;
  nodes: Vector[];
  lines: WalledLine[];
  /** What stands on each zone. */
  columns: Column[];
  /** The ends of the slabs, rising. */
  heights: number[];
}

/** `pins` become vertices. */
export function layOut(
  domain: Shape,
  guides: Guides,
  pins: Point[],
  classifier: Classifier,
): Layout {
  const { frame, curves, breaks, selections } = guides;
  const { bounds, tolerance } = classifier.scene;
  const pinHeights = pins.map((pin) => frame.heightOf(pin));
  const heights = distinctHeights([...guides.heights, ...pinHeights], frame, classifier);
  const points = [...pins.map((pin) => frame.flatten(pin)), ...breaks];
  const { nodes, arcs, pointNodes } = arrange(curves, points, tolerance);

  const probe = new Probe(domain, frame, heights, classifier);
  const window = frame.flattenBox(windowAround(bounds));
  const inWindow = arcs.filter((arc) => boxHolds(window, probe.pointsOn(arc)[0]));
  const { lines, columns } = probedLines(inWindow, probe);

  const wanting = classifier.tests.filter(
    (_, index) =>
      selections[index].use === 'on' &&
      selections[index].fallsBack &&
      !classifier.faceKinds.some((kind) => kind.selections.includes(index)),
  );
  const reach = new Reach(wanting, frame, heights);
  const pinned = new Set([
    ...pointNodes.slice(0, pins.length),
    ...[...nodes.keys()].filter((node) => reach.covers([nodes[node]])),
  ]);
  const needed = lines.filter(
    (line) =>
      (frame.axis !== undefined && reach.covers(probe.pointsOn(line))) ||
      line.zones[0] !== line.zones[1] ||
      line.walls.flat().some((kind) => classifier.isMarked(kind)),
  );
  const layout = { frame, columns, heights, ...renumbered(joined(needed, pinned), nodes, pinned) };
  const isPinned = (height: number): boolean =>
    reach.heights.has(height) || pinHeights.some((pin) => Math.abs(pin - height) <= 8 * tolerance);
  return frame.axis === undefined ? layout : withoutIdleLevels(layout, classifier, isPinned);
}

/** Of heights that coincide the first stands. */
function distinctHeights(all: number[], frame: Frame, { scene }: Classifier): number[] {
  if (frame.axis === undefined) return [0, 0];
  const margin = 8 * scene.tolerance;
  const [bottom, top] = [scene.bounds.low, scene.bounds.high].map((end) => frame.heightOf(end));
  const heights: number[] = [];
  for (const height of [bottom, top, ...all]) {
    const isNew = heights.every((known) => Math.abs(known - height) > margin);
    if (isNew && height >= bottom && height <= top) heights.push(height);
  }
  return heights.sort((a, b) => a - b);
}

/** The arcs that touch the body. Equal columns share a zone. */
function probedLines(arcs: Arc[], probe: Probe): Pick<Layout, 'lines' | 'columns'> {
  const columns: Column[] = [];
  const zoneByKey = new Map<string, number>();
  const zoneOf = (column: Column): number => {
    if (column.cells.every((kind) => kind === NO_KIND)) return OUTSIDE;
    const key = JSON.stringify(column);
    const zone = zoneByKey.get(key) ?? columns.push(column) - 1;
    zoneByKey.set(key, zone);
    return zone;
  };
  const lines = arcs.map((arc): WalledLine => {
    const { columns: beside, walls, isSlit } = probe.sidesOf(arc);
    return { ...arc, zones: beside.map(zoneOf), walls, leastPieces: isSlit ? 2 : 1, images: [] };
  });
  return { columns, lines: lines.filter(({ zones }) => zones.some((zone) => zone !== OUTSIDE)) };
}

/** Where selections that take no face may fall back to. */
class Reach {
  /** Those at which something was covered. */
  readonly heights = new Set<number>();
  private readonly trials: number[];

  constructor(
    private readonly tests: Test[],
    private readonly frame: Frame,
    levels: number[],
  ) {
    const middles = levels.slice(1).map((top, slab) => (levels[slab] + top) / 2);
    this.trials = [...new Set([...levels, ...middles])];
  }

  covers(points: Vector[]): boolean {
    const covered = this.trials.filter((height) =>
      this.tests.some((test) =>
        points.every((point) => test.mayReach(this.frame.lift(point, height))),
      ),
    );
    for (const height of covered) this.heights.add(height);
    return covered.length > 0;
  }
}

/** Joins the lines of a curve across the nodes at which nothing changes. */
function joined(lines: WalledLine[], pinned: Set<number>): WalledLine[] {
  const degrees: number[] = [];
  for (const node of lines.flatMap(({ start, end }) => [start, end])) {
    degrees[node] = (degrees[node] ?? 0) + 1;
  }
  const continues = (line: WalledLine, next: WalledLine): boolean =>
    line !== next &&
    line.curve === next.curve &&
    line.end === next.start &&
    degrees[line.end] === 2 &&
    !pinned.has(line.end) &&
    String([line.zones, line.walls]) === String([next.zones, next.walls]);
  const join = (line: WalledLine, next: WalledLine): WalledLine => ({
    ...line,
    to: next.to + Math.round(line.to - next.from),
    end: next.end,
  });

  const result: WalledLine[] = [];
  let first = 0;
  lines.forEach((line, index) => {
    if (line.curve !== lines[index - 1]?.curve) first = result.length;
    const last = result.length - 1;
    if (last >= first && continues(result[last], line)) result[last] = join(result[last], line);
    else result.push(line);
    const closes = line.curve.isClosed && line.curve !== lines[index + 1]?.curve;
    if (closes && continues(result[result.length - 1], result[first])) {
      result[first] = join(result[result.length - 1], result[first]);
      result.pop();
    }
  });
  return result;
}

/** Drops the unused nodes, and keeps lines with the same two ends from sharing their chord. */
function renumbered(
  lines: WalledLine[],
  nodes: Vector[],
  pinned: Set<number>,
): Pick<Layout, 'lines' | 'nodes'> {
  const used = [...new Set([...lines.flatMap(({ start, end }) => [start, end]), ...pinned])];
  const numbers = new Map(used.map((node, number) => [node, number]));
  const endsOf = ({ start, end }: Line): string =>
    `${Math.min(start, end)} ${Math.max(start, end)}`;
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(endsOf(line), (counts.get(endsOf(line)) ?? 0) + 1);
  return {
    nodes: used.map((node) => nodes[node]),
    lines: lines.map((line) => ({
      ...line,
      start: numbers.get(line.start) ?? 0,
      end: numbers.get(line.end) ?? 0,
      leastPieces: counts.get(endsOf(line)) === 1 ? line.leastPieces : 2,
      images: [],
    })),
  };
}

function withoutIdleLevels(
  layout: Layout,
  classifier: Classifier,
  isPinned: (height: number) => boolean,
): Layout {
  const { heights, columns, lines } = layout;
  const lists = [...columns.map(({ cells }) => cells), ...lines.flatMap(({ walls }) => walls)];
  const isNeeded = heights.map(
    (height, level) =>
      isPinned(height) ||
      lists.some((kinds) => kinds[level - 1] !== kinds[level]) ||
      columns.some(({ tops, bottoms }) =>
        [tops[level - 1], bottoms[level]].some((kind) => classifier.isMarked(kind)),
      ),
  );
  const above = <T>(list: T[]): T[] => list.filter((_, level) => isNeeded[level]);
  return {
    ...layout,
    heights: above(heights),
    lines: lines.map((line) => ({ ...line, walls: line.walls.map(above) })),
    columns: columns.map(({ cells, bottoms, tops }) => ({
      cells: above(cells),
      bottoms: above(bottoms),
      tops: tops.filter((_, slab) => isNeeded[slab + 1]),
    })),
  };
}
