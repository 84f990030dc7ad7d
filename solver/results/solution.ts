// A solution that outlives its solve, and the ways to read it: for pictures and exports.
import type { Values } from '../discretisation/integration/cell-loop';
import { Integrator } from '../discretisation/integration/integrator';
import { buildSpace } from '../elements/build-space';
import { locate } from '../elements/locate';
import { relocate } from '../elements/space';
import { withArena } from '../kernels/arena';
import type { Mesh } from '../mesh/mesh';
import type { Body } from '../meshing/body';
import { negative } from '../problem/algebra';
import type { Expression } from '../problem/expression';
import type { Problem } from '../problem/problem';
import { maximum } from './extrema';
import { inRegion, locationReader, type KernelField, type NodalField } from './point-values';
import { zonesOf } from './zones';

/** Its arrays are on the heap. */
export interface Solution extends NodalField {
  problem: Problem;
  body: Body;
  mesh: Mesh;
  order: number;
  /** Each cell's share of the squared relative error. */
  indicators: Float64Array;
}

/** Each expression at each reference point of each of a block's cells, the first varying fastest. */
export type Sampler = (
  expressions: readonly Expression[],
  block: number,
  cells: Int32Array,
  points: number[][],
) => Float64Array;

/** Lends `work` a sampler of the coordinates and fields. */
export function sampling<Result>(solution: Solution, work: (sample: Sampler) => Result): Result {
  return onKernels(solution, (field) =>
    work((expressions, block, cells, points) => {
      const stride = points.length * expressions.length;
      const result = new Float64Array(cells.length * stride);
      const { regions } = solution.mesh.blocks[block];
      for (const region of solution.model.regions) {
        const taken = new Set(region.regions);
        const positions = cells.map((_, at) => at).filter((at) => taken.has(regions[cells[at]]));
        if (positions.length === 0) continue;
        const chosen = positions.map((position) => cells[position]);
        const local = expressions.map((expression) => inRegion(region, expression));
        const sampled = samplerOf(field.integrator, field.values)(local, block, chosen, points);
        if (positions.length === cells.length) return sampled;
        positions.forEach((position, index) => {
          result.set(sampled.subarray(index * stride, (index + 1) * stride), position * stride);
        });
      }
      return result;
    }),
  );
}

/** Lends `work` a sampler of the coordinates alone, with the cells curved. */
export function samplingGeometry<Result>(mesh: Mesh, work: (sample: Sampler) => Result): Result {
  return withArena((arena) =>
    work(samplerOf(new Integrator(buildSpace(mesh, 2, [], arena), [], arena), 0)),
  );
}

/** Each expression at each point, the first varying fastest. NaN outside the body. */
export function samplePoints(
  solution: Solution,
  expressions: readonly Expression[],
  points: readonly ArrayLike<number>[],
): Float64Array {
  const readers = expressions.map((expression) => locationReader(solution, expression));
  const values = points.flatMap((point) => {
    const [location] = locate(solution.space, point);
    const isInside = location && location.gap <= 0.02 * location.map.size;
    return readers.map((read) => (isInside ? read(location) : NaN));
  });
  return Float64Array.from(values);
}

/** What `max(...)` or `min(...)` over the body gives, and where. */
export function extremum(
  solution: Solution,
  expression: Expression,
  kind: 'max' | 'min',
): { value: number; position: number[] } {
  return onKernels(solution, (field) => {
    const signed = kind === 'max' ? expression : negative(expression);
    const { value, position } = maximum(field, signed, zonesOf(solution.model));
    return { value: kind === 'max' ? value : 0 - value, position };
  });
}

/** Lends `work` a copy of the field that the kernels can read. */
export function onKernels<Result>(
  { model, space, values }: NodalField,
  work: (field: KernelField) => Result,
): Result {
  return withArena((arena) => {
    const shared = relocate(space, arena);
    const integrator = new Integrator(shared, model.unknowns, arena);
    return work({ model, space: shared, values: arena.copyOfReals(values), integrator });
  });
}

function samplerOf(integrator: Integrator, values: Values): Sampler {
  return (expressions, block, cells, points) =>
    withArena((arena) => {
      const { element, isCurved } = integrator.space.blocks[block];
      const hasCurved = cells.some((cell) => isCurved[cell]);
      const group = { block, element, isCurved: hasCurved, cells: arena.copyOfIntegers(cells) };
      return integrator.sample(group, expressions, values, points);
    });
}
