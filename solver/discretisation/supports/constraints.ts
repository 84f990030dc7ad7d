// Prescribed values and symmetry, node by node: u = lifting + Π u.
import { dotProduct } from '../../elements/small-matrices';
import { nodeOf, nodePosition, type Space } from '../../elements/space';
import { withArena, type Arena } from '../../kernels/arena';
import type { HeldNodes } from '../../linalg/held-nodes';
import type { SourceId } from '../../problem/findings';
import type { Model, Support } from '../model';
import { slidingNormals } from './normals';
import { prescribedValue } from './prescribed-values';
import { forEachNodeAt } from './support-nodes';

export interface Constraints {
  held: HeldNodes;
  /** For each held node, the part of its value that is prescribed. */
  lifting: Float64Array;
  /** Where supports disagree on a value. The later one holds there. */
  jumps: Jump[];
}

export interface Jump {
  position: number[];
  source: SourceId;
}

/** A direction counts as held already if less than this is left of its squared length. */
const REDUNDANT = 1e-10;
/** A smaller disagreement, against the range of all prescribed values, is rounded input. */
const LEAST_JUMP = 1e-3;

export function buildConstraints(model: Model, space: Space, arena: Arena): Constraints {
  return withArena((scratch) => collectConstraints(model, space, arena, scratch));
}

function collectConstraints(model: Model, space: Space, arena: Arena, scratch: Arena): Constraints {
  const nodes = new NodeConstraints(scratch.integers(space.nodeCount), model.unknowns.length);
  const normals = slidingNormals(model, space);
  const disagreements: (Jump & { size: number })[] = [];
  if (model.physics.declaration.axisymmetric && model.unknowns.length > 1) {
    holdAxis(model, space, nodes);
  }

  const lastSupport = scratch.integers(space.nodeCount);
  // The latest support goes first, and earlier ones get the directions that are left.
  model.supports.toReversed().forEach((support, index) => {
    const values = prescribedValues(model, space, support);
    const mayJump = values.some(({ value }) => value.mayJump);
    forEachNodeAt(model, space, support, (cell, local) => {
      const node = nodeOf(space, cell, local);
      if (lastSupport[node] === index + 1 && !mayJump) return;
      lastSupport[node] = index + 1;
      let size = 0;
      for (const { direction, value } of values) {
        size = Math.max(size, nodes.hold(node, direction, value.at(cell, local)));
      }
      for (const normal of (support.slides && normals.get(node)) || []) {
        size = Math.max(size, nodes.hold(node, normal, 0));
      }
      if (size === 0) return;
      disagreements.push({
        size,
        position: nodePosition(space, cell, local),
        source: support.source,
      });
    });
  });

  const range = disagreements.reduce((most, { size }) => Math.max(most, size), nodes.range());
  const least = Math.max(LEAST_JUMP * range, 1e-12 * nodes.magnitude());
  return { ...nodes.pack(arena), jumps: disagreements.filter(({ size }) => size > least) };
}

/** Adds the prescribed values to a vector whose held directions are zero. */
export function addLifting({ held, lifting }: Constraints, values: Float64Array): void {
  const { nodes, blockSize } = held;
  for (let slot = 0; slot < nodes.length; slot++) {
    for (let component = 0; component < blockSize; component++) {
      values[nodes[slot] * blockSize + component] += lifting[slot * blockSize + component];
    }
  }
}

function prescribedValues(
  model: Model,
  space: Space,
  { prescribed, source }: Support,
): { direction: number[]; value: ReturnType<typeof prescribedValue> }[] {
  return prescribed.flatMap((expression, component) => {
    if (!expression) return [];
    const direction = prescribed.map((_, other) => Number(other === component));
    return { direction, value: prescribedValue(model, space, expression, source) };
  });
}

/** A point on the axis of a body of revolution cannot move away from it. */
function holdAxis(model: Model, space: Space, nodes: NodeConstraints): void {
  const everywhere = { place: { patches: [...model.patchRegions.keys()] }, source: 0 };
  forEachNodeAt(model, space, everywhere, (side, local) => {
    const [radius] = nodePosition(space, side, local);
    if (radius <= 1e-14 * model.size) nodes.hold(nodeOf(space, side, local), [1, 0], 0);
  });
}

/** Gram-Schmidt on the directions that are held at each node. */
export class NodeConstraints {
  private readonly nodes: number[] = [];
  private readonly projectors: number[] = [];
  private readonly lifting: number[] = [];
  private readonly free: Float64Array;
  private readonly extremes = [Infinity, -Infinity];

  /** `slots` comes with a zero for each node. A held one gets 1 more than its place in the lists. */
  constructor(
    private readonly slots: Int32Array,
    private readonly size: number,
  ) {
    this.free = new Float64Array(size);
  }

  /**
   * Asks for direction · u = value. Returns by how much what is held already misses that.
   * A direction may leave out the pressures.
   */
  hold(node: number, direction: number[], value: number): number {
    const { size, projectors, lifting, free } = this;
    const slot = this.slotOf(node);
    this.extremes[0] = Math.min(this.extremes[0], value);
    this.extremes[1] = Math.max(this.extremes[1], value);

    let miss = value;
    for (let row = 0; row < size; row++) {
      free[row] = 0;
      miss -= (direction[row] ?? 0) * lifting[slot * size + row];
      for (let column = 0; column < direction.length; column++) {
        free[row] += projectors[(slot * size + row) * size + column] * direction[column];
      }
    }
    const squaredLength = dotProduct(free, free);
    if (squaredLength < REDUNDANT) return Math.abs(miss);

    for (let row = 0; row < size; row++) {
      lifting[slot * size + row] += (free[row] * miss) / squaredLength;
      for (let column = 0; column < size; column++) {
        projectors[(slot * size + row) * size + column] -=
          (free[row] * free[column]) / squaredLength;
      }
    }
    return 0;
  }

  range(): number {
    return this.extremes[1] - this.extremes[0];
  }

  magnitude(): number {
    return Math.max(...this.extremes.map(Math.abs));
  }

  pack(arena: Arena): Pick<Constraints, 'held' | 'lifting'> {
    const { size } = this;
    const nodes = arena.copyOfIntegers(this.nodes).sort();
    const projectors = arena.reals(nodes.length * size * size);
    const lifting = new Float64Array(nodes.length * size);
    for (let packed = 0; packed < nodes.length; packed++) {
      const slot = this.slotOf(nodes[packed]);
      for (let entry = 0; entry < size * size; entry++) {
        const value = this.projectors[slot * size * size + entry];
        projectors[packed * size * size + entry] = Math.abs(value) < 1e-14 ? 0 : value;
      }
      for (let row = 0; row < size; row++) {
        lifting[packed * size + row] = this.lifting[slot * size + row];
      }
    }
    return { held: { blockSize: size, nodes, projectors }, lifting };
  }

  private slotOf(node: number): number {
    const { size, slots } = this;
    if (slots[node] > 0) return slots[node] - 1;
    slots[node] = this.nodes.push(node);
    for (let row = 0; row < size; row++) {
      this.lifting.push(0);
      for (let column = 0; column < size; column++) this.projectors.push(Number(row === column));
    }
    return slots[node] - 1;
  }
}
