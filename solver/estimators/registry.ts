import type { Estimator } from './estimator';
import { HIERARCHICAL } from './hierarchical';
import { RECOVERY } from './recovery/recovery';
import { RESIDUAL } from './residual/residual';
import { ANISOTROPIC, ISOTROPIC } from './stokes/residuals';

/** The first is the default. */
export const ESTIMATORS: Estimator[] = [HIERARCHICAL, RESIDUAL, RECOVERY, ANISOTROPIC, ISOTROPIC];
