// Places for a suggested support, in the problem language.
import type { Model } from '../../discretisation/model';
import { patchSides, type Side } from '../../elements/sides';
import { COORDINATES } from '../../problem/expression';
import { formatQuantity } from '../../problem/wording';

const EXACT_DIGITS = 12;

export function exactPoint({ problem }: Model, point: number[]): string {
  const coordinates = point.map((value) => formatQuantity(value, problem.lengthUnit, EXACT_DIGITS));
  return coordinates.length === 1 ? coordinates[0] : `(${coordinates.join(', ')})`;
}

/** A selector for a side of the body's box on which there are faces, and no condition. */
export function freeFlatSide(model: Model): string | undefined {
  const { problem, body } = model;
  const used = problem.conditions.flatMap((condition) =>
    condition.kind === 'on' ? body.selected[condition.selection].patches : [],
  );
  for (const ends of [body.bounds.low, body.bounds.high]) {
    for (const [axis, end] of ends.entries()) {
      const patches = [...patchSides(body.mesh)].filter(([, sides]) =>
        sides.some((side) => liesAt(model, side, axis, end)),
      );
      if (patches.length === 0 || patches.some(([patch]) => used.includes(patch))) continue;
      return `${COORDINATES[axis]} == ${formatQuantity(end, problem.lengthUnit, EXACT_DIGITS)}`;
    }
  }
  return undefined;
}

function liesAt({ body, size }: Model, side: Side, axis: number, value: number): boolean {
  const { dimension, coordinates, blocks } = body.mesh;
  const { shape, vertices } = blocks[side.block];
  return shape.faces[side.face].every((corner) => {
    const vertex = vertices[side.cell * shape.corners.length + corner];
    return Math.abs(coordinates[vertex * dimension + axis] - value) <= 1e-9 * size;
  });
}
