// What the methods that work level by level have in common.
import type { Arena } from '../../kernels/arena';
import type { SystemTraits } from '../../linalg/system-traits';
import { numberOf, type Setting, type Settings, type SettingType } from '../../problem/settings';
import type { Demands, LinearSystem } from '../preconditioner';
import { Hierarchy } from './levels/hierarchy';

export const MAX_LEVELS: Setting = {
  name: 'max_levels',
  type: { kind: 'integer', range: { atLeast: 2 } },
  help: 'The most levels to use, from the finest down. The last one is solved directly.',
  default: 'all',
};

export function oneOf(helpByName: Record<string, string>): SettingType {
  const choices = Object.entries(helpByName).map(([name, help]) => ({ name, help }));
  return { kind: 'choice', choices };
}

export function hierarchyOf(
  system: LinearSystem,
  options: Settings,
  { subdomains }: Demands,
  arena: Arena,
): Hierarchy {
  return new Hierarchy(system, { subdomains, mostLevels: numberOf(options.max_levels) }, arena);
}

/** A higher order has order 1 below it. */
export function withoutLevels(subject: string, traits: SystemTraits): string | undefined {
  if (traits.hasCoarserMeshes || traits.order > 1) return undefined;
  return (
    `${subject} needs coarser meshes, and this mesh has none. Add refine or adapt, give cells ` +
    'even counts, or use amg.'
  );
}
