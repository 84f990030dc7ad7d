// Reads queries off the true solution of a line, between the nodes too.
import type { Zone } from '../../discretisation/integration/cell-groups';
import type { Model } from '../../discretisation/model';
import { GAUSS } from '../../elements/exact-cell';
import type { Location } from '../../elements/locate';
import { sidesOf } from '../../elements/sides';
import { nodeOf } from '../../elements/space';
import { constant, difference, negative, product, variable } from '../../problem/algebra';
import { evaluator } from '../../problem/evaluate';
import {
  COORDINATES,
  gradientName,
  mayJump,
  NORMAL,
  type Expression,
} from '../../problem/expression';
import type { Query, Statistic } from '../../problem/problem';
import { inRegion, sidesAt } from '../../results/point-values';
import { ambiguityAt, withKnownAnswers, type Answer } from '../../results/queries';
import { zonesOf } from '../../results/zones';
import { placeOfSide, regionOfCell, type ExactLine } from './exact-line';
import { stateIn, type SolvedStretch, type State } from './stretch';

export type Reader = (state: State, cell: number, normal?: number) => number;

/** A peak is looked for in this many of the highest pieces. */
const CANDIDATES = 8;
const SEARCH_STEPS = 48;
const INSET = 1e-12;

export function readerOf({ unknowns: [unknown] }: Model, expression: Expression): Reader {
  const names = [COORDINATES[0], unknown, gradientName(unknown, 0), NORMAL[0]];
  const evaluate = evaluator(expression, names);
  return ({ x, value, slope }, _cell, normal = 0) => evaluate([x, value, slope, normal]);
}

export function answerAll(line: ExactLine, statistic: (name: Statistic) => number): Answer[] {
  const answers: Answer[] = [];
  for (const given of line.discretisation.model.problem.queries) {
    const query = withKnownAnswers(given, answers);
    answers.push(
      query.kind === 'statistic' ? { value: statistic(query.name) } : answer(line, query),
    );
  }
  return answers;
}

function answer(line: ExactLine, query: Exclude<Query, { kind: 'statistic' }>): Answer {
  switch (query.kind) {
    case 'at':
      return pointValue(line, query);
    case 'reaction':
      return { value: reaction(line, query.selection) };
    case 'max':
      return { value: maximum(line, query.value, query.selection) };
    case 'min':
      return { value: 0 - maximum(line, negative(query.value), query.selection) };
    case 'integral':
      return { value: integral(line, query.value, query.selection) };
    case 'mean': {
      const extent = integral(line, constant(1), query.selection);
      return { value: integral(line, query.value, query.selection) / extent };
    }
  }
}

function pointValue(line: ExactLine, { value, point, source }: Query & { kind: 'at' }): Answer {
  const { model, space } = line.discretisation;
  const valueIn = ({ cell, map }: Location): number => {
    const local = inRegion(regionOfCell(line.discretisation, cell), value);
    const x = point[0] + insetFor(local) * (map.centre[0] - point[0]);
    return readerOf(model, local)({ ...line.stateAt(cell, point[0]), x }, cell);
  };
  const sides = sidesAt({ model, space }, point).map(
    (side) => side.reduce((sum, location) => sum + valueIn(location), 0) / side.length,
  );
  return { value: sides[0] ?? NaN, finding: ambiguityAt(model, sides, point, source) };
}

function reaction(line: ExactLine, selection: number): number {
  const { model, space } = line.discretisation;
  const { patches, vertices } = model.body.selected[selection];
  const nodes = new Set([
    ...sidesOf(space.mesh, patches).map((side) => nodeOf(space, side, 1 - side.face)),
    ...vertices.map((vertex) => space.vertexNodes[vertex]),
  ]);
  let total = [...nodes].reduce((sum, node) => sum + line.reactionAt(node), 0);
  for (const { spring, patches: own } of model.faces) {
    if (!spring) continue;
    const drop = difference(spring.rest[0], variable(model.unknowns[0]));
    const zone = { patches: own.filter((patch) => patches.includes(patch)) };
    total += sumOver(line, zone, readerOf(model, product(spring.stiffness[0][0], drop)));
  }
  return total;
}

function integral(line: ExactLine, integrand: Expression, selection?: number): number {
  const { model } = line.discretisation;
  return zonesOf(model, selection).reduce(
    (total, { region, zone }) =>
      total + sumOver(line, zone, readerOf(model, inRegion(region, integrand))),
    0,
  );
}

/** The integral over cells, or the sum over ends. */
export function sumOver(line: ExactLine, zone: Zone, read: Reader): number {
  let total = valuesAtEnds(line, zone, read).reduce((sum, value) => sum + value, 0);
  for (const { piece, cell } of piecesIn(line, zone)) {
    const length = piece.to - piece.from;
    GAUSS.points.forEach(([share], point) => {
      total += length * GAUSS.weights[point] * read(stateIn(piece, share * length), cell);
    });
  }
  return total;
}

function valuesAtEnds(line: ExactLine, zone: Zone, read: Reader): number[] {
  if (!('patches' in zone)) return [];
  return sidesOf(line.discretisation.space.mesh, zone.patches).map((side) => {
    const [x, normal] = placeOfSide(line.discretisation, side);
    return read(line.stateAt(side.cell, x), side.cell, normal);
  });
}

export function* piecesIn(
  line: ExactLine,
  zone: Zone,
): Generator<{ piece: SolvedStretch; cell: number }> {
  if (!('regions' in zone)) return;
  const [{ regions }] = line.discretisation.space.mesh.blocks;
  for (let cell = 0; cell < regions.length; cell++) {
    if (!zone.regions.includes(regions[cell])) continue;
    for (const piece of line.piecesIn(cell)) yield { piece, cell };
  }
}

export function maximum(line: ExactLine, expression: Expression, selection?: number): number {
  const { model } = line.discretisation;
  const peaks = zonesOf(model, selection).flatMap(({ region, zone }) => {
    const read = readerOf(model, inRegion(region, expression));
    const inset = insetFor(inRegion(region, expression));
    const scanned = [...piecesIn(line, zone)].map(({ piece, cell }) => {
      const at = (share: number): number =>
        read(stateIn(piece, (inset + (1 - 2 * inset) * share) * (piece.to - piece.from)), cell);
      return { at, height: Math.max(at(0), at(0.5), at(1)) };
    });
    if (scanned.some(({ height }) => Number.isNaN(height))) return [NaN];
    const best = scanned.sort((a, b) => b.height - a.height).slice(0, CANDIDATES);
    return [
      ...valuesAtEnds(line, zone, read),
      ...best.flatMap(({ at, height }) => [height, peakOf(at)]),
    ];
  });
  return Math.max(...peaks);
}

/** At the very end of a piece, a coefficient that jumps may be that of the next. */
function insetFor(expression: Expression): number {
  return mayJump([expression]) ? INSET : 0;
}

/** Ternary search between 0 and 1. */
function peakOf(height: (share: number) => number): number {
  let [low, high] = [0, 1];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const third = (high - low) / 3;
    if (height(low + third) < height(high - third)) low += third;
    else high -= third;
  }
  return height((low + high) / 2);
}
