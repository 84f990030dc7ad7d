// Work on plain memory, shared among the threads. Places are addresses, or arrays of an Arena.
import { parallelKernel, type Argument } from './kernel';

export const LINE_BYTES = 64;
/** A megabyte. */
const GRAIN = 16384;

const clearLines = parallelKernel<[target: Argument, count: number]>('clearLines');
const copyLines = parallelKernel<[target: Argument, source: Argument, count: number]>('copyLines');
const touchLines = parallelKernel<[target: Argument]>('touchLines');

export function clearBytes(target: Argument, count: number): void {
  clearLines(Math.ceil(count / LINE_BYTES), GRAIN, target, count);
}

export function copyBytes(target: Argument, source: Argument, count: number): void {
  copyLines(Math.ceil(count / LINE_BYTES), GRAIN, target, source, count);
}

/** The first write to a page costs more than any kernel's pass over it, so all threads share that. */
export function touchBytes(target: Argument, count: number): void {
  touchLines(Math.floor(count / LINE_BYTES), GRAIN, target);
}
