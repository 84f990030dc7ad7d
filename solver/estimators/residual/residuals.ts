// Collects the residuals of a field, region by region, as each cell's squared error.
import { addingTo } from '../../discretisation/integration/cell-sums';
import type { Discretisation } from '../../discretisation/discretisation';
import type { Model } from '../../discretisation/model';
import type { ZoneTerms } from '../../discretisation/weak-form';
import { cellCount } from '../../mesh/mesh';
import { termsOf } from '../../physics/physics';
import { constant } from '../../problem/algebra';
import { balanceOf, type Balance } from './balance';
import { FaceResiduals, type NodalField } from './face-residuals';
import { cellProgram } from './programs';

export type RegionTerms = ZoneTerms & { zone: { regions: readonly number[] } };

export function regionTermsOf({ terms }: Discretisation): RegionTerms[] {
  return terms.filter((one): one is RegionTerms => 'regions' in one.zone);
}

export class Residuals {
  private readonly indicators: Float64Array;
  private readonly faces: FaceResiduals;

  constructor(
    private readonly discretisation: Discretisation,
    faces: 'all' | 'borders',
  ) {
    this.indicators = new Float64Array(cellCount(discretisation.space.mesh));
    this.faces = new FaceResiduals(discretisation, faces);
  }

  addRegion({ zone, load }: RegionTerms, balance: Balance, field: NodalField): void {
    const { integrator, model, space } = this.discretisation;
    const add = addingTo(this.indicators, space.mesh);
    const degree = integrator.degreeToResolve(zone, termsOf(load));
    const inCells = withoutHeld(balance, model, zone.regions[0]);
    for (const group of integrator.groupsIn(zone)) {
      const program = cellProgram(group, field.integrator.unknowns, inCells, degree);
      field.integrator.reduce(group, program, field.values, false, add);
      this.faces.addFluxes(group, balance, field);
    }
  }

  /** Adds the conditions on faces, which act on the solution `values`. Call it once, last. */
  finish(values: Float64Array): Float64Array {
    const { integrator, model, terms } = this.discretisation;
    for (const onFaces of terms.filter(({ zone }) => 'patches' in zone)) {
      const balance = balanceOf(onFaces, model.unknowns);
      for (const group of integrator.groupsIn(onFaces.zone)) {
        this.faces.addCondition(group, balance, { integrator, values });
      }
    }
    this.faces.addTo(this.indicators);
    return this.indicators;
  }
}

/** No balance is asked of an unknown that is prescribed throughout the region. */
function withoutHeld(balance: Balance, { supports }: Model, region: number): Balance {
  const holding = supports.filter(
    ({ place }) => 'regions' in place && place.regions.includes(region),
  );
  if (holding.length === 0) return balance;
  const isHeld = (row: number): boolean => holding.some(({ prescribed }) => prescribed[row]);
  return {
    ...balance,
    flux: balance.flux.map((flux, row) => (isHeld(row) ? flux.map(() => constant(0)) : flux)),
    source: balance.source.map((source, row) => (isHeld(row) ? constant(0) : source)),
  };
}
