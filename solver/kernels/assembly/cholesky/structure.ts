// Which entries the factor has. Nodes go by their place in the order of elimination. A panel is a
// run of nodes whose columns are stored together, as a dense block with the same rows.
import { Integers } from '../pointers';
import { sortIntegers } from '../sparse/sorted';

@unmanaged
export class Structure {
  panels: i32;
  order: Integers;
  places: Integers;
  panelStart: Integers;
  panelOf: Integers;
  /** The rows of each panel, ascending, so its own nodes come first. */
  rowStart: Integers;
  rows: Integers;
}

export function locateNodes(structure: Structure): void {
  for (let panel = 0; panel < structure.panels; panel++) {
    for (
      let place = structure.panelStart[panel];
      place < structure.panelStart[panel + 1];
      place++
    ) {
      structure.places[structure.order[place]] = place;
      structure.panelOf[place] = panel;
    }
  }
}

/**
 * A panel has the rows of its nodes in the matrix, and those left over from its children: the
 * panels whose first row beyond their own is one of its nodes. Goes on from `panel` while the rows
 * are sure to fit in `capacity`, and returns where it stopped. `marks`, `firstChild` and
 * `nextSibling` start as zeros and hold 1 more than a panel.
 */
export function findPanelRows(
  structure: Structure,
  panel: i32,
  capacity: i32,
  matrixRowStart: Integers,
  matrixColumns: Integers,
  marks: Integers,
  firstChild: Integers,
  nextSibling: Integers,
): i32 {
  const nodes = structure.panelStart[structure.panels];
  const rowStart = structure.rowStart;
  for (; panel < structure.panels && rowStart[panel] + nodes <= capacity; panel++) {
    const first = structure.panelStart[panel];
    const end = structure.panelStart[panel + 1];
    const rows = structure.rows.from(rowStart[panel]);
    let count = 0;
    for (let place = first; place < end; place++) rows[count++] = place;

    for (let child = firstChild[panel]; child > 0; child = nextSibling[child - 1]) {
      for (let k = rowStart[child - 1]; k < rowStart[child]; k++) {
        const row = structure.rows[k];
        if (row >= end && mark(marks, row, panel)) rows[count++] = row;
      }
    }
    for (let place = first; place < end; place++) {
      const node = structure.order[place];
      for (let k = matrixRowStart[node]; k < matrixRowStart[node + 1]; k++) {
        const row = structure.places[matrixColumns[k]];
        if (row >= end && mark(marks, row, panel)) rows[count++] = row;
      }
    }
    sortIntegers(rows, count);
    rowStart[panel + 1] = rowStart[panel] + count;

    if (count == end - first) continue;
    const parent = structure.panelOf[rows[end - first]];
    nextSibling[panel] = firstChild[parent];
    firstChild[parent] = panel + 1;
  }
  return panel;
}

function mark(marks: Integers, row: i32, panel: i32): bool {
  const isNew = marks[row] != panel + 1;
  marks[row] = panel + 1;
  return isNew;
}

/**
 * Lists for each panel the earlier ones that have rows among its nodes. A first call without
 * `sources` counts them, and leaves in `start` the ends of the lists. The second fills the lists
 * from their ends, which leaves their starts.
 */
export function listSources(structure: Structure, start: Integers, sources: Integers): void {
  const counts = changetype<usize>(sources) == 0;
  for (let source = structure.panels - 1; source >= 0; source--) {
    let last = source;
    for (let k = structure.rowStart[source]; k < structure.rowStart[source + 1]; k++) {
      const target = structure.panelOf[structure.rows[k]];
      if (target == last) continue;
      last = target;
      start[target] += counts ? 1 : -1;
      if (!counts) sources[start[target]] = source;
    }
  }
  if (counts)
    for (let panel = 0; panel < structure.panels; panel++) start[panel + 1] += start[panel];
}
