import type { Zone } from '../discretisation/integration/cell-groups';
import type { Model, RegionModel } from '../discretisation/model';
import { identityOf } from '../problem/identity';

export interface RegionZone {
  region: RegionModel;
  zone: Zone;
}

/** What a selection takes, or else the whole body, in parts of one law each. */
export function zonesOf(model: Model, selection?: number): RegionZone[] {
  return model.regions.flatMap((region): RegionZone[] => {
    if (selection === undefined) return [{ region, zone: { regions: region.regions } }];
    const selected = model.body.selected[selection];
    const regions = selected.regions.filter((taken) => region.regions.includes(taken));
    const patches = selected.patches.filter((patch) =>
      region.regions.includes(model.patchRegions.get(patch) ?? -1),
    );
    if (regions.length > 0) return [{ region, zone: { regions } }];
    return patches.length > 0 ? [{ region, zone: { patches } }] : [];
  });
}

const lawsByModel = new WeakMap<Model, Int32Array>();

/**
 * A number for each region, which rises with its material. A stress or flux may jump where it
 * changes: with the material, with an initial strain, or at a region that is held.
 */
export function lawsOfRegions(model: Model): Int32Array {
  const known = lawsByModel.get(model);
  if (known) return known;
  const { body, regions, supports } = model;
  const held = supports.flatMap(({ place }) => ('regions' in place ? place.regions : []));
  const strains = regions.map(({ law }) => law.load.gradient.flat().map(identityOf).join());
  const laws = body.regionMaterials.map((material, region) => {
    const strain = strains[regions.findIndex((one) => one.regions.includes(region))];
    return (
      2 * (material * regions.length + strains.indexOf(strain)) + Number(held.includes(region))
    );
  });
  lawsByModel.set(model, laws);
  return laws;
}
