// Under a point load, or where a prescribed value jumps, the true solution has infinite energy and
// no mesh is accurate. The estimate leaves out a small ball around each such point, and says so.
import type { Discretisation } from '../../discretisation/discretisation';
import { placeIn, type Model, type Support } from '../../discretisation/model';
import { forEachNodeAt } from '../../discretisation/supports/support-nodes';
import { PointTable } from '../../elements/point-table';
import { lengthOf } from '../../elements/small-matrices';
import { nodeOf, nodePosition } from '../../elements/space';
import { boxAround } from '../../geometry/box';
import { cellCount, type Mesh } from '../../mesh/mesh';
import { evaluator } from '../../problem/evaluate';
import type { Finding, SourceId } from '../../problem/findings';
import { formatQuantity } from '../../problem/wording';
import type { Reactions } from '../../results/reactions';

export interface Singularity {
  cause: 'load' | 'support' | 'jump';
  position: number[];
  source: SourceId;
  /** In a solid, it is one of a row. */
  isOnLine: boolean;
}

/** The radius of a ball against the body's size, by dimension. */
const BALL = { 2: 0.01, 3: 0.05 };
/** A point support that carries less than this share of all forces merely stops a rigid motion. */
const IDLE_SUPPORT = 1e-4;

export function isPointLike({ place }: Support): boolean {
  return !('patches' in place || 'regions' in place);
}

export class Singularities {
  readonly radius: number;
  private readonly all: Singularity[];
  private readonly table: PointTable<Singularity>;

  constructor(
    private readonly discretisation: Discretisation,
    reactions: () => Reactions,
  ) {
    const { model, constraints } = discretisation;
    this.radius = model.size * BALL[model.dimension === 3 ? 3 : 2];
    const findAll = (): Singularity[] => [
      ...pointLoads(model),
      ...constraints.jumps.map((jump): Singularity => ({ ...jump, cause: 'jump', isOnLine: true })),
      ...model.supports.filter(isPointLike).flatMap((support) => this.loaded(support, reactions())),
    ];
    // On a line a point is a whole cross-section, and nothing at one is infinite.
    this.all = model.dimension === 1 ? [] : findAll();
    this.table = new PointTable(this.radius);
    for (const singularity of this.all) this.table.add(singularity.position, singularity);
  }

  get exist(): boolean {
    return this.all.length > 0;
  }

  get places(): number[][] {
    return this.all.map(({ position }) => position);
  }

  /** A loaded point support lets the whole body drift as the mesh is refined. */
  get shiftTheBody(): boolean {
    return this.all.some(({ cause }) => cause === 'support');
  }

  areNear(point: ArrayLike<number>): boolean {
    return this.table.near(point).length > 0;
  }

  isOnLine(place: number[]): boolean {
    return this.all.some(({ position, isOnLine }) => isOnLine && position === place);
  }

  /** The cells that lie wholly within the balls. */
  cellsWithin(mesh: Mesh): number[] {
    return cellsWithinBalls(mesh, this.places, this.radius);
  }

  findings(): Finding[] {
    const { model } = this.discretisation;
    const radius = formatQuantity(this.radius, model.problem.lengthUnit, 2);
    const bySource = new Map(this.all.toReversed().map((one) => [one.source, one]));
    return [...bySource.values()].map(({ cause, position, source }) => {
      const [what, mend] = EXPLANATIONS[cause](placeIn(model, position));
      const message = `${what} The error estimate leaves out what lies within ${radius} of it. ${mend}`;
      return { severity: 'warning', code: 'infinite-energy', message, source };
    });
  }

  private loaded(support: Support, reactions: Reactions): Singularity[] {
    const { model, space } = this.discretisation;
    const others = model.supports.filter((other) => other !== support);
    const forces = reactions.byNode({ asked: [support], others });
    const found = new Map<number, Singularity>();
    const least = (IDLE_SUPPORT * reactions.scale) / forces.size;
    forEachNodeAt(model, space, support, (cell, local) => {
      const node = nodeOf(space, cell, local);
      if (lengthOf(forces.get(node) ?? []) <= least) return;
      const position = nodePosition(space, cell, local);
      found.set(node, {
        cause: 'support',
        position,
        source: support.source,
        isOnLine: 'edges' in support.place,
      });
    });
    return [...found.values()];
  }
}

/** None if that would be all of them. */
export function cellsWithinBalls(mesh: Mesh, centres: number[][], radius: number): number[] {
  if (centres.length === 0) return [];
  const { dimension, coordinates } = mesh;
  const { low, high } = boxAround(centres);
  const table = new PointTable<true>(radius);
  for (const centre of centres) table.add(centre, true);
  const isWithin = new Uint8Array(coordinates.length / dimension).map((_, vertex) => {
    const point = coordinates.subarray(vertex * dimension, (vertex + 1) * dimension);
    const isInBox = point.every((x, at) => x >= low[at] - radius && x <= high[at] + radius);
    return Number(isInBox && table.near(point).length > 0);
  });

  const cells: number[] = [];
  let number = 0;
  for (const { shape, vertices } of mesh.blocks) {
    const corners = shape.corners.length;
    for (let first = 0; first < vertices.length; first += corners, number++) {
      if (!isWithin[vertices[first]]) continue;
      if (vertices.subarray(first, first + corners).every((v) => isWithin[v])) cells.push(number);
    }
  }
  return cells.length < cellCount(mesh) ? cells : [];
}

const EXPLANATIONS: Record<Singularity['cause'], (place: string) => [string, string]> = {
  load: (place) => [
    `A load on a point makes the true solution infinite at ${place}.`,
    'Spread the load over a face to get values there.',
  ],
  support: (place) => [
    `A support without area carries load at ${place}, so it sinks in further with every refinement.`,
    'Hold a face instead: only gradients and stresses away from it converge.',
  ],
  jump: (place) => [
    `The prescribed value jumps at ${place}, which makes the true gradient infinite there.`,
    'Let the values meet to get gradients or reactions there.',
  ],
};

function pointLoads({ pointLoads: loads }: Model): Singularity[] {
  return loads
    .filter(({ load, point }) => load.some((component) => evaluator(component)(point) !== 0))
    .map(({ point, source }) => ({ cause: 'load', position: point, source, isOnLine: false }));
}
