import type { Operator } from '../../linalg/operator';
import { clear } from '../../linalg/vectors';
import { levelsFrom, type Level } from './levels/level';
import type { Direction, Smoother } from './smoothers/smoother';

export type CycleShape = 'V' | 'W' | 'F' | 'generalised';

export interface CyclePlan {
  shape: CycleShape;
  /** The sweeps before the coarse correction, and those after it. */
  before: Direction[];
  after: Direction[];
  smootherOn(level: Level): Smoother;
  coarsest: Operator;
}

/** The cycles that solve for a correction on the next level, in turn. */
const CYCLES_BELOW: Record<CycleShape, CycleShape[]> = {
  V: ['V'],
  W: ['W', 'W'],
  F: ['F', 'V'],
  generalised: ['generalised'],
};

interface Workplace {
  smooth: Smoother;
  defect: Float64Array;
  /** On the next level. */
  load: Float64Array;
  correction: Float64Array;
}

/** The sweeps that undo the order of these, which makes a cycle symmetric. */
export function adjointOf(sweeps: Direction[]): Direction[] {
  return sweeps.map((direction) => -direction as Direction).reverse();
}

/** A multigrid cycle. As an operator it starts from zero. */
export class Cycle implements Operator {
  readonly size: number;
  /** By depth. The coarsest level has none. */
  private readonly workplaces: Workplace[] = [];

  constructor(
    private readonly top: Level,
    private readonly plan: CyclePlan,
  ) {
    this.size = top.size;
    for (const level of levelsFrom(top)) {
      if (!level.below) break;
      const { coarse } = level.below;
      const vectors = {
        defect: level.vector(),
        load: coarse.vector(),
        correction: coarse.vector(),
      };
      this.workplaces[level.depth] = { smooth: plan.smootherOn(level), ...vectors };
    }
  }

  apply(b: Float64Array, x: Float64Array): void {
    clear(x);
    this.improve(this.top, b, x);
  }

  /** One cycle on a level, from the given x, with each smoothing `repeats` times. */
  improve(
    level: Level,
    b: Float64Array,
    x: Float64Array,
    shape = this.plan.shape,
    repeats = 1,
  ): void {
    const { before, after, coarsest } = this.plan;
    const { below } = level;
    if (!below) return coarsest.apply(b, x);
    const { smooth, defect, load, correction } = this.workplaces[level.depth];
    const smoothBy = (sweeps: Direction[]): void => {
      for (let done = 0; done < repeats; done++) for (const way of sweeps) smooth(way, b, x);
    };

    smoothBy(before);
    below.restrict(level.defect(b, x, defect), load);
    clear(correction);
    const visits = below.coarse.below ? CYCLES_BELOW[shape] : [shape];
    const repeatsBelow = shape === 'generalised' ? 2 * repeats : 1;
    for (const visit of visits) this.improve(below.coarse, load, correction, visit, repeatsBelow);
    below.interpolate(correction, 'add', x);
    smoothBy(after);
  }

  /** The same cycle with these sweeps. */
  withSweeps(before: Direction[], after: Direction[]): Cycle {
    const smootherOn = ({ depth }: Level): Smoother => this.workplaces[depth].smooth;
    return new Cycle(this.top, { ...this.plan, before, after, smootherOn });
  }
}
