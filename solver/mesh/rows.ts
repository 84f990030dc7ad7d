export type NumberTable = Int32Array | Float64Array;

/** The given rows of a table with `width` entries a row. */
export function gatherRows<Table extends NumberTable>(
  table: Table,
  width: number,
  rows: ArrayLike<number>,
): Table {
  const gathered = new (table.constructor as new (length: number) => Table)(rows.length * width);
  for (let row = 0; row < rows.length; row++) {
    for (let i = 0; i < width; i++) gathered[row * width + i] = table[rows[row] * width + i];
  }
  return gathered;
}

/** Asks once for each natural number, as they come. Returns the same list if none changes. */
export function replaced(values: Int32Array, replacementOf: (value: number) => number): Int32Array {
  const known: number[] = [];
  let result = values;
  for (let first = 0, end = 0; first < values.length; first = end) {
    const value = values[first];
    while (end < values.length && values[end] === value) end++;
    const replacement = (known[value] ??= replacementOf(value));
    if (replacement === value) continue;
    if (result === values) result = values.slice();
    for (let at = first; at < end; at++) result[at] = replacement;
  }
  return result;
}
