import { CG } from './conjugate-gradients';
import type { IterationMethod } from './iteration';

export const ITERATIONS: IterationMethod[] = [CG];
