// Taylor and Hood 1973: the pressure is continuous, and one order below the motion. It is a subspace
// of the motion's own space, so a nodal field can carry it as a further component. A system has
// the motions of all nodes for its unknowns, and then the pressures of the lower order.
import { buildSpace } from '../../elements/build-space';
import { tabulate } from '../../elements/lagrange';
import { cellNumber } from '../../elements/sides';
import type { Space } from '../../elements/space';
import { withArena, type Arena } from '../../kernels/arena';
import { multiply, transpose, type BlockMatrix } from '../../linalg/block-matrix';
import { buildRows, scalarShape } from '../../linalg/row-builder';
import { balance, centre, type Level } from '../../linalg/saddle-point';
import { combine, dot } from '../../linalg/vectors';
import { valueForm } from '../../physics/physics';
import { constant, product } from '../../problem/algebra';
import type { Integrator } from '../integration/integrator';
import type { Model } from '../model';
import { enclosureOfCells, enclosuresOf } from './enclosures';
import { motionsOf } from './mixed-laws';
import { pressureSlots } from './pieces';

export class PressureSpace {
  /** Of the pressure's order. */
  readonly space: Space;
  /** The numbers of motions and of pressures among the unknowns of a system, and their sum. */
  readonly motionCount: number;
  readonly count: number;
  readonly size: number;
  readonly levels: Level[];
  /** For each node of `space` and each of the model's pressures, its number, or -1. */
  private readonly numbers: Int32Array;
  /** For each region of the mesh which of the pressures it has, or -1. */
  private readonly slots: Int32Array;
  private readonly motions: number;
  private readonly pressures: number;
  /** From the unknowns to a nodal field, and a left inverse of that. */
  private readonly embedding: Transposable;
  private readonly sampling: Transposable;

  constructor(
    private readonly model: Model,
    private readonly integrator: Integrator,
    arena: Arena,
  ) {
    const nodal = integrator.space;
    this.space =
      nodal.order > 1 ? buildSpace(nodal.mesh, nodal.order - 1, model.ties, arena, nodal) : nodal;
    this.motions = motionsOf(model).length;
    this.pressures = model.unknowns.length - this.motions;
    this.slots = pressureSlots(model);

    const sources = this.sourcesOf(this.space);
    let count = 0;
    this.numbers = sources.map((source) => (source < 0 ? -1 : count++));
    this.count = count;
    this.motionCount = this.motions * nodal.nodeCount;
    this.size = this.motionCount + count;
    this.embedding = transposable(this.buildEmbedding(arena), arena);
    this.sampling = transposable(this.buildSampling(sources, arena), arena);
    this.levels = this.findLevels(arena);
  }

  /** The numbers of the pressures of some cells of a block, cell after cell. */
  numbersIn(block: number, cells: Int32Array): Int32Array {
    const { element, cellNodes } = this.space.blocks[block];
    const { regions } = this.space.mesh.blocks[block];
    const size = element.nodes.length;
    const numbers = new Int32Array(cells.length * size);
    cells.forEach((cell, position) => {
      for (let local = 0; local < size; local++) {
        const entry = cellNodes[cell * size + local] * this.pressures + this.slots[regions[cell]];
        numbers[position * size + local] = this.numbers[entry];
      }
    });
    return numbers;
  }

  numbersAt(node: number): number[] {
    const entries = this.numbers.subarray(node * this.pressures, (node + 1) * this.pressures);
    return [...entries].filter((number) => number >= 0);
  }

  /** Adds the nodal field that the unknowns stand for. */
  addField(unknowns: Float64Array, field: Float64Array): void {
    multiply(this.embedding.matrix, unknowns, 'add', field);
  }

  /** The unknowns that interpolate a nodal field. */
  sample(field: Float64Array, unknowns: Float64Array): void {
    multiply(this.sampling.matrix, field, 'set', unknowns);
    centre(this.levels, unknowns.subarray(this.motionCount));
  }

  /** Replaces the pressures of a nodal field by their interpolants of the right order and level. */
  lower(field: Float64Array): void {
    withArena((arena) => {
      const unknowns = arena.reals(this.size);
      this.sample(field, unknowns);
      multiply(this.embedding.matrix, unknowns, 'set', field);
    });
  }

  /** A load on the nodal basis, as the rows of a system. */
  restrict(load: Float64Array, rows: Float64Array): void {
    multiply(this.embedding.transposed(), load, 'set', rows);
    balance(this.levels, rows.subarray(this.motionCount));
  }

  /** A load on the nodal basis that restricts to these rows, and is no larger than they are. */
  spread(rows: Float64Array, load: Float64Array): void {
    multiply(this.sampling.transposed(), rows, 'set', load);
  }

