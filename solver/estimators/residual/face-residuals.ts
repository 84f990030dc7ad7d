// What is left of the loads on each face once the fluxes from both of its sides are taken off.
import type { CellGroup } from '../../discretisation/integration/cell-groups';
import type { Discretisation } from '../../discretisation/discretisation';
import type { Integrator } from '../../discretisation/integration/integrator';
import { CellMap } from '../../elements/cell-map';
import { tabulate } from '../../elements/lagrange';
import { sidesOf, type Side } from '../../elements/sides';
import { dotProduct, moved } from '../../elements/small-matrices';
import { withArena } from '../../kernels/arena';
import { NO_PATCH } from '../../mesh/mesh';
import type { Balance } from './balance';
import { FacePoints } from './face-points';
import { sideProgram, sideRule } from './programs';

/** Nodal values in an arena, and the integrator that knows their names. */
export interface NodalField {
  integrator: Integrator;
  values: Float64Array;
}

/** So many sides are sampled at once. */
const BATCH = 16384;

export class FaceResiduals {
  private readonly points: FacePoints;
  private readonly components: number;
  /** For each face where its loads start in `loads`. A face that is left out has none. */
  private readonly starts: Int32Array;
  /** Point by point, each scaled so that the sum of their squares is the integral. */
  private readonly loads: Float64Array;
  /** For each face the stiffness of its sides and its springs. */
  private readonly stiffness: Float64Array;
  /** For each block, laid out as its `patches`, the stiffness that each side adds. */
  private readonly shares: Float64Array[];

  /** `borders` leaves out the faces inside regions, for a field whose flux is continuous there. */
  constructor(
    private readonly discretisation: Discretisation,
    faces: 'all' | 'borders',
  ) {
    this.points = new FacePoints(discretisation);
    this.components = discretisation.model.unknowns.length;
    this.starts = this.layOut(faces === 'all');
    this.loads = new Float64Array(this.starts[this.points.faceCount]);
    this.stiffness = new Float64Array(this.points.faceCount);
    this.shares = this.points.faces.map(({ length }) => new Float64Array(length));
  }

  /** Adds the flux out of all sides of some cells. */
  addFluxes(group: CellGroup, balance: Balance, field: NodalField): void {
    const { starts } = this;
    const faces = this.points.faces[group.block];
    const sides = group.element.shape.faces.length;
    for (let face = 0; face < sides; face++) {
      const cells = group.cells.filter((cell) => {
        const number = faces[cell * sides + face];
        return starts[number + 1] > starts[number];
      });
      for (let first = 0; first < cells.length; first += BATCH) {
        withArena((arena) => {
          const batch = arena.copyOfIntegers(cells.subarray(first, first + BATCH));
          this.add({ ...group, face, cells: batch }, balance, field, 'cell');
        });
      }
    }
  }

  /** Adds the loads and springs of a condition on some sides. */
  addCondition(group: CellGroup, balance: Balance, field: NodalField): void {
    this.add(group, balance, field, 'condition');
  }

  /** Shares each face's squared error among its cells, as their stiffness does. */
  addTo(indicators: Float64Array): void {
    this.removeReactions();
    const { starts, loads, stiffness } = this;
    let cell = 0;
    this.discretisation.space.mesh.blocks.forEach(({ shape, regions }, block) => {
      const [faces, shares] = [this.points.faces[block], this.shares[block]];
      for (let slot = 0; slot < faces.length; slot++) {
        const face = faces[slot];
        let squares = 0;
        for (let at = starts[face]; at < starts[face + 1]; at++) squares += loads[at] * loads[at];
        if (squares === 0 || shares[slot] === 0) continue;
        const share = shares[slot] / stiffness[face];
        indicators[cell + Math.floor(slot / shape.faces.length)] +=
          (share * squares) / stiffness[face];
      }
      cell += regions.length;
    });
  }

