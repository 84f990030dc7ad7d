import { EDGE_AMG } from './edges/edge-amg';
import { FICTITIOUS_SPACE } from './fictitious/fictitious-space';
import { MULTILEVEL_ILU } from './grids/multilevel-ilu';
import { SCHWARZ } from './grids/schwarz';
import { INCLUSIONS } from './inclusions/inclusions';
import { JACOBI } from './jacobi';
import { LINE_MULTIGRID } from './lines/line-multigrid';
import { MDS } from './mds/mds';
import { AMG, MULTIGRID } from './multigrid/multigrid';
import { BPX, HIERARCHICAL_BASIS } from './multilevel/additive';
import { AMLI } from './multilevel/amli/amli';
import { DIRICHLET_DD } from './multilevel/dirichlet/dirichlet-dd';
import { TWO_LEVEL_P } from './multilevel/two-level-p';
import { NONE } from './none';
import { AUXILIARY_SPACE } from './patches/auxiliary/auxiliary-space';
import { SPECTRAL_AMLI } from './patches/spectral/spectral-amli';
import type { PreconditionerMethod } from './preconditioner';
import { SUBSPACE_CORRECTION } from './subspace/subspace-correction';

export const PRECONDITIONERS: PreconditionerMethod[] = [
  NONE,
  JACOBI,
  MULTIGRID,
  AMG,
  EDGE_AMG,
  SCHWARZ,
  MULTILEVEL_ILU,
  INCLUSIONS,
  MDS,
  FICTITIOUS_SPACE,
  LINE_MULTIGRID,
  BPX,
  HIERARCHICAL_BASIS,
  TWO_LEVEL_P,
  AMLI,
  SPECTRAL_AMLI,
  AUXILIARY_SPACE,
  DIRICHLET_DD,
  SUBSPACE_CORRECTION,
];
