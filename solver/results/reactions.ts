// What the supports apply to the body. It is the residual a(u, φ) - l(φ) at the held nodes, so
// the reactions of all supports balance the loads to the accuracy of the linear solve.
import type { Discretisation } from '../discretisation/discretisation';
import { motionsOf } from '../discretisation/mixed/mixed-laws';
import type { Model, Support } from '../discretisation/model';
import { normalAtNode } from '../discretisation/supports/normals';
import { forEachNodeAt } from '../discretisation/supports/support-nodes';
import type { Side } from '../elements/sides';
import { combination, dotProduct, invert, moved, unitVectors } from '../elements/small-matrices';
import { nodeOf } from '../elements/space';
import { withArena } from '../kernels/arena';
import { combine } from '../linalg/vectors';
import type { Selected } from '../meshing/body';
import { valueForm } from '../physics/physics';
import { constant, difference, dot, product, variable } from '../problem/algebra';
import { isPressure, NORMAL } from '../problem/expression';
import { times } from '../problem/matrices';

/** Against a face at the same node, a point, an edge or a region takes next to nothing. */
const OFF_FACE_WEIGHT = 1e-9;

/** The supports whose reaction is asked for, and all others. */
export interface SupportSplit {
  asked: Support[];
  others: Support[];
}

export class Reactions {
  private readonly residual: Float64Array;
  /** The sum of the sizes of all nodal loads and reactions. */
  readonly scale: number;

  constructor(
    private readonly discretisation: Discretisation,
    private readonly values: Float64Array,
    load: Float64Array,
  ) {
    this.residual = withArena((arena) => {
      const residual = arena.reals(discretisation.size);
      discretisation.applyStiffness(values, residual);
      combine(-1, load, 1, residual);
      return residual.slice();
    });
    const isForce = discretisation.model.unknowns.map((unknown) => !isPressure(unknown));
    this.scale = this.residual.reduce(
      (sum, x, at) => (isForce[at % isForce.length] ? sum + Math.abs(x) + Math.abs(load[at]) : sum),
      0,
    );
  }

  /** One component for each unknown but a pressure, elastic supports and heat transfer included. */
  total(selected: Selected): number[] {
    const { model } = this.discretisation;
    const byNode = this.byNode(splitSupports(this.discretisation, selected));
    return [...byNode.values()].reduce(
      (sum, force) => moved(sum, 1, force),
      motionsOf(model).map((_, component) => this.springForce(selected.patches, component)),
    );
  }

  /** What each node's residual counts for in one component of `total`. */
  weights(selected: Selected, component: number): Map<number, number[]> {
    const { asked, others } = splitSupports(this.discretisation, selected);
    const own = heldDirections(this.discretisation, asked);
    const rival = heldDirections(this.discretisation, others, own);
    const units = unitVectors(motionsOf(this.discretisation.model).length);
    const weightsAt = (node: number, directions: Directions): number[] =>
      units.map((unit) => share(directions, rival.get(node) ?? [], unit)[component]);
    return new Map([...own].map(([node, directions]) => [node, weightsAt(node, directions)]));
  }

  /**
   * Where asked and other supports share a node, each gets the traction on its own faces, and
   * they split what the residual has beyond that.
   */
  byNode({ asked, others }: SupportSplit): Map<number, number[]> {
    const own = heldDirections(this.discretisation, asked);
    const rival = heldDirections(this.discretisation, others, own);
    const [ownTraction, rivalTraction] = [asked, others].map((supports) =>
      rival.size > 0 ? this.tractions(supports) : undefined,
    );
    const { model } = this.discretisation;
    const [stride, size] = [model.unknowns.length, motionsOf(model).length];
    const at = (vector: Float64Array, node: number): number[] => [
      ...vector.subarray(node * stride, node * stride + size),
    ];

    const forces = new Map<number, number[]>();
    own.forEach((weights, node) => {
      const rivals = rival.get(node);
      if (!rivals || !ownTraction || !rivalTraction) {
        forces.set(node, share(weights, [], at(this.residual, node)));
        return;
      }
      const mine = at(ownTraction, node);
      const rest = moved(moved(at(this.residual, node), -1, mine), -1, at(rivalTraction, node));
      forces.set(node, moved(mine, 1, share(weights, rivals, rest)));
    });
    return forces;
  }

  /** The stress on held faces, in the held directions, tested with each basis function. */
  private tractions(supports: Support[]): Float64Array {
    const { model, integrator, size } = this.discretisation;
    const normal = NORMAL.slice(0, model.dimension).map(variable);
    return withArena((arena) => {
      const result = arena.reals(size);
      for (const { place, prescribed, slides } of supports) {
        if (!('patches' in place)) continue;
        for (const { regions, law } of model.regions) {
          const patches = place.patches.filter((patch) =>
            regions.includes(model.patchRegions.get(patch) ?? -1),
          );
          const traction = times(law.stiffness.gradient, normal).map((component, index) =>
            product(law.depth, difference(component, dot(law.load.gradient[index], normal))),
          );
          const held = traction.map((component, index) => {
            if (prescribed[index]) return component;
            return slides ? product(dot(normal, traction), normal[index] ?? 0) : constant(0);
          });
          integrator.vectorAdder({ patches }, valueForm(held, model.dimension))(
            this.values,
            result,
          );
        }
      }
      this.discretisation.continuity?.fold(result);
      return result.slice();
    });
  }

