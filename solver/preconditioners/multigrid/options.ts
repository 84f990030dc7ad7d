// The options of `multigrid { }` and `amg { }`, and what holds on each level without them.
import { numberOf, type Setting, type Settings } from '../../problem/settings';
import type { Level } from './level';

export const CYCLE_OPTIONS: Setting[] = [
  {
    name: 'cycle',
    type: {
      kind: 'choice',
      choices: [
        {
          name: 'auto',
          help: 'V through the meshes, and W at order 1 and through aggregates where that is cheap.',
        },
        { name: 'V', help: 'Visit each coarser level once.' },
        { name: 'W', help: 'Visit each coarser level twice: fewer iterations, but dearer ones.' },
      ],
    },
    help: 'The path through the levels.',
    default: 'auto',
  },
  {
    name: 'sweeps',
    type: { kind: 'integer', range: { atLeast: 1, atMost: 100 } },
    help: 'Sweeps on each level before the coarse correction, and again after it.',
    default: '1 to 3, by the order and the size of the level',
  },
];

/** A level with at most this share of the entries above it can be visited twice. */
const SHARE_FOR_TWO_VISITS = 0.4;
/** As in a solid, where that keeps the iterations from creeping up with the mesh levels below. */
const SHARE_FOR_TWO_VISITS_OF_ORDER_1 = 0.1;
/** On a level with at most this share of the system's entries, a second sweep always pays. */
const SHARE_FOR_TWO_SWEEPS = 0.2;

export function isVisitedTwice(level: Level, above: Level, options: Settings): boolean {
  const cycle = options.cycle?.choice ?? 'auto';
  if (cycle !== 'auto') return cycle === 'W';
  if (level.kind === 'order 1') return share(level, above) <= SHARE_FOR_TWO_VISITS_OF_ORDER_1;
  return level.kind === 'aggregates' && share(level, above) <= SHARE_FOR_TWO_VISITS;
}

export function sweepsOn(level: Level, finest: Level, order: number, options: Settings): number {
  const given = numberOf(options.sweeps);
  if (given !== undefined) return given;
  const onFinest = Math.max(order, finest.matrix.blockSize > 1 ? 2 : 1);
  if (level === finest) return onFinest;
  return onFinest > 1 || share(level, finest) <= SHARE_FOR_TWO_SWEEPS ? 2 : 1;
}

function share(level: Level, of: Level): number {
  return level.matrix.values.length / of.matrix.values.length;
}
