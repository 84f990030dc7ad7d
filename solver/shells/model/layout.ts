// Sorts the cells of the first grid into regions and its sides into patches, as a `Body` has them.
import { QUADRILATERAL } from '../../mesh/cell-shapes';
import { NO_PATCH } from '../../mesh/mesh';
import type { Selected } from '../../meshing/body';
import type { Finding } from '../../problem/findings';
import type { Selection } from '../../problem/selectors';
import { SAME_VALUE } from '../surface/first-grid';
import { FACES, NO_CELL, onFace, type Grid } from '../surface/grid';
import { jumpsAcross, type Switching } from '../surface/jumps';
import { SelectorTests, type Spot, type Test } from './selection';
import type { Surface } from '../surface/surface';

/** A region for each cell of a grid, and a patch for each side. */
export interface Tags {
  regions: Int32Array;
  patches: Int32Array;
}

/** The first decides, and the others tell whether a selector cuts the cell or the side. */
const ALONG_SIDE = [0.5, 0.01, 0.99];
const IN_CELL = [
  [0.5, 0.5],
  ...QUADRILATERAL.corners.map((at) => at.map((end) => 0.01 + 0.98 * end)),
];

export class Layout {
  readonly findings: Finding[] = [];
  /** Whether a coefficient or a load jumps inside cells, where quadrature errs by an unknown amount. */
  readonly hasCutData: boolean;
  readonly selected: Selected[];
  readonly regionMaterials: Int32Array;
  private readonly tags: Tags;
  private readonly tests: SelectorTests;
  /** For each selection its cells or sides. */
  private readonly taken = new Map<Selection, number[]>();

  constructor(
    private readonly surface: Surface,
    readonly grid: Grid,
    switching: Switching[],
  ) {
    const { selections, materials: declared } = surface.problem;
    const materials = new Int32Array(grid.cellCount).fill(-1);
    this.tests = new SelectorTests(surface, grid, materials);
    declared.forEach(({ selection }, material) => {
      const cells = selection === undefined ? grid.allCells : this.take(selections[selection]);
      for (const cell of cells) materials[cell] = material;
    });
    this.requireMaterials(materials);

    const takenBy = (use: Selection['use']): number[][] =>
      selections.filter((each) => each.use === use).map((each) => this.take(each));
    const outline = [...grid.neighbours.keys()].filter((side) => grid.neighbours[side] === NO_CELL);
    this.tags = {
      regions: classify(grid.cellCount, [grid.allCells, ...takenBy('in')]),
      patches: classify(4 * grid.cellCount, [outline, ...takenBy('on')]),
    };
    const { regions } = this.tags;
    this.regionMaterials = new Int32Array(new Set(regions).size);
    regions.forEach((region, cell) => (this.regionMaterials[region] = materials[cell]));
    this.selected = selections.map((selection) => this.conclude(selection));
    const cuts = switching.flatMap((value) => this.cutBy(value));
    this.hasCutData = cuts.length > 0;
    this.findings.push(...cuts);
  }

  /** For a finer or coarser level of the first grid. */
  tagsOf(other: Grid): Tags {
    const { grid, tags } = this;
    if (other === grid) return tags;
    const regions = Int32Array.from(
      other.allCells,
      (cell) => tags.regions[grid.cellAround(other.centreOf(cell))],
    );
    const patches = other.neighbours.map((_, side) => {
      const [cell, face] = [side >> 2, side & 3];
      const { axis, end } = FACES[face];
      const inside = onFace(face, 0.5).with(axis, Math.abs(end - 1e-4));
      const parent = grid.cellAround(other.pointAt({ cell, local: inside }));
      const isShared = other.bound(cell, axis, end) === grid.bound(parent, axis, end);
      return isShared ? tags.patches[4 * parent + face] : NO_PATCH;
    });
    return { regions, patches };
  }

  private take(selection: Selection): number[] {
    const taken =
      this.taken.get(selection) ??
      (selection.use === 'in' ? this.takeCells(selection) : this.takeSides(selection));
    this.taken.set(selection, taken);
    return taken;
  }

  private takeCells(selection: Selection): number[] {
    const test = this.tests.holds(selection.selector);
    const spotsOf = (cell: number): Spot[] => IN_CELL.map((local) => ({ cell, local }));
    return this.grid.allCells.filter((cell) => this.decide(selection, test, spotsOf(cell)));
  }

  private takeSides(selection: Selection): number[] {
    const outer = this.tests.holds(selection.selector);
    const inner = this.tests.holdsInside(selection.selector);
    const sides = new Set<number>();
    this.grid.neighbours.forEach((beyond, side) => {
      const test = beyond === NO_CELL ? outer : inner;
      const [cell, face] = [side >> 2, side & 3];
      if (!test || sides.has(this.grid.oppositeOf(side))) return;
      const spots = ALONG_SIDE.map((share) => ({ cell, face, local: onFace(face, share) }));
      // An equality that holds only in the middle of a side names a point.
      const isPoint = test(spots[0]) && !test(spots[1]) && !test(spots[2]);
      if (!isPoint && this.decide(selection, test, spots)) sides.add(side);
    });
    return [...sides];
  }