  private add(
    group: CellGroup,
    balance: Balance,
    { integrator, values }: NodalField,
    of: 'cell' | 'condition',
  ): void {
    const { components, starts, loads } = this;
    const { block, cells, element, face = 0 } = group;
    const program = sideProgram(group, integrator.unknowns, balance, of);
    const samples = integrator.run(group, program, values);
    const placesOf = this.points.placesOn({ ...group, face });
    for (let position = 0, sample = 0; position < cells.length; position++) {
      const slot = cells[position] * element.shape.faces.length + face;
      const number = this.points.faces[block][slot];
      const places = placesOf(cells[position]);
      let stiffness = 0;
      for (const place of places) {
        const first = starts[number] + place * components;
        for (let at = first; at < first + components; at++) loads[at] += samples[sample++];
        stiffness += samples[sample++] / places.length;
      }
      this.stiffness[number] += stiffness;
      this.shares[block][slot] += stiffness;
    }
  }

  /** A support balances whatever acts along the directions that it holds. */
  private removeReactions(): void {
    const { model, space } = this.discretisation;
    for (const { place, prescribed, slides } of model.supports) {
      const sides = 'patches' in place ? sidesOf(space.mesh, place.patches) : [];
      if (slides) for (const side of sides) this.removeNormalLoad(side);
      const faces =
        'regions' in place ? this.facesIn(place.regions) : sides.map((side) => this.faceOf(side));
      for (const face of faces) {
        for (let at = this.starts[face]; at < this.starts[face + 1]; at++) {
          if (prescribed[at % this.components]) this.loads[at] = 0;
        }
      }
    }
  }

  private removeNormalLoad(side: Side): void {
    const { space } = this.discretisation;
    const { element, isCurved } = space.blocks[side.block];
    const kind = { ...side, element, isCurved: isCurved[side.cell] === 1 };
    const map = new CellMap(space, side);
    const places = this.points.placesOn(kind)(side.cell);
    let normal: number[] = [];
    tabulate(element, sideRule(kind).points).forEach((basis, point) => {
      if (point === 0 || kind.isCurved) normal = map.normalAt(side.face, map.withBasis(basis));
      const first = this.starts[this.faceOf(side)] + places[point] * this.components;
      const load = this.loads.subarray(first, first + this.components);
      load.set(moved(load, -dotProduct(load, normal), normal));
    });
  }

  private faceOf({ block, cell, face }: Side): number {
    const { shape } = this.discretisation.space.mesh.blocks[block];
    return this.points.faces[block][cell * shape.faces.length + face];
  }

  private facesIn(taken: number[]): number[] {
    return this.discretisation.space.mesh.blocks.flatMap(({ shape, regions }, block) => [
      ...this.points.faces[block].filter((_, slot) =>
        taken.includes(regions[Math.floor(slot / shape.faces.length)]),
      ),
    ]);
  }

  private layOut(takesAll: boolean): Int32Array {
    const { mesh, blocks } = this.discretisation.space;
    const { faceCount } = this.points;
    const starts = new Int32Array(faceCount + 1);
    const regionSeen = new Int32Array(faceCount).fill(-1);
    mesh.blocks.forEach(({ shape, regions, patches }, block) => {
      const { element } = blocks[block];
      const sizes = shape.faces.map(
        (_, face) => this.components * sideRule({ element, isCurved: false, face }).points.length,
      );
      const faces = this.points.faces[block];
      for (let slot = 0; slot < faces.length; slot++) {
        const face = faces[slot];
        const region = regions[Math.floor(slot / sizes.length)];
        if (regionSeen[face] < 0) regionSeen[face] = region;
        const isBorder = patches.get(slot) !== NO_PATCH || regionSeen[face] !== region;
        if (takesAll || isBorder) starts[face + 1] = sizes[slot % sizes.length];
      }
    });
    for (let face = 0; face < faceCount; face++) starts[face + 1] += starts[face];
    return starts;
  }
}
