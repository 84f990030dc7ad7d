export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** The line that holds an offset, counted from 1. */
export function lineOf(text: string, offset: number): number {
  return linesOf(text.slice(0, offset)).length;
}
