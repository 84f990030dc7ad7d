import { copy } from '../linalg/vectors';
import type { PreconditionerMethod } from './preconditioner';

export const NONE: PreconditionerMethod = {
  name: 'none',
  help: 'No preconditioner. The iterations grow with the mesh and with the contrast of materials.',
  build: ({ matrix }) => ({ size: matrix.nodes * matrix.blockSize, apply: copy, levels: [] }),
};
