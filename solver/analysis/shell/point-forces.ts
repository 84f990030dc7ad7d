// Forces at points of a shell, from loads or supports. One along the normal makes the moments
// infinite. One in the surface does that to all stresses, its own displacement and the energy.
import { distance, dotProduct, lengthOf, moved } from '../../elements/small-matrices';
import { QUADRILATERAL } from '../../mesh/cell-shapes';
import { DISPLACEMENTS } from '../../physics/elasticity/declaration';
import { FACE_STRESSES, MEMBRANE_FORCES, MOMENTS } from '../../physics/shell/declaration';
import type { Finding } from '../../problem/findings';
import { formatQuantity } from '../../problem/wording';
import type { PointLoad, PointSupport } from '../../shells/model/model';
import { reactionOf, sharesOfPoint } from '../../shells/reading/reactions';
import { sample } from '../../shells/assembly/sampling';
import { unknownsHeldBy, supportedSides } from '../../shells/assembly/supports';
import { vectorFunction } from '../../shells/surface/surface';
import type { LoadedField, ShellSystem } from '../../shells/assembly/system';

export interface PointForce extends PointLoad {
  isSupport: boolean;
  /** Whether it has a part in the surface. */
  stretches: boolean;
  /** The fields that have no limit at its point. */
  unbounded: string[];
}

/** A smaller share of a force, as from rounded components, is left alone. */
const SLIGHT = 2e-3;
/** Of the ball that the estimate leaves out, against the size of the shell. */
const RADIUS = 0.05;

/** The sum of the sizes of all loads. */
export function loadSize({ space, load }: LoadedField): number {
  const isValue = (unknown: number): boolean => space.kindOf(Math.floor(unknown / 3)) === 0;
  return load.reduce((sum, value, at) => (isValue(at) ? sum + Math.abs(value) : sum), 0);
}

export class PointForces {
  readonly all: PointForce[];
  /** The cells close to a force in the surface. */
  readonly cellsLeftOut: number[];

  constructor(
    private readonly system: ShellSystem,
    field: LoadedField,
    check: LoadedField,
  ) {
    const { pointLoads, pointSupports } = system.space.model;
    const forces = [
      ...pointLoads.map((load) => ({ ...load, force: this.leftByEdges(load), isSupport: false })),
      ...pointSupports.map((support) => ({
        ...support,
        force: forceOf(support, field, check),
        isSupport: true,
      })),
    ];
    this.all = forces.flatMap((first) => {
      const together = forces.filter(({ point }) => point.join() === first.point.join());
      const force = together.reduce((sum, other) => moved(sum, 1, other.force), [0, 0, 0]);
      const size = together.reduce((sum, other) => sum + lengthOf(other.force), 0);
      const isSupport = together.some((other) => other.isSupport && lengthOf(other.force) > 0);
      const counts = together[0] === first && lengthOf(force) > SLIGHT * size;
      return counts ? [this.classified({ ...first, force }, isSupport)] : [];
    });
    this.cellsLeftOut = this.findCellsLeftOut();
  }

  findings(): Finding[] {
    const { surface, problem } = this.system.space.model;
    const radius = formatQuantity(RADIUS * surface.size, problem.lengthUnit, 2);
    return this.all
      .filter(({ stretches }) => stretches)
      .map(({ point, source, isSupport }) => {
        const message =
          `The ${isSupport ? 'support' : 'force'} at ${surface.placeOf(point)} acts partly along ` +
          'the surface, where a point gives way without limit as the grid is refined. The error ' +
          `estimate leaves out the cells within ${radius} of it. Spread it over a piece of an edge` +
          `${isSupport ? '' : ' or a small area'}.`;
        return { severity: 'warning', code: 'infinite-energy', message, source };
      });
  }

  /** The part of a load that no edge's support takes straight away. */
  private leftByEdges({ point, force }: PointLoad): number[] {
    const { space } = this.system;
    const { model, grid, element } = space;
    const vertex = grid.vertexAt(grid.sitesAt(point)[0]) ?? -1;
    const held = new Set(supportedSides(space).flatMap((side) => unknownsHeldBy(space, side)));
    const left = model.kinematics.measures.reduce(
      (sum, measure, component) => {
        if (held.has(3 * element.kinds * vertex + component)) return sum;
        const work = dotProduct(force, model.directionsAt[component](point));
        return moved(sum, work, vectorFunction(measure)(point));
      },
      [0, 0, 0],
    );
    return lengthOf(left) > SLIGHT * lengthOf(force) ? left : [0, 0, 0];
  }

  private classified(load: PointLoad, isSupport: boolean): PointForce {
    const { point, force } = load;
    const normal = this.system.space.model.directionsAt[2](point);
    const inSurface = moved(force, -dotProduct(force, normal), normal);
    const least = SLIGHT * lengthOf(force);
    const stretches = lengthOf(inSurface) > least;
    const drifting = DISPLACEMENTS.filter((_, axis) => Math.abs(inSurface[axis]) > least);
    // A force across a free corner merely twists it.
    const unbounded =
      !stretches && this.isFreeCorner(point)
        ? []
        : [...MOMENTS, ...FACE_STRESSES, ...(stretches ? MEMBRANE_FORCES : []), ...drifting];
    return { ...load, isSupport, stretches, unbounded };
  }

  private isFreeCorner(point: number[]): boolean {
    const { space } = this.system;
    const sites = space.grid.sitesAt(point);
    const vertex = sites.length === 1 ? space.grid.vertexAt(sites[0]) : undefined;
    if (vertex === undefined) return false;
    return !supportedSides(space).some((side) => space.grid.verticesOfSide(side).includes(vertex));
  }

  private findCellsLeftOut(): number[] {
    const { space } = this.system;
    const { surface } = space.model;
    const centres = this.all
      .filter(({ stretches }) => stretches)
      .map(({ point }) => surface.positionAt(point));
    if (centres.length === 0) return [];
    const cells = space.grid.allCells;
    const corners = sample({ space }, surface.chart.position, { cells }, QUADRILATERAL.corners);
    const isNear = (centre: number[], corner: number): boolean =>
      distance(centre, corners.subarray(3 * corner, 3 * corner + 3)) <= RADIUS * surface.size;
    return cells.filter((cell) =>
      centres.some((centre) => [0, 1, 2, 3].every((corner) => isNear(centre, 4 * cell + corner))),
    );
  }
}

/** None if the support only stops a drift: its force is then an error, which a finer grid cuts. */
function forceOf(support: PointSupport, field: LoadedField, check: LoadedField): number[] {
  const [coarse, fine] = [field, check].map((each) =>
    reactionOf(each, each.load, sharesOfPoint(each.space, support)),
  );
  const isIdle = lengthOf(fine) <= Math.max(0.5 * lengthOf(coarse), 1e-6 * loadSize(check));
  return isIdle ? [0, 0, 0] : fine;
}
