// The exact scheme on the mesh of a line.
import type { Discretisation } from '../../discretisation/discretisation';
import { placeIn, regionModelOf, type RegionModel } from '../../discretisation/model';
import { sidesOf, type Side } from '../../elements/sides';
import { nodeOf } from '../../elements/space';
import { imbalanceOf, solveChain, Underflow, type ChainRow } from '../../linalg/chain';
import { scalarOf } from '../../physics/physics';
import { constantValue } from '../../problem/algebra';
import { evaluator } from '../../problem/evaluate';
import { COORDINATES, NORMAL, type Expression } from '../../problem/expression';
import { SolveFailure } from '../failure';
import {
  addCell,
  emptyRow,
  piecesOf,
  stateIn,
  type Medium,
  type SolvedStretch,
  type State,
  type Stretch,
} from './stretch';

export interface Sampling {
  /** The body is cut into at least so many pieces for quadrature. */
  pieces: number;
  /** Where each cell gets a node of its own, as shares of it. The solution does not depend on it. */
  extraNodes: number[];
}

/** With more cells than this, their pieces are made just fine enough for quadrature. */
const FEW_CELLS = 2000;

export function endsOfCell({ space }: Discretisation, cell: number): number[] {
  return [0, 1].map((end) => space.coordinates[space.blocks[0].cellVertices[2 * cell + end]]);
}

export function regionOfCell({ model, space }: Discretisation, cell: number): RegionModel {
  return regionModelOf(model, space.mesh.blocks[0].regions[cell]);
}

/** Face 0 is the right end of a cell. */
export function placeOfSide(on: Discretisation, { cell, face }: Side): [x: number, normal: number] {
  return [endsOfCell(on, cell)[1 - face], face === 0 ? 1 : -1];
}

export class ExactLine {
  /** The nodes, from left to right. */
  readonly rows: ChainRow[] = [];
  readonly values: Float64Array;
  private readonly positions: number[] = [];
  /** For each node of the discretisation. */
  private readonly rowOfNode: number[] = [];
  /** For each cell its stretches, each with the row of its left node. */
  private readonly stretches: (Stretch & { row: number })[][] = [];
  private readonly knownPieces: SolvedStretch[][] = [];

  constructor(
    readonly discretisation: Discretisation,
    private readonly sampling: Sampling,
  ) {
    this.addCells();
    this.addConditions();
    this.values = this.solve();
  }

  get cellCount(): number {
    return this.discretisation.space.mesh.blocks[0].regions.length;
  }

  piecesIn(cell: number): SolvedStretch[] {
    const grading = this.cellCount > FEW_CELLS ? 1 : 1 / 8;
    return (this.knownPieces[cell] ??= this.stretches[cell].flatMap(({ row, ...stretch }) =>
      piecesOf({ ...stretch, values: [this.values[row], this.values[row + 1]] }, grading),
    ));
  }

  stateAt(cell: number, x: number): State {
    const pieces = this.piecesIn(cell);
    let [first, last] = [0, pieces.length - 1];
    while (first < last) {
      const middle = (first + last) >> 1;
      if (x <= pieces[middle].to) last = middle;
      else first = middle + 1;
    }
    const { from, to } = pieces[first];
    return stateIn(pieces[first], Math.min(Math.max(x, from), to) - from);
  }

  /** What enters at a node of the discretisation to hold its value. 0 if it is free. */
  reactionAt(node: number): number {
    const row = this.rowOfNode[node];
    return this.rows[row].held === undefined ? 0 : imbalanceOf(this.rows, this.values, row);
  }

  private addCells(): void {
    const { discretisation, rows } = this;
    const { model, space } = discretisation;
    const longest = model.size / this.sampling.pieces;
    const media = new Map(model.regions.map((region) => [region, mediumOf(region, longest)]));
    const addRow = (x: number): number => {
      this.positions.push(x);
      return rows.push(emptyRow()) - 1;
    };
    for (let cell = 0; cell < this.cellCount; cell++) {
      const [left, right] = [0, 1].map((end) => nodeOf(space, { block: 0, cell }, end));
      const [start, end] = endsOfCell(discretisation, cell);
      const medium = media.get(regionOfCell(discretisation, cell))?.((start + end) / 2) as Medium;
      const inner = this.sampling.extraNodes.map((share) => start + share * (end - start));
      this.rowOfNode[left] ??= addRow(start);
      this.stretches[cell] = [...inner, end].map((to) => {
        const row = addRow(to) - 1;
        const stretch = { medium, from: this.positions[row], to, row };
        addCell(stretch, to - stretch.from, rows.slice(row));
        return stretch;
      });
      this.rowOfNode[right] = rows.length - 1;
    }
  }

  private addConditions(): void {
    const { discretisation, rows, rowOfNode, positions } = this;
    const { model, space, constraints } = discretisation;
    for (const { patches, load, spring } of model.faces) {
      for (const side of sidesOf(space.mesh, patches)) {
        const read = (value?: Expression): number =>
          value
            ? evaluator(value, [COORDINATES[0], NORMAL[0]])(placeOfSide(discretisation, side))
            : 0;
        const row = rows[rowOfNode[nodeOf(space, side, 1 - side.face)]];
        const transfer = read(spring?.stiffness[0][0]);
        row.sink += transfer;
        row.load += read(load?.[0]) + transfer * read(spring?.rest[0]);
      }
    }
    for (const { point, load } of model.pointLoads) {
      const gap = (row: number): number => Math.abs(positions[row] - point[0]);
      const nearest = rowOfNode.reduce((best, row) => (gap(row) < gap(best) ? row : best));
      rows[nearest].load += evaluator(load[0])(point);
    }
    constraints.held.nodes.forEach((node, slot) => {
      rows[rowOfNode[node]].held = constraints.lifting[slot];
    });
  }

  private solve(): Float64Array {
    try {
      return solveChain(this.rows);
    } catch (error) {
      if (!(error instanceof Underflow)) throw error;
      const { model } = this.discretisation;
      const message =
        `The flow leads away from ${placeIn(model, [this.positions[error.row]])} so strongly that ` +
        'no prescribed value reaches it within the range of floating point, so there are no ' +
        'results. Prescribe a value where the flow starts, or add an absorption.';
      const { source } = model.problem.physics;
      throw new SolveFailure({ severity: 'error', code: 'singular-system', message, source });
    }
  }
}

/** The data of a region, given the middle of a cell. */
function mediumOf({ material, law }: RegionModel, longest: number): (x: number) => Medium {
  const [conductivity, velocity, absorption] = COEFFICIENTS.map((name) =>
    evaluator(scalarOf(material.settings[name])),
  );
  const [density] = law.load.value;
  const densityAt = evaluator(density);
  const source = constantValue(density) ?? ((x: number): number => densityAt([x]));
  return (x) => ({
    conductivity: conductivity([x]),
    velocity: velocity([x]),
    absorption: absorption([x]),
    source,
    longest,
  });
}

export const COEFFICIENTS = ['conductivity', 'velocity', 'absorption'];
