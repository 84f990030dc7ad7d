import { cellNumber, type CellAddress } from '../../elements/sides';
import { hangingWithin } from '../../mesh/hanging-vertices';
import { vertexCount, type CellBlock, type Mesh, type Refinement } from '../../mesh/mesh';
import { gatherRows, type NumberTable } from '../../mesh/rows';

/** Some cells as a mesh of their own. `numbers` has the new number of each vertex, or -1. */
export function cutOut(
  mesh: Mesh,
  isTaken: (cell: CellAddress) => boolean,
): Refinement & { numbers: Int32Array } {
  const { dimension } = mesh;
  const numbers = new Int32Array(vertexCount(mesh)).fill(-1);
  const taken: number[] = [];
  const renumber = (vertex: number): number => {
    if (numbers[vertex] < 0) numbers[vertex] = taken.push(vertex) - 1;
    return numbers[vertex];
  };

  const parentCells: number[] = [];
  const blocks = mesh.blocks.flatMap((block, index): CellBlock[] => {
    const cells: number[] = [];
    for (let cell = 0; cell < block.regions.length; cell++) {
      if (isTaken({ block: index, cell })) cells.push(cell);
    }
    const pick = <Table extends NumberTable>(table: Table): Table =>
      gatherRows(table, table.length / block.regions.length, cells);
    const [vertices, regions] = [block.vertices, block.regions].map(pick);
    const patches = block.patches.ofCells(cells, block.shape.faces.length);
    const steps = block.steps && pick(block.steps);
    if (cells.length === 0) return [];
    for (const cell of cells) parentCells.push(cellNumber(mesh, { block: index, cell }));
    return [{ shape: block.shape, vertices: vertices.map(renumber), regions, patches, steps }];
  });
  const coordinates = gatherRows(mesh.coordinates, dimension, taken);
  const tails = mesh.tails && gatherRows(mesh.tails, dimension, taken);
  return {
    mesh: { ...mesh, coordinates, tails, blocks, ...hangingWithin(mesh, taken, numbers) },
    parentCells: Int32Array.from(parentCells),
    numbers,
  };
}
