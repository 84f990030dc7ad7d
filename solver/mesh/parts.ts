import { withArena } from '../kernels/arena';
import { parallelKernel } from '../kernels/kernel';

const joinCellMembers =
  parallelKernel<[members: Int32Array, size: number, drops: Int32Array]>('joinCellMembers');
const countRoots = parallelKernel<[drops: Int32Array]>('countRoots');

const CELLS_PER_CHUNK = 16384;
const MEMBERS_PER_CHUNK = 65536;

/**
 * For each of `count` vertices or nodes, the least of those that the cells connect it with. Nothing
 * if they are all connected. Each list has `size` members a cell.
 */
export function separateParts(
  count: number,
  lists: { members: Int32Array; size: number }[],
): Int32Array | undefined {
  return withArena((scratch) => {
    const drops = scratch.integers(count);
    for (const { members, size } of lists) {
      joinCellMembers(members.length / size, CELLS_PER_CHUNK, scratch.reach(members), size, drops);
    }
    if (countRoots(count, MEMBERS_PER_CHUNK, drops) === 1) return undefined;
    const roots = new Int32Array(count);
    for (let member = 0; member < count; member++) {
      roots[member] = drops[member] === 0 ? member : roots[member - drops[member]];
    }
    return roots;
  });
}
