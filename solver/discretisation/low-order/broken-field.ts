// A field that is quadratic in each straight cell and may jump between them. It holds the solution
// of any element of low order with a cellwise pressure, in a form that all results can read.
import { buildSpace } from '../../elements/build-space';
import { CellMap } from '../../elements/cell-map';
import { lagrangeElement } from '../../elements/lagrange';
import { cellAddress, type CellAddress } from '../../elements/sides';
import { nodePosition, type Field, type Space } from '../../elements/space';
import type { Arena } from '../../kernels/arena';
import { cellCount, type Mesh } from '../../mesh/mesh';
import { termsOf } from '../../physics/physics';
import type { Expression } from '../../problem/expression';
import type { Zone } from '../integration/cell-groups';
import { addingTo } from '../integration/cell-sums';
import { Integrator } from '../integration/integrator';
import { regionModelOf, type Model, type RegionModel } from '../model';
import { prolong } from '../prolong';
import { weakForm, type ZoneTerms } from '../weak-form';

export class BrokenField {
  readonly space: Space;
  readonly integrator: Integrator;
  readonly terms: ZoneTerms[];
  readonly values: Float64Array;

  constructor(
    readonly model: Model,
    mesh: Mesh,
    arena: Arena,
  ) {
    this.space = brokenSpace(mesh, arena);
    this.integrator = new Integrator(this.space, model.unknowns, arena);
    this.terms = weakForm(model, this.integrator);
    this.values = arena.reals(this.space.nodeCount * model.unknowns.length);
  }

  /** Where a cell's first value stands. Its nodes follow each other. */
  firstEntryOf({ block, cell }: CellAddress): number {
    const { element, cellNodes } = this.space.blocks[block];
    return cellNodes[cell * element.nodes.length] * this.model.unknowns.length;
  }

  setPressure(address: CellAddress, pressure: number): void {
    const { model, space, values } = this;
    const law = regionModelOf(model, space.mesh.blocks[address.block].regions[address.cell]).law
      .pressure;
    if (!law) return;
    const first = this.firstEntryOf(address) + model.unknowns.indexOf(law.unknown);
    const nodes = space.blocks[address.block].element.nodes.length;
    for (let local = 0; local < nodes; local++)
      values[first + local * model.unknowns.length] = pressure;
  }

  /** l(φ) for each basis function. */
  assembleLoad(arena: Arena): Float64Array {
    const { integrator, terms, values } = this;
    const result = arena.reals(values.length);
    for (const { zone, load } of terms) {
      const degree = integrator.degreeToResolve(zone, termsOf(load));
      integrator.vectorAdder(zone, load, degree)(0, result);
    }
    return result;
  }

  /** For each cell, the integral of some data of its region. */
  cellIntegrals(integrandOf: (region: RegionModel) => Expression, degree = 0): Float64Array {
    const parts = this.model.regions.map((region): [Zone, Expression] => [
      { regions: region.regions },
      integrandOf(region),
    ]);
    return this.sumByCell(parts, 0, degree);
  }

  cellEnergies(values: Float64Array, kind: 'energy' | 'norm'): Float64Array {
    return this.sumByCell(
      this.terms.map((terms) => [terms.zone, terms[kind]]),
      values,
      0,
    );
  }

  /** A continuous field of this mesh or of the one that it refines, at the nodes of this one. */
  interpolate(field: Field, parentCells: Int32Array, result: Float64Array): void {
    const { space, model } = this;
    const components = model.unknowns.length;
    prolong(field, parentCells, space, result);
    // In a curved cell the same reference point is another point of space.
    parentCells.forEach((parentNumber, number) => {
      const parent = cellAddress(field.space.mesh, parentNumber);
      if (!field.space.blocks[parent.block].isCurved[parent.cell]) return;
      const [map, address] = [new CellMap(field.space, parent), cellAddress(space.mesh, number)];
      space.blocks[address.block].element.nodes.forEach((_, local) => {
        const point = map.at(map.referenceOf(nodePosition(space, address, local)));
        const state = map.fieldAt(point, field.values, components).map(([value]) => value);
        result.set(state, this.firstEntryOf(address) + local * components);
      });
    });
  }

  private sumByCell(
    parts: [Zone, Expression][],
    values: Float64Array | 0,
    degree: number,
  ): Float64Array {
    const { mesh } = this.space;
    const sums = new Float64Array(cellCount(mesh));
    for (const [zone, integrand] of parts) {
      this.integrator.integratePerCell(zone, integrand, values, addingTo(sums, mesh), degree);
    }
    return sums;
  }
}

function brokenSpace(mesh: Mesh, arena: Arena): Space {
  const straight = buildSpace(mesh, 1, [], arena);
  const vertexNodes = arena.integers(straight.vertexNodes.length);
  let nodeCount = 0;
  const blocks = straight.blocks.map((block) => {
    const { shape } = block.element;
    const element = lagrangeElement(shape, 2);
    const cellNodes = arena.integers(block.isCurved.length * element.nodes.length);
    for (let index = 0; index < cellNodes.length; index++) cellNodes[index] = nodeCount++;
    block.cellVertices.forEach((vertex, index) => {
      const cell = Math.floor(index / shape.corners.length);
      vertexNodes[vertex] = cellNodes[cell * element.nodes.length + (index % shape.corners.length)];
    });
    return { ...block, element, cellNodes };
  });
  return { ...straight, order: 2, nodeCount, blocks, vertexNodes };
}
