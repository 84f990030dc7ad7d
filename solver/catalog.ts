// Every table that the language checks, completes and documents by.
import { BLOCK_SETTINGS, SHELL_BLOCK_SETTINGS } from './block-settings';
import { ALL_PHYSICS } from './physics/registry';
import { SHELL } from './physics/shell/declaration';
import type { PhysicsDeclaration } from './problem/settings';

export { fileDimension } from './formats/file-kinds';
export { SURFACE_SETTINGS } from './physics/shell/declaration';
export { BLOCK_SETTINGS };

export const PHYSICS: PhysicsDeclaration[] = [
  ...ALL_PHYSICS.map(({ declaration }) => declaration),
  SHELL,
];

/** A shell has its own elements and solvers, and so its own tables. */
export function blockSettingsOf(physics?: PhysicsDeclaration): typeof BLOCK_SETTINGS {
  return physics?.isShell ? SHELL_BLOCK_SETTINGS : BLOCK_SETTINGS;
}
