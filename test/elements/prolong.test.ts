import { expect, test } from 'vitest';
import { prolong } from '../../solver/discretisation/prolong';
import { buildSpace } from '../../solver/elements/build-space';
import { nodeCoordinates } from '../../solver/elements/node-places';
import { bisect } from '../../solver/mesh/refinement/bisection';
import {
  HEXAHEDRON,
  PRISM,
  QUADRILATERAL,
  TETRAHEDRON,
  TRIANGLE,
} from '../../solver/mesh/cell-shapes';
import { cellCount } from '../../solver/mesh/mesh';
import { refineUniformly } from '../../solver/mesh/refinement/red-refinement';
import { arena } from '../linalg/arena';
import { gridMesh } from '../mesh/even-grid';

/** Two polynomials of this degree at each node. */
function polynomials(space) {
  const { dimension } = space.mesh;
  const coordinates = nodeCoordinates(space);
  return Float64Array.from({ length: 2 * space.nodeCount }, (_, index) => {
    const [x, y, z = 0] = coordinates.subarray(dimension * (index >> 1)).subarray(0, dimension);
    return (index % 2 ? 1 + x - 2 * y + 3 * z : x + y * 0.5 - z) ** space.order;
  });
}

function expectKept(mesh, order, refinement) {
  const [space, fine] = [mesh, refinement.mesh].map((one) => buildSpace(one, order, [], arena));
  const result = new Float64Array(2 * fine.nodeCount).fill(NaN);
  prolong({ space, values: polynomials(space) }, refinement.parentCells, fine, result);
  const gaps = polynomials(fine).map((value, index) => Math.abs(value - result[index]));
  expect(gaps.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-12);
}

function gridOf(shape, cells) {
  const each = (value) => new Array(shape.dimension).fill(value);
  return gridMesh(each(0), each(1), each(cells), shape);
}

test.each([TRIANGLE, QUADRILATERAL, TETRAHEDRON, HEXAHEDRON, PRISM])(
  'red refinement of a $name keeps the polynomials of each order',
  (shape) => {
    const mesh = gridOf(shape, 2);
    for (const order of [1, 2, 3]) expectKept(mesh, order, refineUniformly(mesh));
  },
);

test.each([
  [TRIANGLE, 16],
  [TETRAHEDRON, 3],
])('so do up to four bisections of a $0.name at once', (shape, cells) => {
  const mesh = gridOf(shape, cells);
  const times = Uint8Array.from({ length: cellCount(mesh) }, (_, cell) => cell % 5);
  expectKept(mesh, 3, bisect(mesh, times));
});
