import type { Estimator } from './estimator';
import { HIERARCHICAL } from './hierarchical';

/** The first is the default. */
export const ESTIMATORS: Estimator[] = [HIERARCHICAL];
