import { afterEach } from 'vitest';
import { Arena } from '../../solver/kernels/arena';

/** Freed after each test. */
export const arena = new Arena();
afterEach(() => arena.free());
