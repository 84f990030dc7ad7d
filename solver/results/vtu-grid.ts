// A solution as the points, cells and fields of a .vtu file.
import { buildSpace } from '../elements/build-space';
import { vtkNodes, type VtuBlock, type VtuField, type VtuGrid } from '../formats/vtu';
import { withArena } from '../kernels/arena';
import { constant, variable } from '../problem/algebra';
import { COORDINATES, type Expression } from '../problem/expression';
import { sampling, type Solution } from './solution';
import { lawsOfRegions } from './zones';

/** Cells are sampled so many at a time, to bound the memory. */
const BATCH = 4096;

/**
 * Fields that jump between cells are averaged at each point. Two materials, or two thermal strains,
 * each have their own points along their interface, so nothing is averaged across it.
 */
export function vtuGrid(solution: Solution): VtuGrid {
  const { model, mesh, body, indicators } = solution;
  const { dimension } = model;
  const inSpace = (names: string[]): Expression[] =>
    COORDINATES.map((_, axis) => (axis < dimension ? variable(names[axis]) : constant(0)));
  const fields = model.physics.declaration.fields
    .filter(({ dimensions }) => dimensions?.includes(dimension) ?? true)
    .map(({ name, components }) => ({
      name,
      parts: components ? inSpace(components) : [variable(name)],
    }));

  const { blocks, count } = numberPoints(solution);
  const parts = [inSpace(COORDINATES), ...fields.map((field) => field.parts)];
  const [points, ...values] = meansAtPoints(solution, blocks, count, parts);
  const materials = new Int32Array(indicators.length);
  let cell = 0;
  for (const { regions } of mesh.blocks) {
    for (const region of regions) materials[cell++] = body.regionMaterials[region];
  }
  return {
    points,
    blocks,
    pointFields: fields.map(({ name, parts }, i): VtuField => ({
      name,
      components: parts.length,
      values: values[i],
    })),
    cellFields: [
      { name: 'error_indicator', components: 1, values: indicators.map(Math.sqrt) },
      { name: 'material', components: 1, values: materials },
    ],
  };
}

function numberPoints(solution: Solution): { blocks: VtuBlock[]; count: number } {
  const { mesh, model } = solution;
  const laws = lawsOfRegions(model);
  const order = solution.order === 1 ? 1 : 2;
  return withArena((arena) => {
    // The solution's own space may have another order, and joins the nodes of periodic faces.
    const space = buildSpace(mesh, order, [], arena);
    const pointsOfLaws = new Map<number, Int32Array>();
    let count = 0;
    const blocks = mesh.blocks.map(({ shape, regions }, block): VtuBlock => {
      const { element, cellNodes } = space.blocks[block];
      const locals = vtkNodes(shape, order).map((wanted) =>
        element.nodes.findIndex((node) => wanted.every((x, axis) => x === node[axis])),
      );
      const points = new Int32Array(cellNodes.length);
      regions.forEach((region, cell) => {
        const known = pointsOfLaws.get(laws[region]) ?? new Int32Array(space.nodeCount).fill(-1);
        pointsOfLaws.set(laws[region], known);
        for (let i = 0; i < locals.length; i++) {
          const node = cellNodes[cell * locals.length + locals[i]];
          if (known[node] < 0) known[node] = count++;
          points[cell * locals.length + i] = known[node];
        }
      });
      return { shape, order, points };
    });
    return { blocks, count };
  });
}

/** For each field, its components at each point in turn. */
function meansAtPoints(
  solution: Solution,
  blocks: VtuBlock[],
  count: number,
  fields: Expression[][],
): Float64Array[] {
  const expressions = fields.flat();
  const means = fields.map(({ length }) => new Float64Array(count * length));
  const shares = new Int32Array(count);
  const add = (point: number, samples: Float64Array, first: number): void => {
    shares[point]++;
    let sample = first;
    for (let field = 0; field < fields.length; field++) {
      const width = fields[field].length;
      // A running mean keeps a value that all cells agree on exactly.
      for (let slot = point * width; slot < (point + 1) * width; slot++) {
        means[field][slot] += (samples[sample++] - means[field][slot]) / shares[point];
      }
    }
  };

  sampling(solution, (sample) => {
    blocks.forEach(({ shape, order, points }, block) => {
      const nodes = vtkNodes(shape, order);
      const cellCount = points.length / nodes.length;
      for (let first = 0; first < cellCount; first += BATCH) {
        const cells = new Int32Array(Math.min(BATCH, cellCount - first)).map((_, i) => first + i);
        const samples = sample(expressions, block, cells, nodes);
        for (let i = 0; i < cells.length * nodes.length; i++) {
          add(points[first * nodes.length + i], samples, i * expressions.length);
        }
      }
    });
  });
  return means;
}
