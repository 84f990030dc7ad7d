// Stokes flow with Crouzeix-Raviart elements: a mean velocity on each face, and a pressure in each
// cell. The nodes of the velocity are the faces of the mesh, and then those that belong to a cell.
import { AffineCell } from '../../elements/affine-cell';
import { crouzeixRaviartBasis, type CrouzeixRaviartKind } from '../../elements/crouzeix-raviart';
import { MONOMIALS, slopesAt, valueAt, type Quadratic } from '../../elements/quadratics';
import { quadratureRule } from '../../elements/quadrature';
import type { CellAddress } from '../../elements/sides';
import { dotProduct, lengthOf } from '../../elements/small-matrices';
import type { Arena } from '../../kernels/arena';
import { asSparseMatrix, type BlockMatrix } from '../../linalg/block-matrix';
import { sumOfCells, type CellMatrices } from '../../linalg/cell-matrices';
import { buildRows, scalarShape } from '../../linalg/row-builder';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { QUADRILATERAL, type CellShape } from '../../mesh/cell-shapes';
import { meshFaces } from '../../mesh/faces';
import type { Mesh } from '../../mesh/mesh';
import { constant } from '../../problem/algebra';
import type { Problem } from '../../problem/problem';
import type { Model } from '../model';
import { BrokenField } from './broken-field';

export interface NonconformingCell extends CellAddress {
  map: AffineCell;
  basis: Quadratic[];
  /** Those of its faces first. */
  nodes: number[];
  /** The mean over the cell. */
  viscosity: number;
}

export class CrouzeixRaviart {
  readonly field: BrokenField;
  /** In the order of the mesh. */
  readonly cells: NonconformingCell[] = [];
  readonly faceCount: number;
  readonly nodeCount: number;

  constructor(
    readonly model: Model,
    readonly mesh: Mesh,
    arena: Arena,
  ) {
    this.field = new BrokenField(model, mesh, arena);
    const viscosities = this.field.cellIntegrals(({ law }) => law.pressure?.modulus ?? constant(0));
    const isOriented = orientsRectangles(model.problem);
    const faces = meshFaces(mesh);
    let nodeCount = (this.faceCount = faces.table.count);
    mesh.blocks.forEach(({ shape, regions }, block) => {
      for (let cell = 0; cell < regions.length; cell++) {
        const map = new AffineCell(mesh, { block, cell });
        const basis = crouzeixRaviartBasis(
          isOriented && shape === QUADRILATERAL ? orientationOf(map) : shape.name,
        );
        const sides = shape.faces.length;
        const nodes = basis.map((_, local) =>
          local < sides ? faces.ofCells[block][cell * sides + local] : nodeCount++,
        );
        const viscosity = viscosities[this.cells.length] / map.volume;
        this.cells.push({ block, cell, map, basis, nodes, viscosity });
      }
    });
    this.nodeCount = nodeCount;
  }

  /** ∫ μ grad u · grad v, which is the same for each component. */
  laplacian(arena: Arena): SparseMatrix {
    const parts = this.mesh.blocks.map((_, block): CellMatrices => {
      const cells = this.cells.filter((cell) => cell.block === block);
      const size = cells[0].nodes.length;
      const nodes = Int32Array.from(cells.flatMap((cell) => cell.nodes));
      const values = new Float64Array(nodes.length * size);
      cells.forEach((cell, at) => addLaplacian(cell, values.subarray(at * size * size)));
      return { rowsPerCell: size, columnsPerCell: size, rows: nodes, columns: nodes, values };
    });
    return asSparseMatrix(sumOfCells(parts, scalarShape(this.nodeCount), arena));
  }

  /** -∫ div v over each cell. By Gauss' theorem only the means on its faces count. */
  divergence(arena: Arena): BlockMatrix {
    const shape = {
      rowCount: this.cells.length,
      columnCount: this.nodeCount,
      height: 1,
      width: this.mesh.dimension,
    };
    return buildRows(shape, arena, (row, builder) => {
      const { map, nodes } = this.cells[row];
      map.shape.faces.forEach((_, face) => {
        const { normal, area } = map.face(face);
        normal.forEach((part, axis) => builder.add(nodes[face], -area * part, axis));
      });
    });
  }

