import { JACOBI } from './jacobi';
import { NONE } from './none';
import type { PreconditionerMethod } from './preconditioner';

export const PRECONDITIONERS: PreconditionerMethod[] = [NONE, JACOBI];
