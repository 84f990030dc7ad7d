// Moves nodes of the grid onto the lines, so that each line becomes a chain of neighbouring nodes.
import { parameterOn } from '../../geometry/arrangement';
import { evenly } from '../../geometry/curves';
import { signChange } from '../../geometry/roots';
import { cross, distance, type Vector } from '../../geometry/vector';
import type { Line } from '../triangles/outline';
import { Unmeshable } from '../triangles/unmeshable';
import type { SourceGrid } from './source-grid';

/** In steps of the grid. */
const ROUNDING = 1e-9;
const FARTHEST_MOVE = 1.5;

interface Move {
  point: Vector;
  /** Both absent for a corner. */
  line?: Line;
  t?: number;
}

export interface Snapping {
  /** Where nodes have gone. */
  points: Map<number, Vector>;
  /** For each line the nodes along it, from its start to its end. */
  chains: number[][];
}

/** `corners` has the ends of the lines and other fixed points, by their numbers in the lines. */
export function snap(grid: SourceGrid, corners: Map<number, Vector>, lines: Line[]): Snapping {
  const moves = new Moves(grid);
  const cornerNodes = new Map([...corners].map(([end, point]) => [end, moves.addCorner(point)]));
  for (const line of lines) moves.offerCrossingsOf(line);
  const chains = moves.alongEach(lines).map((inner, index) => {
    const { start, end, curve, from } = lines[index];
    const [first, last] = [start, end].map((node) => cornerNodes.get(node) ?? inner.at(0));
    if (first === undefined || last === undefined) throw new Unmeshable(curve.at(from));
    return moves.withoutDetours([first, ...inner.filter((node) => node !== first), last]);
  });
  const bridged = chains.map((chain, index) => moves.bridged(chain, lines[index]));
  return { points: moves.points(), chains: bridged };
}

/** Parameters along a line that are less than half a step apart. */
export function stationsOn({ curve, from, to }: Line, step: number): number[] {
  const stations = [from];
  const divide = (start: number, end: number): void => {
    if (distance(curve.at(start), curve.at(end)) < step / 2) return void stations.push(end);
    divide(start, (start + end) / 2);
    divide((start + end) / 2, end);
  };
  const coarse = evenly(Math.ceil(curve.stations.length * (to - from)) + 1, from, to);
  coarse.slice(1).forEach((end, index) => divide(coarse[index], end));
  return stations;
}

class Moves {
  private readonly moves = new Map<number, Move & { length: number }>();

  constructor(private readonly grid: SourceGrid) {}

  points(): Map<number, Vector> {
    return new Map([...this.moves].map(([node, { point }]) => [node, point]));
  }

  /** The nearest node goes there. Of two that are as near, the lower or left one. */
  addCorner(point: Vector): number {
    const { grid } = this;
    const [i, j] = grid.placeOf(point).map(Math.floor);
    const gap = (node: number): number => distance(grid.positionOf(node), point) / grid.step;
    const node = [0, 1, grid.width, grid.width + 1]
      .map((step) => grid.nodeAt(i, j) + step)
      .reduce((best, other) => (gap(other) < gap(best) - ROUNDING ? other : best));
    if (this.moves.has(node)) throw new Unmeshable(point, grid.step);
    this.moves.set(node, { point, length: -1 });
    return node;
  }

  /** Each crossing with an edge of the grid goes to one of its ends, which keeps its nearest. */
  offerCrossingsOf(line: Line): void {
    const stations = stationsOn(line, this.grid.step);
    for (const direction of this.grid.directions) {
      const across = (t: number): number => cross(direction, this.grid.placeOf(line.curve.at(t)));
      stations.slice(1).forEach((end, index) => {
        for (const t of wholeValuesOf(across, stations[index], end)) this.offer(line, t, direction);
      });
    }
  }

