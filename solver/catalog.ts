// Every table that the language checks, completes and documents by.
import { ADAPT_SETTINGS, SOLVER_SETTINGS } from './analysis/settings';
import { ELEMENT_SETTINGS } from './elements/settings';
import { MESHING_SETTINGS } from './meshing/settings';
import { ALL_PHYSICS } from './physics/registry';
import type { PhysicsDeclaration, Setting } from './problem/settings';

export { fileDimension } from './formats/file-kinds';

export const PHYSICS: PhysicsDeclaration[] = ALL_PHYSICS.map(({ declaration }) => declaration);

/** Part of the language, but refused. */
export const UNSUPPORTED_PHYSICS = ['magnetostatics', 'stokes', 'shell'];

export const BLOCK_SETTINGS: Record<'mesh' | 'adapt' | 'solver', Setting[]> = {
  mesh: [...ELEMENT_SETTINGS, ...MESHING_SETTINGS],
  adapt: ADAPT_SETTINGS,
  solver: SOLVER_SETTINGS,
};