  private springForce(selected: number[], component: number): number {
    const { model, integrator } = this.discretisation;
    return model.faces.reduce((total, { spring, patches, region }) => {
      if (!spring) return total;
      const stretch = model.unknowns.map((name, at) => difference(spring.rest[at], variable(name)));
      const pull = product(region.law.depth, dot(spring.stiffness[component], stretch));
      const zone = { patches: patches.filter((patch) => selected.includes(patch)) };
      return total + integrator.integrate(zone, pull, this.values);
    }, 0);
  }
}

/** Supports on the selected faces are asked for, as are points and edges that lie within them. */
export function splitSupports(discretisation: Discretisation, selected: Selected): SupportSplit {
  const { model, space } = discretisation;
  const nodesAt = (place: Support['place']): number[] => {
    const nodes: number[] = [];
    forEachNodeAt(model, space, { place, source: 0 }, (cell, local) => {
      nodes.push(nodeOf(space, cell, local));
    });
    return nodes;
  };
  const { patches, edges, vertices } = selected;
  const places = [{ patches }, ...(patches.length > 0 ? [] : [{ edges }, { vertices }])];
  const taken = new Set(places.flatMap(nodesAt));

  const split: SupportSplit = { asked: [], others: [] };
  for (const support of model.supports) {
    const { place } = support;
    if ('patches' in place) {
      const part = (isAsked: boolean): Support => ({
        ...support,
        place: { patches: place.patches.filter((patch) => patches.includes(patch) === isAsked) },
      });
      if (place.patches.some((patch) => patches.includes(patch))) split.asked.push(part(true));
      split.others.push(part(false));
    } else if ('regions' in place) {
      const isTouched = nodesAt(place).some((node) => taken.has(node));
      (isTouched ? split.asked : split.others).push(support);
    } else {
      split.asked.push(...partsWithin(support, (part) => nodesAt(part).every((n) => taken.has(n))));
      split.others.push(
        ...partsWithin(support, (part) => nodesAt(part).some((n) => !taken.has(n))),
      );
    }
  }
  return split;
}

/** The support cut down to those of its points for which `holds`; edges go as a whole. */
function partsWithin(support: Support, holds: (place: Support['place']) => boolean): Support[] {
  const { place } = support;
  const parts = 'vertices' in place ? place.vertices.map((one) => ({ vertices: [one] })) : [place];
  return parts.filter(holds).map((part) => ({ ...support, place: part }));
}

export function hasSpring(model: Model, patches: number[]): boolean {
  return model.faces.some((face) => face.spring && face.patches.some((p) => patches.includes(p)));
}

/** A held direction, scaled by the root of its weight. */
type Directions = number[][];

function heldDirections(
  { model, space }: Discretisation,
  supports: Support[],
  only?: ReadonlyMap<number, unknown>,
): Map<number, Directions> {
  const directions = new Map<number, Directions>();
  for (const support of supports) {
    const { slides, place } = support;
    const prescribed = support.prescribed.slice(0, motionsOf(model).length);
    const length = 'patches' in place ? 1 : Math.sqrt(OFF_FACE_WEIGHT);
    const axes = prescribed.flatMap((value, axis) =>
      value ? [prescribed.map((_, other) => (other === axis ? length : 0))] : [],
    );
    const seen = new Set<number>();
    forEachNodeAt(model, space, support, (cell, local) => {
      const node = nodeOf(space, cell, local);
      if ((only && !only.has(node)) || (seen.has(node) && !slides)) return;
      seen.add(node);
      const normals = slides ? [normalAtNode(space, cell as Side, local)] : [];
      directions.set(node, [...(directions.get(node) ?? []), ...axes, ...normals]);
    });
  }
  return directions;
}

/** The part of a force that `own` carries when all directions carry it with the least effort. */
function share(own: Directions, rivals: Directions, force: number[]): number[] {
  const all = [...own, ...rivals];
  const gram = force.map((_, row) =>
    force.map((_, column) => {
      const regular = row === column ? 1e-6 * OFF_FACE_WEIGHT : 0;
      return all.reduce((sum, direction) => sum + direction[row] * direction[column], regular);
    }),
  );
  const multiplier = invert(gram).rows.map((row) => dotProduct(row, force));
  return combination(
    own.map((direction) => dotProduct(direction, multiplier)),
    own,
  );
}
