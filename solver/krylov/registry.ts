import { CG } from './conjugate-gradients';
import type { IterationMethod } from './iteration';
import { MINRES } from './minres';

export const ITERATIONS: IterationMethod[] = [CG, MINRES];
