// What a selector takes of a shell. Plane shapes lie in the parameters, and solids in space.
import { isOnSlit, shapeBox, signedDistance } from '../../geometry/shapes';
import { difference } from '../../problem/algebra';
import { evaluator, type Evaluator } from '../../problem/evaluate';
import { PARAMETERS } from '../../problem/expression';
import { ProblemError } from '../../problem/findings';
import { HOLDS, type Selector } from '../../problem/selectors';
import type { Shape } from '../../problem/shapes';
import { FACES, NO_CELL, type Grid, type Site } from '../surface/grid';
import type { Surface } from '../surface/surface';

/** A site inside a cell, or on one of its faces. */
export interface Spot extends Site {
  face?: number;
}

export type Test = (spot: Spot) => boolean;

/** The share of a cell by which a shape is probed to either side of a face. */
const PROBE = 1e-3;

/** A small share of the values that the gap takes on the shell. */
export function toleranceOf({ stations }: Surface, gap: Evaluator): number {
  const sizes = stations.map((point) => Math.abs(gap(point))).filter(Number.isFinite);
  return 1e-9 * sizes.reduce((most, size) => Math.max(most, size), 0);
}

export class SelectorTests {
  /** `materials` has each cell's, once they are known. */
  constructor(
    private readonly surface: Surface,
    private readonly grid: Grid,
    private readonly materials: Int32Array,
  ) {}

  holds(selector: Selector): Test {
    switch (selector.kind) {
      case 'domain':
        return () => true;
      case 'boundary':
        return (spot) => spot.face !== undefined && this.beyond(spot) === NO_CELL;
      case 'not': {
        const operand = this.holds(selector.operand);
        return (spot) => !operand(spot);
      }
      case 'and':
      case 'or':
        return joined(selector.kind, this.holds(selector.left), this.holds(selector.right));
      case 'material':
        return (spot) =>
          this.materials[spot.cell] === selector.index &&
          (spot.face === undefined || this.materials[this.beyond(spot)] !== selector.index);
      case 'shape':
        return this.shapeTest(selector.shape);
      case 'comparison':
        return this.comparisonTest(selector);
      case 'group': {
        const message = 'A shell has no mesh groups. Select by its parameters or by coordinates.';
        throw new ProblemError('unknown-group', message, selector.source);
      }
    }
  }

  /** An inner line is taken only as the outline of a shape or a material. */
  holdsInside(selector: Selector): Test | undefined {
    if (selector.kind === 'shape' || selector.kind === 'material') return this.holds(selector);
    if (selector.kind !== 'and' && selector.kind !== 'or') return undefined;
    const [left, right] = [selector.left, selector.right].map((part) => this.holdsInside(part));
    const either = left && right ? joined('or', left, right) : (left ?? right);
    return either && joined('and', either, this.holds(selector));
  }

  private beyond({ cell, face = 0 }: Spot): number {
    return this.grid.neighbours[4 * cell + face];
  }

  private comparisonTest({ left, right, relation }: Selector & { kind: 'comparison' }): Test {
    const { surface, grid } = this;
    const known = new Map<number | undefined, (point: number[]) => number>();
    const signOn = (face: number | undefined): ((point: number[]) => number) => {
      const gap = evaluator(surface.inParameters([difference(left, right)], face)[0], PARAMETERS);
      const tolerance = toleranceOf(surface, gap);
      return (point) => {
        const value = gap(point);
        return Math.abs(value) <= tolerance ? 0 : Math.sign(value);
      };
    };
    return (spot) => {
      const sign = known.get(spot.face) ?? signOn(spot.face);
      known.set(spot.face, sign);
      return HOLDS[relation](sign(grid.pointAt(spot)));
    };
  }

  private shapeTest(shape: Shape): Test {
    const { surface, grid } = this;
    const isPlane = shapeBox(shape).low.length === 2;
    const isInside = (site: Site): boolean => {
      const point = grid.pointAt(site);
      return signedDistance(shape, isPlane ? point : surface.positionAt(point)) < 0;
    };
    return (spot) => {
      const { cell, local, face } = spot;
      if (face === undefined) return isInside(spot);
      const { axis, end } = FACES[face];
      const [own, other] = [-PROBE, PROBE].map((step) => ({
        cell,
        local: local.with(axis, end + step * (2 * end - 1)),
      }));
      if (isInside(own) !== isInside(other)) return isInside(own) || this.beyond(spot) === NO_CELL;
      const tolerance = PROBE * Math.min(...grid.widthsOf(cell));
      return isPlane && isOnSlit(shape, [grid.pointAt(spot)], grid.pointAt(own), tolerance);
    };
  }
}

function joined(kind: 'and' | 'or', left: Test, right: Test): Test {
  return kind === 'and' ? (spot) => left(spot) && right(spot) : (spot) => left(spot) || right(spot);
}
