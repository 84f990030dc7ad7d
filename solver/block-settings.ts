// The tables of `mesh { }`, `adapt { }` and `solver { }`. Their choices are the methods themselves,
// so the build replaces this module by its values as JSON, and the language loads no numerics.
import { ADAPT_SETTINGS, SOLVER_SETTINGS } from './analysis/settings';
import { ELEMENT_SETTINGS } from './elements/settings';
import { MESHING_SETTINGS } from './meshing/settings';
import type { Setting } from './problem/settings';

export { SHELL_BLOCK_SETTINGS } from './analysis/shell/settings';

export const BLOCK_SETTINGS: Record<'mesh' | 'adapt' | 'solver', Setting[]> = {
  mesh: [...ELEMENT_SETTINGS, ...MESHING_SETTINGS],
  adapt: ADAPT_SETTINGS,
  solver: SOLVER_SETTINGS,
};
