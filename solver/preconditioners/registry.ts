import type { PreconditionerMethod } from './preconditioner';

export const PRECONDITIONERS: PreconditionerMethod[] = [];