  assembleLoad(arena: Arena): Float64Array {
    const load = arena.reals(this.nodeCount * this.mesh.dimension);
    const broken = this.field.assembleLoad(arena);
    this.forEachWeight(
      (entry, brokenEntry, weight) => (load[entry] += weight * broken[brokenEntry]),
    );
    return load;
  }

  /** Writes a solution into the field. */
  show(velocity: Float64Array, pressures: Float64Array): void {
    const { values } = this.field;
    values.fill(0);
    this.forEachWeight(
      (entry, brokenEntry, weight) => (values[brokenEntry] += weight * velocity[entry]),
    );
    this.cells.forEach((cell, number) => this.field.setPressure(cell, pressures[number]));
  }

  /** Each component of a velocity in one cell. */
  polynomialsIn({ basis, nodes }: NonconformingCell, velocity: Float64Array): Quadratic[] {
    const { dimension } = this.mesh;
    return Array.from({ length: dimension }, (_, axis) => {
      const sum = new Array<number>(MONOMIALS).fill(0);
      basis.forEach((polynomial, local) => {
        const factor = velocity[nodes[local] * dimension + axis];
        for (let term = 0; term < MONOMIALS; term++) sum[term] += factor * polynomial[term];
      });
      return sum;
    });
  }

  /** Visits the values of the basis functions at the nodes of the broken field. */
  private forEachWeight(visit: (entry: number, brokenEntry: number, weight: number) => void): void {
    const { field, mesh, model } = this;
    const [dimension, stride] = [mesh.dimension, model.unknowns.length];
    for (const cell of this.cells) {
      const first = field.firstEntryOf(cell);
      field.space.blocks[cell.block].element.nodes.forEach((point, at) => {
        cell.basis.forEach((polynomial, local) => {
          const weight = valueAt(polynomial, point);
          for (let axis = 0; axis < dimension; axis++) {
            visit(cell.nodes[local] * dimension + axis, first + at * stride + axis, weight);
          }
        });
      });
    }
  }
}

/** The element on a rectangle depends on its long side, except in variant III. */
export function orientsRectangles({ mesh }: Problem): boolean {
  return mesh?.settings.element?.options?.variant?.choice !== 'III';
}

/** A square counts as long along y. */
function orientationOf({ axes }: AffineCell): CrouzeixRaviartKind {
  return lengthOf(axes[0]) > (1 + 1e-9) * lengthOf(axes[1]) ? 'long along x' : 'long along y';
}

function addLaplacian({ map, basis, viscosity }: NonconformingCell, values: Float64Array): void {
  const products = slopeProducts(map.shape, basis);
  map.inverse.forEach((first, a) => {
    map.inverse.forEach((second, b) => {
      const factor = viscosity * map.determinant * dotProduct(first, second);
      const product = products[a][b];
      for (let entry = 0; entry < product.length; entry++) values[entry] += factor * product[entry];
    });
  });
}

const knownProducts = new Map<Quadratic[], number[][][]>();

/** For each two reference axes a and b, the matrix of ∫ ∂a φi ∂b φj over the reference cell. */
function slopeProducts(shape: CellShape, basis: Quadratic[]): number[][][] {
  const known = knownProducts.get(basis);
  if (known) return known;
  const { points, weights } = quadratureRule(shape, 2);
  const slopes = basis.map((polynomial) => points.map((point) => slopesAt(polynomial, point)));
  const integral = (i: number, a: number, j: number, b: number): number =>
    weights.reduce(
      (sum, weight, point) => sum + weight * slopes[i][point][a] * slopes[j][point][b],
      0,
    );
  const axes = [...points[0].keys()];
  const products = axes.map((a) =>
    axes.map((b) => basis.flatMap((_, i) => basis.map((_, j) => integral(i, a, j, b)))),
  );
  knownProducts.set(basis, products);
  return products;
}
