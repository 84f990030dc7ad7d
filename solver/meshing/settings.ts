import { CELL_SHAPES } from '../mesh/cell-shapes';
import type { Setting } from '../problem/settings';
import { BODIES } from '../problem/wording';
import { EDGE_GRADED_OPTIONS } from './edge-graded';
import { GRADING } from './grids/grading';
import { LOCALLY_MODIFIED_OPTIONS } from './snapped/locally-modified';

/** The settings of `mesh { }` that shape the first mesh. */
export const MESHING_SETTINGS: Setting[] = [
  {
    name: 'size',
    type: { kind: 'scalar', unit: 'm', range: { above: 0 }, varies: true },
    help: 'The edge length of the first mesh. It may vary in space.',
    default: 'from the shape',
    excludes: ['cells'],
  },
  {
    name: 'cells',
    type: { kind: 'counts' },
    help: 'A regular grid on an interval, rectangle or box, with this many cells along each axis.',
  },
  GRADING,
  {
    name: 'refine',
    type: { kind: 'integer', range: { atLeast: 0 } },
    help: 'How many times every edge of the first mesh is halved.',
    default: '0',
  },
  {
    name: 'shape',
    type: {
      kind: 'choice',
      choices: Object.values(CELL_SHAPES).map(({ name, dimension }) => ({
        name,
        help: `A cell of ${BODIES[dimension - 1]}.`,
      })),
    },
    help: 'The shape of the cells.',
    default: 'segment, triangle or tetrahedron',
  },
  {
    name: 'generator',
    type: {
      kind: 'choice',
      choices: [
        { name: 'auto', help: 'Chosen from the shape.' },
        { name: 'gmsh', help: 'Your own Gmsh, also where none is needed.' },
        {
          name: 'locally_modified',
          help: 'A uniform grid with its nodes moved onto the outline of a plane body. It suits fictitious_space.',
          options: LOCALLY_MODIFIED_OPTIONS,
        },
        {
          name: 'edge_graded',
          help: 'Prisms that get thinner towards the re-entrant edges of a layered solid. It suits line_multigrid.',
          options: EDGE_GRADED_OPTIONS,
        },
      ],
    },
    help: 'What makes the first mesh.',
    default: 'auto',
  },
];
