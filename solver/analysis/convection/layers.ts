// Layers that are thinner than the cells. Stabilisation keeps their harm local, but around them the
// solution still over- and undershoots, and no order of element sees the true slope in them.
import { addingTo } from '../../discretisation/integration/cell-sums';
import type { Discretisation } from '../../discretisation/discretisation';
import { placeIn, regionModelOf } from '../../discretisation/model';
import { CellMap } from '../../elements/cell-map';
import { cellAddress, cellNumber } from '../../elements/sides';
import type { Surplus } from '../../estimators/surplus';
import { isSimplex } from '../../mesh/cell-shapes';
import { cellCount } from '../../mesh/mesh';
import { constant, norm, product, quotient, sum } from '../../problem/algebra';
import type { Finding } from '../../problem/findings';
import type { Query } from '../../problem/problem';
import { formatNumber, formatPercent, formatQuantity } from '../../problem/wording';
import type { Answer } from '../../results/queries';
import { zonesOf } from '../../results/zones';
import { readsGradient } from '../bars/expressions';
import { cellsWithinBalls } from '../reports/singularities';
import { coarseOutflows, type CoarseOutflow } from './outflow';

/** The share of the solution's range by which the next order moves it in a cell that swings. */
const SWING = 0.01;
/** Against the body's size, by dimension: thinner layers would need too many cells of even shape, … */
const THINNEST = [1e-11, 5e-4, 2e-2];
/** … so the estimate leaves out a strip this wide. */
const STRIP = [1e-8, 0.01, 0.1];

export class Layers {
  private readonly outflows: CoarseOutflow[];
  /** For the cells in which convection rules and the solution swings, by how much. */
  private readonly swings = new Map<number, number>();
  private readonly peclet: Float64Array;

  constructor(
    private readonly discretisation: Discretisation,
    values: Float64Array,
    { enriched, tangent }: Surplus,
  ) {
    this.outflows = coarseOutflows(discretisation);
    this.peclet = pecletNumbers(discretisation);
    const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
    if (!tangent || high - low <= 1e-9 * Math.max(-low, high)) return;

    let cell = 0;
    for (const { element, cellNodes } of enriched.space.blocks) {
      for (let first = 0; first < cellNodes.length; first += element.nodes.length, cell++) {
        if (!this.isSwept(cell)) continue;
        const nodes = cellNodes.subarray(first, first + element.nodes.length);
        const change = nodes.reduce((most, at) => Math.max(most, Math.abs(tangent.surplus[at])), 0);
        if (change > SWING * (high - low)) this.swings.set(cell, change / (high - low));
      }
    }
  }

  /** Whether some layer that refinement is to resolve is still thinner than the cells. */
  get areOpen(): boolean {
    return this.swings.size > 0 && this.tooThin().length === 0;
  }

  /**
   * An unresolved layer spoils results by an amount like the spacing of the nodes, of which the next
   * order takes off only one part in p + 1. The usual bar allows for one in two.
   */
  get safety(): number {
    return this.swings.size > 0 ? (this.discretisation.space.order + 1) / 2 : 1;
  }

  /** Whether convection rules in a cell. */
  isSwept(cell: number): boolean {
    return this.peclet[cell] > 1;
  }

  /** The cells that the estimate leaves out. */
  cellsInStrips(): number[] {
    const corners = this.tooThin().flatMap((outflow) => outflow.corners);
    return cellsWithinBalls(this.discretisation.space.mesh, corners, this.stripWidth);
  }

  /** Whether a query reads what the mesh cannot show, so that no bar holds for it yet. */
  hide(query: Query, { sites = [] }: Answer): boolean {
    const { model, space } = this.discretisation;
    if (query.kind === 'reaction') return false;
    const layers = this.outflows.filter(({ cell }) => this.swings.has(cell));
    if (query.kind === 'statistic') return layers.length > 0;

    const cells = sites.map((site) => cellNumber(space.mesh, site));
    if (cells.some((cell) => this.swings.has(cell))) return true;
    if (!readsGradient(model, query.value)) return false;
    if (this.outflows.some(({ cell }) => cells.includes(cell))) return true;
    if (query.kind === 'at') return false;
    return zonesOf(model, query.selection).some(({ zone }) =>
      'patches' in zone
        ? this.outflows.some(({ patch }) => zone.patches.includes(patch))
        : this.outflows.some((at) => at.hasCondition && zone.regions.includes(at.region)),
    );
  }

  findings(): Finding[] {
    if (this.swings.size === 0) return [];
    const { model, space } = this.discretisation;
    const [cell, swing] = [...this.swings].reduce((a, b) => (b[1] > a[1] ? b : a));
    const address = cellAddress(space.mesh, cell);
    const region = space.mesh.blocks[address.block].regions[address.cell];
    const { material } = regionModelOf(model, region);
    const length = (value: number): string => formatQuantity(value, model.problem.lengthUnit, 2);
    const [thin] = this.tooThin();
    const mend = thin
      ? `The layer at the outflow is about ${length(thin.thickness)} thick, too thin to resolve, ` +
        `so the error estimate leaves out what lies within ${length(this.stripWidth)} of it. ` +
        'If the flow is to leave freely, remove the condition there.'
      : `Refine there${model.dimension === 1 ? ', or use element = exact' : ''}: adapt { } does.`;
    const message =
      `Near ${placeIn(model, new CellMap(space, address).centre)} the solution changes within less ` +
      `than a cell, at a cell Péclet number of ${formatNumber(this.peclet[cell], 2)}, and may over- ` +
      `or undershoot by about ${formatPercent(Math.min(swing, 1), 1)} of its range. ${mend}`;
    const { source } = material.settings.velocity ?? material;
    return [{ severity: 'warning', code: 'unresolved-layer', message, source }];
  }

  private get stripWidth(): number {
    const { size, dimension } = this.discretisation.model;
    return STRIP[dimension - 1] * size;
  }

  /** None unless the solution shows a layer at one of them. */
  private tooThin(): CoarseOutflow[] {
    const { size, dimension } = this.discretisation.model;
    const thin = this.outflows.filter(
      ({ hasCondition, thickness }) => hasCondition && thickness < THINNEST[dimension - 1] * size,
    );
    return thin.some(({ cell }) => this.swings.has(cell)) ? thin : [];
  }
}

/** |b| h / 2k in each cell, for the spacing h of its nodes and the mean conductivity. */
function pecletNumbers({ model, space, integrator }: Discretisation): Float64Array {
  const { dimension } = model;
  const [volumes, rates] = [0, 1].map(() => new Float64Array(cellCount(space.mesh)));
  for (const { regions, law } of model.regions) {
    if (!law.convection) continue;
    const { velocity, conductivity } = law.convection;
    const trace = sum(...conductivity.map((row, axis) => row[axis]));
    const rate = quotient(product(dimension, norm(velocity)), trace);
    integrator.integratePerCell({ regions }, rate, 0, addingTo(rates, space.mesh));
    integrator.integratePerCell({ regions }, constant(1), 0, addingTo(volumes, space.mesh));
  }
  const cellsPerCube = isSimplex(space.blocks[0].element.shape) ? [1, 2, 6][dimension - 1] : 1;
  return volumes.map((volume, cell) => {
    const spacing = (cellsPerCube * volume) ** (1 / dimension) / space.order;
    return volume && ((rates[cell] / volume) * spacing) / 2;
  });
}
