import type { Arena } from '../../kernels/arena';
import type { HeldNodes } from '../../linalg/held-nodes';
import type { LinearSystem } from '../preconditioner';
import { nodePoints, type Level } from './level';

/** Fields that cost next to no energy, which the aggregates must be able to follow. */
export interface Modes {
  count: number;
  /** For each node a block with a column for each mode. */
  blocks: Float64Array;
}

const PLANE_TURN = [
  [0, 1],
  [-1, 0],
];

/** The constant fields, and those of the system's null space that vary. */
export function nearNullSpace(system: LinearSystem, level: Level, arena: Arena): Modes {
  const { nodes, blockSize: size } = level.matrix;
  const gradients = varyingModes(system);
  // The section of a body of revolution cannot turn freely, but a small part of it nearly can.
  if (size === 2 && gradients.length === 0) gradients.push(PLANE_TURN);
  const count = size + gradients.length;
  const blocks = arena.reals(nodes * size * count);
  const points = gradients.length > 0 ? nodePoints(system, level, arena) : [];
  for (let node = 0; node < nodes; node++) {
    for (let i = 0; i < size; i++) blocks[size * (count * node + i) + i] = 1;
    for (let mode = size; mode < count; mode++) {
      const gradient = gradients[mode - size];
      for (let axis = 0; axis < gradient.length; axis++) {
        const coordinate = points[gradient.length * node + axis];
        for (let i = 0; i < size; i++)
          blocks[size * (count * node + mode) + i] += gradient[axis][i] * coordinate;
      }
    }
  }
  projectModes(level.held, count, blocks);
  return { count, blocks };
}

/** Rigid motions are affine, so their change along each axis tells all of them. */
function varyingModes(system: LinearSystem): number[][][] {
  const origin = new Array<number>(system.mesh.dimension).fill(0);
  const stepped = origin.map((_, axis) => system.nullSpace(origin.with(axis, 1)));
  return system
    .nullSpace(origin)
    .map((mode, index) => stepped.map((modes) => mode.map((value, i) => modes[index][i] - value)))
    .filter((gradient) => gradient.flat().some((slope) => slope !== 0));
}

function projectModes(
  { blockSize: size, nodes, projectors }: HeldNodes,
  count: number,
  blocks: Float64Array,
): void {
  const whole = new Float64Array(size);
  nodes.forEach((node, index) => {
    for (let mode = 0; mode < count; mode++) {
      const start = size * (count * node + mode);
      for (let i = 0; i < size; i++) whole[i] = blocks[start + i];
      for (let i = 0; i < size; i++) {
        let free = 0;
        for (let j = 0; j < size; j++) free += projectors[size * (size * index + j) + i] * whole[j];
        blocks[start + i] = free;
      }
    }
  });
}
