import type { Zone } from '../discretisation/cell-groups';
import type { Model, RegionModel } from '../discretisation/model';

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
