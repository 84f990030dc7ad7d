// The defect l(φ) - a(u, φ) of a field, and the damped step that lowers it (Jung 1999, Alg. 5.1).
import type { Discretisation } from '../../discretisation/discretisation';
import { withArena, type Arena } from '../../kernels/arena';
import { projectOnFree } from '../../linalg/held-nodes';
import { combine, copy, norm } from '../../linalg/vectors';

/** A step that fails is cut to this share at most. */
const CUT = 0.25;
/** An exponential law can raise the defect so much that its ratio would leave no step at all. */
const DEEPEST_CUT = 0.05;
const SHORTEST_STEP = 1e-12;

export class Defect {
  /** On the free nodes. */
  readonly vector: Float64Array;
  readonly load: Float64Array;
  /** The Euclidean norm. */
  size = 0;
  /** The norm of the loads or, if that is larger, of the response with its reactions. */
  scale = 0;

  /** `values` has the prescribed values, and is moved in place. */
  constructor(
    readonly discretisation: Discretisation,
    readonly values: Float64Array,
    arena: Arena,
    private readonly held = discretisation.constraints.held,
  ) {
    this.load = discretisation.assembleLoad(arena);
    this.vector = arena.reals(values.length);
    this.update();
  }

  /** Returns the share of the direction that was taken, or nothing if none lowers the defect. */
  moveAlong(direction: Float64Array): number | undefined {
    return withArena((arena) => {
      const { values, size: before } = this;
      const start = arena.copyOfReals(values);
      for (let share = 1; share > SHORTEST_STEP;) {
        combine(share, direction, 1, values);
        this.update();
        if (this.size < before) return share;
        copy(start, values);
        share *= Math.max(DEEPEST_CUT, Math.min(CUT, before / (before + this.size) || 0));
      }
      this.update();
      return undefined;
    });
  }

  private update(): void {
    const { discretisation, values, vector, load } = this;
    discretisation.applyStiffness(values, vector);
    this.scale = Math.max(norm(load), norm(vector));
    combine(1, load, -1, vector);
    projectOnFree(this.held, vector);
    this.size = norm(vector);
  }
}
