// A V-cycle for stacked meshes (Apel and Schöberl 2000). Exact solves along the lines of the stack
// cope with flat cells, and coarsening only the cross-section copes with needles.
import { withArena, type Arena } from '../../kernels/arena';
import { asBlockMatrix, asSparseMatrix } from '../../linalg/block-matrix';
import { cholesky } from '../../linalg/cholesky/cholesky';
import { residualOf, through } from '../../linalg/combinators';
import { matrixOperator } from '../../linalg/sparse-matrix';
import { extractRows, indicesFrom } from '../../linalg/submatrix';
import { combine } from '../../linalg/vectors';
import { stackingOf } from '../../mesh/stacking';
import { numberOf, type Setting } from '../../problem/settings';
import { coarsestSolver } from '../multigrid/coarsest';
import { twoLevelCycle } from '../multigrid/cycle';
import type { Level } from '../multigrid/level';
import { lineSweeps, type Lines } from '../multilevel/smoothers/lines';
import type { Smoother } from '../multilevel/smoothers/smoother';
import type { LinearSystem, PreconditionerMethod } from '../preconditioner';
import { levelSummary, withLastSolved } from '../summaries';
import { smoothedCycle } from '../sweeps';
import { hasYoungerLines, nodeLinesOf, type NodeLines } from './node-lines';
import { planeLevels } from './plane-levels';

/** Over the lines of a cell, which bound the eigenvalues of D⁻¹ A. Below 2, the sweep converges. */
const DAMPING = 1.5;

const OPTIONS: Setting[] = [
  {
    name: 'smoother',
    type: {
      kind: 'choice',
      choices: [
        { name: 'line_gauss_seidel', help: 'Solve for one line after the other.' },
        { name: 'line_jacobi', help: 'Solve for all lines at once, with damping.' },
        { name: 'gauss_seidel', help: 'Node by node, for comparison. It stalls on thin layers.' },
      ],
    },
    help: 'What is done on each level.',
    default: 'line_gauss_seidel',
  },
  {
    name: 'sweeps',
    type: { kind: 'integer', range: { atLeast: 1, atMost: 100 } },
    help: 'Sweeps on each level before the coarse correction, and again after it.',
    default: '1',
  },
];

export const LINE_MULTIGRID: PreconditionerMethod = {
  name: 'line_multigrid',
  help: 'Coarsens the cross-section of a stacked mesh and solves along its lines. For thin layers and graded edges.',
  options: OPTIONS,

  refusal({ mesh, order, hasCoarserMeshes, refinesLocally }) {
    const stacking = mesh && stackingOf(mesh);
    if (!stacking) {
      return (
        'line_multigrid needs a solid of stacked prisms or hexahedra. Set shape = prism or ' +
        'generator = edge_graded, or use multigrid.'
      );
    }
    if (refinesLocally) {
      return 'Local refinement would break the lines of line_multigrid. Set refinement = uniform.';
    }
    const willBeRefined = hasCoarserMeshes && mesh.parents.vertices.length === 0;
    if (order > 1 || willBeRefined || hasYoungerLines(mesh, stacking)) return undefined;
    return (
      'line_multigrid needs coarser cross-sections, and this mesh has none. Add refine, give ' +
      'cells even counts, or set generator = edge_graded.'
    );
  },

  build(system, options, arena) {
    const nodeLines = nodeLinesOf(system);
    const hierarchy = planeLevels(system, nodeLines, arena);
    const levels = [hierarchy.finest, ...hierarchy.coarse];
    const sweeps = numberOf(options.sweeps) ?? 1;
    const choice = options.smoother?.choice;

    let solver = coarsestSolver(hierarchy, arena);
    for (let depth = levels.length - 2; depth >= 0; depth--) {
      const [level, below] = [levels[depth], hierarchy.coarse[depth]];
      if (choice === 'gauss_seidel') {
        solver = twoLevelCycle(level, below, solver, sweeps, arena);
        continue;
      }
      const damping = DAMPING / linesPerCell(system, depth === 0 ? system.order : 1);
      const smooth =
        choice === 'line_jacobi'
          ? lineJacobi(level, nodeLines, damping, arena)
          : lineGaussSeidel(level, nodeLines, arena);
      solver = smoothedCycle(
        level.matrix,
        { smooth, sweeps },
        through(below, solver, arena),
        arena,
      );
    }
    const summaries = levels.map(({ matrix, origins }) => {
      const lines = new Set(origins.map((node) => nodeLines.lineOf[node]));
      return levelSummary(`${lines.size} lines`, matrix);
    });
    return { ...solver, levels: withLastSolved(summaries), isCycle: true };
  },
};

function linesPerCell({ mesh }: LinearSystem, order: number): number {
  const hasHexahedra = mesh.blocks.some(({ shape }) => shape.name === 'hexahedron');
  return hasHexahedra ? (order + 1) ** 2 : ((order + 1) * (order + 2)) / 2;
}

/** The lines in the order of their birth, each from its bottom to its top. */
export function linesOn({ origins }: Level, { lineOf, heights }: NodeLines): Lines {
  const rows = indicesFrom(0, origins.length).sort(
    (a, b) => lineOf[origins[a]] - lineOf[origins[b]] || heights[origins[a]] - heights[origins[b]],
  );
  const lineAt = (place: number): number => lineOf[origins[rows[place]]];
  const start = indicesFrom(0, rows.length + 1).filter(
    (place) => place === 0 || place === rows.length || lineAt(place) !== lineAt(place - 1),
  );
  return { start, rows };
}

export function lineGaussSeidel(level: Level, nodeLines: NodeLines, arena: Arena): Smoother {
  const lines = linesOn(level, nodeLines);
  return lineSweeps(level.matrix, lines, Int32Array.of(0, lines.start.length - 1), arena);
}

function lineJacobi(
  { matrix, origins }: Level,
  { lineOf }: NodeLines,
  damping: number,
  arena: Arena,
): Smoother {
  const ifInLine = (column: number, row: number): number =>
    lineOf[origins[column]] === lineOf[origins[row]] ? column : -1;
  const inverse = withArena((scratch) => {
    const rows = indicesFrom(0, matrix.nodes);
    const blocks = extractRows(asBlockMatrix(matrix), rows, matrix.nodes, ifInLine, scratch);
    return cholesky(asSparseMatrix(blocks), arena);
  });
  const product = matrixOperator(matrix);
  const [residual, correction] = [arena.reals(inverse.size), arena.reals(inverse.size)];
  return (_direction, b, x) => {
    inverse.apply(residualOf(product, b, x, residual), correction);
    combine(damping, correction, 1, x);
  };
}