  private offer(line: Line, t: number, [di, dj]: Vector): void {
    const point = line.curve.at(t);
    const [i, j] = this.grid.placeOf(point);
    const along = di === 0 ? j : i;
    const share = along - Math.floor(along);
    const lower = this.grid.nodeAt(Math.round(i - share * di), Math.round(j - share * dj));
    const upper = lower + di + this.grid.width * dj;
    const [node, other] = share <= 0.5 + ROUNDING ? [lower, upper] : [upper, lower];
    const length = Math.min(share, 1 - share);
    if (length > ROUNDING && this.isCorner(other)) return;
    if (length < (this.moves.get(node)?.length ?? Infinity)) {
      this.moves.set(node, { point, line, t, length });
    }
  }

  private isCorner(node: number): boolean {
    return this.moves.get(node)?.length === -1;
  }

  /** For each line, the nodes that have moved onto it, in its order. */
  alongEach(lines: Line[]): number[][] {
    const stops = new Map(lines.map((line) => [line, [] as { node: number; t: number }[]]));
    for (const [node, { line, t = 0 }] of this.moves) if (line) stops.get(line)?.push({ node, t });
    return [...stops.values()].map((list) =>
      list.sort((a, b) => a.t - b.t).map(({ node }) => node),
    );
  }

  /** Three nodes of one triangle on a line would flatten it, so the middle one goes back. */
  withoutDetours(chain: number[]): number[] {
    const kept: number[] = [];
    for (const node of chain) {
      while (kept.length > 1 && this.grid.areJoined(kept[kept.length - 2], node)) {
        this.moves.delete(kept.pop() ?? -1);
      }
      kept.push(node);
    }
    return kept;
  }

  /** Near a corner a chain may have gaps. Nodes that are still in place fill them. */
  bridged(chain: number[], line: Line): number[] {
    const whole = [chain[0]];
    let t = this.moves.get(chain[0])?.t ?? line.from;
    for (const next of chain.slice(1)) {
      const own = this.moves.get(next)?.t ?? line.to;
      const limit = own < t ? own + 1 : own;
      while (!this.grid.around(next).includes(whole[whole.length - 1])) {
        const bridge = this.bridgeFrom(whole[whole.length - 1], line, t, limit, next);
        whole.push(bridge.node);
        t = bridge.t;
      }
      whole.push(next);
      t = limit;
    }
    return whole;
  }

  /** Of the free neighbours that are nearer to the goal, the one nearest to the line. */
  private bridgeFrom(
    start: number,
    line: Line,
    from: number,
    to: number,
    goal: number,
  ): { node: number; t: number } {
    const { grid } = this;
    const toGoal = (node: number): number => distance(grid.positionOf(node), grid.positionOf(goal));
    const margin = (to - from) / (2 * Math.max(2, toGoal(start) / grid.step));
    const [best] = grid
      .around(start)
      .filter((node) => !this.moves.has(node) && toGoal(node) < toGoal(start))
      .map((node) => {
        const foot = parameterOn({ ...line, from, to }, grid.positionOf(node));
        const t = Math.min(Math.max(foot, from + margin), to - margin);
        const point = line.curve.at(t);
        return { node, t, point, length: distance(point, grid.positionOf(node)) / grid.step };
      })
      .sort((a, b) => a.length - b.length);
    if (!(best?.length <= FARTHEST_MOVE)) throw new Unmeshable(line.curve.at(from), grid.step);
    this.moves.set(best.node, { ...best, line });
    return best;
  }
}

/** Where a function, monotonic between two parameters, is a whole number. */
function wholeValuesOf(value: (t: number) => number, from: number, to: number): number[] {
  const [first, last] = [value(from), value(to)];
  if (Math.abs(last - first) < ROUNDING) return [];
  const found: number[] = [];
  const highest = Math.max(first, last) + ROUNDING;
  for (let whole = Math.ceil(Math.min(first, last) - ROUNDING); whole <= highest; whole++) {
    const end = [from, to].find((t) => Math.abs(value(t) - whole) < ROUNDING);
    found.push(end ?? signChange((t) => value(t) - whole, from, to));
  }
  return found;
}
