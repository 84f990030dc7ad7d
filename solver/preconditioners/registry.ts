import { FICTITIOUS_SPACE } from './fictitious/fictitious-space';
import { JACOBI } from './jacobi';
import { MDS } from './mds/mds';
import { AMG, MULTIGRID } from './multigrid/multigrid';
import { NONE } from './none';
import type { PreconditionerMethod } from './preconditioner';

export const PRECONDITIONERS: PreconditionerMethod[] = [
  NONE,
  JACOBI,
  MULTIGRID,
  AMG,
  MDS,
  FICTITIOUS_SPACE,
];