  /** For each node of a space and each pressure, a cell's node that has both, or -1. */
  private sourcesOf({ nodeCount, blocks, mesh }: Space): Int32Array {
    const sources = new Int32Array(nodeCount * this.pressures).fill(-1);
    blocks.forEach(({ element, cellNodes }, block) => {
      const size = element.nodes.length;
      mesh.blocks[block].regions.forEach((region, cell) => {
        if (this.slots[region] < 0) return;
        for (let index = cell * size; index < (cell + 1) * size; index++) {
          sources[cellNodes[index] * this.pressures + this.slots[region]] =
            index * blocks.length + block;
        }
      });
    });
    return sources;
  }

  private buildEmbedding(arena: Arena): BlockMatrix {
    const { motions, pressures, motionCount, numbers } = this;
    const nodal = this.integrator.space;
    const sources = this.sourcesOf(nodal);
    const visitWeights = interpolator(this.space, nodal);
    const stride = motions + pressures;
    return buildRows(scalarShape(stride * nodal.nodeCount, this.size), arena, (row, builder) => {
      const [node, component] = [Math.floor(row / stride), row % stride];
      if (component < motions) return builder.add(node * motions + component, 1);
      const slot = component - motions;
      visitWeights(sources[node * pressures + slot], (from, weight) =>
        builder.add(motionCount + numbers[from * pressures + slot], weight),
      );
    });
  }

  private buildSampling(sources: Int32Array, arena: Arena): BlockMatrix {
    const { motions, pressures, motionCount } = this;
    const nodal = this.integrator.space;
    const visitWeights = interpolator(nodal, this.space);
    const stride = motions + pressures;
    const entries = Int32Array.from(sources.keys()).filter((entry) => sources[entry] >= 0);
    return buildRows(scalarShape(this.size, stride * nodal.nodeCount), arena, (row, builder) => {
      if (row < motionCount)
        return builder.add(Math.floor(row / motions) * stride + (row % motions), 1);
      const entry = entries[row - motionCount];
      visitWeights(sources[entry], (from, weight) =>
        builder.add(from * stride + motions + (entry % pressures), weight),
      );
    });
  }

  private findLevels(arena: Arena): Level[] {
    const enclosures = enclosuresOf(this.model);
    if (enclosures.length === 0) return [];
    const ofCells = enclosureOfCells(this.model, this.space);
    const volumes = this.volumes();
    const { mesh } = this.space;
    return enclosures.map((_, index) => {
      const level = { constant: arena.reals(this.count), weights: arena.reals(this.count) };
      mesh.blocks.forEach(({ regions }, block) => {
        const first = cellNumber(mesh, { block, cell: 0 });
        const all = regions.map((_, cell) => cell);
        const cells = all.filter((cell) => ofCells[first + cell] === index);
        for (const number of this.numbersIn(block, cells)) {
          level.constant[number] = 1;
          level.weights[number] = volumes[number];
        }
      });
      combine(0, level.constant, 1 / dot(level.constant, level.weights), level.weights);
      return level;
    });
  }

  /** The integral of each basis function of the pressure. */
  private volumes(): Float64Array {
    const { model, integrator } = this;
    return withArena((arena) => {
      const load = arena.reals(this.embedding.matrix.rowCount);
      for (const { regions, law } of model.regions) {
        const weights = model.unknowns.map((name) =>
          name === law.pressure?.unknown ? product(law.depth, law.pressure.scale) : constant(0),
        );
        integrator.vectorAdder({ regions }, valueForm(weights, model.dimension))(0, load);
      }
      const rows = arena.reals(this.size);
      multiply(this.embedding.transposed(), load, 'set', rows);
      return rows.slice(this.motionCount);
    });
  }
}

interface Transposable {
  matrix: BlockMatrix;
  transposed(): BlockMatrix;
}

function transposable(matrix: BlockMatrix, arena: Arena): Transposable {
  let transposed: BlockMatrix | undefined;
  return { matrix, transposed: () => (transposed ??= transpose(matrix, arena)) };
}

/** Visits the nodes of `from` that give the value at a cell's node of `to`, as `sourcesOf` names it. */
function interpolator(
  from: Space,
  to: Space,
): (source: number, visit: (node: number, weight: number) => void) => void {
  const tables = to.blocks.map(({ element }, block) =>
    tabulate(from.blocks[block].element, element.nodes).map((basis) => basis[basis.length - 1]),
  );
  return (source, visit) => {
    if (source < 0) return;
    const [block, index] = [source % tables.length, Math.floor(source / tables.length)];
    const weights = tables[block][index % tables[block].length];
    const first = Math.floor(index / tables[block].length) * weights.length;
    for (let local = 0; local < weights.length; local++) {
      if (Math.abs(weights[local]) > 1e-14)
        visit(from.blocks[block].cellNodes[first + local], weights[local]);
    }
  };
}
