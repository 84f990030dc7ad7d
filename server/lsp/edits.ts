// Follows a range of text through the edits made since.
import type { TextRange } from '../language';

/** The text from `start` to `end` gave way to `length` characters. */
export interface Edit extends TextRange {
  length: number;
}

/** Editors often replace more than they change, up to the whole text. */
export function smallestEdit(start: number, before: string, after: string): Edit {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  // Where whole lines came or went, those that start alike must not pass for each other.
  if (head + tail === shorter) {
    const longer = before.length > after.length ? before : after;
    const shift = longer.length - shorter;
    const lineStart = head === 0 ? 0 : longer.lastIndexOf('\n', head - 1) + 1;
    if (longer.slice(lineStart, head) === longer.slice(lineStart + shift, head + shift)) {
      tail += head - lineStart;
      head = lineStart;
    }
  }
  return {
    start: start + head,
    end: start + before.length - tail,
    length: after.length - head - tail,
  };
}

/** Nothing is returned for a range whose text has gone altogether. */
export function rangeAfter(range: TextRange, edits: Edit[]): TextRange | undefined {
  let { start, end } = range;
  for (const edit of edits) {
    const growth = edit.length - (edit.end - edit.start);
    if (edit.end <= start) {
      start += growth;
      end += growth;
    } else if (edit.start <= start && end <= edit.end) {
      return undefined;
    } else if (edit.start < end) {
      if (edit.start < start) start = edit.start + edit.length;
      end = edit.end <= end ? end + growth : edit.start;
    }
  }
  return { start, end };
}
