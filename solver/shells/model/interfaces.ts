// The inner lines of a shell across which its strains may jump: where the section changes, and
// where a support or a load acts.
import { constantValue } from '../../problem/algebra';
import { evaluator } from '../../problem/evaluate';
import { PARAMETERS } from '../../problem/expression';
import { FACES, NO_CELL, type Site } from '../surface/grid';
import { jumpsAcross } from '../surface/jumps';
import type { Section } from './koiter';
import type { Layout } from './layout';
import type { Surface } from '../surface/surface';

export class Interfaces {
  /** Of the first grid, each seen from both its cells. */
  readonly sides = new Set<number>();
  /** For each parameter, the values at which one of them runs. */
  readonly values = [new Set<number>(), new Set<number>()];

  /** `sections` are by material. `hasCondition` is asked of patches. */
  constructor(
    surface: Surface,
    private readonly layout: Layout,
    sections: Section[],
    hasCondition: (patch: number) => boolean,
  ) {
    const { grid, regionMaterials } = layout;
    const { regions, patches } = layout.tagsOf(grid);
    const varying = sections.map(({ thickness, young, poisson }) =>
      [thickness, young, poisson]
        .filter((value) => constantValue(value) === undefined)
        .map((value) => evaluator(value, PARAMETERS)),
    );

    grid.neighbours.forEach((beyond, side) => {
      const { axis, end } = FACES[side & 3];
      if (beyond === NO_CELL || end === 0) return;
      const pair = [side, grid.oppositeOf(side)];
      const banks = pair.map((each) => grid.middleOf(each));
      const [material, other] = pair.map((each) => regionMaterials[regions[each >> 2]]);
      const isInterface =
        material !== other ||
        pair.some((each) => hasCondition(patches[each])) ||
        varying[material]?.some((read) => jumpsAcross(surface, read, axis, banks));
      if (!isInterface) return;
      for (const each of pair) {
        this.sides.add(each);
        this.values[axis].add(grid.bound(each >> 2, axis, FACES[each & 3].end));
      }
    });
  }

  passThrough(point: readonly number[]): boolean {
    const touches = ({ cell, local }: Site): boolean =>
      FACES.some(({ axis, end }, face) => local[axis] === end && this.sides.has(4 * cell + face));
    return this.layout.grid.sitesAt(point).some(touches);
  }

  /** The same for two points if no line of an interface runs between them. */
  panelOf(point: readonly number[]): string {
    return this.values.map((all, axis) => [...all].filter((at) => at < point[axis]).length).join();
  }
}
