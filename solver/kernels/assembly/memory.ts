/** The least size of the system's pages. */
const PAGE_BYTES: usize = 4096;
/** `first` and `end` count runs of this many bytes. See `LINE_BYTES` in kernels/bytes.ts. */
const LINE_BYTES: usize = 64;

export function clearLines(first: i32, end: i32, _thread: i32, target: usize, count: usize): void {
  const start = LINE_BYTES * (first as usize);
  memory.fill(target + start, 0, min(count, LINE_BYTES * (end as usize)) - start);
}

export function copyLines(
  first: i32,
  end: i32,
  _thread: i32,
  target: usize,
  source: usize,
  count: usize,
): void {
  const start = LINE_BYTES * (first as usize);
  memory.copy(target + start, source + start, min(count, LINE_BYTES * (end as usize)) - start);
}

/** Makes the system hand over these pages. It changes nothing, even if another thread writes there. */
export function touchLines(first: i32, end: i32, _thread: i32, target: usize): void {
  const stop = LINE_BYTES * (end as usize);
  for (let offset = LINE_BYTES * (first as usize); offset < stop; offset += PAGE_BYTES) {
    atomic.or<i32>(target + offset, 0);
  }
}
