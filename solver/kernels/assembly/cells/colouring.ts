// Colours chunks of cells so that no two of a colour share a node.
import { Integers } from '../pointers';

/**
 * Gives the cells from `first` up to `end` the lowest colour that none of their corners has yet.
 * A colour is a bit. Returns it, or 0 if none is free.
 */
export function colourChunk(
  first: i32,
  end: i32,
  cells: Integers,
  cellNodes: Integers,
  nodeCount: i32,
  cornerCount: i32,
  coloursAt: Integers,
): i32 {
  let taken = 0;
  for (let position = first; position < end; position++) {
    const nodes = cellNodes.from(cells[position] * nodeCount);
    for (let corner = 0; corner < cornerCount; corner++) taken |= coloursAt[nodes[corner]];
  }
  const colour = ~taken & (taken + 1);
  for (let position = first; position < end; position++) {
    const nodes = cellNodes.from(cells[position] * nodeCount);
    for (let corner = 0; corner < cornerCount; corner++) coloursAt[nodes[corner]] |= colour;
  }
  return colour;
}
