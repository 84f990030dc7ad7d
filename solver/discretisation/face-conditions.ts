// Settles what holds on each face: a later condition overrides an earlier one, unknown by unknown.
import type { Body } from '../meshing/body';
import type { ConditionLaw } from '../physics/physics';
import { constant } from '../problem/algebra';
import type { Expression } from '../problem/expression';
import { addTo } from '../problem/lists';
import type { Block, Problem } from '../problem/problem';
import type { SettingValue } from '../problem/settings';
import type { RegionModel, Support } from './model';

/** What is left of one condition's loads on some patches that border the same kind of region. */
export interface FaceModel extends Pick<ConditionLaw, 'load' | 'totalLoad' | 'spring'> {
  patches: number[];
  region: RegionModel;
  condition: Block;
  /** All that the condition selects, which a total load is spread over. */
  selectedPatches: number[];
}

export interface FaceConditions {
  faces: FaceModel[];
  supports: Support[];
  periodic: { patches: number[]; shift: SettingValue }[];
}

export function resolveFaces(
  problem: Problem,
  body: Body,
  laws: ConditionLaw[],
  regionAt: (patch: number) => RegionModel | undefined,
): FaceConditions {
  const patchesOf = problem.conditions.map((condition) =>
    condition.kind === 'on' ? body.selected[condition.selection].patches : [],
  );
  const owners = ownersOfPatches(problem, laws, patchesOf);
  const result: FaceConditions = { faces: [], supports: [], periodic: [] };

  problem.conditions.forEach((condition, rank) => {
    const law = laws[rank];
    const owns = (patch: number): boolean[] => (owners.get(patch) ?? []).map((by) => by === rank);
    const surviving = patchesOf[rank].filter((patch) => owns(patch).includes(true));
    const shift = condition.settings.periodic;
    if (shift && surviving.length > 0) result.periodic.push({ patches: surviving, shift });

    for (const patches of groupBy(surviving, (patch) => owns(patch).join())) {
      const kept = owns(patches[0]);
      const prescribed = law.prescribed.map((value, index) => (kept[index] ? value : undefined));
      if (law.slides || prescribed.some((value) => value !== undefined)) {
        const { source } = condition;
        result.supports.push({ place: { patches }, prescribed, slides: law.slides, rank, source });
      }
      if (!loadsFaces(law)) continue;
      const keep = (load?: Expression[]): Expression[] | undefined =>
        load?.map((value, index) => (kept[index] ? value : constant(0)));
      for (const alike of groupBy(patches, regionAt)) {
        const region = regionAt(alike[0]);
        if (!region) continue;
        const loads = { load: keep(law.load), totalLoad: keep(law.totalLoad), spring: law.spring };
        const selectedPatches = patchesOf[rank];
        result.faces.push({ ...loads, patches: alike, region, condition, selectedPatches });
      }
    }
  });
  return result;
}

/** For each patch and unknown, the last condition that speaks of it, or -1. */
function ownersOfPatches(
  problem: Problem,
  laws: ConditionLaw[],
  patchesOf: number[][],
): Map<number, number[]> {
  const owners = new Map<number, number[]>();
  laws.forEach((law, rank) => {
    const takesAll = loadsFaces(law) || law.slides || problem.conditions[rank].settings.periodic;
    for (const patch of patchesOf[rank]) {
      const before = owners.get(patch);
      const after = law.prescribed.map((value, index) =>
        takesAll || value ? rank : (before?.[index] ?? -1),
      );
      owners.set(patch, after);
    }
  });
  return owners;
}

function loadsFaces({ load, totalLoad, spring }: ConditionLaw): boolean {
  return (load ?? totalLoad ?? spring) !== undefined;
}

function groupBy(items: number[], keyOf: (item: number) => unknown): number[][] {
  const groups = new Map<unknown, number[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return [...groups.values()];
}
