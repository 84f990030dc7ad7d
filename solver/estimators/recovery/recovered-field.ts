// Polynomial preserving recovery (Zhang and Naga): a polynomial of the next degree is fitted to the
// solution around each vertex, and the hat functions blend the gradients of these fits. What a fit
// misses of the solution is averaged and added. Without that, the error of a fit over a whole patch
// would swamp the error of elements of order 2 and 3.
import type { CellGroup } from '../../discretisation/integration/cell-groups';
import type { Discretisation } from '../../discretisation/discretisation';
import { Integrator } from '../../discretisation/integration/integrator';
import { buildSpace } from '../../elements/build-space';
import type { Arena } from '../../kernels/arena';
import { withRoom } from '../../mesh/growth';
import { vertexCount } from '../../mesh/mesh';
import { variable } from '../../problem/algebra';
import { gradientName, type Expression } from '../../problem/expression';
import type { NodalField } from '../residual/face-residuals';
import { MisfitSlopes } from './misfit-slopes';
import { Patch } from './patch';
import { PolynomialFit } from './polynomial-fit';

const VERTICES_BETWEEN_YIELDS = 8192;

/** The solution and then its recovered gradient at each node, valid in one material at a time. */
export class RecoveredField implements NodalField {
  readonly integrator: Integrator;
  readonly values: Float64Array;
  /** For each derivative of an unknown the variable that holds its recovered value. */
  readonly gradient = new Map<string, Expression>();
  private readonly patch: Patch;
  private readonly fit: PolynomialFit;
  /** For each node the sum of the hats so far. */
  private readonly weights: Float64Array;
  /** For each vertex and node the last material that it was met in, counted from 1. */
  private readonly metIn: Record<'vertices' | 'nodes', Int32Array>;
  private readonly misfit: MisfitSlopes;
  private misses = new Float64Array(0);
  private readonly slopes: Float64Array;

  constructor(
    private readonly discretisation: Discretisation,
    private readonly solution: Float64Array,
    arena: Arena,
  ) {
    const { model, space } = discretisation;
    const names = [...model.unknowns];
    for (const unknown of model.unknowns) {
      for (let axis = 0; axis < model.dimension; axis++) {
        names.push(`recovered ${gradientName(unknown, axis)}`);
        this.gradient.set(gradientName(unknown, axis), variable(names[names.length - 1]));
      }
    }
    this.integrator = new Integrator(space, names, arena);
    this.values = arena.reals(space.nodeCount * names.length);

    const zones = new Int32Array(model.body.regionMaterials.length);
    model.regions.forEach(({ regions }, index) => regions.forEach((at) => (zones[at] = index + 1)));
    const untied =
      model.ties.length > 0 ? buildSpace(space.mesh, space.order, [], arena, space) : space;
    this.misfit = new MisfitSlopes(space, model.unknowns.length);
    this.patch = new Patch(space, untied, solution, zones);
    this.fit = new PolynomialFit(model.dimension, space.order + 1, model.unknowns.length);
    this.weights = new Float64Array(space.nodeCount);
    this.metIn = {
      vertices: new Int32Array(vertexCount(space.mesh)),
      nodes: new Int32Array(space.nodeCount),
    };
    this.slopes = new Float64Array(this.gradient.size);
  }

  /** Recovers the gradient in the cells of `model.regions[index]`. */
  *recoverIn(index: number, groups: CellGroup[]): Generator<undefined, void> {
    const zone = index + 1;
    let done = 0;
    for (const { block, cells, element } of groups) {
      const { cellVertices } = this.discretisation.space.blocks[block];
      const corners = element.shape.corners.length;
      for (const cell of cells) {
        for (let slot = cell * corners; slot < (cell + 1) * corners; slot++) {
          if (this.metIn.vertices[cellVertices[slot]] === zone) continue;
          this.metIn.vertices[cellVertices[slot]] = zone;
          this.fitAround(cellVertices[slot], zone);
          this.blendIn(zone);
          if (++done % VERTICES_BETWEEN_YIELDS === 0) yield;
        }
      }
    }
  }

  /** At a border the cells at the vertex may be too few. A layer one cell thick stays so. */
  private fitAround(vertex: number, zone: number): void {
    const { patch, fit } = this;
    patch.surround(vertex, zone);
    for (let before = 0; ; patch.widen()) {
      const rank = fit.fit(patch.points, patch.values, patch.nodes.length);
      if (rank === fit.size || rank <= before) return;
      before = rank;
    }
  }

  /** Keeps the weighted mean of the gradients at each node. */
  private blendIn(zone: number): void {
    const { patch, weights, values, slopes, misfit } = this;
    const stride = this.integrator.unknowns.length;
    const components = stride - slopes.length;
    misfit.measure(patch, this.missesOfFit(components));
    for (let point = 0; point < patch.nodes.length; point++) {
      const hat = misfit.hats[point];
      if (hat === 0) continue;
      const node = patch.nodes.values[point];
      if (this.metIn.nodes[node] !== zone) weights[node] = 0;
      this.metIn.nodes[node] = zone;
      weights[node] += hat;
      const share = hat / weights[node];
      this.fit.gradientAt(patch.points, point, slopes);
      let at = node * stride;
      for (let component = 0; component < components; component++) {
        values[at++] = this.solution[node * components + component];
      }
      for (let entry = 0; entry < slopes.length; entry++, at++) {
        const slope = slopes[entry] + misfit.sums[point * slopes.length + entry] / hat;
        values[at] = (1 - share) * values[at] + share * slope;
      }
    }
  }

  private missesOfFit(components: number): Float64Array {
    const { nodes, points, values } = this.patch;
    const misses = (this.misses = withRoom(this.misses, nodes.length * components));
    for (let point = 0; point < nodes.length; point++) {
      this.fit.valueAt(points, point, misses, point * components);
      for (let component = 0, at = point * components; component < components; component++, at++) {
        misses[at] = values[at] - values[component] - misses[at];
      }
    }
    return misses;
  }
}
