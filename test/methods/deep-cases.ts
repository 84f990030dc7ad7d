// The slit square of Meyer, "The adaptive finite element method: can we solve arbitrarily
// accurate?" (2001), and the three ways to refine it.
import { cutterOf } from '../../solver/analysis/adaptive/refinement-choice';
import { cholesky } from '../../solver/linalg/cholesky/cholesky';
import { TRIANGLE } from '../../solver/mesh/cell-shapes';
import { FacePatches } from '../../solver/mesh/face-patches';
import { FLAT_GEOMETRY, NO_PATCH, noParents } from '../../solver/mesh/mesh';
import { arena } from '../linalg/arena';
import { modelOf, solveOn } from './on-mesh';

export const STRATEGIES = ['bisection', 'red_green', 'hanging_nodes'];

export const cut = (strategy, mesh, bisections) => cutterOf(strategy, [])(mesh, bisections);

export const SLIT_SQUARE = `physics diffusion
let crack = slit((1, 1), (2, 1))
domain rectangle((0, 0), (2, 2)) - crack
material m { conductivity = 1 }
on boundary { u = 0 }
on crack and normal.y < 0 { flux = 1 }`;

export const TIP = 0;
const AROUND_TIP = '21 22 12 02 01 00 10 20 21'.split(' ').map((digits) => [...digits].map(Number));

/** Eight triangles around the tip, from the loaded face of the slit to the held one. */
export function slitSquare(shift = 0) {
  const model = modelOf(SLIT_SQUARE);
  const [loaded] = model.faces[0].patches;
  const [held] = model.supports[0].place.patches;
  const cells = [...Array(8).keys()];
  const block = {
    shape: TRIANGLE,
    vertices: Int32Array.from(cells.flatMap((cell) => [TIP, cell + 1, cell + 2])),
    regions: new Int32Array(8).fill(model.patchRegions.get(loaded)),
    patches: FacePatches.of(
      cells.flatMap((cell) => [held, cell === 7 ? held : NO_PATCH, cell === 0 ? loaded : NO_PATCH]),
    ),
  };
  const coordinates = Float64Array.from([1, 1, ...AROUND_TIP.flat()], (x) => x + shift);
  const parents = noParents(10);
  const mesh = { dimension: 2, coordinates, blocks: [block], parents, geometry: FLAT_GEOMETRY };
  return { model, mesh, loaded };
}

const DIRECT = { build: ({ matrix }) => cholesky(matrix, arena) };

export function solveDirectly(model, mesh, order = 1) {
  return solveOn(model, mesh, { method: DIRECT, order, tolerance: 1e-13 });
}
