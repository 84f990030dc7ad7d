// Hands out ranges of the shared memory. A solve makes few, large allocations, so first fit does.
import os from 'node:os';
import { clearBytes, LINE_BYTES, touchBytes } from './bytes';
import { touchWhenIdle } from './pool';
import { MAX_PAGES, PAGE_BYTES, RESERVED_PAGES, runtime } from './runtime';

export interface Span {
  start: number;
  end: number;
}

export class OutOfMemory extends Error {}

/** Each growth may cost a garbage collection, and pages that stay untouched cost nothing. */
const GROWTH_PAGES = 4096;
const HEAP_START = RESERVED_PAGES * PAGE_BYTES;

/** What the kernels can address, or most of the machine's memory if that is less. */
export const MEMORY_LIMIT = Math.min((MAX_PAGES - 1) * PAGE_BYTES, 0.75 * os.totalmem());

/** Sorted by address, and never adjacent. */
const gaps: Span[] = [{ start: HEAP_START, end: MEMORY_LIMIT }];
/** Memory beyond this address has never been used and is still zero. */
let touched = HEAP_START;

/** Zeroed memory, with a cache line to spare so that a SIMD load may reach past the end. */
export function allocate(bytes: number): Span {
  const size = withSpareLine(bytes);
  const index = gaps.findIndex((gap) => gap.end - gap.start >= size);
  if (index < 0) throw new OutOfMemory(`No room for ${bytes} more bytes.`);
  const gap = gaps[index];
  const span = { start: gap.start, end: gap.start + size };
  growTo(span.end);
  gap.start = span.end;
  if (gap.start === gap.end) gaps.splice(index, 1);

  const dirtyBytes = Math.min(span.end, touched) - span.start;
  if (dirtyBytes > 0) clearBytes(span.start, dirtyBytes);
  if (span.end > touched) touchBytes(touched, span.end - touched);
  touched = Math.max(touched, span.end);
  return span;
}

/** Says that this much will soon be in use, so that idle threads can get it from the system. */
export function expectToUse(bytes: number): void {
  const end = Math.min(HEAP_START + bytes, MEMORY_LIMIT);
  if (end <= touched) return;
  growTo(end);
  touchWhenIdle(touched, end);
}

/** The same, as a multiple of what is in use now. */
export function expectGrowth(factor: number): void {
  expectToUse(factor * (MEMORY_LIMIT - HEAP_START - freeBytes()));
}

export function release(span: Span): void {
  const next = gaps.findIndex((gap) => gap.start >= span.end);
  const index = next < 0 ? gaps.length : next;
  gaps.splice(index, 0, { ...span });
  joinWithNext(index);
  if (index > 0) joinWithNext(index - 1);
}

export function shorten(span: Span, bytes: number): void {
  const end = span.start + withSpareLine(bytes);
  if (end >= span.end) return;
  release({ start: end, end: span.end });
  span.end = end;
}

export function freeBytes(): number {
  return gaps.reduce((bytes, gap) => bytes + gap.end - gap.start, 0);
}

function withSpareLine(bytes: number): number {
  return (Math.ceil(bytes / LINE_BYTES) + 1) * LINE_BYTES;
}

function joinWithNext(index: number): void {
  if (gaps[index].end !== gaps.at(index + 1)?.start) return;
  gaps[index].end = gaps[index + 1].end;
  gaps.splice(index + 1, 1);
}

function growTo(address: number): void {
  const { memory } = runtime();
  const pages = memory.buffer.byteLength / PAGE_BYTES;
  const missing = Math.ceil(address / PAGE_BYTES) - pages;
  if (missing <= 0) return;
  try {
    memory.grow(Math.min(missing + GROWTH_PAGES, MAX_PAGES - pages));
  } catch (cause) {
    throw new OutOfMemory('The system has no more memory to give.', { cause });
  }
}