  private decide({ source }: Selection, test: Test, [first, ...others]: Spot[]): boolean {
    const holds = test(first);
    const isCut = others.some((spot) => test(spot) !== holds);
    if (isCut && !this.findings.some((finding) => finding.source === source)) {
      const cause = `This selector cuts through cells, as near ${this.surface.placeOf(this.grid.pointAt(first))}.`;
      this.findings.push({ ...this.onCutCells(cause), code: 'cut-cells', source });
    }
    return holds;
  }

  private onCutCells(cause: string): Pick<Finding, 'severity' | 'message'> {
    const mend = 'Select along the lines of the parameters, or let the value vary smoothly.';
    if (!this.surface.problem.mesh?.settings.cells) {
      return {
        severity: 'error',
        message: `${cause} The grid of a shell cannot follow it. ${mend}`,
      };
    }
    const effect = 'They are taken by their centres, and the error estimate does not see that.';
    return { severity: 'warning', message: `${cause} ${effect} Choose cells that fit it.` };
  }

  private cutBy({ source, components, crossings }: Switching): Finding[] {
    const { surface, grid } = this;
    const cut = crossings.find(({ axis, point }) => {
      const gap = SAME_VALUE * surface.extentOf(axis);
      if (grid.lines[axis].some(({ at }) => Math.abs(at - point[axis]) <= gap)) return false;
      const jumps = components.some((read) => jumpsAcross(surface, read, axis, [point, point]));
      return jumps && grid.sitesAt(point).length > 0;
    });
    if (!cut) return [];
    const message =
      `This value jumps inside cells, as near ${surface.placeOf(cut.point)}, so no result gets an ` +
      'error bar. Let it change smoothly, or jump only along lines of the grid.';
    return [{ severity: 'warning', code: 'cut-cells', message, source }];
  }

  private requireMaterials(materials: Int32Array): void {
    const { problem } = this.surface;
    const bare = materials.indexOf(-1);
    if (bare < 0 || problem.omitted.includes('material')) return;
    const message =
      `There is no material near ${this.surface.placeOf(this.grid.centreOf(bare))}. ` +
      'Add a first material without in, which holds everywhere.';
    const { source } = problem.domain;
    this.findings.push({ severity: 'error', code: 'missing-material', message, source });
  }

  private conclude(selection: Selection): Selected {
    const { use, source, fallsBack } = selection;
    const tags = use === 'in' ? this.tags.regions : this.tags.patches;
    const distinct = [...new Set(this.take(selection).map((item) => tags[item]))];
    const vertices = distinct.length === 0 && fallsBack ? this.verticesOf(selection) : [];
    const isBlamed = this.findings.some(
      (each) => each.source === source && each.severity === 'error',
    );
    if (distinct.length + vertices.length === 0 && !isBlamed) {
      const message = this.explainEmpty(use);
      this.findings.push({ severity: 'error', code: 'empty-selector', message, source });
    }
    const [regions, patches] = use === 'in' ? [distinct, []] : [[], distinct];
    return { regions, patches, edges: [], vertices };
  }

  private verticesOf({ selector }: Selection): number[] {
    const test = this.tests.holds(selector);
    const { grid } = this;
    const corners = [...grid.vertices.keys()].filter((corner) =>
      test({ cell: corner >> 2, face: corner & 3, local: QUADRILATERAL.corners[corner & 3] }),
    );
    return [...new Set(corners.map((corner) => grid.vertices[corner]))];
  }

  private explainEmpty(use: Selection['use']): string {
    const { surface } = this;
    const { low, high, isClosed } = surface.domain;
    const ranges = surface.problem.shell.parameters.map(({ name }, axis) => {
      const [from, to] = [low, high].map((ends) => surface.valueOf(axis, ends[axis]));
      const seam =
        isClosed[axis] && use === 'on' ? ', whose ends are joined and so are no edge' : '';
      return `${name} runs from ${from} to ${to}${seam}`;
    });
    return `This selector takes no ${use === 'on' ? 'edge' : 'part'} of the shell: ${ranges.join(', and ')}.`;
  }
}

/** Gives one number to all items that lie in the same sets, and `NO_PATCH` to those in none. */
function classify(count: number, sets: number[][]): Int32Array {
  const keys = new Array<string>(count).fill('');
  sets.forEach((items, set) => items.forEach((item) => (keys[item] += `${set} `)));
  const numbers = new Map<string, number>();
  return Int32Array.from(keys, (key) => {
    if (key && !numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) ?? NO_PATCH;
  });
}
