// Every table that the language checks, completes and documents by.
import { ADAPT_SETTINGS, SOLVER_SETTINGS } from './analysis/settings';
import { SHELL_BLOCK_SETTINGS } from './analysis/shell/settings';
import { ELEMENT_SETTINGS } from './elements/settings';
import { MESHING_SETTINGS } from './meshing/settings';
import { ALL_PHYSICS } from './physics/registry';
import { SHELL } from './physics/shell/declaration';
import type { PhysicsDeclaration, Setting } from './problem/settings';

export { fileDimension } from './formats/file-kinds';
export { SURFACE_SETTINGS } from './physics/shell/declaration';

export const PHYSICS: PhysicsDeclaration[] = [
  ...ALL_PHYSICS.map(({ declaration }) => declaration),
  SHELL,
];

export const BLOCK_SETTINGS: Record<'mesh' | 'adapt' | 'solver', Setting[]> = {
  mesh: [...ELEMENT_SETTINGS, ...MESHING_SETTINGS],
  adapt: ADAPT_SETTINGS,
  solver: SOLVER_SETTINGS,
};

/** A shell has its own elements and solvers, and so its own tables. */
export function blockSettingsOf(physics?: PhysicsDeclaration): typeof BLOCK_SETTINGS {
  return physics?.isShell ? SHELL_BLOCK_SETTINGS : BLOCK_SETTINGS;
}
