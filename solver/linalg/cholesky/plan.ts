// All of a Cholesky factorisation that depends only on where the matrix has blocks.
import { withArena, type Arena } from '../../kernels/arena';
import { serialKernel } from '../../kernels/kernel';
import type { SparseMatrix } from '../sparse-matrix';
import { dissect, type Range } from './dissection';

/** The fields of the kernels' `Structure`, in its order. */
export type Structure = {
  panels: number;
  order: Int32Array;
  places: Int32Array;
  panelStart: Int32Array;
  panelOf: Int32Array;
  rowStart: Int32Array;
  rows: Int32Array;
};

export interface CholeskyPlan {
  /** Of the factor. */
  nonzeros: number;
  /** Additions and multiplications of the factorisation. */
  flops: number;
  /** What the factor will take. */
  bytes: number;
  structure: Structure;
  /** Where each panel's values start, and where the last ends. */
  valueStart: Float64Array;
  /** In panels. */
  branches: Range[];
}

/** Wide enough for fast dense products, and narrow enough for the cache. */
const PANEL_UNKNOWNS = 72;
const FIRST_ROWS_PER_NODE = 12;

const locateNodes = serialKernel<[structure: Int32Array]>('locateNodes');
const findPanelRows =
  serialKernel<
    [
      structure: Int32Array,
      panel: number,
      capacity: number,
      rowStart: Int32Array,
      columns: Int32Array,
      marks: Int32Array,
      firstChild: Int32Array,
      nextSibling: Int32Array,
    ]
  >('findPanelRows');

/** Tells what a factorisation would cost, in about the time of fifty products with the matrix. */
export function planCholesky(matrix: SparseMatrix, arena: Arena): CholeskyPlan {
  const { nodes, blockSize } = matrix;
  const { order, ends, branches } = dissect(matrix, arena);
  const panelStart = arena.copyOfIntegers(panelStarts(ends, PANEL_UNKNOWNS / blockSize));
  const structure: Structure = {
    panels: panelStart.length - 1,
    order,
    places: arena.integers(nodes),
    panelStart,
    panelOf: arena.integers(nodes),
    rowStart: arena.integers(panelStart.length),
    rows: arena.integers(0),
  };
  locateNodes(arena.record(structure));
  structure.rows = panelRows(matrix, structure, arena);

  const panelAt = (place: number): number => structure.panelOf.at(place) ?? structure.panels;
  return {
    ...measure(structure, blockSize),
    structure,
    branches: branches.map(({ first, end }) => ({ first: panelAt(first), end: panelAt(end) })),
  };
}

/** Divides each dense run of nodes into panels of about equal width. */
function panelStarts(ends: Int32Array, widest: number): number[] {
  const starts = [0];
  let first = 0;
  for (const end of ends) {
    const pieces = Math.ceil((end - first) / widest);
    for (let piece = 1; piece <= pieces; piece++) {
      starts.push(first + Math.round(((end - first) * piece) / pieces));
    }
    first = end;
  }
  return starts;
}

function panelRows(matrix: SparseMatrix, structure: Structure, arena: Arena): Int32Array {
  return withArena((scratch) => {
    const { panels, rowStart } = structure;
    const marks = scratch.integers(matrix.nodes);
    const firstChild = scratch.integers(panels);
    const nextSibling = scratch.integers(panels);
    let rows = scratch.integers(0);
    for (let panel = 0; panel < panels;) {
      const larger = scratch.integers(
        Math.max(2 * rows.length, FIRST_ROWS_PER_NODE * matrix.nodes),
      );
      larger.set(rows);
      rows = larger;
      const record = scratch.record({ ...structure, rows });
      panel = findPanelRows(
        record,
        panel,
        rows.length,
        matrix.rowStart,
        matrix.columns,
        marks,
        firstChild,
        nextSibling,
      );
    }
    return arena.copyOfIntegers(rows.subarray(0, rowStart[panels]));
  });
}

function measure(
  { panels, panelStart, rowStart }: Structure,
  blockSize: number,
): Omit<CholeskyPlan, 'structure' | 'branches'> {
  const valueStart = new Float64Array(panels + 1);
  let nonzeros = 0;
  let flops = 0;
  for (let panel = 0; panel < panels; panel++) {
    const width = blockSize * (panelStart[panel + 1] - panelStart[panel]);
    const height = blockSize * (rowStart[panel + 1] - rowStart[panel]);
    valueStart[panel + 1] = valueStart[panel] + height * (width + (width % 2));
    nonzeros += width * (height - (width - 1) / 2);
    flops += (height ** 3 - (height - width) ** 3) / 3;
  }
  return { nonzeros, flops, bytes: 8 * valueStart[panels], valueStart };
}
