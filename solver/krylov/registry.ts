import { CG } from './conjugate-gradients';
import { FLEXIBLE_CG } from './flexible-cg';
import { GCR } from './gcr';
import type { IterationMethod } from './iteration';
import { MINRES } from './minres';
import { RICHARDSON } from './richardson';
import { SCHUR_CG } from './schur-cg';
import { VARIABLE_WEIGHTS } from './variable-weights';

export const ITERATIONS: IterationMethod[] = [
  CG,
  FLEXIBLE_CG,
  RICHARDSON,
  VARIABLE_WEIGHTS,
  MINRES,
  GCR,
  SCHUR_CG,
];
