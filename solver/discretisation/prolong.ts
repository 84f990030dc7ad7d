// Carries a field to a refinement of its mesh.
import { barycentric, type Element } from '../elements/lagrange';
import { cellNumber } from '../elements/sides';
import type { Field, Space } from '../elements/space';
import { withArena, type Arena } from '../kernels/arena';
import { parallelKernel, type Argument } from '../kernels/kernel';
import { threadCount } from '../kernels/pool';
import { roundsOf } from './integration/cell-groups';

/** Room for the places of a cell's corners and for the factors of any order, in whole cache lines. */
const SCRATCH_PER_THREAD = 128;

const prolongCells = parallelKernel<[chunks: Int32Array, job: Int32Array]>('prolongCells');

export function prolong(
  coarse: Field,
  parentCells: Int32Array,
  fineSpace: Space,
  result: Float64Array,
): void {
  withArena((arena) => {
    const [space, fine] = [coarse.space, fineSpace].map((one) => withCellsIn(arena, one));
    const history = {
      parentCells: arena.reach(parentCells),
      ancestorStart: arena.reach(fine.mesh.parents.start),
      ancestors: arena.reach(fine.mesh.parents.vertices),
      // Only where green pairs are undone can an old vertex lie outside the parent.
      oldVertices: space.mesh.blocks[0].closure ? space.vertexNodes.length : 0,
    };
    const fields = {
      components: coarse.values.length / space.nodeCount,
      values: arena.reach(coarse.values),
      result: arena.reach(result),
      isDone: arena.integers(fine.nodeCount),
      scratch: arena.reals(threadCount() * SCRATCH_PER_THREAD),
      SCRATCH_PER_THREAD,
    };
    fine.blocks.forEach((child, block) => {
      const cells = arena.sequence(fine.mesh.blocks[block].regions.length);
      const rounds = roundsOf(fine, { block, cells }, arena);
      space.blocks.forEach((parent, parentBlock) => {
        const job = arena.record({
          parents: cellsRecord(space, parentBlock, arena),
          children: cellsRecord(fine, block, arena),
          ...history,
          ...tablesOf(parent.element, child.element, arena),
          ...fields,
        });
        for (const chunks of rounds) prolongCells(chunks.length / 2, 1, chunks, job);
      });
    });
    if (fields.result !== result) result.set(fields.result);
  });
}

function withCellsIn(arena: Arena, space: Space): Space {
  const blocks = space.blocks.map((block) => ({
    ...block,
    cellVertices: arena.reach(block.cellVertices),
    cellNodes: arena.reach(block.cellNodes),
  }));
  return { ...space, blocks };
}

/** The kernels' `Cells`. */
function cellsRecord({ mesh, blocks }: Space, block: number, arena: Arena): Int32Array {
  const { element, cellVertices, cellNodes } = blocks[block];
  return arena.record({
    cornerCount: element.shape.corners.length,
    nodeCount: element.nodes.length,
    cellVertices,
    cellNodes,
    firstCell: cellNumber(mesh, { block, cell: 0 }),
    cellCount: mesh.blocks[block].regions.length,
  });
}

function tablesOf(parent: Element, child: Element, arena: Arena): Record<string, Argument> {
  const { shape, order, nodes } = parent;
  const steps = nodes.flatMap((node) => barycentric(shape, node)).map((x) => Math.round(order * x));
  return {
    placeSize: shape.dimension + shape.factors.length,
    order,
    cornerPlaces: arena.copyOfReals(shape.corners.flatMap((corner) => barycentric(shape, corner))),
    nodeSteps: arena.copyOfIntegers(steps),
    cornerWeights: arena.copyOfReals(child.cornerWeights.flat()),
  };
}
