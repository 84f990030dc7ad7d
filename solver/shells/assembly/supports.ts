// What a shell's supports hold. The slope of a tangential component is a strain, and is never held
// across an edge.
import { dotProduct, lengthOf, moved, unitVectors } from '../../elements/small-matrices';
import type { Arena } from '../../kernels/arena';
import type { HeldNodes } from '../../linalg/held-nodes';
import { QUADRILATERAL } from '../../mesh/cell-shapes';
import type { EdgeSupport } from '../../physics/shell/declaration';
import { ProblemError } from '../../problem/findings';
import { addTo } from '../../problem/lists';
import { FACES } from '../surface/grid';
import type { PointSupport } from '../model/model';
import type { ShellSpace } from './space';

type Direction = 'along' | 'across' | 'normal';

export const HOLDS: Record<EdgeSupport, { directions: Direction[]; slope: boolean }> = {
  clamped: { directions: ['along', 'across', 'normal'], slope: true },
  hinged: { directions: ['along', 'across', 'normal'], slope: false },
  diaphragm: { directions: ['along', 'normal'], slope: false },
  symmetry: { directions: ['across'], slope: true },
};

/** A direction is held already if less than this is left of it. */
const DEPENDENT = 1e-6;

export function supportedSides(space: ShellSpace): number[] {
  return space.sidesWhere((patch) => space.model.supportOn(patch) !== undefined);
}

/** The unknowns that the support on a side holds at 0. */
export function unknownsHeldBy(space: ShellSpace, side: number): number[] {
  const support = space.model.supportOn(space.tags.patches[side]);
  if (!support) return [];
  const { kinds } = space.element;
  const { axis } = FACES[side & 3];
  const components = { across: axis, along: 1 - axis, normal: 2 };
  const [across, along] = [1 << axis, 1 << (1 - axis)];
  const { directions, slope } = HOLDS[support];
  const held = [
    ...directions.flatMap((name) => [0, along].map((kind) => [kind, components[name]])),
    ...(slope ? [across, across + along] : []).map((kind) => [kind, components.normal]),
  ].filter(([kind]) => kind < kinds);
  const nodes = space.nodesOf(side >> 2);
  return QUADRILATERAL.faces[side & 3].flatMap((corner) =>
    held.flatMap(([kind, component]) =>
      space.partsOf(nodes[4 * kind + corner]).map((node) => 3 * node + component),
    ),
  );
}

/** The nodes of the values at a point support: two on a slit. */
export function nodesOfSupport({ grid, element }: ShellSpace, { point }: PointSupport): number[] {
  const vertices = grid.sitesAt(point).flatMap((site) => grid.vertexAt(site) ?? []);
  return [...new Set(vertices)].map((vertex) => element.kinds * vertex);
}

export class Supports {
  /** For each held node, orthonormal directions among its three unknowns. */
  readonly directions = new Map<number, number[][]>();
  /** A field that has the prescribed displacements. */
  readonly lifting: Float64Array;

  constructor(private readonly space: ShellSpace) {
    this.lifting = new Float64Array(space.size);
    const axes = unitVectors(3);
    for (const side of supportedSides(space)) {
      for (const unknown of unknownsHeldBy(space, side)) {
        this.hold(Math.floor(unknown / 3), axes[unknown % 3], 0);
      }
    }
    for (const { node } of space.twins) this.hold(node, axes[2], 0);
    for (const support of space.model.pointSupports) this.holdPoint(support);
  }

  heldNodes(arena: Arena): HeldNodes {
    const nodes = [...this.directions.keys()].sort((a, b) => a - b);
    const projectors = nodes.flatMap((node) =>
      unitVectors(3).flatMap((axis) => this.freePart(node, axis)),
    );
    return {
      blockSize: 3,
      nodes: arena.copyOfIntegers(nodes),
      projectors: arena.copyOfReals(projectors),
    };
  }

  freePart(node: number, vector: number[]): number[] {
    const held = this.directions.get(node) ?? [];
    return held.reduce(
      (rest, direction) => moved(rest, -dotProduct(rest, direction), direction),
      vector,
    );
  }

  private holdPoint(support: PointSupport): void {
    const { model } = this.space;
    const { point, displacement, source } = support;
    const directions = model.directionsAt.map((direction) => direction(point));
    for (const node of nodesOfSupport(this.space, support)) {
      displacement.forEach((value, axis) => {
        const row = directions.map((direction) => direction[axis]);
        if (value === undefined || this.hold(node, row, value)) return;
        const message =
          `The edge's support does not let ${model.surface.placeOf(point)} move by this much. ` +
          'Prescribe only what the edge leaves free.';
        throw new ProblemError('conflicting-settings', message, source);
      });
    }
  }

  /** Asks that the row times the node's unknowns be `value`. Says whether that can be. */
  private hold(node: number, row: number[], value: number): boolean {
    const unknowns = this.lifting.subarray(3 * node, 3 * node + 3);
    const missing = value - dotProduct(row, unknowns);
    const free = this.freePart(node, row);
    const length = lengthOf(free);
    if (length <= DEPENDENT * lengthOf(row)) {
      return Math.abs(missing) <= DEPENDENT * lengthOf(row) * lengthOf(unknowns);
    }
    const direction = free.map((entry) => entry / length);
    addTo(this.directions, node, direction);
    unknowns.set(moved(unknowns, missing / length, direction));
    return true;
  }
}
